"""The rsmt command, which hands over to the program inside the package."""

import os
import signal
import subprocess
import sys

from . import _program


def main() -> None:
    command = [_program.path(), *sys.argv[1:]]
    if os.name == "nt":  # where exec would return to the shell at once
        signal.signal(signal.SIGINT, lambda *_: None)
        sys.exit(subprocess.call(command))
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # which Python ignores
    os.execv(command[0], command)


if __name__ == "__main__":
    main()

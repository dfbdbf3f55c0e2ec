"""Finding the rsmt program, and talking to it through pipes."""

from __future__ import annotations

import contextlib
import functools
import os
import queue
import re
import subprocess
import sys
import threading
import weakref
from collections.abc import Generator, Iterable, Sequence
from importlib import metadata
from pathlib import Path
from typing import IO

_READ_SIZE = 1 << 16
_BAD_INPUT_CODES = (1, 2)


@functools.lru_cache(maxsize=None)
def path() -> str:
    """Return the program that was installed with this package."""
    name = "rsmt.exe" if os.name == "nt" else "rsmt"
    packages = Path(__file__).parent.parent
    places = [packages / "bin" / name]  # where pip's --target puts it
    for distribution in metadata.distributions(name="rsmt", path=[str(packages)]):
        places += [packages / file for file in distribution.files or [] if file.name == name]
    for place in places:
        if place.is_file():
            return str(place)
    raise FileNotFoundError("the rsmt program is missing; install the package again from a wheel")


def flags(**options: object) -> list[str]:
    """Return the command-line flags for the options that are set."""
    given = {name.replace("_", "-"): value for name, value in options.items() if value is not None}
    return [f"--{name}={value:f}" if isinstance(value, float) else f"--{name}={value}" for name, value in given.items()]


def tracing(trace: bool) -> list[str]:
    return ["--trace", "--stats"] if trace else []


def explain(message: str) -> str:
    """Take the pipe's name and lines, which mean nothing to a caller, out of the program's message."""
    return re.sub(r"^(rsmt: )?(stdin: |tree: )?(line \d+: )?", "", message.strip(), flags=re.MULTILINE)


class _Conversation:
    """A process whose pipes are served by threads, so that neither side can block the other."""

    def __init__(self, process: subprocess.Popen[bytes]) -> None:
        self.process = process
        self.to_write: queue.SimpleQueue[bytes] = queue.SimpleQueue()  # empty at the end
        self.events: queue.SimpleQueue[bytes | None] = queue.SimpleQueue()  # output, or None to ask for input

    def _write(self) -> None:
        assert self.process.stdin
        # If the program leaves early, its exit code says why.
        with contextlib.suppress(OSError), self.process.stdin as pipe:
            self.events.put(None)
            while chunk := self.to_write.get():
                pipe.write(chunk)
                pipe.flush()
                self.events.put(None)

    def _read(self) -> None:
        assert self.process.stdout
        with self.process.stdout as pipe:
            while chunk := os.read(pipe.fileno(), _READ_SIZE):
                self.events.put(chunk)
        self.events.put(b"")

    def lines(self, chunks: Iterable[bytes]) -> Generator[bytes, None, None]:
        """Yield the output. Input is drawn in the caller's thread, and only as fast as the output is taken."""
        for job in (self._write, self._read):
            threading.Thread(target=job, daemon=True).start()
        remaining = iter(chunks)
        unfinished: list[bytes] = []
        while (event := self.events.get()) != b"":
            if event is None:
                self.to_write.put(next(remaining, b""))
                continue
            *whole, rest = event.split(b"\n")
            if whole:
                whole[0] = b"".join([*unfinished, whole[0]])
                unfinished = []
            unfinished.append(rest)
            yield from whole

    def end(self) -> None:
        self.process.kill()
        self.process.wait()
        self.to_write.put(b"")


def _listen(pipe: IO[bytes], heard: list[str], echo: bool) -> None:
    with pipe:
        for line in pipe:
            heard.append(line.decode(errors="replace"))
            if echo:
                sys.stderr.write(heard[-1])
                del heard[:-1]


def run(arguments: Sequence[str], chunks: Iterable[bytes]) -> Generator[bytes, None, None]:
    """Yield the lines that the program writes for some input. However the generator ends, so does the program."""
    pipe = subprocess.PIPE
    process = subprocess.Popen([path(), *arguments], stdin=pipe, stdout=pipe, stderr=pipe)
    conversation = _Conversation(process)
    end = weakref.finalize(conversation, conversation.end)  # which also runs if Python exits first
    heard: list[str] = []
    listener = threading.Thread(target=_listen, args=(process.stderr, heard, "--trace" in arguments), daemon=True)
    listener.start()
    try:
        yield from conversation.lines(chunks)
        code = process.wait()
        listener.join()
    finally:
        end()
    message = explain("".join(heard))
    if code in _BAD_INPUT_CODES:
        raise ValueError(message)
    if code != 0:
        raise RuntimeError(f"rsmt ended with code {code}. {message}")

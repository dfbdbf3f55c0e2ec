"""Finding the rsmt program, and talking to it through pipes."""

from __future__ import annotations

import contextlib
import csv
import datetime
import io
import numbers
import os
import queue
import re
import subprocess
import sys
import threading
import warnings
import weakref
from collections.abc import Generator, Iterable, Sequence
from decimal import Decimal
from pathlib import Path
from typing import IO

_READ_SIZE = 1 << 16
_BAD_INPUT_CODES = (1, 2)


def path() -> str:
    """Return the program inside this package."""
    place = Path(__file__).parent / "bin" / ("rsmt.exe" if os.name == "nt" else "rsmt")
    if not place.is_file():
        raise FileNotFoundError("the rsmt program is missing; install the package again from a wheel")
    return str(place)


def _flag_value(value: object) -> str:
    if isinstance(value, Iterable) and not isinstance(value, str):
        line = io.StringIO()
        csv.writer(line, lineterminator="").writerow(map(_flag_value, value))
        return line.getvalue()
    if isinstance(value, datetime.timedelta):
        value = value.total_seconds()
    if isinstance(value, (numbers.Real, Decimal)) and not isinstance(value, numbers.Integral):
        return format(Decimal(str(float(value))), "f")  # every digit, and no exponent
    return str(value)


def flags(**options: object) -> list[str]:
    """Return the command-line flags for the options that are set."""
    return [f"--{name.replace('_', '-')}={_flag_value(value)}" for name, value in options.items() if value is not None]


def tracing(trace: bool) -> list[str]:
    return ["--trace", "--stats"] if trace else []


def explain(message: str) -> str:
    """Put the program's message in a caller's terms: without the pipe's lines, and with keywords for flags."""
    message = re.sub(r"^(rsmt: )?(stdin: |tree: )?(line \d+: )?", "", message.strip(), flags=re.MULTILINE)
    message = re.sub(r"--group-by ('[^']*'|[^\s;]+)", "solve_all on a groupby", message)
    message = re.sub(r"--dim \d+ if not", "all of them as columns if not", message)
    message = message.replace("--skip-unreachable", "skip_unreachable=True").replace("--drop-cost", "drop_cost")
    listed = r"--columns (?:'([^']*)'|(\S+,\S*[^\s;,]))"
    return re.sub(listed, lambda m: f"columns={(m[1] or m[2]).split(',')}", message)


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


def run(arguments: Sequence[str], chunks: Iterable[bytes], warns: bool = False) -> Generator[bytes, None, None]:
    """Yield the lines that the program writes for some input. However the generator ends, so does the program.

    With warns, whatever it says on the way becomes a warning.
    """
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
    if warns and message:
        warnings.warn(message)

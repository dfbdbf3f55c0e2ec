"""Solving sets of points."""

from __future__ import annotations

import contextlib
import itertools
from collections.abc import Generator, Iterable, Iterator
from decimal import Decimal
from typing import Union

from . import _encode, _program
from ._tree import Tree

Coordinates = Iterable[Union[float, Decimal]]
Points = Iterable[Coordinates]

_CHUNK_SIZE = 1 << 16


def solve(
    points: Points,
    *,
    weights: Coordinates | None = None,
    obstacles: Iterable[Points] | None = None,
    time_limit: float | str | None = None,
    memory_limit: int | str | None = None,
    threads: int | None = None,
    engine: str | None = None,
    trace: bool = False,
) -> Tree:
    """Return a shortest rectilinear tree on the rows of a list, an array or a data frame.

    weights are the costs of one unit along each axis, and obstacles are pairs of a low and a high corner.
    time_limit is in seconds: 60 unless given, and none for 0. memory_limit is in bytes, or as in "4GiB".
    trace prints a line on standard error for each turn of a method, and fills in the tree's methods.
    At a limit the result is the best tree so far, with a proven lower bound. Bad input raises ValueError.
    """
    [tree] = solve_all(
        [points],
        weights=weights,
        obstacles=obstacles,
        time_limit=time_limit,
        memory_limit=memory_limit,
        threads=threads,
        engine=engine,
        trace=trace,
    )
    return tree


def solve_all(
    sets: Iterable[Points],
    *,
    weights: Coordinates | None = None,
    obstacles: Iterable[Points] | None = None,
    time_limit: float | str | None = None,
    memory_limit: int | str | None = None,
    threads: int | None = None,
    engine: str | None = None,
    trace: bool = False,
) -> Generator[Tree, None, None]:
    """Yield the tree of each set, in order, from one process. The options are those of solve, for each set.

    A bad set raises ValueError in its turn, with its index.
    """
    lines = _chunks(sets, f'"weights":{_encode.as_json(weights)},"obstacles":{_encode.as_json(obstacles)}')
    first = next(lines, None)
    if first is None:
        return
    options = _program.flags(time_limit=time_limit, memory_limit=memory_limit, threads=threads, engine=engine)
    arguments = ["solve", "--quiet", "--input-format=json", "--format=json", *options, *_program.tracing(trace)]
    with contextlib.closing(_program.run(arguments, itertools.chain([first], lines))) as results:
        for index, result in enumerate(results):
            try:
                tree = Tree(result)
            except ValueError as error:
                raise ValueError(f"set {index}: {error}") from None
            yield tree


def _chunks(sets: Iterable[Points], shared: str) -> Iterator[bytes]:
    chunk = bytearray()
    for points in sets:
        chunk += f'{{"name":"tree",{shared},"points":{_encode.as_json(points)}}}\n'.encode()
        if len(chunk) >= _CHUNK_SIZE:
            yield bytes(chunk)
            chunk.clear()
    if chunk:
        yield bytes(chunk)

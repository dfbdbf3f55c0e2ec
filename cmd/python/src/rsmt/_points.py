"""Solving sets of points."""

from __future__ import annotations

import collections
import contextlib
import itertools
import operator
import warnings
from collections.abc import Generator, Hashable, Iterable, Iterator, Mapping
from decimal import Decimal
from typing import Literal, Protocol, Union, cast

from . import _encode, _network, _program
from ._tree import Tree

Coordinates = Iterable[Union[float, Decimal]]
Points = Iterable[Coordinates]
PerTerminal = Union[float, Decimal, Iterable[Union[float, Decimal, None]], str]


class Layer(Protocol):
    @property
    def __geo_interface__(self) -> Mapping[str, object]: ...


_CHUNK_SIZE = 1 << 16


def solve(
    points: Points | Layer = (),
    *,
    terminals: Layer | Points | Iterable[Hashable] | None = None,
    drop_cost: float | None = None,
    skip_unreachable: bool | None = None,
    directed: bool = False,
    leaves: bool = False,
    columns: Iterable[str | int] | None = None,
    weights: Coordinates | Mapping[str, float] | None = None,
    obstacles: Iterable[Points] | None = None,
    layers: Iterable[Mapping[str, object]] | None = None,
    bounds: Points | None = None,
    clearance: float | None = None,
    solid: bool | None = None,
    regions: Iterable[Mapping[str, object]] | None = None,
    shapes: Iterable[Mapping[str, object]] | None = None,
    source: int | str | None = None,
    prizes: Iterable[float | Decimal | None] | str | None = None,
    detour_cost: PerTerminal | None = None,
    max_stretch: float | Decimal | None = None,
    max_path: PerTerminal | None = None,
    downhill: bool = False,
    time_limit: float | str | None = None,
    memory_limit: int | str | None = None,
    threads: int | None = None,
    engine: str | None = None,
    trace: bool = False,
) -> Tree:
    """Return a shortest rectilinear tree on the rows of a list, an array or a data frame.

    Columns that have names go by them, as in a file; columns picks the coordinates, by name or by index from 0.
    weights are the costs of one unit along each axis, and obstacles are pairs of a low and a high corner, or a table.
    layers, bounds, clearance, solid, regions and shapes make a scene, and are as its keys in JSON.
    source is a terminal's index from 0, or its name. prizes are what is lost for each terminal that is left out, with
    None for one that must be joined, or the name of their column. downhill never climbs on the way to the source.
    detour_cost is the price of a unit by which a path from the source is dearer than its direct way, and max_path
    limits a path's cost. Each is one number, one for each terminal, or the name of their column. max_stretch limits
    each path to so many times its direct way.
    time_limit is in seconds: 60 unless given, and none for 0. memory_limit is in bytes, or as in "4GiB".
    trace prints a line on standard error for each turn of a method, and fills in the tree's methods.
    At a limit the result is the best tree so far, with a proven lower bound. Bad input raises ValueError.

    With terminals, the first argument is a layer of lines, and the result a Network along them. The terminals are
    points, each tied to the nearest line by a drop that costs drop_cost a unit, or the names of the lines' ends.
    columns are then the properties of the ends and the cost. skip_unreachable leaves out those that are cut off.
    source and prizes are names here, and so are detour_cost and max_path unless they are one number. directed leads
    each line only the way that it is drawn, away from the source, and leaves lets no way pass through a terminal.
    """
    if terminals is not None:
        if any(part is not None for part in (weights, obstacles, layers, bounds, clearance, solid, regions, shapes)):
            raise ValueError("lines take no weights, obstacles or other part of a scene")
        reading = _program.flags(columns=_column_list(columns), drop_cost=drop_cost, skip_unreachable=skip_unreachable)
        if not isinstance(prizes, (str, type(None))):
            raise ValueError("on lines, prizes is the name of a column of the terminals")
        if _is_list(detour_cost) or _is_list(max_path):
            raise ValueError("on lines, detour_cost and max_path are each a number, or the name of a column")
        reading += _program.flags(detour_cost=detour_cost, max_stretch=max_stretch, max_path=max_path)
        switches = {"downhill": downhill or None, "directed": directed or None, "leaves": leaves or None}
        reading += _program.flags(source=source, prizes=prizes, **switches)
        solving = _program.flags(time_limit=time_limit, memory_limit=memory_limit, threads=threads, engine=engine)
        return _network.solve(points, terminals, reading, solving + _program.tracing(trace))
    if drop_cost is not None or skip_unreachable or directed or leaves:
        raise ValueError("drop_cost, skip_unreachable, directed and leaves are for lines with terminals")
    unnamed: dict[Hashable, Points] = {None: cast(Points, points)}
    [tree] = solve_all(
        unnamed,
        columns=columns,
        weights=weights,
        obstacles=obstacles,
        layers=layers,
        bounds=bounds,
        clearance=clearance,
        solid=solid,
        regions=regions,
        shapes=shapes,
        source=source,
        prizes=prizes,
        detour_cost=detour_cost,
        max_stretch=max_stretch,
        max_path=max_path,
        downhill=downhill,
        time_limit=time_limit,
        memory_limit=memory_limit,
        threads=threads,
        engine=engine,
        trace=trace,
    )
    return tree


def solve_all(
    sets: Iterable[Points] | Mapping[Hashable, Points],
    *,
    columns: Iterable[str | int] | None = None,
    weights: Coordinates | Mapping[str, float] | None = None,
    obstacles: Iterable[Points] | None = None,
    layers: Iterable[Mapping[str, object]] | None = None,
    bounds: Points | None = None,
    clearance: float | None = None,
    solid: bool | None = None,
    regions: Iterable[Mapping[str, object]] | None = None,
    shapes: Iterable[Mapping[str, object]] | None = None,
    source: int | str | None = None,
    prizes: Iterable[float | Decimal | None] | str | None = None,
    detour_cost: PerTerminal | None = None,
    max_stretch: float | Decimal | None = None,
    max_path: PerTerminal | None = None,
    downhill: bool = False,
    time_limit: float | str | None = None,
    memory_limit: int | str | None = None,
    threads: int | None = None,
    engine: str | None = None,
    trace: bool = False,
    errors: Literal["raise", "skip"] = "raise",
) -> Generator[Tree, None, None]:
    """Yield the tree of each set, in order, from one process. The options are those of solve, for each set.

    A tree's name is its key in a dict or a groupby, or else its index. A bad set raises ValueError
    in its turn, or with errors="skip" gives a warning and no tree.
    """
    if errors not in ("raise", "skip"):
        raise ValueError(f'errors is {errors!r}, but must be "raise" or "skip"')
    scene = {
        "weights": _encode.weights(weights),
        "obstacles": _encode.boxes(obstacles),
        "layers": layers,
        "bounds": bounds,
        "clearance": clearance,
        "solid": solid,
        "regions": _encode.rows(regions) if hasattr(regions, "columns") else regions,
        "shapes": _encode.rows(shapes) if hasattr(shapes, "columns") else shapes,
        "source": None if isinstance(source, str) or source is None else operator.index(source),
        "prizes": _values(prizes),
        "detour_cost": _values(detour_cost),
        "max_stretch": max_stretch,
        "max_path": _values(max_path),
        "downhill": downhill or None,
    }
    given = {key: value for key, value in scene.items() if value is not None}
    shared = "".join(f'"{key}":{_encode.as_json(value)},' for key, value in given.items())
    waiting: collections.deque[Hashable] = collections.deque()
    lines = _chunks(_named(sets), shared, waiting)
    first = next(lines, None)
    if first is None:
        return
    options = _program.flags(
        columns=_column_list(columns), time_limit=time_limit, memory_limit=memory_limit, threads=threads, engine=engine
    )
    names = {"source": source, "prizes": prizes, "detour_cost": detour_cost, "max_path": max_path}
    options += _program.flags(**{key: name for key, name in names.items() if isinstance(name, str)})
    arguments = ["solve", "--quiet", "--notes", "--input-format=json", "--format=json", *options]
    arguments += _program.tracing(trace)
    with contextlib.closing(_program.run(arguments, itertools.chain([first], lines))) as results:
        yield from _trees(results, waiting, errors == "skip", source)


def _is_list(values: object) -> bool:
    return isinstance(values, Iterable) and not isinstance(values, str)


def _values(given: PerTerminal | None) -> object:
    """Return a term as JSON has it, or None if it is the name of a column."""
    if _is_list(given):
        return list(map(_encode.cell, cast("Iterable[object]", given)))
    return None if isinstance(given, str) else given


def _trees(
    results: Iterator[bytes], waiting: collections.deque[Hashable], skip: bool, source: int | str | None
) -> Iterator[Tree]:
    while True:
        try:
            result = next(results, None)
        except ValueError as error:
            # The program has no result for a bad set that is the only one, and ends with a failure after any.
            if len(waiting) > 1 or (waiting and "--help" in str(error)):
                raise
            if waiting:
                _refuse(waiting.popleft(), error, skip)
            return
        if result is None:
            return
        name = waiting.popleft()
        try:
            if source is not None and b'"paths"' not in result and b'"error"' not in result:
                raise ValueError(f"the source {source} is no terminal")  # in a file, such a key is only noted
            tree = Tree(result, name)
        except ValueError as error:
            _refuse(name, error, skip)
        else:
            yield tree


def _refuse(name: Hashable, error: ValueError, skip: bool) -> None:
    message = str(error) if name is None else f"set {name!r}: {error}"
    if not skip:
        raise ValueError(message) from None
    warnings.warn(f"skipped {message}")


def _column_list(columns: Iterable[str | int] | None) -> str | None:
    if columns is None or isinstance(columns, str):
        return columns
    return ",".join(name if isinstance(name, str) else str(name + 1) for name in columns)


def _named(sets: object) -> Iterator[tuple[Hashable, object]]:
    """Yield each set with its name."""
    if isinstance(sets, Mapping):
        return ((name, _encode.rows(points)) for name, points in sets.items())
    if not type(sets).__name__.endswith("GroupBy"):
        return enumerate(map(_encode.rows, cast("Iterable[object]", sets)))
    keys = getattr(sets, "keys", getattr(sets, "by", ()))  # in pandas, and in polars
    labels = [key for key in (keys if isinstance(keys, (list, tuple)) else [keys]) if isinstance(key, str)]
    groups = cast("Iterable[tuple[Hashable, object]]", sets)
    return ((name, _encode.rows(frame, blank=labels)) for name, frame in groups)


def _chunks(sets: Iterable[tuple[Hashable, object]], shared: str, sent: collections.deque[Hashable]) -> Iterator[bytes]:
    chunk = bytearray()
    for name, points in sets:
        sent.append(name)
        chunk += f'{{"name":"tree",{shared}"points":{_encode.as_json(points)}}}\n'.encode()
        if len(chunk) >= _CHUNK_SIZE:
            yield bytes(chunk)
            chunk.clear()
    if chunk:
        yield bytes(chunk)

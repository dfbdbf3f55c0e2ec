"""Trees along the lines of a GIS layer."""

from __future__ import annotations

import contextlib
import csv
import functools
import io
import json
import math
import tempfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple, cast

from . import _encode, _program
from ._tree import Tree

# Every network has such notes, so they are no cause for a warning.
_ROUTINE_NOTES = ("each costs its length;", "each costs its length in metres, on a sphere;", "the longest drop")


class _Layers(NamedTuple):
    """A problem as the program reads it."""

    lines: bytes
    terminals: bytes
    flags: list[str]

    @contextlib.contextmanager
    def saved(self) -> Iterator[list[str]]:
        """Yield the arguments that name the problem, which lies in files meanwhile."""
        with tempfile.TemporaryDirectory() as folder:
            lines, terminals = Path(folder, "tree.geojson"), Path(folder, "terminals")
            lines.write_bytes(self.lines)
            terminals.write_bytes(self.terminals)
            try:
                yield [str(lines), f"--terminals=@{terminals}", *self.flags]
            except ValueError as error:
                raise ValueError(_without_paths(str(error), lines.parent)) from None


def _without_paths(message: str, folder: Path) -> str:
    return message.replace(str(folder / "tree.geojson"), "lines").replace(str(folder / "terminals"), "terminals")


class Network(Tree):
    """A tree along lines. GeoDataFrame.from_features takes it, and gives a row for each street and each drop."""

    def __init__(self, result: bytes, layers: _Layers) -> None:
        self._layers = layers
        super().__init__(result)

    def __getstate__(self) -> dict[str, object]:
        return {**super().__getstate__(), "_layers": self._layers}

    def _deserves_warning(self, note: str) -> bool:
        return super()._deserves_warning(note) and not any(routine in note for routine in _ROUTINE_NOTES)

    @contextlib.contextmanager
    def _as_arguments(self) -> Iterator[list[str]]:
        with self._layers.saved() as arguments:
            yield [*arguments, "-"]

    @functools.cached_property
    def __geo_interface__(self) -> dict[str, object]:
        with self._as_arguments() as arguments:
            output = b"".join(_program.run(["convert", *arguments, "--format=geojson"], [self._result]))
        return cast("dict[str, object]", json.loads(output))

    @property
    def segments(self) -> list[tuple[tuple[float, ...], tuple[float, ...]]]:
        """The two ends of each straight piece of the tree."""
        lines: list[list[list[float]]] = []
        for feature in cast("list[dict[str, dict[str, object]]]", self.__geo_interface__["features"]):
            lines += _lines_of(feature["geometry"])
        return [(tuple(a), tuple(b)) for line in lines for a, b in zip(line, line[1:])]


def _lines_of(geometry: Mapping[str, object]) -> list[list[list[float]]]:
    if geometry["type"] == "GeometryCollection":
        return [line for part in cast("list[dict[str, object]]", geometry["geometries"]) for line in _lines_of(part)]
    parts = {"LineString": [geometry["coordinates"]], "MultiLineString": geometry["coordinates"]}
    return cast("list[list[list[float]]]", parts.get(str(geometry["type"]), []))


def solve(lines: object, terminals: object, reading: list[str], solving: list[str]) -> Network:
    """Take the flags for reading the layers, and those for the solver."""
    crs = getattr(lines, "crs", None)
    if crs is not None and getattr(terminals, "crs", None) is not None:
        terminals = getattr(terminals, "to_crs", lambda _: terminals)(crs)
    layer = _geojson(lines)
    if layer is None:
        raise ValueError("with terminals, the first argument must be lines that have a __geo_interface__")
    layers = _Layers(layer, _geojson(terminals) or _table(terminals), reading)
    with layers.saved() as arguments:
        [result] = _program.run(["solve", *arguments, "--quiet", "--notes", "--format=json", *solving], [])
    folder = json.dumps(str(Path(arguments[0]).with_name("terminals")), ensure_ascii=False)[1:-1]
    return Network(result.replace(folder.encode(), b"terminals"), layers)


def _geojson(value: object) -> bytes | None:
    """Return a layer, a GeoJSON object or a list of either as text, or None for anything else."""
    content = getattr(value, "__geo_interface__", value)
    if isinstance(content, (list, tuple)) and content and _geojson(content[0]) is not None:
        content = {"type": "FeatureCollection", "features": content}
    if not isinstance(content, Mapping) or not isinstance(content.get("type"), str):
        return None
    crs = getattr(value, "crs", None)  # which the interface leaves out
    if crs is not None and hasattr(crs, "to_string"):
        code = crs.to_epsg()
        name = f"urn:ogc:def:crs:EPSG::{code}" if code else crs.to_string()
        content = {**content, "crs": {"type": "name", "properties": {"name": name}}}
    return json.dumps(_plain(content), separators=(",", ":")).encode()


def _plain(value: object) -> object:
    """Turn a part of a layer into what JSON holds. A missing number is null."""
    value = getattr(value, "__geo_interface__", value)
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, (float, Decimal)):
        return float(value) if math.isfinite(value) else None if value != value else str(float(value))
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, (list, tuple)):
        return [_plain(item) for item in value]
    return value if value is None or isinstance(value, (int, str)) else str(value)


def _table(terminals: object) -> bytes:
    """Return the names of vertices, pairs of coordinates or a table of points as CSV."""
    given = _encode.rows(terminals)
    if isinstance(given, dict):
        rows = [given["columns"], *given["data"]]
    else:
        items = cast("list[object]", _plain(list(cast("Iterable[object]", given))))
        rows = [item if isinstance(item, list) else [item] for item in items]
        if rows and len(rows[0]) > 1:
            rows.insert(0, list("xyz"[:len(rows[0])]))
    text = io.StringIO()
    csv.writer(text).writerows(cast("Iterable[Sequence[object]]", rows))
    return text.getvalue().encode()

"""The result of solving a set of points."""

from __future__ import annotations

import contextlib
import functools
import json
import os
import tempfile
import warnings
from collections.abc import Hashable, Iterable
from decimal import Decimal
from pathlib import Path
from typing import TypedDict, Union

from . import _program

Number = Union[int, Decimal]

# Rounding that changes a length by less than this share of it is no worse than a float's own.
_HARMLESS_ROUNDING = Decimal("1e-9")


class _Method(TypedDict):
    name: str
    seconds: Number


class _Stats(TypedDict):
    methods: list[_Method]


class _LeftOut(TypedDict):
    terminal: int


class _Fields(TypedDict, total=False):
    status: str
    error: str
    stopped: str
    length: Number
    lower_bound: Number
    error_bound: Number
    vertices: list[list[Number]]
    terminals: list[int | None]
    left_out: list[_LeftOut]
    parts: dict[str, Number]
    paths: list[Number | None]
    direct: list[Number | None]
    edges: list[list[int]]
    notes: list[str]
    stats: _Stats


class Tree:
    """A tree on points. Its numbers are ints where they are whole, and Decimals otherwise."""

    def __init__(self, result: bytes, name: Hashable = None) -> None:
        """Take a line of the program's JSON output, which is parsed once it is needed."""
        self._result = result
        self.name = name
        if b'"error' not in result and b'"notes"' not in result:
            return
        if self._fields["status"] == "error":
            raise ValueError(_program.explain(self._fields["error"]))
        for note in filter(self._deserves_warning, self.notes):
            warnings.warn(note)
        if self.error_bound > _HARMLESS_ROUNDING * self.length:
            warnings.warn(f"the input was rounded to fit 64 bits; the length may be off by {self.error_bound}")

    def _deserves_warning(self, note: str) -> bool:
        return "rounded to" not in note

    def _as_arguments(self) -> contextlib.AbstractContextManager[list[str]]:
        """Return those that the program needs to read this result from standard input."""
        return contextlib.nullcontext([])

    def __getstate__(self) -> dict[str, object]:
        return {"_result": self._result, "name": self.name}

    @functools.cached_property
    def _fields(self) -> _Fields:
        fields: _Fields = _decoder.decode(self._result.decode())
        return fields

    @property
    def length(self) -> Number:
        return self._fields["length"]

    @property
    def lower_bound(self) -> Number:
        """No tree is shorter than this."""
        return self._fields["lower_bound"]

    @property
    def optimal(self) -> bool:
        """Whether the tree is proven shortest."""
        return self._fields["status"] == "optimal"

    @property
    def stopped(self) -> str | None:
        """Why there is no proof, such as "time limit", or None."""
        return self._fields.get("stopped")

    @property
    def error_bound(self) -> Number:
        """By how much rounding an input with too many digits may have changed the length."""
        return self._fields.get("error_bound", 0)

    @property
    def notes(self) -> list[str]:
        """What was guessed about the input, or left out of it."""
        return [_program.explain(note) for note in self._fields.get("notes", [])]

    @functools.cached_property
    def vertices(self) -> list[tuple[Number, ...]]:
        """The given points, the junctions and the corners."""
        return [tuple(vertex) for vertex in self._fields.get("vertices", [])]

    @property
    def terminals(self) -> list[int | None]:
        """The index among the vertices of each given point, or None if it is left out."""
        return self._fields["terminals"]

    @property
    def left_out(self) -> list[int]:
        """The indices of the terminals that are not joined. Shapes count after the points."""
        return [entry["terminal"] for entry in self._fields.get("left_out", [])]

    @property
    def parts(self) -> dict[str, Number]:
        """What the length is made of: wire, joints, detours and the prizes that are lost."""
        return self._fields.get("parts", {"wire": self.length, "joints": 0, "detours": 0, "prizes": 0})

    @property
    def paths(self) -> list[Number | None] | None:
        """With a source, the cost of the wire from there to each terminal that is joined."""
        return self._fields.get("paths")

    @property
    def direct(self) -> list[Number | None] | None:
        """With a source, the cost of the cheapest way that a wire may take from there to each terminal."""
        return self._fields.get("direct")

    @functools.cached_property
    def edges(self) -> list[tuple[int, int]]:
        """Pairs of indices of vertices, each parallel to an axis."""
        return [(u, v) for u, v in self._fields["edges"]]

    @property
    def methods(self) -> dict[str, float]:
        """The seconds that each method took, if the tree was solved with trace=True."""
        methods = self._fields["stats"]["methods"] if "stats" in self._fields else []
        return {method["name"]: float(method["seconds"]) for method in methods}

    @property
    def segments(self) -> list[tuple[tuple[float, ...], tuple[float, ...]]]:
        """The two ends of each edge, as NumPy and matplotlib's LineCollection take them."""
        places = [tuple(map(float, vertex)) for vertex in self.vertices]
        return [(places[u], places[v]) for u, v in self.edges]

    def to_json(self) -> str:
        """Return the result as the program writes it, which `rsmt plot` and `rsmt verify` read."""
        name = "tree" if self.name is None else str(self.name)
        return self._result.decode().replace('"name":"tree"', f'"name":{json.dumps(name)}', 1)

    def save(self, path: str | os.PathLike[str], **options: object) -> None:
        """Write the result in the format of the path's extension, or else as JSON.

        The options are the flags of `rsmt convert`, such as format="bill", levels=[0, 3] or origin="A".
        """
        save_all([self], path, **options)

    def plot(self, path: str | os.PathLike[str], **options: object) -> None:
        """Draw the tree in a .svg, .png, .pdf or .html file.

        The options are the flags of `rsmt plot`, such as names=True, title="", dpi=300 or axes=["x", "z"].
        Its --path is between=("A", "B") here.
        """
        plot_all([self], path, **options)

    def _repr_svg_(self) -> str:
        with tempfile.TemporaryDirectory() as folder:
            picture = Path(folder, "tree.svg")
            self.plot(picture)
            return picture.read_text(encoding="utf-8")

    def __repr__(self) -> str:
        status = "optimal" if self.optimal else f"lower bound {self.lower_bound} ({self.stopped})"
        return f"<rsmt.Tree on {len(self.terminals)} points: length {self.length}, {status}>"


def save_all(trees: Iterable[Tree], path: str | os.PathLike[str], **options: object) -> None:
    """Like Tree.save, for a batch: a bill gets totals, and DXF a layer for each tree."""
    _hand_over("convert", trees, path, options)


def plot_all(trees: Iterable[Tree], path: str | os.PathLike[str], **options: object) -> None:
    """Like Tree.plot, with a colour for each tree."""
    _hand_over("plot", trees, path, options)


def _hand_over(command: str, trees: Iterable[Tree], file: str | os.PathLike[str], options: dict[str, object]) -> None:
    trees = list(trees)
    results = [tree.to_json().rstrip().encode() + b"\n" for tree in trees]
    flags = {"path" if name == "between" else name: value for name, value in options.items()}
    with trees[0]._as_arguments() if len(trees) == 1 else contextlib.nullcontext([]) as source:
        arguments = [command, *source, *_program.flags(output=os.fspath(file), **flags)]
        list(_program.run(arguments, results, warns=True))


_decoder = json.JSONDecoder(parse_float=Decimal)

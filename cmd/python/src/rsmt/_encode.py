"""Writing Python's numbers and tables for the program, without losing a digit."""

from __future__ import annotations

import decimal
import json
from collections.abc import Collection, Iterable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, cast

if TYPE_CHECKING:
    import numpy
    import pandas
    from numpy.typing import NDArray

# Past this exponent a number is out of the program's range, and its plain form only long.
_MAX_PLAIN_EXPONENT = 400
# More digits than the program keeps, so that it knows when it rounds.
_FRACTIONS = decimal.Context(prec=25)

_Columns = list[tuple[object, Sequence[object]]]


def number(value: object) -> str:
    """Return a number as text. For floats of any width, str gives the shortest decimal."""
    if isinstance(value, Fraction):
        value = _FRACTIONS.divide(Decimal(value.numerator), Decimal(value.denominator))
    if isinstance(value, Decimal) and value.is_finite() and abs(value.adjusted()) < _MAX_PLAIN_EXPONENT:
        return format(value, "f")
    return str(value)


def _array(array: NDArray[numpy.generic]) -> object:
    if array.dtype.kind == "f" and array.dtype.itemsize != 8:
        array = array.astype(str)  # tolist would widen 0.1 to 0.10000000149
    return array.tolist()


def _record(row: object) -> Mapping[object, object] | None:
    """Return the cells of a row by name, if they have names."""
    if isinstance(row, Mapping):
        return row
    names = getattr(row, "_fields", None) or getattr(getattr(row, "dtype", None), "names", None)
    if names is None and hasattr(row, "iloc") and all(isinstance(key, str) for key in cast("pandas.Series", row).index):
        names = list(cast("pandas.Series", row).index)
    return None if names is None else dict(zip(names, cast("Iterable[object]", row)))


def _columns(value: object) -> _Columns | None:
    """Return the names and cells of a frame, a structured array, a dict of columns or a list of records."""
    frame = cast("pandas.DataFrame", value)
    if hasattr(value, "columns") and hasattr(value, "iloc"):
        # By columns, since one array for all would turn whole numbers into floats.
        return [(label, _cells(frame.iloc[:, i])) for i, label in enumerate(frame.columns)]
    if hasattr(value, "columns"):
        return [(label, list(frame[label])) for label in frame.columns]
    if names := getattr(getattr(value, "dtype", None), "names", None):
        return [(name, list(frame[name])) for name in names]
    if isinstance(value, Mapping):
        return [(name, list(cells)) for name, cells in value.items()]
    if not isinstance(value, (list, tuple)) or not value or _record(value[0]) is None:
        return None
    records = [_record(row) for row in value]
    names = list(dict.fromkeys(name for record in records for name in record or ()))
    records = [record or dict(zip(names, row)) for record, row in zip(records, value)]
    return [(name, [record.get(name) for record in records if record]) for name in names]


def _cells(column: pandas.Series) -> list[object]:
    return list(column.to_numpy() if getattr(column.dtype, "kind", "") == "f" else column)


def cell(value: object) -> object:
    """A missing value is an empty cell, as it is in a file."""
    return None if str(value) in ("nan", "NaN", "<NA>", "NaT") else value


def rows(value: object, blank: Collection[object] = ()) -> object:
    """Return points or boxes for the program: with the names of their columns, if they have any.

    The columns in blank are sent empty, which keeps the places of the others.
    """
    if type(value) is list and value and type(value[0]) in (tuple, list):
        return value
    if isinstance(value, Iterable) and not hasattr(value, "shape") and not isinstance(value, (Mapping, str, bytes)):
        value = value if hasattr(value, "columns") else list(value)
    columns = _columns(value)
    if columns is None:
        return value
    columns = [("", [None] * len(cells)) if label in blank else (label, cells) for label, cells in columns]
    if len({len(cells) for _, cells in columns}) > 1:
        raise ValueError("the columns differ in length")
    if [label for label, _ in columns] == list(range(len(columns))):
        return list(zip(*(cells for _, cells in columns)))
    data = list(zip(*(map(cell, cells) for _, cells in columns)))
    return {"columns": [str(label) for label, _ in columns], "data": data}


def boxes(value: object) -> object:
    """Return obstacles for the program. Corners that name their axes become columns such as xmin and xmax."""
    value = rows(value)
    if isinstance(value, dict) and value["data"] and all(isinstance(end, (tuple, list)) for end in value["data"][0]):
        value = value["data"]  # the names are those of the two corners
    if not isinstance(value, list) or not value or len(value[0]) != 2 or _record(value[0][0]) is None:
        return value
    return rows([
        {f"{axis} {end}": x for end, corner in zip(("min", "max"), box) for axis, x in (_record(corner) or {}).items()}
        for box in value
    ])


def weights(value: object) -> object:
    record = _record(value)
    return value if record is None else {str(name): weight for name, weight in record.items()}


def _plain(value: object) -> object:
    """Turn what json does not know into what it does."""
    if hasattr(value, "astype") and getattr(value, "ndim", 0) > 0 and not hasattr(value, "iloc"):
        return _array(cast("NDArray[numpy.generic]", value))
    if isinstance(value, bytes):
        return value.decode(errors="replace")
    if isinstance(value, Iterable) and not isinstance(value, (str, Mapping)):
        return list(value)
    return number(value)


_encoder = json.JSONEncoder(separators=(",", ":"), default=_plain, check_circular=False)


def as_json(value: object) -> str:
    text = _encoder.encode(value)
    # As strings, the program can say what is wrong with them.
    if "NaN" in text or "Infinity" in text:
        return json.dumps(json.loads(text, parse_float=str, parse_constant=str))
    return text

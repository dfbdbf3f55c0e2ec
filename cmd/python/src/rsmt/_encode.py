"""Writing Python's numbers and tables for the program, without losing a digit."""

from __future__ import annotations

import json
import warnings
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import TYPE_CHECKING, cast

if TYPE_CHECKING:
    import numpy
    import pandas
    from numpy.typing import NDArray

_AXES = ("x", "y", "z", "w", "v")
# Past this exponent a number is out of the program's range, and its plain form only long.
_MAX_PLAIN_EXPONENT = 400


def number(value: object) -> str:
    """Return a number as text. For floats of any width, str gives the shortest decimal."""
    if isinstance(value, Decimal) and value.is_finite() and abs(value.adjusted()) < _MAX_PLAIN_EXPONENT:
        return format(value, "f")
    return str(value)


def _array(array: NDArray[numpy.generic]) -> object:
    if array.dtype.kind == "f" and array.dtype.itemsize != 8:
        array = array.astype(str)  # tolist would widen 0.1 to 0.10000000149
    return array.tolist()


def _frame(frame: pandas.DataFrame) -> object:
    labels = list(frame.columns)
    names = [str(label).lower() for label in labels]
    numeric = [i for i, kind in enumerate(frame.dtypes) if kind.kind in "iuf"]
    named = "x" in names and "y" in names
    columns = [names.index(axis) for axis in _AXES if axis in names] if named else list(range(len(labels)))
    doubtful = len(columns) > 2 and any(isinstance(label, str) for label in labels) and not named
    if doubtful or not set(numeric) <= set(columns):
        taken = [labels[i] for i in columns]
        warnings.warn(f"took the columns {taken} as coordinates; to choose, pass frame[[...]].to_numpy()")
    # By columns, since one array for all would turn whole numbers into floats.
    return list(zip(*(frame.iloc[:, i].to_numpy() for i in columns)))


def _plain(value: object) -> object:
    """Turn what json does not know into what it does."""
    if hasattr(value, "iloc") and hasattr(value, "columns"):
        return _frame(value)
    if hasattr(value, "astype") and getattr(value, "ndim", 0) > 0 and not hasattr(value, "iloc"):
        return _array(cast("NDArray[numpy.generic]", value))
    if isinstance(value, Iterable) and not isinstance(value, (str, bytes, Mapping)):
        return list(value)
    return number(value)


_encoder = json.JSONEncoder(separators=(",", ":"), default=_plain, check_circular=False)


def as_json(value: object) -> str:
    text = _encoder.encode(value)
    # As strings, the program can say what is wrong with them.
    if "NaN" in text or "Infinity" in text:
        return json.dumps(json.loads(text, parse_float=str, parse_constant=str))
    return text

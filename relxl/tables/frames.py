"""pandas objects as cells, without importing pandas."""

from typing import Any

import numpy as np

from relxl.engine.types import Floats


def is_pandas(value: object) -> bool:
    return hasattr(value, "iloc") and hasattr(value, "isna")


def unpack(value: Any) -> tuple[Floats | list[Any], tuple[str, ...] | None]:
    """The cells of a Series or the rows of a DataFrame, and the names that are their header."""
    if value.ndim == 1:
        return _cells(value), (value.name,) if isinstance(value.name, str) else None
    if any(isinstance(name, str) and name not in value.columns for name in value.index.names):
        value = value.reset_index()  # a named index is a column like any other
    columns = [_cells(value.iloc[:, index]) for index in range(value.shape[1])]
    named = any(isinstance(name, str) for name in value.columns)
    titles = tuple(map(str, value.columns)) if named else None
    if columns and all(isinstance(column, np.ndarray) for column in columns):
        return np.column_stack(columns), titles
    return list(zip(*map(list, columns), strict=True)), titles


def _cells(series: Any) -> Floats | list[Any]:
    """A missing value is a blank."""
    missing = series.isna().to_numpy()
    if series.dtype.kind in "fiu" and not missing.any():
        return np.asarray(series, dtype=float)
    cells = series.astype(object).tolist()
    for index in np.flatnonzero(missing).tolist():
        cells[index] = None
    return list(cells)

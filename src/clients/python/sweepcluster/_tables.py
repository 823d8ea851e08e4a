"""Turns the program's tables into data frames."""

from typing import Any

import numpy as np
import pandas as pd


def to_frame(columns: list[dict[str, Any]]) -> pd.DataFrame:
    frame = pd.DataFrame({i: _to_array(each["type"], each["values"]) for i, each in enumerate(columns)}, copy=False)
    frame.columns = [each["name"] for each in columns]
    return frame


# Whole numbers with gaps become floats, as in pandas.read_csv.
def _to_array(kind: str, values: list[Any]) -> Any:
    has_gaps = None in values
    if kind == "number" or (kind == "integer" and has_gaps):
        return np.array(values, dtype=float)
    if kind == "time":
        return pd.to_datetime([None if each is None else pd.Timestamp(each) for each in values], utc=True)
    return np.array(values, dtype=object if has_gaps else {"integer": np.int64, "boolean": bool}.get(kind, object))

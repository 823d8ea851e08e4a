"""Turns Python's values into the texts that the program reads."""

import hashlib
import json
import os
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ._errors import InputError

Definition = str | os.PathLike[str] | Mapping[str, Any]

# Under these keys a table is a file. Anywhere else, as in an environment's rates, it is a list of rows.
_FILE_KEYS = {"points", "draws", "tables", "matrix", "data"}


@dataclass
class Inputs:
    """A sweep file's path, its overrides as ``KEY=VALUE``, and texts that stand for files."""

    path: str
    overrides: list[str]
    files: dict[str, str]


def prepare(sweep: Definition, values: Mapping[str, Any]) -> Inputs:
    files: dict[str, str] = {}
    overrides = [
        f"{key}={value if isinstance(value, str) else _to_json(value, key.split('.'), files, indent=None)}"
        for key, value in values.items()
    ]
    if isinstance(sweep, Mapping):
        text = _to_json(sweep, [], files, indent=1)
    elif isinstance(sweep, str) and ("\n" in sweep or ": " in sweep) and not os.path.isfile(sweep):
        text = sweep
    else:
        return Inputs(os.path.join(os.curdir, path) if "=" in (path := os.fspath(sweep)) else path, overrides, files)

    # The name, unless the text has one, differs for each variant, so that none replaces another.
    path = f"sweep-{hashlib.sha256(json.dumps([text, overrides, files]).encode()).hexdigest()[:10]}.yaml"
    return Inputs(path, overrides, {**files, path: text})


def _to_json(value: Any, keys: list[str], files: dict[str, str], indent: int | None) -> str:
    return json.dumps(_to_plain(value, keys, files), indent=indent, ensure_ascii=False)


def _to_plain(value: Any, keys: list[str], files: dict[str, str]) -> Any:
    if isinstance(value, pd.DataFrame) or (isinstance(value, np.ndarray) and value.ndim == 2 and _FILE_KEYS & {*keys}):
        path = ".".join([*keys, "csv"])
        files[path] = _to_csv(value)
        return path
    if isinstance(value, Mapping):
        return {str(key): _to_plain(each, [*keys, str(key)], files) for key, each in value.items()}
    if isinstance(value, np.ndarray | np.generic | pd.Series | pd.Index):
        return _to_plain(value.tolist(), keys, files)
    if isinstance(value, list | tuple | range):
        return [_to_plain(each, [*keys, str(i + 1)], files) for i, each in enumerate(value)]
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if value is None or isinstance(value, str | int | float):
        return value
    raise InputError(
        f"{'.'.join(keys)} cannot be a {type(value).__name__}. Give numbers, text, a list, a dict or a table."
    )


def _to_csv(table: Any) -> str:
    if isinstance(table, np.ndarray):
        return str(pd.DataFrame(table).to_csv(header=False, index=False))

    # Rows that are only numbered, as after a selection, have no names worth a column.
    has_names = table.index.name is not None or not pd.api.types.is_integer_dtype(table.index)
    return str(table.to_csv(index=has_names))

"""Times, chances and risks of colonization and extinction, as data frames and figures.

    import sweepcluster as sc
    sweep = sc.run("island.yaml", K=[20, 50])
    sweep.risks

A sweep is the path of a sweep file, YAML text or a dict. Keywords override its parameters and keys, as ``--set`` does.
A data frame or a matrix may stand wherever the path of a CSV file does.
"""

from typing import Any

import pandas as pd

from ._errors import Error, InputError, Note
from ._inputs import Definition, prepare
from ._program import call, close, options
from ._results import Figure, Plan, Point, Report, Sweep
from ._tables import to_frame

__all__ = [
    "Error",
    "Figure",
    "InputError",
    "Note",
    "Plan",
    "Point",
    "Report",
    "Sweep",
    "close",
    "open",
    "options",
    "plan",
    "point",
    "run",
    "sql",
    "submit",
]


def run(sweep: Definition, /, **values: Any) -> Sweep:
    """Compute a sweep here, or what is left of it, and store it. Ctrl-C stops it and keeps what is done."""
    threads = [] if options.threads is None else ["--threads", str(options.threads)]
    return Sweep.of(_send("run", sweep, values, threads))


def submit(sweep: Definition, /, **values: Any) -> Sweep:
    """Hand a sweep to the workers of the database in SWEEPCLUSTER_DB, and return at once. See `Sweep.wait`."""
    return Sweep.of(_send("submit", sweep, values))


def plan(sweep: Definition, /, **values: Any) -> Plan:
    """Check a sweep, and tell what it will cost and skip. It needs no database."""
    return Plan(_send("plan", sweep, values))


def point(sweep: Definition, /, **values: Any) -> Point:
    """Compute every method and output of a sweep that has one point. It needs no database, and stores nothing."""
    return Point(_send("point", sweep, values))


def open(name: str) -> Sweep:
    """The latest revision of a stored sweep."""
    return Sweep(call(["views", "--", name]))


def sql(query: str) -> pd.DataFrame:
    """The rows of one query, which cannot write. The views are in the schema ``sweep``."""
    return to_frame(call(["sql", "--", query]))


def _send(command: str, sweep: Definition, values: dict[str, Any], flags: list[str] | None = None) -> Any:
    given = prepare(sweep, values)
    if command == "point":
        return call([command, "--", given.path, *given.overrides], given.files)
    overrides = [f"--set={each}" for each in given.overrides]
    return call([command, *(flags or []), *overrides, "--", given.path], given.files)

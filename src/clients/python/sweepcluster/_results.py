"""What the calls return."""

import base64
import os
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd

from ._errors import InputError
from ._program import call
from ._tables import to_frame


@dataclass(frozen=True)
class Figure:
    """One figure of a report. It shows itself in a notebook."""

    name: str
    svg: str = field(repr=False)
    png: bytes = field(repr=False)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write it as SVG or as PNG, by the path's extension."""
        content = {".svg": self.svg.encode(), ".png": self.png}.get(Path(path).suffix.lower())
        if content is None:
            raise InputError(f"'{path}' names no format. End it in .svg or .png.", "bad_argument")
        Path(path).write_bytes(content)

    def _repr_svg_(self) -> str:
        return self.svg

    def _repr_png_(self) -> bytes:
        return self.png


@dataclass(frozen=True)
class Report:
    """A written report: the path of its page, and its figures by name. In a notebook it shows them all."""

    page: Path
    figures: dict[str, Figure]

    def _repr_html_(self) -> str:
        sources = (base64.b64encode(figure.svg.encode()).decode() for figure in self.figures.values())
        return "".join(f'<img src="data:image/svg+xml;base64,{source}">' for source in sources)


class _Views:
    """Each view is an attribute, such as ``results`` or ``risks``: a data frame with the columns of ``export``."""

    def __init__(self, answer: dict[str, Any], names: Sequence[str]) -> None:
        self.views = list(names)
        self._tables: dict[str, Any] = answer["views"]

    def __getattr__(self, name: str) -> pd.DataFrame:
        if name not in self.__dict__.get("views", []):
            raise AttributeError(f"there is no view '{name}' here, only {', '.join(self.__dict__.get('views', []))}")
        return to_frame(self._read(name))

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self.views]

    def _read(self, view: str) -> Any:
        return self._tables[view]


class Point(_Views):
    """One point's views, as attributes. ``params`` has its parameters, and ``json`` all of ``point --json``."""

    def __init__(self, answer: dict[str, Any]) -> None:
        super().__init__(answer, list(answer["views"]))
        self.params: dict[str, Any] = {name: _to_number(value) for name, value in answer["params"].items()}
        self.json = answer

    def __repr__(self) -> str:
        filled = [name for name, columns in self._tables.items() if columns[0]["values"]]
        return f"<Point {self.params} with {', '.join(filled)}>"


class Sweep(_Views):
    """One revision of a stored sweep, with its views as attributes. They fill in while it runs."""

    def __init__(self, answer: dict[str, Any]) -> None:
        super().__init__(answer, answer["names"])
        self.name: str = answer["name"]
        self.revision: int = answer["revision"]
        self.points: int = answer["points"]
        self.state: str = answer["state"]
        """As of the latest call: queued, running, done, failed or cancelled."""

    @staticmethod
    def of(status: dict[str, Any]) -> "Sweep":
        """The revision that a command has reported on."""
        return Sweep(call(["views", f"--revision={status['revision']}", "--", status["name"]]))

    def wait(self) -> "Sweep":
        """Follow it to its end, and return it. Ctrl-C ends the wait, and not the sweep."""
        call(["wait", "--", self.name])
        answer = self._call("views")
        self.state, self.points, self._tables = answer["state"], answer["points"], answer["views"]
        return self

    def cancel(self) -> None:
        """Stop the work on it. What is done stays, and running it again computes the rest."""
        self._call("views", "--view=sweeps")
        call(["cancel", "--", self.name])
        self.state = self._call("views", "--view=sweeps")["state"]

    def report(
        self, folder: str | os.PathLike[str], axes: Sequence[str] = (), at: Mapping[str, Any] | None = None
    ) -> Report:
        """Write index.html and the figures, as SVG and PNG.

        ``axes`` names one or two parameters, and ``at`` keeps only the points with these values.
        """
        flags = [f"--at={name}={value}" for name, value in (at or {}).items()]
        flags += [f"--axes={axes if isinstance(axes, str) else ','.join(axes)}"] if axes else []
        page, *files = (Path(folder, name) for name in self._call("report", f"--out={folder}", *flags)["files"])
        figures = [
            Figure(path.stem, path.read_text("utf-8"), path.with_suffix(".png").read_bytes())
            for path in files
            if path.suffix == ".svg"
        ]
        return Report(page, {figure.name: figure for figure in figures})

    @property
    def figures(self) -> dict[str, Figure]:
        """The figures of its report, by name."""
        return self._final_figures if self.state in ("done", "failed") else self._draw()

    @cached_property
    def _final_figures(self) -> dict[str, Figure]:
        return self._draw()

    def __repr__(self) -> str:
        return f"<Sweep {self.name!r}, revision {self.revision}, {self.points} points: {self.state}>"

    def _draw(self) -> dict[str, Figure]:
        with tempfile.TemporaryDirectory() as folder:
            return self.report(folder).figures

    def _call(self, command: str, *flags: str) -> Any:
        return call([command, f"--revision={self.revision}", *flags, "--", self.name])

    def _read(self, view: str) -> Any:
        if view in self._tables:
            return self._tables[view]
        answer = self._call("views", f"--view={view}")
        self.state = answer["state"]
        self._tables.update(answer["views"] if self.state in ("done", "failed") else {})
        return answer["views"][view]


class Plan:
    """What a sweep will cost. ``methods`` has a row for each method, and ``json`` all of ``plan --json``."""

    def __init__(self, answer: dict[str, Any]) -> None:
        self.points: int = answer["points"]
        self.cpu_seconds: float = float(answer["predicted_cpu_seconds"])
        self.is_lower_bound: bool = answer["is_lower_bound"]
        self.methods: pd.DataFrame = pd.DataFrame(answer["methods"])
        self.json = answer

    def __repr__(self) -> str:
        how = "at least" if self.is_lower_bound else "about"
        return f"<Plan of {self.points} points, {how} {self.cpu_seconds:.2g} s of CPU time>"


def _to_number(value: Any) -> float | None:
    return None if value is None else float(value)

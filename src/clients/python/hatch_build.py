"""Puts the program in the wheel, with its runtime, unless SWEEPCLUSTER names one or there is no .NET SDK."""

import os
import shutil
import subprocess
import sysconfig
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class ProgramHook(BuildHookInterface[Any]):
    _folder: tempfile.TemporaryDirectory[str] | None = None

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        project = Path(self.root).parents[1] / "SweepCluster.Cli"
        if os.environ.get("SWEEPCLUSTER") or not project.is_dir() or not shutil.which("dotnet"):
            self.app.display_warning("This wheel has no program. It will use the one in SWEEPCLUSTER or on PATH.")
            return
        self._folder = tempfile.TemporaryDirectory()
        publish = ["dotnet", "publish", str(project), "-p:Bundled=true", "--output", self._folder.name]
        subprocess.run(publish, check=True)
        build_data["force_include"][self._folder.name] = "sweepcluster/program"
        build_data["pure_python"] = False
        build_data["tag"] = "py3-none-" + sysconfig.get_platform().replace("-", "_").replace(".", "_")

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        if self._folder is not None:
            self._folder.cleanup()

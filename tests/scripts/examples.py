"""Runs each page's examples in Python and R, beside the example sweeps and the files that the page shows."""

import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).parents[2]
BLOCK = re.compile(r"^```(\w*)(?: +(\S+))? *\n(?:# (\S+\.yaml)\n)?(.*?)^```", re.M | re.S)
RUNNERS = {"python": [sys.executable, "-"], "r": ["Rscript", "-"]}

count = 0
for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]:
    blocks = BLOCK.findall(page.read_text())
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(ROOT / "sweeps", Path(folder, "sweeps"))
        for _, name, name_in_comment, text in blocks:
            if name or name_in_comment:
                Path(folder, name or name_in_comment).write_text(text)
        for language, runner in RUNNERS.items():
            if script := "\n".join(text for each, _, _, text in blocks if each == language):
                print(f"{page.relative_to(ROOT)}, in {language}", flush=True)
                subprocess.run(runner, input=script, text=True, cwd=folder, check=True)
                count += 1
sys.exit(0 if count > 0 else "The manual has no example in Python or R.")

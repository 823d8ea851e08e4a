import os
import shutil
import tempfile

import pytest

import sweepcluster as sc

ISLAND = """
model:
  events:
    - {jump: 1, rate: 0.5*n}
    - {jump: -1, rate: (0.3 + 0.2*n/K)*n}
    - {jump: {loss: 0.7}, rate: c}
parameters: {K: [20, 40], c: [0, 0.01]}
start: K
target: 0
methods: {exact: {horizons: [100]}}
labels: {K: carrying capacity, t: years}
"""


@pytest.fixture(scope="session", autouse=True)
def home():
    # PostgreSQL's own account must be able to reach it.
    folder = tempfile.mkdtemp()
    os.chmod(folder, 0o755)
    os.environ["SWEEPCLUSTER_HOME"] = os.path.join(folder, "home")
    os.environ.pop("SWEEPCLUSTER_DB", None)
    yield
    sc.close()
    shutil.rmtree(folder)


@pytest.fixture
def island(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "island.yaml").write_text(ISLAND)
    return "island.yaml"

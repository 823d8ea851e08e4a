"""Times the calls of the installed Python package, after the first, beside the same as commands of their own."""

import os
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

import sweepcluster as sc
from sweepcluster._program import _find_program

LOGISTIC = """
model: {events: [{jump: 1, rate: 0.5*n}, {jump: -1, rate: (0.3 + 0.2*n/K)*n}]}
parameters: {K: 20}
start: K
target: 0
methods: {exact: {horizons: [100]}}
"""


def median_seconds(work, sizes):
    times = []
    for size in sizes:
        start = time.perf_counter()
        work(size)
        times.append(time.perf_counter() - start)
    return statistics.median(times[1:])


def command(*arguments):
    subprocess.run([_find_program(), *arguments], check=True, capture_output=True)


with tempfile.TemporaryDirectory() as folder:
    os.chmod(folder, 0o755)
    os.environ["SWEEPCLUSTER_HOME"] = os.path.join(folder, "home")
    os.environ.pop("SWEEPCLUSTER_DB", None)
    sc.options.progress = False
    path = Path(folder, "logistic.yaml")
    path.write_text(LOGISTIC)
    point = median_seconds(lambda size: sc.point(path, K=size).risks, range(20, 61))
    run = median_seconds(lambda size: sc.run(path, K=size).risks, range(20, 41))
    point_alone = median_seconds(lambda size: command("point", path, f"K={size}"), range(20, 26))
    run_alone = median_seconds(lambda size: command("run", path, "--set", f"K={size}"), range(41, 47))
    sc.close()
print(f"point: {1000 * point:.1f} ms, {point / point_alone:.3f} of the command's {point_alone:.2f} s")
print(f"run of a new point: {run:.3f} s, {run / run_alone:.2f} of the command's {run_alone:.2f} s")

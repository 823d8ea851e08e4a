import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import pytest

import sweepcluster as sc
from sweepcluster import _program

QUICK = "parameters: {B: 5, r: 1, N: 20}"
ENDLESS = """
model: {events: [{jump: 1, rate: 1000}, {jump: -1, rate: n}]}
methods: []
outputs: {ensemble: {runs: 1e6, times: 100, max_events: 1e12}}
"""


def program_id():
    sc.point(QUICK)
    return _program._running.process.pid


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rsplit(")")[-1].split()[0] != "Z"
    except (FileNotFoundError, ProcessLookupError):
        return False


def mean_time(n):
    return sc.point(QUICK, N=n).results.mtc[0]


@pytest.mark.parametrize("compute", [sc.point, sc.run])
def test_ctrl_c_stops_the_computation_and_not_the_program(compute, capsys):
    sc.run(QUICK)
    pid = program_id()
    signal.signal(signal.SIGINT, signal.default_int_handler)  # A shell's background job starts with it ignored.
    threading.Timer(3, os.kill, [os.getpid(), signal.SIGINT]).start()

    with pytest.raises(KeyboardInterrupt):
        compute(ENDLESS)

    assert program_id() == pid
    assert sc.sql("select count(*) as n from sweep.sweeps where state = 'running'").n[0] == 0
    assert ("%" if compute is sc.run else "ensemble") in capsys.readouterr().err


def test_a_crash_is_an_error_and_the_next_call_starts_the_program_again():
    pid = program_id()
    threading.Timer(0.5, os.kill, [pid, signal.SIGKILL]).start()

    with pytest.raises(sc.Error) as caught:
        sc.point(ENDLESS)

    assert caught.value.code == "program_ended"
    assert program_id() != pid


def test_the_program_ends_when_its_caller_is_killed():
    script = f"""
import sweepcluster as sc
sc.point({QUICK!r})
print(sc._program._running.process.pid, flush=True)
sc.run({ENDLESS!r})
"""
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE) as caller:
        pid = int(caller.stdout.readline())
        time.sleep(2)
        caller.kill()

    deadline = time.monotonic() + 30
    while is_running(pid) and time.monotonic() < deadline:
        time.sleep(0.1)
    assert not is_running(pid)


def test_forked_children_have_programs_of_their_own():
    expected = [mean_time(10), mean_time(20)]

    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert pool.map(mean_time, [10, 20]) == expected
    assert mean_time(10) == expected[0]


def test_a_missing_program_is_named(monkeypatch):
    monkeypatch.setenv("SWEEPCLUSTER", "/no/such/program")

    with pytest.raises(sc.Error, match="/no/such/program cannot be started"):
        sc.point(QUICK)

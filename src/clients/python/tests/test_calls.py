import math
import subprocess
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import sweepcluster as sc
from sweepcluster._program import _find_program

DEATHS = {"events": [{"jump": -1, "rate": "d*n"}]}


def test_views_are_those_of_export(island):
    sweep = sc.run(island, K=np.array([20, 50]))

    for view in ["results", "risks"]:
        subprocess.run([_find_program(), "export", "island", "--view", view, "--out", "rows.csv"], check=True)
        exported = pd.read_csv("rows.csv", float_precision="round_trip")
        assert getattr(sweep, view).fillna(-1).values.tolist() == exported.fillna(-1).values.tolist()
        assert list(getattr(sweep, view)) == list(exported)
    assert sweep.risks.K.tolist() == [20, 20, 50, 50]
    assert (sweep.state, sc.open("island").revision) == ("done", sweep.revision)
    assert sweep.trajectories.empty
    with pytest.raises(AttributeError, match="risks"):
        _ = sweep.risk


def test_a_point_has_the_row_of_the_sweep(island):
    risks = sc.run(island).risks

    one = sc.point(island, K=40, c=0.01)

    pd.testing.assert_frame_equal(one.risks, risks.tail(1).reset_index(drop=True))
    assert one.params == {"K": 40, "c": 0.01}


def test_a_dict_with_a_data_frame_of_points():
    sites = pd.DataFrame({"site": ['Bø, "north"', "=1+1"], "d": [0.1 + 0.2, 4.0]})

    results = sc.run({"model": DEATHS, "points": sites, "start": 1, "target": 0}).results

    assert results.site.tolist() == sites.site.tolist()
    assert results.d.tolist() == sites.d.tolist()
    assert results.mtc.tolist() == pytest.approx((1 / sites.d).tolist(), rel=1e-12)


def test_matrices_stand_for_files():
    stages = pd.DataFrame([[0, 0], [0.5, 0.5]], index=["J", "A"], columns=["J", "A"])
    sweep = {"model": {"matrix": stages}, "start": {"J": 1}, "target": "J + A == 0"}
    moves = {
        "tables": {"D": np.array([[0, 2], [0, 0]])},
        "model": {
            "species": ["n[1:2]"],
            "events": [{"for": "i in 1:2", "reaction": "n[i] ->", "rate": "D[1, 2]*n[i]"}],
        },
        "start": {"n[1]": 1},
        "target": "sum(n) == 0",
    }

    with pytest.warns(sc.Note, match="births"):
        assert sc.point(sweep).results.mtc[0] == pytest.approx(2)
    assert sc.point(moves).results.mtc[0] == pytest.approx(0.5)


def test_an_earlier_revision_keeps_its_rows_or_says_that_it_has_lost_them(island):
    first = sc.run(island, K=20)
    second = sc.run(island, K=30)

    assert ({*first.risks.K}, {*second.risks.K}) == ({20}, {30})
    with pytest.raises(sc.InputError) as caught:
        first.report("out")
    assert caught.value.code == "sweep_changed"


def test_bad_input_has_its_message_code_and_line(island):
    with pytest.raises(sc.InputError, match="Did you mean") as caught:
        sc.plan(Path(island).read_text().replace("target:", "targt:"))

    assert (caught.value.code, caught.value.line) == ("unknown_key", 9)
    with pytest.raises(sc.InputError, match="no such file"):
        sc.run("--help")
    with pytest.raises(sc.InputError, match="cannot be a set"):
        sc.run(island, K={1, 2})


def test_plan_and_sql(island):
    row = sc.sql("select 'Infinity'::float8 as x, null::int as x, true as yes, now() as at, '{}'::jsonb as j").iloc[0]

    assert (sc.plan(island).points, sc.plan(island).methods.method.tolist()) == (4, ["exact"])
    assert (row.iloc[0], math.isnan(row.iloc[1]), row["yes"], row["j"]) == (math.inf, True, True, "{}")
    assert row["at"].year >= 2025
    assert sc.point("parameters: {B: 5, r: 1, N: 20}", K=math.inf).results.K[0] == math.inf


def test_figures_show_in_a_notebook(island):
    sweep = sc.run(island, K=range(20, 50, 10))

    report = sweep.report("out", axes=["K"], at={"c": 0})
    sweep.figures["risk-curves"].save("risk.png")

    assert report.page.exists()
    assert report._repr_html_().count("<img") == len(report.figures) > 0
    assert 'aria-label="carrying capacity K"' in sweep.figures["risk-curves"]._repr_svg_()
    assert Path("risk.png").read_bytes().startswith(b"\x89PNG")


def test_a_submitted_sweep_is_done_by_a_worker(island):
    sweep = sc.submit(island, name="queued", c=0.5)
    assert (sweep.state, len(sweep.results)) == ("queued", 0)

    with subprocess.Popen([_find_program(), "worker"]) as worker:
        try:
            assert len(sweep.wait().risks) == 2
        finally:
            worker.terminate()
    cancelled = sc.submit(island, name="dropped", c=0.25)
    cancelled.cancel()
    assert cancelled.state == "cancelled"

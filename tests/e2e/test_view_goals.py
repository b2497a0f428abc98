"""Goals, invariants and limited sight in the page's scenes and in figures."""

import math

import pytest
from harness import EXAMPLES, PYTHON, askew
from scenarios import scripted
from viewer_client import record, view

LINE = [{"at": [x, 0]} for x in (0, 1, 2, 4)]


def figure(path):
    return askew("plot", path, "--out", "-", expect=0).stdout


@pytest.mark.parametrize(
    ("setting", "pairs"),
    [
        ({"visibility": 2}, [[0, 1], [0, 2], [1, 2], [2, 3]]),
        ({"obstruction": True}, [[0, 1], [1, 2], [2, 3]]),
        ({"obstruction": True, "visibility": 1.5}, [[0, 1], [1, 2]]),
        ({}, []),
    ],
)
def test_lines_join_the_robots_that_see_each_other(start, tmp_path, setting, pairs):
    record(tmp_path / "run", scenario={"algorithm": "cog", "robots": LINE, "max_cycles": 1, **setting})
    assert sorted(view(start, tmp_path / "run").scene(0).get("sight_lines", [])) == pairs
    drawn = askew("plot", tmp_path / "run", "--events", "0:0", "--out", "-", expect=0).stdout
    assert drawn.count('stroke="#b8b8b8" stroke-width="0.7"') == len(pairs)


def test_a_circle_that_was_reached_passes_through_every_robot(start, tmp_path):
    model = ["--robots", "5", "--timing", "ssync", "--compass", "none", "--goal", "circle"]
    summary = record(tmp_path / "run", *model, "--exec", f"{PYTHON} {EXAMPLES / 'controllers' / 'circle.py'}")
    site = view(start, tmp_path / "run")
    outline = site.outline()
    assert (outline["verdict"], outline["rounds"], outline["tolerance"]) == ("reached", summary["rounds"], 1e-6)
    end = site.scene(outline["events"])
    radii = [math.dist(robot["at"], end["circle"]["centre"]) for robot in end["robots"]]
    assert radii == pytest.approx([end["circle"]["radius"]] * 5, rel=1e-5) and "circle" not in site.scene(0)
    assert "reached. The tolerance is 1e-06" in figure(tmp_path / "run")


def test_a_broken_invariant_is_named(start, tmp_path):
    record(
        tmp_path / "run",
        scenario=scripted("approach", "async", [[0, 0], [4, 0]], "l0 s0", keep=["apart"], goal="mutual-visibility"),
    )
    outline = view(start, tmp_path / "run").outline()
    assert "keep apart" in outline["setting"] and "touched" in outline["meaning"]
    assert outline["verdict_text"].startswith("refuted: ") and outline["verdict_text"] in figure(tmp_path / "run")

"""Sweeps as jobs of the daemon."""

import csv
import io
import json
import resource

import pytest
from daemon_client import ENDLESS, MANUAL, PYTHON_AD, QUICK, Daemon
from harness import askew, summary, wait_for

SWEEPS = "/api/sweeps"
DELAYED = {"clock": "simulated", "faults": [{"kind": "delay", "robot": 0}]}
LONG = {"scenario": QUICK, "seeds": 10**6}


@pytest.fixture
def daemon():
    with Daemon() as started:
        yield started


def rows_of(daemon, sweep):
    return list(csv.DictReader(io.StringIO(daemon.get(f"{sweep}/csv").body.decode(), newline="")))


def by_command(tmp_path, scenario, *flags):
    result = summary("sweep", "-", *flags, "--out", tmp_path / "rows.csv", stdin=scenario, expect=0)
    return result, (tmp_path / "rows.csv").read_bytes()


@pytest.mark.parametrize(
    ("scenario", "vary", "flags"),
    [
        (DELAYED, {"delay.ms": [0, 10], "phi": [20]}, ["--vary", "delay.ms=0,10", "--phi", 20]),
        (QUICK, {"phi": "0:20:10", "timing": ["ssync", "async"]}, ["--phi", "0:20:10", "--timing", "ssync,async"]),
        (QUICK, {"rigid": [False, True], "k": [2, "unbounded"]}, ["--vary", "rigid", "--k", "2,unbounded"]),
        ({**DELAYED, "patience_ms": 50}, {"delay.ms": [1, 100]}, ["--vary", "delay.ms=1,100"]),  # lost robots
    ],
)
def test_a_sweep_has_the_rows_the_summary_and_the_figure_of_the_command(daemon, tmp_path, scenario, vary, flags):
    request = {"scenario": scenario, "vary": vary, "seeds": 5}
    sweep = daemon.submit(request, SWEEPS)
    record = daemon.result(sweep)
    expected, rows = by_command(tmp_path, scenario, *flags, "--seeds", 5)
    assert (record["summary"], daemon.get(f"{sweep}/csv").body) == (expected, rows)
    assert (record["progress"], record["rows"], record["total_rows"]) == (1, expected["runs"], expected["runs"])
    askew("plot", tmp_path / "rows.csv", "--panel", "verdicts", "--out", tmp_path / "figure.svg", expect=0)
    assert daemon.get(f"{sweep}/plot.svg?panel=verdicts").body == (tmp_path / "figure.svg").read_bytes()
    assert daemon.get(f"{sweep}/request").json == request and daemon.get("/api/runs").json == []


def test_the_controller_is_varied_and_each_row_says_who_played(daemon):
    for name in "ab":
        daemon.attach(f"good-{name}", "--controller", "Good, <v2>", "--exec", PYTHON_AD)
        daemon.attach(
            f"idle-{name}", "--controller", "idle", "--exec", """while read -r _; do echo '{"target": [0, 0]}'; done"""
        )
    sweep = daemon.submit({"vary": {"controller": ["Good, <v2>", "idle", "builtin"]}, "seeds": 2}, SWEEPS)
    assert daemon.result(sweep)["status"] == "done"
    played = [(row["controller"], row["algorithm"], row["verdict"]) for row in rows_of(daemon, sweep)[::2]]
    assert played == [
        ("Good, <v2>", "external", "gathered"),
        ("idle", "external", "refuted"),
        ("builtin", "ad", "gathered"),
    ]
    assert b"Good, &#60;v2&#62;" in daemon.get(f"{sweep}/plot.svg?against=controller").body


def test_no_outside_controller_stands_in_for_a_built_in_algorithm():
    with Daemon("--wait-ms", 300, robots=1) as daemon:
        daemon.attach("other", "--exec", PYTHON_AD)
        record = daemon.play({"scenario": QUICK, "seeds": 2}, SWEEPS)
        assert (record["status"], record["rows"]) == ("failed", 0) and "builtin" in record["error"]


def test_wall_clock_runs_go_side_by_side_with_signals():
    kill = {"kind": "kill", "robot": 0, "at": 2, "ms": 200}
    with Daemon(robots=None) as daemon:
        sweep = daemon.submit({"scenario": {"clock": "wall", "faults": [kill]}, "seeds": 8}, SWEEPS)
        wait_for(lambda: daemon.metric("runs_running") > 1 or daemon.status(sweep) == "done")
        assert daemon.result(sweep)["summary"]["verdicts"]["gathered"]["runs"] == 8 and len(daemon.robots()) > 2
        assert all(row["lag_ms"] and row["goal_ms"] for row in rows_of(daemon, sweep))


def test_runs_and_other_sweeps_take_turns_with_a_sweep_which_can_be_cancelled(daemon):
    long = daemon.submit(LONG, SWEEPS)
    wait_for(lambda: daemon.get(long).json["rows"] > 0)
    assert daemon.play(QUICK)["status"] == daemon.play({"seeds": 5}, SWEEPS)["status"] == "done"
    assert 0 < daemon.get(long).json["progress"] < 1 and b"<svg" in daemon.get(f"{long}/plot.svg").body
    record = daemon.call("DELETE", long).json
    assert record["status"] == "cancelled" and record["rows"] == len(rows_of(daemon, long))
    assert {robot["state"] for robot in daemon.robots().values()} == {"idle"}
    daemon.kill()
    assert daemon.start().get(long).json == record
    daemon.call("DELETE", f"{long}/files")
    assert len(daemon.get(SWEEPS).json) == 1


def test_a_sweep_says_what_it_waits_for_and_has_no_figure_before_its_first_row(daemon):
    blocker = daemon.submit(MANUAL)
    sweep = daemon.submit({"scenario": ENDLESS, "seeds": 2}, SWEEPS)
    wait_for(lambda: "its turn" in daemon.get(sweep).json.get("message", ""))
    daemon.get(f"{sweep}/plot.svg", expect=409)
    daemon.call("DELETE", blocker)
    wait_for(lambda: daemon.robots()["local-0"].get("sweep") == sweep[-6:])
    assert daemon.call("DELETE", sweep).json["rows"] == 0


@pytest.mark.parametrize("how", ["kill", "stop"])
def test_a_sweep_goes_on_after_a_restart_and_neither_repeats_nor_loses_a_row(daemon, tmp_path, how):
    scenario = {**QUICK, "name": "two\nlines"}
    slow = {**scenario, "faults": [{"kind": "delay", "ms": 1}]}
    sweep = daemon.submit({"scenario": slow, "seeds": 40}, SWEEPS)
    created = wait_for(lambda: (record := daemon.get(sweep).json)["rows"] > 0 and record["created"])
    getattr(daemon, how)()
    with (daemon.data / "sweeps" / sweep[-6:] / "rows.csv").open("a") as rows:
        rows.write("99,ad,as" if how == "kill" else "")
    record = daemon.start().result(sweep)
    assert (record["status"], record["created"], record["summary"]["runs"]) == ("done", created, 40)
    assert daemon.get(f"{sweep}/csv").body == by_command(tmp_path, slow, "--seeds", 40)[1]


def test_rows_wait_while_they_cannot_be_written(daemon, tmp_path):
    unlimited = resource.prlimit(daemon.process.pid, resource.RLIMIT_FSIZE)
    resource.prlimit(daemon.process.pid, resource.RLIMIT_FSIZE, (5000, unlimited[1]))
    sweep = daemon.submit({"scenario": QUICK, "seeds": 60}, SWEEPS)
    wait_for(lambda: "waiting for room" in daemon.get(sweep).json.get("message", ""))
    assert 0 < daemon.get(sweep).json["rows"] == len(rows_of(daemon, sweep)) < 60
    resource.prlimit(daemon.process.pid, resource.RLIMIT_FSIZE, unlimited)
    assert daemon.result(sweep)["status"] == "done"
    assert daemon.get(f"{sweep}/csv").body == by_command(tmp_path, QUICK, "--seeds", 60)[1]


def test_a_broken_controller_fails_the_sweep_and_names_the_run(daemon):
    for name in "ab":
        daemon.attach(name, "--controller", "mine", "--exec", "read line; echo nonsense")
    record = daemon.play({"scenario": {"controller": "mine"}, "seeds": 3}, SWEEPS)
    assert record["status"] == "failed" and "run 0" in record["error"] and "nonsense" in record["error"]


def test_a_wrong_sweep_is_refused_with_the_name_of_the_field(daemon):
    for request, words in [
        ({}, "seeds"),
        ({"seeds": 0}, "seeds"),
        ({"seeds": 1, "varry": {}}, "varry"),
        ({"seeds": 1, "scenario": []}, "scenario"),
        ({"seeds": 1, "scenario": {"timing": "soon"}}, "timing"),
        ({"seeds": 1, "scenario": {"adversary": "manual"}}, "adversary"),
        ({"seeds": 1, "scenario": {"algorithm": "external"}}, "controller"),
        ({"seeds": 1, "scenario": {"controller": "mine", "faults": [{"kind": "kill"}]}}, "kill"),
        ({"seeds": 1, "vary": [1]}, "vary"),
        ({"seeds": 1, "vary": {"fi": [1]}}, '"fi"'),
        ({"seeds": 1, "vary": {"judge": ["touch x"]}}, '"judge"'),
        ({"seeds": 1, "vary": {"phi": []}}, "phi"),
        ({"seeds": 1, "vary": {"phi": [1, 1]}}, "phi"),
        ({"seeds": 1, "vary": {"phi": [None]}}, "phi"),
        ({"seeds": 1, "vary": {"phi": [10, 200]}}, "phi"),
        ({"seeds": 1, "vary": {"timing": [3]}}, "timing"),
        ({"seeds": 1, "vary": {"rigid": [True, True]}}, "rigid"),
        ({"seeds": 1, "vary": {"rigid": [True, False]}, "scenario": {"rigid": True}}, "rigid"),
        ({"seeds": 1, "vary": {"delay.ms": [1]}}, "delay.ms"),
        ({"seeds": 1, "vary": {"speed": [1]}}, "speed"),
        ({"seeds": 1, "vary": {"phi": "0:100:0.001"}}, "limit is 10000"),
        ({"seeds": 10**6, "vary": {"phi": [1, 2]}}, "limit is 1000000"),
    ]:
        assert words in daemon.call("POST", SWEEPS, request, expect=400).error, request
    assert "65536" in daemon.call("POST", SWEEPS, json.dumps({"seeds": 1}) + " " * 70000, expect=413).error
    assert daemon.get(SWEEPS).json == []

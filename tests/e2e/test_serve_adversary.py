"""An outside adversary: the state of a run, its script, and steps past a look that is held up."""

import json
import random
from concurrent.futures import ThreadPoolExecutor

import pytest
from daemon_client import MANUAL, QUICK, Daemon
from harness import summary, wait_for
from test_serve_live_faults import HOUR_MS, PATIENT, assert_replays, inject


@pytest.fixture
def daemon():
    with Daemon(robots=3) as started:
        yield started


def state(daemon, run):
    return daemon.get(f"{run}/state").json


def test_the_state_says_where_the_robots_are_and_where_they_go(daemon):
    run = daemon.submit(MANUAL)
    assert state(daemon, run)["legal"] == [{"look": 0}, {"look": 1}]
    daemon.step(run, look=0)
    daemon.step(run, move=0, fraction=0.25)
    mover, other = state(daemon, run)["robots"]
    assert (mover["position"], mover["target"], mover["phase"], mover["fraction"]) == ([2, 0], [8, 0], "computed", 0.25)
    assert (other["position"], other["phase"], other["link"], other["name"]) == ([8, 0], "idle", "up", "local-1")
    daemon.call("DELETE", run)
    daemon.get(f"{run}/state", expect=409)


@pytest.mark.parametrize("timing", ["async", "lc-atomic", "ssync", "fsync", "sequential"])
def test_exactly_the_listed_steps_are_legal_even_while_answers_are_held_up(daemon, timing):
    draw = random.Random(timing)
    delay = {"kind": "delay", "ms": 15, "robot": 0}
    run = daemon.submit({"algorithm": "cog", "robots": 3, "timing": timing, "adversary": "manual", "faults": [delay]})
    every = [{kind: robot} for robot in range(3) for kind in ("look", "compute", "stop")]
    for _ in range(60):
        if daemon.status(run) != "running":
            break
        now = daemon.get(f"{run}/state", expect=None).json
        legal = [{key: value for key, value in step.items() if key != "fraction"} for step in now.get("legal", [])]
        step = draw.choice(every)
        if step in legal or (legal and all(robot["phase"] != "waiting" for robot in now["robots"])):
            daemon.call("POST", f"{run}/steps?wait=false", step, expect=200 if step in legal else 400)
    daemon.call("DELETE", run, expect=None)
    assert_replays(daemon, run)


def test_a_look_behind_a_partition_does_not_block_the_other_robot(daemon):
    run = daemon.submit({**MANUAL, **PATIENT})
    partition = inject(daemon, run, kind="partition", robot=0, ms=HOUR_MS)
    with ThreadPoolExecutor() as pool:
        look = pool.submit(daemon.step, run, look=0)
        wait_for(lambda: state(daemon, run)["robots"][0]["phase"] == "waiting")
        assert "no answer yet" in daemon.step(run, stop=0, expect=400)["error"]
        assert daemon.step(run, look=1)["answer"]["target"] == [-8, 0]
        daemon.step(run, stop=1, fraction=0.5)
        daemon.call("DELETE", f"{run}/faults/{partition}")
        assert look.result()["answer"]["target"] == [8, 0]  # from its stale snapshot
    assert daemon.step(run, stop=0)["events"][-1]["position"] == [8, 0]
    inject(daemon, run, kind="partition", robot=1, ms=HOUR_MS)
    assert daemon.call("POST", f"{run}/steps?wait=false", {"look": 1}).json["waiting"]
    daemon.step(run, look=0)
    daemon.call("DELETE", run)
    assert_replays(daemon, run)


@pytest.mark.parametrize("computes", [False, True])
def test_the_steps_become_a_script_whose_loop_is_judged(daemon, computes):
    run = daemon.submit(MANUAL)
    swap = [{"look": 0}, {"look": 1}, *([{"compute": 0}] if computes else []), {"stop": 0}, {"stop": 1}]
    for step in swap * 3:
        daemon.step(run, **step)
    script = daemon.get(f"{run}/script?loop={2 * len(swap)}").json
    assert (len(script["adversary"]["steps"]), len(script["adversary"]["loop"])) == (len(swap), 2 * len(swap))
    assert summary("run", "-", stdin=script, expect=1)["reason"] == "cycle"
    for loop, words in (("1", "no look"), ("99", "only"), ("-1", "loop")):
        assert words in daemon.get(f"{run}/script?loop={loop}", expect=400).error
    daemon.call("DELETE", run)
    assert daemon.get(f"{run}/script?loop={2 * len(swap)}").json == script


@pytest.mark.parametrize("more", [{}, {"clock": "simulated", "faults": [{"kind": "delay", "jitter_ms": 9}]}])
def test_the_script_of_any_run_takes_the_same_steps(daemon, tmp_path, more):
    run = daemon.submit({**QUICK, **more})
    daemon.result(run)
    summary("run", "-", "--trace", tmp_path / "trace", stdin=daemon.get(f"{run}/script").json, expect=0)

    def stops(trace):
        return [event["position"] for event in map(json.loads, trace.splitlines()) if event["event"] == "stop"]

    again = stops((tmp_path / "trace").read_text())
    assert len(again) > 2 and again[: len(stops(daemon.trace(run)))] == stops(daemon.trace(run))[: len(again)]


def test_a_script_keeps_the_model_faults_that_were_added_and_ended(daemon):
    run = daemon.submit(MANUAL)
    daemon.step(run, look=0)
    compass = inject(daemon, run, kind="compass", phi=90)
    inject(daemon, run, kind="delay", ms=1)
    daemon.step(run, look=1, deviation=80)
    daemon.call("DELETE", f"{run}/faults/{compass}")
    script = daemon.get(f"{run}/script").json
    assert script["faults"] == [{"kind": "compass", "at": 1, "until": 2, "phi": 90}]
    assert summary("run", "-", stdin=script)["faults"] == {"compass": 1}

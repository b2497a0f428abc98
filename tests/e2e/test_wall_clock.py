"""Real latency orders the steps, and the trace still replays exactly."""

import signal
import subprocess
import time
from collections import Counter

import pytest
from harness import ASKEW, askew, read_if_there, read_trace, summary, wait_for
from scenarios import ENDLESS
from timed_scenarios import WALK
from trace_checker import check_trace


@pytest.mark.parametrize("timing", ["async", "ssync", "fsync", "sequential"])
def test_a_wall_clock_run_gathers_legally_and_replays(tmp_path, timing):
    trace, mid_move_looks = tmp_path / "trace", 0
    for seed in range(5):
        result = summary("run", "--clock", "wall", "--timing", timing, "--seed", seed, "--trace", trace, expect=0)
        check_trace(read_trace(trace))
        assert summary("replay", trace, expect=0) == result
        mid_move_looks += result["mid_move_looks"]
    assert (mid_move_looks > 0) == (timing == "async")


def test_two_midpoints_agree_though_one_answer_is_late(tmp_path):
    scenario = {"algorithm": "midpoint", "compass": {"phi": 180}, "delta": 100, "adversary": {"move_ms": 0}}
    flags = ["--clock", "wall", "--fault", "pause:robot=1,ms=100", "--trace", tmp_path / "trace"]
    assert summary("run", "-", *flags, stdin=scenario, expect=0)["cycles"] == 4
    summary("replay", tmp_path / "trace", expect=0)


@pytest.mark.parametrize("fault", ["pause", "kill", "partition", "delay"])
def test_a_slow_robot_acts_on_a_stale_snapshot(tmp_path, fault):
    trace = tmp_path / "trace"
    scenario = {
        "algorithm": "approach",
        "timing": "async",
        "robots": [{"at": [0, 0]}, {"at": [10, 0]}],
        "adversary": {"name": "round-robin", "move_ms": 8},
        "faults": [{"kind": fault, "robot": 0, "ms": 700, "until": 1}],
        "max_cycles": 220,
    }
    result = summary("run", "-", "--clock", "wall", "--trace", trace, stdin=scenario)
    events = read_trace(trace)
    check_trace(events)
    answer = next(i for i, event in enumerate(events) if event["event"] == "compute" and event["robot"] == 0)
    looks = Counter(event["robot"] for event in events[:answer] if event["event"] == "look")
    assert looks[0] == 1 and looks[1] > 2
    assert next(event for event in events if event["event"] == "stop" and event["robot"] == 0)["position"] == [10, 0]
    assert summary("replay", trace) == result


def test_lc_atomic_robots_wait_for_each_others_answers():
    words = ["--algorithm", "cog", "--robots", 5, "--timing", "lc-atomic", "--clock", "wall", "--max-cycles", 60]
    askew("run", *words, "--fault", "delay:rate=0.3,ms=5", "--converge", 1e-30, expect=3)


@pytest.mark.parametrize(
    "words, reason",
    [
        ("--fault delay:ms=30 --seed 3 --max-cycles 150", None),
        ("--algorithm gather --robots 12 --timing ssync --fault delay:ms=10,jitter_ms=10", None),
        ("--rules else:wait --fault delay:robot=0,ms=20 --fault delay:robot=1,ms=33 --max-cycles 60", "deadlock"),
    ],
)
def test_latency_does_not_keep_a_verdict_away(words, reason):
    assert summary("run", "--clock", "wall", *words.split(), expect=1 if reason else 0)["reason"] == reason


def test_nor_does_a_slow_controller(controller):
    slow = controller("time.sleep(random.uniform(0.02, 0.06)); answer([0, 0])", before="import random")
    assert summary("run", "--clock", "wall", "--exec", slow, "--max-cycles", 60, expect=1)["reason"] == "deadlock"


def test_no_time_is_shorter_than_the_simulated_one_and_the_counts_are_the_same():
    # The delay is longer than the hub holds a request, so the robot is also told to wait, which counts for nothing.
    flags = ["--fault", "delay:ms=900,until=1,direction=to-robot", "--fault", "kill:robot=0,at_ms=1000,ms=50"]
    wall = summary("run", "-", *flags, "--clock", "wall", "--speed", 5, stdin=WALK, expect=0)
    simulated = summary("run", "-", *flags, "--speed", 5, stdin=WALK, expect=0)
    assert wall["goal_ms"] >= simulated["goal_ms"] == 2900
    assert wall["faults"] == simulated["faults"]
    assert wall["messages"] == simulated["messages"] or wall["lag_ms"] > 20


def test_time_starts_when_the_controllers_are_ready(start, tmp_path, controller):
    gate, trace = tmp_path / "gate", tmp_path / "trace"
    waiting = f"open('{tmp_path}/started', 'w')\nwhile not os.path.exists('{gate}'): time.sleep(0.01)"
    command = controller("answer([0, 0])", before=waiting)
    run = start(ASKEW, "run", "--clock", "wall", "--exec", command, "--trace", trace)
    wait_for((tmp_path / "started").exists)
    time.sleep(0.3)
    opened = time.monotonic()
    gate.touch()
    assert run.wait(60) == 1
    assert read_trace(trace)[-1]["t_ms"] <= 1000 * (time.monotonic() - opened)


def test_a_stall_shows_in_the_lag_and_is_warned_of_and_no_robot_is_blamed(start, tmp_path):
    trace = tmp_path / "trace"
    words = [*ENDLESS, "--clock", "wall", "--fault", "delay:ms=20", "--patience-ms", 1000, "--max-ms", 2500]
    run = start(ASKEW, "run", *words, "--trace", trace, stderr=subprocess.PIPE, text=True)
    wait_for(lambda: '"event":"stop"' in read_if_there(trace))
    run.send_signal(signal.SIGSTOP)
    time.sleep(1.2)
    run.send_signal(signal.SIGCONT)
    assert "the machine did not keep up" in run.communicate(timeout=60)[1] and run.returncode == 3
    check_trace(read_trace(trace))
    assert read_trace(trace)[-1]["lag_ms"] > 1000


def test_more_robots_than_32_wait_for_their_answers_at_once(tmp_path):
    words = ["--algorithm", "cog", "--robots", 40, "--timing", "async", "--clock", "wall", "--max-ms", 100]
    askew("run", *words, "--fault", "delay:ms=1000", "--trace", tmp_path / "trace", expect=3)
    assert [event["t_ms"] for event in read_trace(tmp_path / "trace") if event["event"] == "look"] == [0] * 40

"""Gathering must be permanent: colours that still change may separate the robots later."""

import math
import shlex

import pytest
from harness import PYTHON, askew, read_trace, summary
from scenarios import scripted

TIMINGS = ["async", "lc-atomic", "ssync", "fsync", "sequential"]
SCHEDULES = [(timing, adversary) for timing in TIMINGS for adversary in ["random", "round-robin", "lazy", "script"]]
# They meet, count up to colour 3, and one that has it walks off.
COUNTS_AND_LEAVES = """
light = message['light']
if x or y:
    answer([x, y] if (y, x) > (0, 0) else [0, 0], light=0)
else:
    answer([1, 0] if light == 3 else [0, 0], light=(light + 1) % 4)
"""


def together(count, **fields):
    return {"robots": [{"at": [1, 2]}] * count, "max_cycles": 3000, **fields}


@pytest.mark.parametrize("timing, adversary", SCHEDULES)
def test_robots_that_separate_again_have_not_gathered(controller, timing, adversary):
    robots = [{"at": [0, 0]}, {"at": [0, 0], "light": 1}]
    scenario = {"timing": timing, "adversary": adversary, "colors": 4, "robots": robots, "max_cycles": 60}
    assert summary("run", "-", "--exec", controller(COUNTS_AND_LEAVES), stdin=scenario)["verdict"] == "undecided"


@pytest.mark.parametrize("timing, adversary", SCHEDULES)
@pytest.mark.parametrize("rules", ["0*:S1 1*:S2 2*:S0", "00:H1 11:S2 22:S0 01:O0 12:O1 20:O2", "*0:S1 *1:S0"])
def test_two_robots_whose_colours_cycle_on_one_point_have_gathered(rules, timing, adversary):
    scenario = together(2, timing=timing, adversary=adversary)
    askew("run", "-", "--rules", rules, "--engine", "inline", stdin=scenario, expect=0)


@pytest.mark.parametrize("timing", ["async", "fsync"])
def test_four_robots_whose_colours_cycle_on_one_point_have_gathered(controller, timing):
    command = controller("answer([0, 0], light=(message['light'] + 1) % 3)")
    askew("run", "-", "--exec", command, stdin=together(4, timing=timing, colors=3), expect=0)


def test_the_verdict_waits_for_a_snapshot_that_only_some_schedules_produce(controller):
    command = controller(
        "a, b = message['light'], message['lights'][0]; answer([int(a - b == 3 or x != 0), 0], light=(a + 1) % 4)"
    )
    for seed in range(6):
        scenario = together(2, timing="sequential", colors=4, seed=seed, max_cycles=150)
        assert summary("run", "-", "--exec", command, stdin=scenario)["verdict"] == "undecided"


def test_a_script_is_played_out_before_its_colours_count_as_repeating(controller):
    command = controller("answer([message['light'] * message['lights'][0], 0], light=1 - message['light'])")
    script = "l1 s1 " + "l1 s1 l0 s0 l0 s0 l1 s1 l1 s1 l1 s1 " * 6 + "l0 s0 l0 s0"
    scenario = scripted("external", "sequential", [[0, 0], [0, 0]], script, colors=2, max_cycles=39)
    assert summary("run", "-", "--exec", command, stdin=scenario)["verdict"] == "undecided"


def test_robots_that_only_pass_near_each_other_have_not_converged(controller):
    scenario = scripted("external", "sequential", [[0, 0], [0.25, 0]], goal={"converge": 1}, max_cycles=9)
    assert summary("run", "-", "--exec", controller("answer([-x, -y])"), stdin=scenario)["verdict"] == "undecided"


def test_a_single_correct_robot_is_reported():
    done = askew("run", "--fault", "crash:robot=0", "--json", expect=0)
    assert "lone survivor" in done.stderr and '"correct_robots":1' in done.stdout
    assert "lone survivor" not in askew("run", expect=0).stderr


def test_robots_still_moving_toward_a_crashed_one_have_not_converged(tmp_path):
    places = [[0, 0], [0, 1], [9, 0]]
    crash = {"goal": {"converge": 0.001}, "faults": [{"kind": "crash", "robot": 2}]}
    scenario = scripted("cog", "ssync", places, "l0 l1 s0 s1 l0 s0", **crash)
    assert summary("run", "-", "--trace", tmp_path / "trace", stdin=scenario)["verdict"] == "converged"
    ends = {line["robot"]: line["position"] for line in read_trace(tmp_path / "trace") if line["event"] == "stop"}
    assert all(math.dist(end, places[2]) < 0.001 for end in ends.values())


def test_robots_converge_between_two_crashed_ones():
    crashes = ["--fault", "crash:robot=0", "--fault", "crash:robot=1"]
    assert summary("run", "--algorithm", "cog", "--robots", 4, *crashes)["verdict"] == "converged"


def test_a_loop_that_begins_within_eps_and_stays_there_refutes_nothing():
    swap = scripted("approach", "fsync", [[0, 0], [1, 0]], loop="l0 l1 s0 s1", compass="none", colors=2)
    assert summary("run", "-", "--converge", 10, stdin=swap)["verdict"] == "converged"
    assert summary("run", "-", "--converge", 0.5, stdin=swap)["reason"] == "cycle"


def judge_of(goal):
    program = (
        f"import json, sys\nfor c in map(json.loads, sys.stdin): print(json.dumps({{'reached': {goal}}}), flush=True)"
    )
    return ["--judge", f"{PYTHON} -c {shlex.quote(program)}"]


def test_a_judge_is_asked_again_after_a_crash():
    words = ["--rules", "else:wait", "--fault", "crash:robot=1,at=1", *judge_of("c['faulty'][1]")]
    assert summary("run", *words)["verdict"] == "reached"


def test_a_judges_goal_that_the_colours_keep_leaving_is_not_reached():
    words = ["--rules", "0*:S1 1*:S0", "--timing", "fsync"]
    assert summary("run", *words, "--max-cycles", 200, *judge_of("c['lights'] == [1, 1]"))["reason"] == "budget"
    assert summary("check", *words, *judge_of("c['lights'] == [1, 1]"))["reason"] == "cycle"
    assert summary("run", *words, *judge_of("True"))["verdict"] == "reached"

"""Crashes, Byzantine robots, wild compasses, sensor errors and displacement."""

import cmath
import math
import random

import pytest
from harness import askew, read_trace, summary
from scenarios import ENDLESS, scripted
from trace_checker import check_trace

APART = [[0, 0], [10, 0]]


@pytest.fixture
def play(tmp_path):
    """Runs, checks the trace, replays it, and gives the summary and the events."""

    def run(*words, same=(), **options):
        result = summary("run", *words, *same, "--trace", tmp_path / "trace", **options)
        check_trace(read_trace(tmp_path / "trace"))
        assert summary("replay", tmp_path / "trace", *same) == result
        return result, read_trace(tmp_path / "trace")

    return run


def of_kind(events, kind, robot=None):
    return [event for event in events if event["event"] == kind and robot in (None, event["robot"])]


def test_a_crashed_robot_stays_in_sight_and_takes_no_more_steps(play):
    result, events = play(
        "-", "--fault", "crash:robot=0", stdin=scripted("approach", "fsync", APART, loop="l0 l1 s0 s1")
    )
    assert (result["verdict"], result["faults"]) == ("gathered", {"crash": 1})
    assert not of_kind(events, "look", 0) and of_kind(events, "stop", 1)[-1]["position"] == [0, 0]


def test_a_crash_can_come_in_the_middle_of_a_move(play):
    _, events = play("-", "--fault", "crash:robot=0,fraction=0.25", stdin=scripted("approach", "sequential", APART))
    assert of_kind(events, "fault")[0]["position"] == of_kind(events, "stop", 1)[-1]["position"] == [2.5, 0]


def test_robots_that_all_crash_apart_have_not_gathered(play):
    assert play("--fault", "crash")[0]["reason"] == "deadlock"


@pytest.mark.parametrize("strategy, place", [("stay", [10, 0]), ("flee", [11, 0]), ("mirror", [-10, 0])])
def test_each_byzantine_strategy_moves_as_documented(play, strategy, place):
    fault = f"byzantine:robot=1,strategy={strategy}"
    _, events = play("-", "--fault", fault, "--max-cycles", 9, stdin=scripted("approach", "sequential", APART, "l1 s1"))
    assert of_kind(events, "stop", 1)[0]["position"] == place


def test_a_byzantine_robot_can_have_a_controller_of_its_own(play, controller):
    scenario = {"robots": [{"at": [0, 0]}, {"at": [10, 0], "controller": "evil"}], "adversary": "round-robin"}
    evil = ["--controller", "evil=" + controller("answer([1, 0], state='evil')")]
    result, events = play(
        "-",
        "--fault",
        "byzantine:robot=1,strategy=controller",
        "--fault",
        "crash:robot=1,at=99",
        "--algorithm",
        "approach",
        "--max-cycles",
        20,
        same=evil,
        stdin=scenario,
    )
    assert {event["state"] for event in of_kind(events, "compute", 1)} == {"evil"}
    assert result["faults"] == {"byzantine": 1}


def test_a_compass_fault_ends_and_an_overlapping_one_stays_in_force(play):
    faults = ["--fault", "compass:phi=170,until=100", "--fault", "compass:phi=60,at=50,until=200"]
    _, events = play(*ENDLESS, "--compass", "static", "--phi", 10, "--max-cycles", 300, *faults)
    looks = of_kind(events, "look")
    assert [max(abs(look["deviation"]) for look in looks[at : at + 100]) for at in (0, 100)] == [170, 60]
    assert all(look["deviation"] == events[0]["scenario"]["robots"][look["robot"]]["deviation"] for look in looks[200:])


def test_sensor_errors_fill_their_bounds_and_no_more(play):
    scenario = scripted({"rules": "**:S"}, "async", APART, loop="l0 s0", max_cycles=300)
    _, events = play("-", "--fault", "sensor:angle=5,distance=0.1,until=200", stdin=scenario)
    seen = [complex(*look["snapshot"][0]) for look in of_kind(events, "look")]
    assert 4.5 < max(abs(math.degrees(cmath.phase(point))) for point in seen) <= 5
    assert 0.9 < max(abs(abs(point) - 10) for point in seen) <= 1
    assert set(seen[200:]) == {10}


def test_a_displaced_robot_is_found_again(play):
    scenario = scripted("approach", "sequential", APART)
    result, events = play("-", "--fault", "displace:robot=0,at=1,to=3:4", stdin=scenario)
    assert result["verdict"] == "gathered" and of_kind(events, "stop", 1)[-1]["position"] == [3, 4]


@pytest.mark.parametrize("seed", range(40))
def test_random_mixes_of_model_faults_replay(play, seed):
    draw = random.Random(seed)
    kinds = [
        {"kind": "crash", "fraction": draw.choice([0, 0.4])},
        {"kind": "byzantine", "strategy": draw.choice(["stay", "random", "flee", "mirror"]), "until": 30},
        {"kind": "compass", "phi": 120, "until": 25},
        {"kind": "sensor", "angle": 3, "distance": 0.05, "until": 20},
        {"kind": "displace", "to": [7, -2]},
    ]
    scenario = {
        "algorithm": draw.choice(["ss", "midpoint", {"rules": "00:S1 10:O1 11:H0"}]),
        "timing": draw.choice(["async", "ssync", "fsync", "sequential"]),
        "adversary": {"name": draw.choice(["random", "lazy", "round-robin"]), "move_ms": 2},
        "clock": "wall" if seed % 4 == 0 else "virtual",
        "faults": [{**fault, "robot": draw.randrange(2), "at": draw.randrange(4)} for fault in draw.sample(kinds, 3)],
        "seed": seed,
        "max_cycles": 60,
    }
    assert play("-", stdin=scenario)[0]["faults"]


def test_until_on_a_crash_gets_a_note():
    assert "for good" in askew("run", "--fault", "crash:robot=0,until=9").stderr

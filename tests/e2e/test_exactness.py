"""No epsilon, no rounding and no range of doubles decides a verdict."""

import math
import random
from fractions import Fraction

import pytest
from harness import askew, read_trace, summary
from scenarios import scripted


def looks(events):
    return [event for event in events if event["event"] == "look"]


def log2_gap(look):
    return math.log2(math.hypot(*look["snapshot"][0])) - math.log2(look["scale"]) - look.get("scale_exp2", 0)


def test_midpoint_is_still_apart_after_5000_halvings(tmp_path):
    trace = tmp_path / "trace"
    scenario = scripted("midpoint", "ssync", [[1, 1], [1.6, 1.8]], "l0 s0 l1 s1 " * 2501, max_cycles=5001)
    result = summary("run", "-", "--trace", trace, stdin=scenario, expect=3)
    assert (result["verdict"], result["reason"], result["cycles"]) == ("undecided", "budget", 5001)
    seen = looks(read_trace(trace))
    assert [log2_gap(look) for look in seen] == pytest.approx([-halvings for halvings in range(5001)], abs=1e-9)
    assert seen[-1]["snapshot"][0][1] / seen[-1]["snapshot"][0][0] == pytest.approx(0.8 / 0.6, rel=1e-12)
    assert summary("replay", trace, expect=3) == result


def test_midpoint_gathers_in_one_full_round_whatever_the_frames():
    draw = random.Random(1)
    for _ in range(40):
        robots = [
            {
                "at": [draw.uniform(-9, 9), draw.uniform(-9, 9)],
                "deviation": draw.uniform(-180, 180),
                "scale": 10 ** draw.uniform(-300, 300),
                "mirrored": draw.random() < 0.5,
            }
            for _ in range(2)
        ]
        scenario = {"algorithm": "midpoint", "compass": {"phi": 180}, "robots": robots, "adversary": "script"}
        assert summary("run", "-", stdin=scenario, expect=0)["cycles"] == 4  # the second round only confirms it


def test_ad_at_30_reaches_a_gap_of_2_to_the_1500_and_still_gathers(tmp_path):
    trace = tmp_path / "trace"
    script = "l0:0 s0 " * 1500 + "l1:30 s1"
    scenario = scripted("ad", "async", [[0, 0], [0, 1]], script, compass={"phi": 30})
    result = summary("run", "-", "--trace", trace, stdin=scenario, expect=0)
    assert max(log2_gap(look) for look in looks(read_trace(trace)) if look["snapshot"] != [[0, 0]]) == 1500
    farthest = min(event["position"][1] for event in read_trace(trace, parse_float=Fraction) if "position" in event)
    assert float(farthest / 2**1500) == pytest.approx(-1)
    assert summary("replay", trace, expect=0) == result


def test_a_gap_of_one_far_from_the_origin_keeps_its_precision(tmp_path):
    traces = []
    for x in (0, 1e300):
        scenario = {"robots": [{"at": [x, 0]}, {"at": [x, 1]}], "seed": 3}
        askew("run", "-", "--trace", tmp_path / "trace", stdin=scenario, expect=0)
        traces.append(looks(read_trace(tmp_path / "trace")))
    assert traces[0] == traces[1] and len(traces[0]) > 5


def test_only_a_co_located_robot_is_seen_at_the_origin(tmp_path, controller):
    scenario = scripted("external", "fsync", [[0, 0], [5e-324, 0], [0, 1e308], [0, 0]])
    askew("run", "-", "--exec", controller("answer([0, 0])"), "--trace", tmp_path / "trace", stdin=scenario, expect=1)
    snapshot = looks(read_trace(tmp_path / "trace"))[0]["snapshot"]
    assert sorted((x > 0, y > 0) for x, y in snapshot) == [(False, False), (False, True), (True, False)]


@pytest.mark.parametrize("miss, reason", [(2**-48, None), (2**-41, "precision"), (2**-39, "budget")])
def test_a_target_is_a_seen_point_only_where_it_misses_by_rounding(controller, miss, reason):
    scenario = scripted("external", "sequential", [[0, 0], [3, 4]], max_cycles=6)
    command = controller(f"answer([x * (1 - {miss}), y * (1 - {miss})])")
    assert summary("run", "-", "--exec", command, stdin=scenario)["reason"] == reason


@pytest.mark.parametrize("y, seen", [(2**-45, 0), (2**-43, 2**-43)])
def test_a_coordinate_is_zero_only_under_2_to_the_minus_44(tmp_path, y, seen):
    askew("run", "-", "--trace", tmp_path / "trace", stdin=scripted("ss", "async", [[0, 0], [1, y]]), expect=0)
    assert looks(read_trace(tmp_path / "trace"))[0]["snapshot"] == [[1, seen]]


@pytest.mark.parametrize("exponent", range(-46, -37))
def test_ss_gathers_from_just_beside_an_axis(exponent):
    scenario = scripted("ss", "fsync", [[0, 0], [1, 2**exponent]], loop="l0 l1 s0 s1 " * 2)
    assert summary("run", "-", stdin=scenario)["verdict"] == "gathered"


def test_a_nearly_whole_move_does_not_arrive(tmp_path):
    scenario = scripted("approach", "sequential", [[0.1, 0.2], [3, 7]], f"l0 s0:{1 - 2**-53!r} l1")
    askew("run", "-", "--trace", tmp_path / "trace", stdin=scenario, expect=0)
    assert looks(read_trace(tmp_path / "trace"))[1]["snapshot"] == [
        pytest.approx([-2.9 * 2**-53, -6.8 * 2**-53], abs=0)
    ]


def test_doubles_reach_a_controller_and_come_back_unchanged(tmp_path, controller):
    draw = random.Random(2)
    places = [[0, 0]] + [[draw.uniform(1, 100), draw.uniform(1, 100)] for _ in range(5)] + [[75.469737352834585, 1]]
    scenario = scripted("external", "async", places, "l0 c0", max_cycles=1)
    command = controller("answer([sum(sorted(p[0] for p in message['snapshot'])), 0.1 + 0.2])")
    askew("run", "-", "--exec", command, "--trace", tmp_path / "trace", stdin=scenario, expect=3)
    look, compute = read_trace(tmp_path / "trace")[1:3]
    assert sorted(look["snapshot"]) == sorted(places[1:])
    assert compute["target"] == [sum(sorted(x for x, _ in places[1:])), 0.1 + 0.2]

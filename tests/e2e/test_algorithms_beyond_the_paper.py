"""The algorithms beyond the paper's: those for many robots, and coin."""

import cmath
import itertools
import math
import random

import pytest
from harness import EXAMPLES, SANITIZED, askew, read_trace, summary
from scenarios import scripted
from sweeps import swept, verdicts
from trace_checker import check_trace

PLACEMENTS = ["random", "line", "circle", "grid", "stacked"]
SUCCESS = {"cog": "converged", "go-to-centre": "converged", "gather": "gathered", "coin": "gathered"}
SUCCESS |= {"down-right": "gathered", "late-compass": "gathered", "trim-ssync": "converged"}


def traced(tmp_path, *words, **options):
    summary("run", *words, "--trace", tmp_path / "trace", **options)
    return read_trace(tmp_path / "trace")


def configurations(events):
    """The robots' positions at the start and after each move."""
    places = [complex(*robot["at"]) for robot in events[0]["scenario"]["robots"]]
    yield list(places)
    for event in events:
        if event["event"] in ("move", "stop"):
            places[event["robot"]] = complex(*event["position"])
            yield list(places)


def at(points):
    return [{"at": [point.real, point.imag]} for point in points]


@pytest.mark.parametrize("algorithm", SUCCESS)
def test_defaults_are_within_the_theorem_and_replay(tmp_path, algorithm):
    done = askew("run", "--algorithm", algorithm, "--trace", tmp_path / "processes", expect=0)
    assert done.stderr == "" and f"Verdict: {SUCCESS[algorithm]}" in done.stdout
    check_trace(traced(tmp_path, "--algorithm", algorithm, "--engine", "inline"))
    assert (tmp_path / "trace").read_bytes() == (tmp_path / "processes").read_bytes()
    assert summary("replay", tmp_path / "trace", expect=0)["verdict"] == SUCCESS[algorithm]


@pytest.mark.parametrize("placement", PLACEMENTS)
@pytest.mark.parametrize("algorithm", ["cog", "go-to-centre", "gather"])
def test_every_placement_succeeds(tmp_path, algorithm, placement):
    timings = "ssync,fsync,sequential" + (",async" if algorithm == "cog" else "")
    grid = ["--robots", "3,5,6,9,16", "--timing", timings, "--adversary", "random,lazy", "--seeds", 4]
    assert set(verdicts(swept(tmp_path, "--algorithm", algorithm, "--placement", placement, *grid))) == {
        SUCCESS[algorithm]
    }


@pytest.mark.parametrize("size", [1e-300, 1e300])
@pytest.mark.parametrize("algorithm", ["cog", "go-to-centre", "gather"])
def test_scaling_the_start_does_not_change_the_number_of_cycles(algorithm, size):
    def cycles(unit):
        scenario = {"algorithm": algorithm, "robots": at(unit * p for p in (0, 0.7, 0.9 + 0.6j, 1.3 + 1j, 0.2 - 0.7j))}
        if algorithm != "gather":
            scenario |= {"delta": unit / 8, "goal": {"converge": unit / 1000}}
        if algorithm == "go-to-centre":
            scenario["visibility"] = unit
        return summary("run", "-", stdin=scenario, expect=0)["cycles"]

    assert cycles(size) == cycles(1)


def test_cog_counts_every_robot_on_a_point_and_itself(tmp_path):
    scenario = scripted("cog", "async", [[0, 0], [0, 0], [8, 4], [8, 4], [4, 2]], "l0 s0", max_cycles=1)
    assert list(configurations(traced(tmp_path, "-", stdin=scenario)))[1][0] == 4 + 2j


def test_cog_converges_under_async_with_200_processes():
    robots = 40 if SANITIZED else 200
    result = summary("run", "--algorithm", "cog", "--robots", robots, "--converge", 0.001, expect=0)
    assert result["verdict"] == "converged" and result["mid_move_looks"] > robots


def test_cog_converges_on_a_crashed_robot(tmp_path):
    events = traced(tmp_path, EXAMPLES / "scenarios/cog-crash.json", expect=0)
    check_trace(events)
    crash = next(event for event in events if event["event"] == "fault")
    *_, last = configurations(events)
    assert max(abs(place - last[crash["robot"]]) for place in last) < 1e-3
    assert summary("replay", tmp_path / "trace", expect=0)["faults"] == {"crash": 1}


def broken_links(events):
    """Pairs that saw each other at one round's end and not at the next's. Looks show who is in sight."""
    radius = events[0]["scenario"]["visibility"]
    places = [complex(*robot["at"]) for robot in events[0]["scenario"]["robots"]]
    pairs = list(itertools.combinations(range(len(places)), 2))
    links, broken, open_cycles = set(), set(), 0
    for event in events:
        open_cycles += (event["event"] == "look") - (event["event"] == "stop")
        if event["event"] == "stop":
            places[event["robot"]] = complex(*event["position"])
        if event["event"] in ("start", "stop") and open_cycles == 0:
            now = {(a, b) for a, b in pairs if abs(places[a] - places[b]) <= radius}
            links, broken = now, broken | (links - now)
    return broken


@pytest.mark.parametrize("placement", PLACEMENTS)
def test_go_to_centre_never_breaks_a_link(tmp_path, placement):
    events = traced(tmp_path, "--algorithm", "go-to-centre", "--robots", 14, "--placement", placement, expect=0)
    check_trace(events)
    assert events[0]["scenario"]["timing"] == "ssync" and not broken_links(events)


# Two heavy ends pull on a middle link. In the second, every link is exactly as long as sight.
DUMBBELL = [0, 0.9, *(-0.7 + 0.6j * side for side in (1, -1)), *(1.6 + 0.6j * side for side in (1, -1))]
TAUT = [0, 1, 2, 2 + 1j, 2 + 2j, 1 + 2j, 2j, 1j, 3, 4, -1j]


@pytest.mark.parametrize("timing", ["ssync", "fsync"])
@pytest.mark.parametrize("shape", [DUMBBELL, TAUT])
def test_go_to_centre_keeps_links_in_difficult_shapes(tmp_path, shape, timing):
    scenario = {"algorithm": "go-to-centre", "timing": timing, "delta": 10, "robots": at(map(complex, shape))}
    for seed in range(5):
        assert not broken_links(traced(tmp_path, "-", "--engine", "inline", "--seed", seed, stdin=scenario, expect=0))


def test_cog_breaks_a_link_of_the_dumbbell_shape(tmp_path):
    scenario = {
        "algorithm": "cog",
        "timing": "fsync",
        "visibility": 1,
        "delta": 10,
        "robots": at(map(complex, DUMBBELL)),
    }
    assert (0, 1) in broken_links(traced(tmp_path, "-", "--max-cycles", 60, stdin=scenario))


def test_go_to_centre_stops_at_the_edge_of_a_disc(tmp_path):
    places = [[0, 0], [0, -0.9], [0.95, 0.3], [-0.95, 0.3]]  # the centre is at y = 0.076
    scenario = scripted("go-to-centre", "ssync", places, "l0 s0", max_cycles=1)
    events = traced(tmp_path, "-", stdin=scenario)
    end = list(configurations(events))[1][0]
    assert events[2]["state"] == "L" and end == pytest.approx(0.05j, abs=1e-9)


@pytest.mark.parametrize(
    ("shape", "meeting"),
    [
        ([0, 5, 5, 9j], 5),  # the tallest tower
        ([0, 1, 10], 5),  # the middle of a diameter
        ([0, 4, 1 + 3j], 0),  # facing the longest side
        ([0, 2, 1 + 5j], 1 + 5j),  # the apex of a tall triangle
        ([0, 6, 3 + 4j], 3 + 4j),  # and of a wide one
        ([0, 2, 1 + math.sqrt(3) * 1j], 1 + 1j / math.sqrt(3)),
        ([0, 0, 2, 2, 2j, 2 + 2j, 0.5 + 0.25j], 1 + 1j),
    ],
)
def test_gather_meets_where_its_rule_says_in_any_frame(tmp_path, shape, meeting):
    for seed in range(3):
        turn = cmath.rect(3**seed, seed)
        scenario = {"algorithm": "gather", "timing": "fsync", "seed": seed, "robots": at(turn * p for p in shape)}
        *_, last = configurations(traced(tmp_path, "-", stdin=scenario, expect=0))
        assert last[0] == pytest.approx(turn * meeting, abs=1e-9)


def test_gather_succeeds_from_lattice_starts_full_of_ties(tmp_path):
    draw = random.Random(6)
    for _ in range(40):
        step = draw.choice([1j, cmath.rect(1, math.pi / 3)])
        points = [draw.randint(-2, 2) + draw.randint(-2, 2) * step for _ in range(draw.randint(3, 6))]
        if len(set(points)) > 2:
            scenario = {"algorithm": "gather", "robots": at(points * draw.randint(1, 2)), "max_cycles": 400}
            assert verdicts(swept(tmp_path, "-", "--seeds", 20, stdin=scenario)) == {"gathered": 20}, points


@pytest.mark.parametrize(
    ("algorithm", "others", "target"),
    [
        ("down-right", [-0.1, 0.5], 0),
        ("down-right", [0.2j, 0.5], 0),
        ("down-right", [-0.5j, -0.25j], -0.25j),
        ("down-right", [0.25 + 0.5j, 0.5], 0.25),
        ("down-right", [-0.5j, 0.28], 0.28 - 0.04j),
        ("late-compass", [0.5], 0.25),
        ("late-compass", [1e-5 + 1e-5j, 1e-5, -1e-5], 1e-5),
        ("trim-fsync", [1, 2, 4, 100], 2),
        ("trim-ssync", [1, 2, 4, 100], 2.5),
    ],
)
def test_a_derived_rule_goes_where_the_manual_says(tmp_path, algorithm, others, target):
    script = {"steps": [{"look": 0}, {"stop": 0}]}
    scenario = {"algorithm": algorithm, "timing": "ssync", "robots": at([0j, *others]), "adversary": script}
    events = traced(tmp_path, "-", "--engine", "inline", "--max-cycles", 1, stdin=scenario)
    assert list(configurations(events))[1][0] == pytest.approx(target)


def test_gather_is_refuted_from_an_even_split():
    done = askew("run", EXAMPLES / "scenarios/gather-even-split.json", expect=1)
    assert "refuted (cycle)" in done.stdout and "half the robots on each" in done.stderr


def test_coin_gathers_where_no_deterministic_rule_can(tmp_path):
    rows = swept(tmp_path, "--algorithm", "coin", "--timing", "ssync,fsync,sequential", "--seeds", 300)
    assert verdicts(rows) == {"gathered": 900}


def test_coins_are_fair_decide_the_move_and_differ_by_seed(tmp_path):
    far = {"algorithm": "coin", "robots": at([0j, 1000j]), "adversary": "lazy", "max_cycles": 1000}

    def tosses(seed):
        events = traced(tmp_path, "-", "--seed", seed, "--timing", "sequential", stdin=far, expect=3)
        return [event["state"] for event in events if event["event"] == "compute"]

    first = tosses(1)
    assert 430 < first.count("A") < 570 and first.count("A") + first.count("W") == 1000
    assert first == tosses(1) != tosses(2)


@pytest.mark.parametrize(
    ("scenario", "note"),
    [
        ({"algorithm": "cog", "goal": "gather"}, "promises convergence"),
        ({"algorithm": "cog", "multiplicity": "weak"}, "strong multiplicity"),
        ({"algorithm": "cog", "visibility": 3}, "unlimited visibility"),
        ({"algorithm": "cog", "faults": [{"kind": "crash", "robot": 0}]}, None),
        ({"algorithm": "cog", "faults": [{"kind": "byzantine", "robot": 0}]}, "byzantine fault"),
        ({"algorithm": "go-to-centre", "timing": "async"}, "ssync timing"),
        ({"algorithm": "go-to-centre", "robots": at([0j, 1j, 2.1j])}, "sight connects"),
        ({"algorithm": "go-to-centre", "robots": at([0j, 2j, 1j]), "multiplicity": "none"}, None),
        ({"algorithm": "gather", "delta": 0.1}, "whole moves"),
        ({"algorithm": "gather", "delta": 20}, None),
        ({"algorithm": "gather", "robots": 4, "placement": "stacked"}, "half the robots"),
        ({"algorithm": "gather", "robots": at([0j, 0j, 1j, 2j])}, None),
        ({"algorithm": "gather", "multiplicity": "weak"}, "strong multiplicity"),
        ({"algorithm": "gather", "delta": 0.1, "rigid": True}, None),
        ({"algorithm": "gather", "timing": "lc-atomic"}, "ssync timing"),
        ({"algorithm": "gather", "obstruction": True}, "hide nobody"),
        ({"algorithm": "gather", "goal": "circle"}, "the goal circle"),
        ({"algorithm": "cog", "timing": "lc-atomic", "compass": "none"}, None),
        ({"algorithm": "cog", "keep": ["apart"]}, "keep the robots apart"),
        ({"algorithm": "down-right", "keep": ["connected"]}, None),
        ({"algorithm": "down-right", "compass": {"phi": 1}}, "exact compass"),
        ({"algorithm": "down-right", "faults": [{"kind": "compass", "until": 9}]}, "compass fault"),
        ({"algorithm": "late-compass", "faults": [{"kind": "compass", "until": 9}]}, None),
        ({"algorithm": "late-compass", "faults": [{"kind": "compass"}]}, "compass fault"),
        ({"algorithm": "trim-ssync", "robots": 4, "faults": [{"kind": "byzantine", "robot": 0}]}, None),
        ({"algorithm": "trim-async", "robots": 4, "faults": [{"kind": "crash", "robot": 0}]}, "at most 0 faulty"),
        ({"algorithm": "ad", "compass": "none"}, "needs a compass"),
        ({"algorithm": "coin", "timing": "async"}, "ssync timing"),
        ({"algorithm": "ad", "mirrored": "all"}, None),
        ({"algorithm": "ad", "robots": [{"mirrored": True}, {}]}, "one handedness"),
        ({"algorithm": "ad", "faults": [{"kind": "crash", "robot": 0}]}, "crash fault"),
        ({"algorithm": "ad", "faults": [{"kind": "compass"}]}, "compass fault"),
        ({"algorithm": "ad", "faults": [{"kind": "compass", "until": 9}]}, None),
    ],
)
def test_a_note_says_what_the_theorem_assumes(scenario, note):
    stderr = askew("run", "-", "--engine", "inline", "--max-cycles", 0, stdin=scenario).stderr
    assert "outside the theorem" in stderr and note in stderr if note else stderr == ""


@pytest.mark.parametrize(
    ("scenario", "message"),
    [
        ({"algorithm": "gather", "robots": 2}, "three or more robots"),
        ({"algorithm": "gather", "multiplicity": "none"}, "counts the robots"),
        ({"algorithm": "coin", "deterministic": True}, '"deterministic": false'),
        ({"algorithm": "coin", "robots": 3}, "for two robots"),
        ({"algorithm": "ad", "robots": 3}, "for two robots"),
    ],
)
def test_what_cannot_run_is_refused(scenario, message):
    assert message in askew("run", "-", stdin=scenario, expect=2).stderr

"""Lights, placements, what a robot senses, k-bounded asynchrony, and the system's limits."""

import itertools
import json
import os
import resource
import shutil
import subprocess
import tempfile
from collections import Counter

import pytest
from harness import ASKEW, EXAMPLES, ROBOTD, askew, read_trace, summary
from scenarios import scripted
from sweeps import swept, verdicts
from trace_checker import check_trace

TWO_COLOURS = "00:S1 10:O1 11:H0"


def play(tmp_path, scenario, *words, expect=None):
    """Plays over processes, checks and replays the trace, and gives its events."""
    result = summary("run", "-", *words, "--trace", tmp_path / "trace", stdin=scenario, expect=expect)
    events = read_trace(tmp_path / "trace")
    check_trace(events)
    assert summary("replay", tmp_path / "trace", *words) == result
    return events


def lines(events, kind):
    return [event for event in events if event["event"] == kind]


@pytest.mark.parametrize(("step", "seen"), [("", 0), ("c0", 1), ("m0:0", 1), ("s0", 1)])
def test_a_colour_shows_from_the_compute_step_on(tmp_path, step, seen):
    scenario = scripted({"rules": TWO_COLOURS}, "async", [[0, 0], [4, 0]], f"l0 {step} l1")
    look = lines(play(tmp_path, scenario), "look")[1]
    assert (look["light"], look["lights"]) == (0, [seen])


def test_a_controller_gets_lights_in_snapshot_order_and_sets_its_own(tmp_path, controller):
    command = controller("""
        assert all(light == x + message['light'] for (x, y), light in zip(message['snapshot'], message['lights']))
        answer([0, 0], light=message['light'], state=str(message['colors']))""")
    robots = [{"at": [colour, 0], "light": colour} for colour in range(5)]
    scenario = {"colors": 5, "robots": robots, "compass": {"phi": 0}, "adversary": "round-robin"}
    events = play(tmp_path, scenario, "--exec", command, expect=1)
    assert [(event["light"], event["state"]) for event in lines(events, "compute")] == [(i, "5") for i in range(5)]


def test_changing_colours_for_ever_is_no_deadlock():
    assert summary("run", "--rules", "0*:S1 1*:S0", "--max-cycles", 50, expect=3)["verdict"] == "undecided"
    assert summary("run", "--rules", "0*:S1", expect=1)["reason"] == "deadlock"


@pytest.mark.parametrize("rules", [f"1*=:S {TWO_COLOURS}", "00:H1 11:S2 22:S0 01:O0 12:O1 20:O2"])
def test_rules_for_async_gather_from_any_colours(tmp_path, rules):
    for lights in itertools.product(range(3 if "2" in rules else 2), repeat=2):
        scenario = {"algorithm": {"rules": rules}, "robots": [{"light": light} for light in lights]}
        rows = swept(tmp_path, "-", "--timing", "async,ssync,fsync,sequential", "--seeds", 50, stdin=scenario)
        assert verdicts(rows) == {"gathered": 200}


@pytest.mark.parametrize("multiplicity", ["strong", "none"])
def test_a_rule_for_one_point_applies_even_where_the_other_is_hidden(tmp_path, multiplicity):
    scenario = scripted({"rules": "00=:S1"}, "async", [[1, 1], [1, 1]], "l0 s0", multiplicity=multiplicity)
    assert lines(play(tmp_path, scenario, expect=0), "compute")[0]["light"] == 1


@pytest.mark.parametrize(("name", "code"), [("lights-two-colours", 0), ("lights-fsync", 1), ("go-to-centre-ring", 0)])
def test_example_scenarios_exit_as_expected(tmp_path, name, code):
    play(tmp_path, json.loads((EXAMPLES / "scenarios" / f"{name}.json").read_text()), expect=code)


@pytest.mark.parametrize(("multiplicity", "heights"), [("strong", (2, 4, 1)), ("weak", (1, 2, 1)), ("none", (0, 1, 1))])
def test_multiplicity_decides_how_stacked_robots_are_seen(tmp_path, multiplicity, heights):
    places = [[0, 0]] * 3 + [[1, 0]] * 4 + [[2, 0]]
    scenario = scripted("cog", "async", places, "l0", multiplicity=multiplicity, max_cycles=1)
    seen = Counter(x for x, _ in lines(play(tmp_path, scenario), "look")[0]["snapshot"])
    assert (seen[0], seen[1], seen[2]) == heights


def test_visibility_includes_its_edge_and_is_given_in_local_units(tmp_path, controller):
    scenario = scripted("external", "async", [[0, 0], [3, 4], [5.000001, 0]], "l0 s0", visibility=5, max_cycles=1)
    scenario["robots"][0]["scale"] = 2
    events = play(tmp_path, scenario, "--exec", controller("answer([0, 0], state=str(message['visibility']))"))
    assert events[1]["snapshot"] == [[6, 8]] and float(events[2]["state"]) == 10


def test_robots_out_of_sight_deadlock():
    scenario = {"algorithm": "go-to-centre", "robots": [{"at": [0, 0]}, {"at": [0, 2]}]}
    assert summary("run", "-", stdin=scenario, expect=1)["reason"] == "deadlock"


def test_a_mirrored_robot_sees_and_moves_with_y_reversed(tmp_path, controller):
    scenario = scripted("external", "async", [[0, 0], [1, 2]], "l0 s0", mirrored="all", max_cycles=1)
    events = play(tmp_path, scenario, "--exec", controller("answer([3, 4])"))
    assert events[1]["snapshot"] == [[1, -2]] and events[3]["position"] == [3, -4]


def test_opposite_handedness_defeats_ss():
    scenario = scripted("ss", "fsync", [[0, 0], [0, -1]], loop="l0 l1 s0 s1", compass={"phi": 0}, max_cycles=20)
    summary("run", "-", stdin=scenario, expect=0)
    scenario["robots"][1]["mirrored"] = True
    assert summary("run", "-", stdin=scenario, expect=1)["reason"] == "cycle"


def placed(tmp_path, placement, seed=1):
    flags = ["--placement", placement, "--robots", 16, "--seed", seed, "--max-cycles", 0, "--engine", "inline"]
    askew("run", "--algorithm", "cog", *flags, "--trace", tmp_path / "trace", expect=3)
    return read_trace(tmp_path / "trace")[0]["scenario"]["robots"]


@pytest.mark.parametrize(
    ("placement", "points", "neighbours"),
    [("random", 16, 0), ("line", 16, 15), ("circle", 16, 16), ("grid", 16, 24), ("stacked", 4, 4)],
)
def test_placements_have_their_shape_and_follow_the_seed(tmp_path, placement, points, neighbours):
    robots = placed(tmp_path, placement)
    places = {complex(*robot["at"]) for robot in robots}
    assert len(places) == points
    assert sum(abs(abs(a - b) - 1) < 1e-9 for a, b in itertools.combinations(places, 2)) == neighbours
    assert {robot.get("mirrored", False) for robot in robots} == {False, True}
    assert robots == placed(tmp_path, placement) != placed(tmp_path, placement, seed=2)


def test_a_pending_target_delays_convergence(tmp_path, controller):
    scenario = scripted("external", "async", [[0, 0], [2, 0]], "l0 l1 s1", goal={"converge": 1}, max_cycles=2)
    for target, verdict in (("[0, 0]", "converged"), ("[-9, 0]", "undecided")):
        command = controller(f"answer({target} if x > 0 else [x * 0.75, 0])")
        assert play(tmp_path, scenario, "--exec", command)[-1]["verdict"] == verdict


def most_looks_between(events):
    """The most looks of one robot before the first look of another, or between two of them."""
    count = len(events[0]["scenario"]["robots"])
    since, most = [Counter() for _ in range(count)], 0
    for look in lines(events, "look"):
        for waited in since:
            waited[look["robot"]] += 1
        since[look["robot"]].clear()
        most = max(most, *(waited[look["robot"]] for waited in since))
    return most


@pytest.mark.parametrize("timing", ["async", "ssync", "sequential"])
@pytest.mark.parametrize("k", [1, 3, None])
def test_k_bounds_the_looks_and_is_reached(tmp_path, timing, k):
    scenario = {"algorithm": "cog", "robots": 4, "timing": timing, "delta": 1e-3, "max_cycles": 300}
    scenario |= {"goal": {"converge": 1e-300}, "adversary": {"name": "random", **({"k": k} if k else {})}}
    most = most_looks_between(play(tmp_path, scenario))
    assert most == k if k else most > 3


@pytest.mark.parametrize(
    "flags", [["--adversary", "lazy"], ["--adversary", "lazy", "--timing", "ssync"], ["--clock", "wall"]]
)
def test_k_holds_for_other_adversaries_and_the_wall_clock(tmp_path, flags):
    askew("run", "--algorithm", "cog", "--robots", 4, "--k", 2, "--max-cycles", 100, *flags, "--trace", tmp_path / "t")
    events = read_trace(tmp_path / "t")
    check_trace(events)
    assert len(lines(events, "look")) > 20 and most_looks_between(events) <= 2


@pytest.mark.parametrize(
    ("scenario", "message"),
    [
        ({"colors": 2, "robots": [{"light": 2}, {}]}, "colour out of range"),
        ({"robots": [{"light": 1}, {}]}, "colour out of range"),
        ({"algorithm": {"rules": "00:S2"}, "colors": 2}, "colour 2 is out of range"),
        ({"algorithm": {"rules": "00:X1"}}, '"00:X1" is not like'),
        ({"algorithm": "table"}, "table needs rules"),
        ({"algorithm": {"rules": TWO_COLOURS}, "robots": 3}, "for two robots"),
        ({"algorithm": "cog", "robots": 1001}, "1000"),
        ({"algorithm": "cog", "visibility": 0}, "visibility"),
        ({"algorithm": "cog", "goal": {"converge": -1}}, "converge"),
        ({"algorithm": "cog", "placement": "ring"}, "circle"),
    ],
)
def test_bad_input_is_named(scenario, message):
    assert message in askew("run", "-", stdin=scenario, expect=2).stderr


@pytest.mark.parametrize("light", [2, -1, 0.5])
def test_a_controllers_colour_out_of_range_is_named(controller, light):
    stderr = askew("run", "--colors", 2, "--exec", controller(f"answer([0, 0], light={light})"), expect=4).stderr
    assert "light" in stderr and str(light) in stderr


def run_limited(kind, soft, hard):
    """30 robots under a limit. Root is exempt from that on processes, so it runs a copy as nobody."""
    with tempfile.TemporaryDirectory(dir="/tmp") as folder:
        os.chmod(folder, 0o755)
        shutil.copy(ROBOTD, folder)
        command = [shutil.copy(ASKEW, folder), "run", "--algorithm", "gather", "--robots", "30"]
        return subprocess.run(
            command,
            preexec_fn=lambda: resource.setrlimit(kind, (soft, hard)),
            user=65534 if os.geteuid() == 0 else None,
            cwd=folder,
            capture_output=True,
            text=True,
            timeout=60,
        )


@pytest.mark.parametrize(
    ("kind", "limit", "advice"), [(resource.RLIMIT_NOFILE, 32, "ulimit -n"), (resource.RLIMIT_NPROC, 100, "ulimit -u")]
)
def test_a_low_system_limit_is_reported_with_the_one_to_raise(kind, limit, advice):
    done = run_limited(kind, limit, limit)
    assert done.returncode == 4 and advice in done.stderr, done.stderr


def test_a_soft_limit_is_raised_without_asking():
    assert run_limited(resource.RLIMIT_NOFILE, 32, 256).returncode == 0


def test_the_cycles_after_a_script_keep_its_k_bound(tmp_path):
    scenario = scripted("midpoint", "sequential", [[0, 0], [1, 0]], "l0 s0", max_cycles=4)
    askew("run", "-", "--k", 1, "--trace", tmp_path / "trace", stdin=scenario)
    assert [line["robot"] for line in read_trace(tmp_path / "trace") if line["event"] == "look"] == [0, 1, 0, 1]

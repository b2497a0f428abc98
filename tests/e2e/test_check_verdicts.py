"""askew check never says `survived` of an algorithm that fails, and says what it assumed."""

import json
import subprocess

import generated_algorithms
import pytest
from harness import EXAMPLES, PYTHON, SANITIZED, askew, summary

TWO_COLOURS = "00:S1 10:O1 11:H0"
FIRST = f"{PYTHON} {EXAMPLES / 'tutorial/first.py'}"


def lower_robot(controller, target, before=""):
    """The robot that sees the other above it, or level and to its right, goes to `target`. The other waits."""
    return controller(f"answer(({target}) if (y, x) > (0, 0) else [0, 0])", before)


def failure(tmp_path, *words, **options):
    """A run of the execution that the check hands over must end with the check's verdict."""
    path = tmp_path / "found.json"
    found = summary("check", *words, "--out", path, timeout=900, **options)
    assert found["verdict"] in ("refuted", "undecided")
    assert json.loads(path.read_text()) == found["counterexample" if found["verdict"] == "refuted" else "execution"]
    run = summary("run", path, *(words[:2] if words[0] == "--exec" else ()))
    assert run["verdict"] == found["verdict"]
    return found


@pytest.mark.parametrize("step", ["[0, y / 2]", "[0.999 * x, 0]"])
def test_approaching_an_axis_without_reaching_it_does_not_survive(tmp_path, controller, step):
    command = lower_robot(controller, f"{step} if x and y else [x, y]")
    failure(tmp_path, "--exec", command, "--timing", "ssync")


def test_stepping_onto_an_axis_survives(controller):
    command = lower_robot(controller, "[0, y] if x and y else [x, y]")
    summary("check", "--exec", command, "--timing", "sequential", "--rigid", expect=0)


@pytest.mark.parametrize(
    ("rules", "reason"),
    [
        ("else:rotate(0.1,0.1)", "wandering|never-met"),
        ("else:rotate(179.99999,3)", "never-met"),
        ("[0,100):rotate(0.000001,0.2) else:rotate(0.000003,0.1)", "never-met"),
    ],
)
def test_turning_slowly_for_ever_is_undecided(tmp_path, rules, reason):
    found = failure(tmp_path, "--rules", rules, "--timing", "fsync")
    assert found["reason"] in reason.split("|")
    assert found["cycles"] > 100


def test_with_no_compass_a_loop_may_close_turned(tmp_path):
    flags = ("--rules", "else:rotate(10,0.3)", "--timing", "fsync", "--compass", "none")
    assert failure(tmp_path, *flags)["reason"] == "cycle"
    assert "turned by" in askew("check", *flags, expect=1).stdout


@pytest.mark.parametrize("moves", ["--rigid", "--delta 1e308"])
def test_a_counterexample_is_found_when_moves_cannot_be_cut(tmp_path, moves):
    failure(tmp_path, "--algorithm", "sd-printed", "--phi", 35, *moves.split())
    assert "whole moves only" in askew("check", "--algorithm", "sd", "--phi", 44, *moves.split(), expect=0).stdout


@pytest.mark.skipif(SANITIZED, reason="a full search is too slow under the sanitizers")
@pytest.mark.parametrize(("angle", "verdict"), [(178, "refuted"), (179.9, "undecided")])
def test_a_move_is_held_while_the_other_robot_turns_the_line_for_long(tmp_path, angle, verdict):
    rules = f"[0,60):wait [180,240):approach else:rotate({angle})"
    assert failure(tmp_path, "--rules", rules, "--timing", "async", "--phi", 29)["verdict"] == verdict


def test_just_past_its_bound_an_algorithm_does_not_survive(tmp_path):
    failure(tmp_path, "--algorithm", "sd", "--phi", 45.01)


@pytest.mark.parametrize(
    "goes",
    ["x + y > 0", "17 * x > 31 * y", "(y, x) > (0, 0) and 2 * y != 3 * x"],
)
def test_directions_that_doubles_hit_exactly_are_tried(tmp_path, controller, goes):
    command = controller(f"answer([x, y] if {goes} else [0, 0])")
    assert failure(tmp_path, "--exec", command, "--timing", "ssync")["reason"] == "deadlock"


def test_a_tie_that_is_broken_survives(controller):
    command = controller("answer([x, y] if (x + y, x) > (0, 0) else [0, 0])")
    assert summary("check", "--exec", command, "--timing", "fsync", "--rigid", expect=0)["coverage"]["exact_directions"]


@pytest.mark.parametrize(("near", "far"), [(2000, 8000), (3e-7, 3.2e-7)])
def test_a_band_of_distances_is_found(tmp_path, controller, near, far):
    command = lower_robot(controller, f"[0, 0] if {near} < math.hypot(x, y) < {far} else [x, y]")
    assert failure(tmp_path, "--exec", command, "--timing", "ssync")["reason"] == "deadlock"


@pytest.mark.parametrize(("colors", "timing"), [(2, "sequential"), (5, "ssync")])
def test_robots_that_separate_after_every_meeting_are_refuted(tmp_path, controller, colors, timing):
    command = controller(f"""
        own, other = message["light"], message["lights"][0]
        if x or y:
            answer([x, y] if (y, x) > (0, 0) and own == other == 0 else [0, 0], light=0)
        elif own == other == {colors - 1}:
            answer([1, 0], light=0)
        else:
            answer([0, 0], light=min(own + 1, {colors - 1}))
    """)
    assert failure(tmp_path, "--exec", command, "--colors", colors, "--timing", timing)["verdict"] == "refuted"


def test_colours_that_cycle_on_a_shared_point_survive():
    summary("check", "--rules", "0*=:S1 1*=:S0 (0,180]:O", "--timing", "ssync", expect=0)


@pytest.mark.parametrize(
    "rounded", ["float('%g' % v)", "float('%f' % v)", "round(v, 12)", "unpack('f', pack('f', v))[0]"]
)
def test_lost_digits_are_reported(controller, rounded):
    command = lower_robot(controller, f"[{rounded} for v in (x, y)]", before="from struct import pack, unpack")
    done = askew("check", "--exec", command, "--timing", "ssync", "--json", timeout=900)
    assert json.loads(done.stdout)["verdict"] != "survived"
    assert json.loads(done.stdout)["lost_digits"]
    assert "%.17g" in done.stderr


def test_a_deliberately_short_move_is_not_reported_as_lost_digits(controller):
    command = lower_robot(controller, "[0.999999 * x, 0.999999 * y]")
    assert not summary("check", "--exec", command, "--timing", "ssync", expect=1)["lost_digits"]


def test_the_start_that_a_sweep_would_use_is_tried(tmp_path, controller):
    command = lower_robot(controller, "[0, 0] if abs(y / math.hypot(x, y) - 0.123456) < 1e-7 else [x, y]")
    scenario = {"timing": "ssync", "robots": [{"at": [0, 0]}, {"at": [(1 - 0.123456**2) ** 0.5, 0.123456]}]}
    assert failure(tmp_path, "--exec", command, "-", stdin=scenario)["reason"] == "deadlock"


def test_ignored_start_lights_are_reported_and_can_be_used(tmp_path):
    def scenario(light):
        return {"algorithm": {"rules": TWO_COLOURS}, "timing": "async", "robots": [{"light": light}] * 2}

    for light in (0, 1):
        assert "--start-lights given" in askew("check", "-", "--rigid", stdin=scenario(light), expect=1).stderr
    given = ("-", "--rigid", "--start-lights", "given")
    done = askew("check", *given, stdin=scenario(1), expect=0)
    assert "starting colours 1 and 1 only" in done.stdout
    assert "ignored" not in done.stderr
    assert [robot["light"] for robot in failure(tmp_path, *given, stdin=scenario(0))["counterexample"]["robots"]] == [
        0,
        0,
    ]
    assert failure(tmp_path, "-", "--start-lights", "given", stdin=scenario(1))["verdict"] == "refuted"


def test_rules_can_survive_equal_starting_colours_and_fail_on_unequal_ones():
    flags = ("--rules", "00:H0 11:H1", "--timing", "fsync")
    summary("check", *flags, expect=1)
    summary("check", *flags, "--start-lights", "same", expect=0)


def test_perfect_compasses_are_named_unless_they_were_asked_for():
    assert "perfect compasses" in askew("check", "--exec", FIRST, "--timing", "fsync", expect=0).stderr
    assert not askew("check", "--exec", FIRST, "--timing", "fsync", "--phi", 0, expect=0).stderr


def test_lc_atomic_lies_between_rounds_and_asynchrony(tmp_path):
    summary("check", "--rules", TWO_COLOURS, "--timing", "lc-atomic", expect=0)
    for rules in generated_algorithms.tables(3, sees_own=False):
        assert failure(tmp_path, "--rules", rules, "--timing", "lc-atomic")["verdict"] == "refuted"


def test_a_threshold_search_finds_an_isolated_failing_phi():
    """The first arc hides the second until it is empty, and the second is empty one step later."""
    rules = "(0,737.5-100*phi):half (0,375-50*phi):wait else:half"
    found = summary("check", "--rules", rules, "--timing", "fsync", "--phi", "6:12", expect=1)
    assert (found["threshold"], found["survived_at"]) == (7.375, 7.25)


def test_a_threshold_is_the_first_refutation_above_an_undecided_phi():
    found = summary("check", "--algorithm", "sd", "--phi", "45.25:60", expect=1, timeout=900)
    assert found["undecided_at"] == 45.25
    between = [place / 8 for place in range(363, int(found["threshold"] * 8))]
    assert found["searched_at"][1 : len(between) + 1] == between


@pytest.mark.parametrize("phi", ["0", "0:30"])
def test_the_time_limit_ends_a_slow_search_with_no_survival(controller, phi):
    command = controller("time.sleep(0.05)\nanswer([x / 2, y / 2])")
    found = summary("check", "--exec", command, "--timing", "fsync", "--phi", phi, "--time-limit", 0.3, expect=3)
    assert (found["reason"], found["time_limit_reached"]) == ("time-limit", True)


@pytest.mark.parametrize(("make", "count"), [(generated_algorithms.controller, 5), (generated_algorithms.rules, 10)])
def test_no_run_contradicts_the_verdict_on_a_generated_algorithm(tmp_path, make, count):
    timings = ["sequential", "fsync", "ssync"]
    cases = [generated_algorithms.case(seed, make, timings) for seed in range(3 if SANITIZED else count)]
    verdicts = {generated_algorithms.honest_verdict(flags, tmp_path) for flags in cases}
    assert SANITIZED or {"survived", "refuted"} <= verdicts


def test_a_crash_names_the_activation_that_caused_it(controller):
    command = controller("assert not (y == 0 and x < 0)\nanswer([x / 2, y / 2])")
    done = askew("check", "--exec", command, "--timing", "fsync", expect=4)
    repeat = done.stderr.rpartition("Ask it again: ")[2]
    assert "[[-1.1875,0]]" in repeat
    assert "AssertionError" in subprocess.run(repeat, shell=True, capture_output=True, text=True).stderr

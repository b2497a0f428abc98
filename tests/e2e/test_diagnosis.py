"""What askew check says about the cause of a failure: `depends_on`, its advice, and the story."""

import re

import pytest
from harness import SANITIZED, askew, summary
from many_checks import assert_run_refutes, check_controller, command_of
from many_controllers import WRONG

SEQUENTIAL = ["--timing", "sequential", "--compass", "none", "--rigid"]
STOPS_WHEN_NEAR = "answer([0, 0] if math.hypot(x, y) < 1e-9 else [x, y])"


def story_of(name):
    return askew("check", "--exec", command_of(name), *WRONG[name][1], expect=1, timeout=600).stdout


def test_a_fixed_tolerance_depends_on_the_unit():
    result = check_controller("gather/absolute_tolerance", "--robots", 3)
    assert result["depends_on"] == ["unit"] and "--unit common" in result["advice"]
    assert_run_refutes(result, "--exec", command_of("gather/absolute_tolerance"))


def test_with_two_robots_too_and_the_story_shows_the_scale(controller):
    command = controller(STOPS_WHEN_NEAR)
    assert summary("check", "--exec", command, *SEQUENTIAL, expect=1)["depends_on"] == ["unit"]
    story = askew("check", "--exec", command, *SEQUENTIAL, expect=1).stdout
    assert re.search(r"\de-\d\d of its units away", story) and "depends on the unit of length" in story


def test_an_exact_comparison_depends_on_rounding():
    result = check_controller("gather/exact_ties")
    assert result["depends_on"] == ["rounding"] and "askew.geometry.same" in result["advice"]


@pytest.mark.skipif(SANITIZED, reason="the test above runs the same code, and this one is long")
@pytest.mark.parametrize("seed", [1, 3])
def test_a_long_search_finds_no_such_failure_that_passes_for_the_algorithms(seed):
    """The algorithm is right in real numbers. Nearly equilateral triangles give it thousands of deadlocks."""
    assert check_controller("gather/exact_ties", "--depth", 2, "--seed", seed)["depends_on"] == ["rounding"]


def test_a_failure_of_the_algorithm_depends_on_nothing():
    for name in "gather/nearest", "gather/mean":
        result = check_controller(name)
        assert result["depends_on"] == [] and "advice" not in result


def test_a_failure_of_the_algorithm_is_preferred_to_one_of_its_unit(controller):
    """It has a fixed tolerance, and it also swaps places for ever."""
    result = summary("check", "--exec", controller(STOPS_WHEN_NEAR), "--timing", "fsync", "--rigid", expect=1)
    assert (result["reason"], result["depends_on"]) == ("cycle", [])


def test_it_is_preferred_to_one_of_rounding_that_the_search_meets_first():
    for name in "connected/farthest_disc", "converge/farthest":
        assert check_controller(name)["depends_on"] == []


def test_waiting_for_a_robot_to_be_exactly_in_the_middle_depends_on_rounding(controller):
    """Only the middle robot finds itself there. No other last bits would satisfy the two that wait."""
    command = controller(
        """
        points = [0, *(complex(*p) for p in message['snapshot'])]
        a, b, inner = max(itertools.permutations(points), key=lambda order: abs(order[0] - order[1]))
        target = (a + b) / 2 if inner == 0 else inner if inner in (a, b, (a + b) / 2) else 0j
        answer([target.real, target.imag])""",
        before="import itertools",
    )
    robots = [{"at": [0, 0]}, {"at": [-1, 0.27]}, {"at": [1.1, -0.3]}]
    model = ["--timing", "fsync", "--compass", "none", "--rigid", "--starts", "given"]
    result = summary("check", "-", "--exec", command, *model, stdin={"robots": robots}, expect=1)
    assert result["depends_on"] == ["rounding"]


def test_the_story_shows_targets_that_nearly_coincide():
    misses = re.findall(r"(?:misses the \w+ of robot \d by|only) (\S+e-\d+)", story_of("gather/rough_weber_point"))
    assert misses and all(0 < float(miss.rstrip(".,")) < 1e-3 for miss in misses)


def test_the_story_calls_no_plain_distance_a_miss():
    assert not re.search("misses|, only", story_of("gather/mean"))


def test_the_story_shows_the_compass_errors():
    story = askew("check", "--algorithm", "ad", "--phi", 35, "--starts", "distinct", expect=1).stdout
    assert any(30 < abs(float(turn)) <= 35 for turn in re.findall(r"turned by (\S+?)°", story))


@pytest.mark.parametrize("seconds", [0.3, 0.6])
def test_an_execution_that_the_time_limit_cuts_short_is_no_sign_of_failure(controller, seconds):
    """The robots do converge, but too slowly for any execution to end within the limit."""
    command = controller(
        """
        time.sleep(0.0005)
        answer([sum(p[i] for p in message['snapshot']) / 400 for i in (0, 1)])"""
    )
    model = ["--robots", 5, "--timing", "ssync", "--compass", "none", "--converge", 1e-3]
    result = summary("check", "--exec", command, *model, "--time-limit", seconds, expect=3)
    assert result["reason"] == "time-limit" and result["time_limit_reached"]

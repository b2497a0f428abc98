"""Wrong algorithms that need a held move, ties, looking ahead, an invariant set or a certain number of robots."""

import itertools
import math
import re

import pytest
from harness import SANITIZED, askew, summary
from many_checks import assert_run_refutes, check_controller, command_of

slow = pytest.mark.skipif(SANITIZED, reason="the same code runs in the other tests, and this one is long")


def test_whole_moves_can_keep_the_robots_in_a_set_of_directions():
    done = askew("check", "--algorithm", "sd-printed", "--phi", 33, "--rigid", expect=3)
    assert 188 <= int(re.search(r"inside a set about (\d+)° wide", done.stdout)[1]) <= 192


@pytest.mark.parametrize("flags", ["sd-printed --phi 29.9", "sd --phi 44.99", "sd --phi 44.999", "ss --phi 89.995"])
def test_a_slow_drift_toward_a_narrow_way_out_is_no_such_set(flags):
    assert summary("check", "--algorithm", *flags.split(), "--rigid", expect=0)["verdict"] == "survived"


@slow
def test_a_start_with_an_isosceles_triangle_is_tried():
    assert_run_refutes(check_controller("gather/forgets_isosceles"), "--exec", command_of("gather/forgets_isosceles"))


@slow
def test_robots_are_kept_from_forming_a_tower():
    result = check_controller("gather/tower_or_centre")
    assert result["depends_on"] == []
    assert_run_refutes(result, "--exec", command_of("gather/tower_or_centre"))


@pytest.mark.parametrize("places", [[0, 1, 3, 7], [0, 1, 3, 7, 12]][: 1 if SANITIZED else None])
def test_from_a_given_line_too(places):
    """A robot at an end must move each time, alone. Any other takes the centre, and the next one joins it there."""
    command = command_of("gather/tower_or_centre")
    model = ["--timing", "ssync", "--compass", "none", "--rigid", "--starts", "given"]
    scenario = {"robots": [{"at": [x, 0]} for x in places]}
    result = summary("check", "-", "--exec", command, *model, stdin=scenario, expect=1, timeout=600)
    assert_run_refutes(result, "--exec", command)


def test_a_move_is_held_over_many_cycles_of_the_others():
    result = check_controller("converge/leaves_itself_out")
    assert result["verdict"] in ("refuted", "undecided") and result["reason"] in ("cycle", "never-met")
    script = (result.get("counterexample") or result["execution"])["adversary"]
    looks, longest = {}, 0
    for step in script["steps"] + script.get("loop", []):
        if "look" in step:
            looks = {robot: count + 1 for robot, count in looks.items()} | {step["look"]: 0}
        elif "stop" in step:
            longest = max(longest, looks.pop(step["stop"]))
    assert longest >= 6


def test_no_start_has_robots_that_a_snapshot_cannot_tell_apart(controller, tmp_path):
    """The controller never moves, so each snapshot is of a start."""
    log = tmp_path / "gaps"
    command = controller(
        """
        points = {0j, *(complex(*p) for p in message['snapshot'])}
        gaps = [abs(a - b) for a in points for b in points if a != b]
        print(len(points) > len(message['snapshot']), min(gaps) / max(gaps), file=log, flush=True)
        answer([0, 0])""",
        before=f"log = open({str(log)!r}, 'a')",
    )
    askew("check", "--exec", command, "--robots", 4, "--compass", "none", "--keep", "apart", "--goal", "circle")
    seen = [line.split() for line in log.read_text().splitlines()]
    assert len(seen) > 100 and all(are_distinct == "True" and float(share) > 2**-37 for are_distinct, share in seen)


def test_a_counterexample_to_mutual_visibility_starts_apart():
    start = [robot["at"] for robot in check_controller("mutual-visibility/to_mean")["counterexample"]["robots"]]
    gaps = [math.dist(map(float, a), map(float, b)) for a, b in itertools.combinations(start, 2)]
    assert min(gaps) > 2**-37 * max(gaps)


def test_a_range_of_robots_stops_at_the_smallest_that_fails():
    result = summary("check", "--algorithm", "gather", "--robots", "3:6", expect=1)
    assert [(size["robots"], size["verdict"]) for size in result["sizes"]] == [(3, "survived"), (4, "refuted")]
    assert result["robots"] == len(result["counterexample"]["robots"]) == 4
    assert_run_refutes(result)


def test_a_range_survives_only_if_each_size_does():
    text = askew("check", "--algorithm", "cog", "--robots", "3:4", expect=0).stdout
    assert re.findall(r"(\d): (\w+)$", text, re.MULTILINE) == [("3", "survived"), ("4", "survived")]


@pytest.mark.parametrize(
    ("flags", "named"),
    [
        ("--robots 5:3", ["--robots", "upwards"]),
        ("--robots 1:3", ["--robots", "2 to 12"]),
        ("--robots 3:13", ["--robots", "2 to 12"]),
        ("--robots 3:x", ["--robots"]),
        ("--robots 3:4 --phi 0:10", ["--robots", "--phi"]),
        ("--robots 2:3 --algorithm ad", ["--robots 3", "ad"]),
    ],
)
def test_a_bad_range_is_refused_before_any_search(flags, named):
    done = askew("check", "--algorithm", "cog", *flags.split(), expect=2)
    assert all(word in done.stderr for word in named) and not done.stdout

"""When a loop closes, when robots are deadlocked, and which scripts are illegal."""

import pytest
from harness import askew, summary
from scenarios import scripted

APART = [[0, 0], [10, 0]]
ROUND = "l0 l1 s0 s1"


def outcome(scenario, *flags):
    result = summary("run", "-", "--max-cycles", 60, *flags, stdin=scenario)
    return result["reason"] or result["verdict"]


@pytest.mark.parametrize("gap", [1e6, 1e15, 1e200])
def test_a_loop_that_drifts_closer_is_not_a_cycle(gap):
    loop = f"l0 s0:{1 / gap} l1 s1:{1 / gap}"
    assert outcome(scripted("approach", "ssync", [[0, 0], [gap, 0]], loop=loop)) == "budget"


def test_a_loop_that_drifts_sideways_is_not_a_cycle(controller):
    command = controller("answer([-y * 1e-12, x * 1e-12])")
    assert outcome(scripted("external", "fsync", APART, loop=ROUND), "--exec", command) == "budget"


def test_a_pass_that_shrinks_the_gap_below_the_tolerance_must_keep_its_direction(controller):
    command = controller("answer([x - 1e-11 * (x - y), y - 1e-11 * (x + y)])")
    assert outcome(scripted("external", "sequential", APART, loop="l0 s0 l1 s1"), "--exec", command) == "budget"


def test_a_pass_of_200_halvings_closes():
    assert outcome(scripted("midpoint", "ssync", APART, loop="l0 s0 l1 s1 " * 100), "--max-cycles", 200) == "cycle"


def test_a_loop_in_which_a_robot_never_looks_is_no_cycle():
    assert outcome(scripted("midpoint", "ssync", APART, loop="l0 s0")) == "budget"


def test_swapping_places_closes_only_after_two_rounds():
    assert outcome(scripted("approach", "fsync", APART, loop=ROUND)) == "budget"
    assert outcome(scripted("approach", "fsync", APART, loop=f"{ROUND} {ROUND}")) == "cycle"


def test_cut_moves_close_a_loop_that_does_not_shrink(controller):
    flee = controller("answer([-x, -y])")
    assert outcome(scripted("external", "fsync", APART, loop="l0 l1 s0:0.5 s1:0.5"), "--exec", flee) == "cycle"


def test_pending_moves_must_repeat_too(controller):
    flee = controller("answer([-x, -y])")
    scenario = scripted("external", "async", APART, "l0", "l1 s1 s0 l0")
    assert summary("run", "-", "--exec", flee, stdin=scenario, expect=1)["cycles"] == 3
    scenario = scripted("external", "async", APART, "l0 m0:0.5", "l1 s1 s0 l0")
    assert summary("run", "-", "--exec", flee, stdin=scenario, expect=1)["cycles"] == 5


def test_lights_must_repeat_too():
    blinker = {"rules": "0*:S1 1*:S0"}
    assert outcome(scripted(blinker, "fsync", APART, loop=ROUND)) == "budget"
    assert outcome(scripted(blinker, "fsync", APART, loop=f"{ROUND} {ROUND}")) == "cycle"


def test_a_shrinking_loop_does_not_refute_convergence():
    assert outcome(scripted("midpoint", "ssync", APART, loop="l0 s0 l1 s1", goal={"converge": 1e-6})) == "converged"


@pytest.mark.parametrize(
    "fields, expected",
    [
        ({}, "deadlock"),
        ({"deterministic": False}, "budget"),
        ({"faults": [{"kind": "displace", "robot": 0, "at": 20, "to": [10, 0]}]}, "gathered"),
        ({"faults": [{"kind": "sensor", "angle": 1}]}, "budget"),
        ({"faults": [{"kind": "compass", "phi": 90, "until": 20}]}, "deadlock"),
        ({"faults": [{"kind": "kill", "at": 1000}]}, "deadlock"),
    ],
)
def test_nothing_is_refuted_while_the_future_may_differ(fields, expected):
    assert outcome(scripted({"rules": "**:S"}, "fsync", APART, loop=ROUND, **fields)) == expected


def test_meeting_with_a_move_pending_is_counted_and_is_not_the_end():
    result = summary("run", "-", stdin=scripted("ss", "async", [[0, 0], [0, -1]], "l0 l1 s1 l1 s1 s0"), expect=0)
    assert result["pseudo_gatherings"] == 1 and result["cycles"] > 4


def test_a_look_at_a_moving_robot_is_counted():
    scenario = scripted("ad", "async", APART, "l1 l0 s0 m1:0.5 l0 s0 s1")
    assert summary("run", "-", stdin=scenario, expect=0)["mid_move_looks"] == 1


@pytest.mark.parametrize(
    "timing, script, rule",
    [
        ("async", "l0 l0", "not idle"),
        ("async", "l0 s1", "must look first"),
        ("async", "l0 c0 c0", "already computed"),
        ("async", "l0 m0:0.5 s0:0.4", "never decreases"),
        ("async", "l0 s0:0.001", "delta"),
        ("async", "l0:11", "beyond the compass"),
        ("async", "l0:5", "static"),
        ("ssync", "l0 l1 s0:0.5 l0", "ssync"),
        ("ssync", "l0 m0:0.5 l1", "ssync"),
        ("fsync", "l0 s0", "fsync"),
        ("sequential", "l0 l1", "sequential"),
    ],
)
def test_an_illegal_step_is_named_with_its_index_and_rule(timing, script, rule):
    scenario = scripted("midpoint", timing, APART, script, compass={"kind": "static", "phi": 10})
    done = askew("run", "-", "--json", stdin=scenario, expect=2)
    assert f"steps[{len(script.split()) - 1}]" in done.stderr and rule in done.stderr and "verdict" not in done.stdout


def test_a_step_that_is_illegal_in_a_later_pass_names_the_pass():
    scenario = scripted("approach", "ssync", APART, loop="l0 s0:0.5 l1 s1:0.5", delta=1)
    assert (
        'loop[3], {"stop":1,"fraction":0.5}, is illegal in pass 2' in askew("run", "-", stdin=scenario, expect=2).stderr
    )


def test_a_stop_at_exactly_delta_is_legal_in_any_frame():
    for deviation in range(-170, 180, 17):
        scenario = scripted("approach", "sequential", [[0, 0], [6, 8]], f"l0:{deviation} s0:0.1", delta=1)
        askew("run", "-", "--phi", 180, "--engine", "inline", stdin=scenario, expect=0)

"""Goals, invariants, the judge, and the model settings that papers use."""

import cmath
import json
import shlex

import pytest
from harness import PYTHON, askew, read_trace, summary
from scenarios import scripted
from trace_checker import check_trace

STAY = "answer([0, 0])"
SQUARE = [[0, 0], [1, 0], [1, 1], [0, 1]]
HOOK = [[0, 0], [3, 0], [3, 1], [0, 2]]


def moved(points, factor, mirror=False):
    images = (complex(x, -y if mirror else y) * factor + (7 - 2j) * abs(factor) for x, y in points)
    return [[image.real, image.imag] for image in images]


def on_circle(*angles):
    return moved([[cmath.rect(1, angle).real, cmath.rect(1, angle).imag] for angle in angles], 3)


def reason_of(controller, body, scenario, *flags):
    result = summary("run", "-", "--exec", controller(body), *flags, stdin=scenario)
    return result["reason"] or result["verdict"]


@pytest.mark.parametrize(
    "goal, places, is_met",
    [
        ("circle", on_circle(0, 0.3, 1, 4, 5), True),
        ("circle", on_circle(0, 0.01, 0.02, 0.03), True),
        ("circle", on_circle(0, 1, 1, 4), False),
        ("circle", [*SQUARE[:3], [0, 1.0001]], False),
        ("circle", moved([[0, 0], [1, 0], [2, 0]], 1 + 2j), False),
        ("circle", [[1, 1]] * 3, False),
        ("mutual-visibility", HOOK, True),
        ("mutual-visibility", [[0, 0], [1, 1e-9], [2, 0]], True),
        ("mutual-visibility", moved([[0, 0], [1, 0], [2, 0], [1, 1]], 1 + 2j), False),
        ("mutual-visibility", [*HOOK, [0, 0]], False),
        ({"pattern": HOOK}, moved(HOOK[::-1], 1e200 - 2e200j), True),
        ({"pattern": HOOK}, moved(HOOK, 3e-9j, mirror=True), True),
        ({"pattern": HOOK}, SQUARE, False),
        ({"pattern": SQUARE}, [[0, 0], [1, 0], [1, 1.0001], [0, 1.0001]], False),
        ({"pattern": [[0, 0], [0, 0], [1, 0]]}, [[5, 5], [2, 1], [2, 1]], True),
    ],
)
def test_robots_that_rest_have_reached_a_shape_or_are_deadlocked(controller, goal, places, is_met):
    scenario = scripted("external", "fsync", places, goal=goal)
    assert reason_of(controller, STAY, scenario) == ("reached" if is_met else "deadlock")


def test_a_shape_states_its_tolerance_and_counts_only_when_robots_rest(controller):
    scenario = scripted("external", "fsync", SQUARE, goal="circle", max_cycles=12)
    assert "1e-06 of the shape's width" in askew("run", "-", "--exec", controller(STAY), stdin=scenario).stdout
    assert reason_of(controller, "answer([1, 0])", scenario) == "budget"


@pytest.mark.parametrize("crashed, reason", [(0, "gathered"), (1, "deadlock")])
def test_gather_all_counts_crashed_robots(crashed, reason):
    scenario = scripted("ad", "ssync", [[0, 0], [1, 0]], faults=[{"kind": "crash", "robot": crashed}])
    result = summary("run", "-", "--goal", "gather-all", stdin=scenario)
    assert (result["reason"] or result["verdict"]) == reason


@pytest.mark.parametrize(
    "timing, script, target, collides",
    [
        ("async", "l0 s0", "[x, y]", True),
        ("async", "l0 s0", "[2 * x, 2 * y]", True),
        ("async", "l0 s0:0.49", "[2 * x, 2 * y]", False),
        ("async", "l0 s0", "[2 * x, 2 * y + 1e-9]", False),
        ("fsync", "l0 l1 s0 s1", "[x * 0.6, y * 0.6]", True),
        ("fsync", "l0 l1 s0 s1", "[3, 4]", False),  # one follows the other
        ("async", "l0 l1 s0 s1", "[3, 4]", True),
    ],
)
def test_keep_apart_is_checked_in_mid_move_too(controller, timing, script, target, collides):
    scenario = scripted("external", timing, [[0, 0], [3, 4]], script, keep=["apart"], max_cycles=script.count("l"))
    scenario["adversary"]["steps"].append({"look": 0})
    assert reason_of(controller, f"answer({target})", scenario) == ("collision" if collides else "budget")


ARCH = [[0, 0], [0, 0.9], [0.1, 1.8], [1, 2], [1.9, 2], [2.8, 1.8], [3, 0.9]]


@pytest.mark.parametrize(
    "timing, places, script, target, splits",
    [
        ("async", [[0, 0], [1, 0]], "l0 s0", [-0.001, 0], True),
        ("async", [[0, 0], [0.5, 0]], "l0 s0", [-0.5, 0], False),
        ("fsync", [[0, 0], [1, 0]], "l0 l1 s0 s1", [-5, 0], False),
        ("async", ARCH, "l0 s0", [3, 0], True),  # connected at both ends of its way, and not between
        ("async", ARCH, "l0 s0", [0.5, 1.5], False),
    ],
)
def test_keep_connected_is_checked_at_every_instant(controller, timing, places, script, target, splits):
    scenario = scripted("external", timing, places, script, visibility=1, max_cycles=script.count("l"))
    reason = reason_of(controller, f"answer({target})", scenario, "--keep", "connected")
    assert reason == ("disconnected" if splits else "budget")


@pytest.mark.parametrize(
    "scenario, flags, cause",
    [
        ({"robots": 3, "goal": {"pattern": SQUARE}}, [], "4 points, and there are 3 robots"),
        ({"robots": 2, "goal": {"pattern": [[1, 1], [1, 1]]}}, [], "gather-all"),
        ({"robots": 2}, ["--goal", "circle"], "at least 3 robots"),
        ({}, ["--goal", "gather", "--keep", "apart"], "cannot gather"),
        ({}, ["--keep", "connected"], "--visibility"),
        ({}, ["--keep", "close"], "--keep"),
        ({}, ["--goal", "circle", "--converge", 1], "one of them"),
        ({"robots": [{"at": [0, 0]}, {"at": [2, 0]}]}, ["--keep", "connected", "--visibility", 1], "start in groups"),
        ({}, ["--keep", "apart", "--placement", "stacked"], "start on one point"),
        ({"judge": "true"}, [], "--judge"),
    ],
)
def test_a_goal_that_cannot_be_met_is_bad_input(scenario, flags, cause):
    assert cause in askew("run", "-", "--algorithm", "cog", *flags, stdin=scenario, expect=2).stderr


def test_a_robot_hides_those_behind_it(tmp_path, controller):
    places = [[0, 0], [0, 0], [1, 0], [1, 0], [2, 0], [3, -1e-15], [-1, 0], [2, 1e-9]]
    scenario = scripted("external", "async", places, "l0:33 s0", compass="none", max_cycles=1)
    askew("run", "-", "--obstruction", "--exec", controller(STAY), "--trace", tmp_path / "t", stdin=scenario, expect=3)
    assert sorted(round(abs(complex(*p))) for p in read_trace(tmp_path / "t")[1]["snapshot"]) == [0, 1, 1, 1, 2]


def judge(answer):
    program = (
        f"import json, sys\nfor line in sys.stdin:\n p = json.loads(line)['positions']\n print({answer}, flush=True)"
    )
    return f"{PYTHON} -c {shlex.quote(program)}"


@pytest.mark.parametrize(
    "answer, reason",
    [
        ("'true'", "gathered"),
        ("json.dumps({'holds': p[1][0] > 0.5})", "judged"),
        ("json.dumps({'reached': p[1] == [0, 0]})", "reached"),
        ("json.dumps({'reached': p[1] == [1, 0]})", "deadlock"),
    ],
)
def test_a_judge_adds_an_invariant_or_replaces_the_goal(tmp_path, answer, reason):
    scenario, trace = scripted("ad", "async", [[0, 0], [1, 0]]), tmp_path / "trace"
    result = summary("run", "-", "--judge", judge(answer), "--trace", trace, stdin=scenario)
    assert (result["reason"] or result["verdict"]) == reason
    assert summary("replay", trace, "--judge", judge(answer)) == result
    askew("plot", trace, "--out", tmp_path / "run.svg", expect=0)


@pytest.mark.parametrize("command, cause", [("exit 3", "judge"), (judge("'maybe'"), '"maybe"'), (judge("{}"), "holds")])
def test_a_judge_that_fails_gives_no_verdict(command, cause):
    done = askew("run", "--judge", command, "--json", expect=4)
    assert cause in done.stderr and "verdict" not in json.loads(done.stdout)


@pytest.mark.parametrize("flags", [["--rigid"], ["--timing", "lc-atomic"], ["--compass", "none"]], ids=" ".join)
def test_the_models_of_papers_are_played_by_legal_steps(tmp_path, flags):
    events, trace = [], tmp_path / "trace"
    for seed in range(4):
        words = ["--algorithm", "cog", "--robots", 3, "--seed", seed, "--engine", "inline"]
        assert summary("run", *words, *flags, "--trace", trace, expect=0)["mid_move_looks"] > 0
        check_trace(read_trace(trace))
        events += read_trace(trace)
    askew("replay", trace, expect=0)
    assert any(event["fraction"] < 1 for event in events if event["event"] == "stop") == (flags != ["--rigid"])


@pytest.mark.parametrize(
    "script, fields, rule",
    [
        ("l0 s0:0.9", {"rigid": True}, "rigid"),
        ("l0 l1 s0", {"timing": "lc-atomic"}, "computes before any moves"),
        ("l0 l1 c0 l2", {"timing": "lc-atomic"}, "all that looked together"),
    ],
)
def test_a_step_that_breaks_a_papers_model_is_refused(script, fields, rule):
    scenario = {**scripted("cog", "async", [[0, 0], [9, 0], [0, 9]], script), **fields}
    assert rule in askew("run", "-", stdin=scenario, expect=2).stderr


def test_a_script_must_obey_the_k_bound():
    scenario = scripted("cog", "async", [[0, 0], [9, 0]], "l0 s0 l0 s0 l0")
    assert "steps[4]" in askew("run", "-", "--k", 2, stdin=scenario, expect=2).stderr


@pytest.mark.parametrize("compass, reason", [("none", "cycle"), ("dynamic", "budget")])
def test_a_loop_that_turns_closes_only_where_frames_can_turn_with_it(controller, compass, reason):
    scenario = scripted("external", "fsync", [[0, 0], [1, 0]], loop="l0 l1 s0 s1", compass=compass, max_cycles=8)
    assert reason_of(controller, "answer([-y / 7, x / 7])", scenario) == reason


def test_a_script_moves_a_byzantine_robot(tmp_path):
    scenario = scripted(
        "cog", "async", SQUARE, "l3 s3", faults=[{"kind": "byzantine", "robot": 3, "strategy": "script"}]
    )
    scenario["adversary"]["steps"][0]["to"] = [2, 0]
    askew("run", "-", "--trace", tmp_path / "trace", stdin=scenario, expect=0)
    assert [event["position"] for event in read_trace(tmp_path / "trace") if event["event"] == "stop"][0] == [2, 1]
    askew("replay", tmp_path / "trace", expect=0)
    askew("plot", tmp_path / "trace", "--out", tmp_path / "run.svg", expect=0)
    assert "Byzantine" in askew("run", "-", stdin={**scenario, "faults": []}, expect=2).stderr


@pytest.mark.parametrize("which, count", [("any", 4), ("same", 2), ("given", 1)])
def test_start_lights_are_drawn_only_when_asked_for(which, count):
    starts = set()
    for seed in range(16):
        words = ["--rules", "00:S1", "--start-lights", which, "--seed", seed, "--engine", "inline", "--trace", "-"]
        start = json.loads(askew("run", *words).stdout.splitlines()[0])
        starts.add(tuple(robot["light"] for robot in start["scenario"]["robots"]))
    assert len(starts) == count


@pytest.mark.parametrize(
    "timing, script, rounds", [("fsync", "l0 l1 s0 s1 " * 3, 3), ("async", "l0 s0 l0 l1 s1 l1 s0 s1 l0 s0 l1 s1", 3)]
)
def test_a_round_ends_when_each_robot_has_had_a_whole_cycle_in_it(controller, timing, script, rounds):
    scenario = scripted("external", timing, [[0, 0], [0, 1]], script, max_cycles=6)
    assert summary("run", "-", "--exec", controller("answer([1, 0])"), stdin=scenario)["rounds"] == rounds


def test_a_cut_move_that_the_tolerance_hides_closes_no_loop(controller):
    body = "answer([x, y] if x > 0 else [0, 1] if y > 0 else [0, -1])"  # one creeps up while the other goes to and fro
    loop = "l1 s1 l1 s1 l0 s0:1e-12"
    scenario = scripted("external", "sequential", [[0, 0], [1, -0.5]], loop=loop, delta=1e-13, max_cycles=9)
    assert reason_of(controller, body, scenario) == "budget"


@pytest.mark.parametrize("program", ["--exec", "--judge"])
@pytest.mark.parametrize("command, output", [("run", "--trace"), ("check", "--out")])
def test_a_users_program_is_never_overwritten(tmp_path, program, command, output):
    source = tmp_path / "mine.sh"
    source.write_text("exit 1\n")
    assert "also an input" in askew(command, program, f"sh {source}", output, source, expect=2).stderr
    assert source.read_text() == "exit 1\n"


def test_a_judge_sees_the_start():
    assert "rejects the start" in askew("run", "--timing", "ssync", "--judge", judge("'false'"), expect=1).stdout

"""askew check beyond two robots. tests/bench/soak_many.py has many more wrong controllers."""

import json
import shlex

import pytest
from harness import EXAMPLES, PYTHON, SANITIZED, askew, summary
from many_checks import assert_run_refutes, check_controller, command_of

GO_TO_CENTRE = "--algorithm go-to-centre --robots 5 --timing async"


def check(flags, *more, **options):
    return summary("check", *flags.split(), *more, **options)


def program(tmp_path, body, before=""):
    """A command that answers each line, which the body has as `line`."""
    path = tmp_path / f"program{len(list(tmp_path.iterdir()))}.py"
    path.write_text(f"import json, sys\n{before}\nfor line in map(json.loads, sys.stdin):\n    {body}\n")
    return f"{PYTHON} -S -u {shlex.quote(str(path))}"


def steps_of(result):
    script = result["counterexample"]["adversary"]
    return script["steps"] + script["loop"]


@pytest.mark.parametrize(
    ("flags", "reason"),
    [
        (GO_TO_CENTRE, "deadlock"),
        (f"{GO_TO_CENTRE} --keep connected", "disconnected"),
        ("--algorithm cog --robots 12 --goal gather", "cycle"),
        ("--algorithm cog --robots 5 --goal gather --timing lc-atomic --k 1 --starts distinct", "cycle"),
        ("--algorithm cog --robots 4 --keep apart", "collision"),
        ("--algorithm gather --robots 6", "cycle"),
        ("--algorithm trim-ssync --robots 4 --fault byzantine --fault byzantine", None),
        ("--algorithm trim-fsync --robots 4 --fault byzantine --fault byzantine", None),
        ("--algorithm trim-async --robots 5 --fault byzantine --fault byzantine", None),
        ("--algorithm ad --fault crash --goal gather-all", "deadlock"),
        ("--algorithm sd --mirrored random", None),
        ("--algorithm sd-printed --phi 40 --converge 1e-3", "cycle"),
        ("--algorithm down-right --robots 4 --compass none", None),
    ],
)
def test_a_counterexample_is_small_and_refuted_over_processes(flags, reason):
    result = check(flags, expect=1)
    assert result["reason"] == (reason or result["reason"]) and len(steps_of(result)) <= 150
    assert_run_refutes(result)


@pytest.mark.parametrize(
    "name",
    [
        "gather/nearest",
        "gather/distinct_farthest",
        "converge/one_too_many",
        "apart/radial",
        "mutual-visibility/only_on_one_line",
        "pattern/other_pattern",
    ],
)
def test_a_wrong_controller_is_refuted(name):
    assert_run_refutes(check_controller(name, "--jobs", 1), "--exec", command_of(name))


@pytest.mark.parametrize(
    "flags",
    [
        "cog --robots 3 --delta 1e-300",
        "down-right --robots 4 --keep connected",
        "late-compass --robots 4 --keep connected --fault compass:until=30",
        "trim-async --robots 5 --fault byzantine",
    ][: 1 if SANITIZED else None],
)
def test_a_built_in_survives_in_its_model_and_says_what_was_tried(flags):
    done = askew("check", "--algorithm", *flags.split(), expect=0)
    assert done.stderr == "" and "executions to the goal" in done.stdout and "no proof" in done.stdout


@pytest.mark.parametrize(
    ("controller", "flags"),
    [("circle", "--goal circle"), ("mutual_visibility", "--goal mutual-visibility --obstruction")],
)
def test_an_example_controller_reaches_its_goal_from_a_line(controller, flags):
    command = f"{PYTHON} {EXAMPLES / 'controllers' / controller}.py"
    model = ["--robots", 5, "--placement", "line", "--timing", "ssync", "--compass", "none", "--keep", "apart"]
    assert summary("run", "--exec", command, *model, *flags.split(), expect=0)["verdict"] == "reached"


def test_shrinking_leaves_few_robots_and_round_numbers():
    result = check("--algorithm cog --robots 9 --goal gather", expect=1)
    robots = result["counterexample"]["robots"]
    assert len(robots) == 3 and result["coverage"]["robots"] == 9
    assert all(value == round(value) for robot in robots for value in robot["at"])
    assert all(len(step) == 1 for step in steps_of(result))


def test_the_explanation_describes_the_split_and_the_counterexample_plays(tmp_path):
    story = askew("check", *GO_TO_CENTRE.split(), "--out", tmp_path / "split.json", expect=1).stdout
    assert all(words in story for words in ("Start: robot 0 at", "sees only", "is now out of sight of", "have split"))
    assert summary("run", tmp_path / "split.json", expect=1)["reason"] == "deadlock"


def test_a_robot_that_crashes_is_not_said_to_be_out_of_sight():
    scenario = {"robots": [{"at": [x / 10, x * x / 100]} for x in range(3)], "visibility": 1000}
    flags = "- --algorithm cog --goal gather --timing ssync --starts given --fault crash:robot=2,at=1"
    story = askew("check", *flags.split(), stdin=scenario).stdout
    assert "robot 2 crashes" in story and "out of sight" not in story


def test_the_result_is_the_same_on_any_number_of_threads():
    for flags in (f"{GO_TO_CENTRE} --seed 3", "--algorithm trim-fsync --robots 3 --fault byzantine"):
        assert check(flags, "--jobs", 1) == check(flags, "--jobs", 7)


def test_the_time_limit_ends_the_search_and_is_reported():
    result = check("--algorithm cog --robots 12 --depth 16 --time-limit 0.1", expect=3)
    assert (result["reason"], result["time_limit_reached"]) == ("time-limit", True)


def test_a_counterexample_keeps_the_given_crash_time_and_start_positions():
    scenario = {"algorithm": "gather", "goal": "gather-all", "robots": [{"at": [x, x * x / 7]} for x in range(3)]}
    found = check("- --starts given --fault crash:robot=1,at=1", stdin=scenario, expect=1)["counterexample"]
    assert [robot["at"] for robot in found["robots"]] == [robot["at"] for robot in scenario["robots"]]
    assert [(fault["robot"], fault["at"]) for fault in found["faults"]] == [(1, 1)]


def test_an_execution_that_never_ends_is_undecided():
    """The robots halve their gaps for ever, and no loop shows it, since they know the radius of their sight."""
    result = check("--algorithm go-to-centre --robots 3 --goal gather", expect=3)
    assert result["reason"] == "never-met" and "counterexample" not in result
    assert summary("run", "-", "--engine", "inline", stdin=result["execution"], expect=3)["reason"] == "budget"


def test_the_tolerance_of_a_circle_refutes_nothing():
    """The two inner robots go out along rays 1.5e-6 apart, and rest on distinct points of the circle."""
    scenario = {"robots": [{"at": at} for at in ([-1, 0], [1, 0], [0, 0.5], [0.375e-6, 0.25])], "goal": "circle"}
    command = f"{PYTHON} -S {EXAMPLES / 'controllers/circle.py'}"
    assert summary("run", "-", "--exec", command, "--timing", "fsync", stdin=scenario)["reason"] == "precision"
    check("- --starts given --timing fsync --rigid --time-limit 0.5 --jobs 1 --exec", command, stdin=scenario, expect=3)


def test_a_judge_refutes_and_its_margin_guides_the_search(tmp_path):
    """It objects to a thin ring of gaps between robots 0 and 1, which a start that it accepts must first reach."""
    body = "a, b = line['positions'][:2]; off = abs(abs(complex(*a) - complex(*b)) - 0.777) - 1e-4"
    judge = program(tmp_path, f"{body}; print(json.dumps({{'holds': off > 0, 'margin': off}}))")
    result = check("--algorithm gather --robots 3 --judge", judge, expect=1)
    assert result["reason"] == "judged" and result["cycles"] > 0
    assert_run_refutes(result, "--judge", judge)


@pytest.mark.parametrize(
    ("body", "code", "message"),
    [("sys.exit(1)", 4, "died"), ("print('maybe')", 4, "maybe"), ("print('false')", 2, "every start")],
)
def test_a_useless_judge_gives_no_verdict(tmp_path, body, code, message):
    flags = ["--starts", "given", "--jobs", 1]
    done = askew("check", "--algorithm", "cog", "--robots", 3, "--judge", program(tmp_path, body), *flags, expect=code)
    assert message in done.stderr and done.stdout == ""


def test_a_controller_that_tosses_coins_is_refused(tmp_path):
    command = program(tmp_path, "print(json.dumps({'target': random.choice(line['snapshot'])}))", "import random")
    assert "not deterministic" in askew("check", "--exec", command, "--robots", 4, expect=2).stderr


def test_shrinking_keeps_the_number_of_robots_that_a_controller_needs(tmp_path):
    command = program(tmp_path, "a, b, c, d = line['snapshot']; print(json.dumps({'target': [0, 0]}))")
    assert len(check("--robots 5 --exec", command, expect=1)["counterexample"]["robots"]) == 5


@pytest.mark.parametrize(
    ("flags", "scenario", "message"),
    [
        ("--robots 13", {}, "2 to 12 robots"),
        ("--robots 3 --fault kill", {}, "changes no execution"),
        ("--robots 2 --fault crash --fault byzantine", {}, "none of the 2 robots correct"),
        ("--starts odd", {}, "--starts"),
        ("--robots 2 --goal circle", {}, "at least 3 robots"),
        ("--robots 4", {"goal": {"pattern": [[0, 0], [1, 0], [0, 1]]}}, "it has 3 points"),
        ("--starts given --visibility 1", {"robots": [{"at": [3 * i, 0]} for i in range(3)]}, "does not connect"),
    ],
)
def test_bad_input_names_its_cause(flags, scenario, message):
    done = askew("check", "-", *flags.split(), stdin=json.dumps({"algorithm": "cog", **scenario}), expect=2)
    assert message in done.stderr


@pytest.mark.parametrize(
    "flags",
    [
        "--algorithm go-to-centre --robots 4 --keep connected --fault byzantine --seed 2",
        "--algorithm go-to-centre --robots 4 --keep connected --timing async --fault byzantine:strategy=flee",
        "--algorithm cog --robots 3 --keep apart --starts any",
        "--algorithm sd-printed --phi 31 --starts distinct",
    ],
)
def test_a_counterexample_has_the_handedness_and_start_that_run_needs(flags):
    found = check(flags, expect=1)
    assert summary("run", "-", "--engine", "inline", stdin=found["counterexample"])["reason"] == found["reason"]


@pytest.mark.parametrize(
    "flags",
    [
        "--algorithm approach --timing sequential --fault displace:robot=0,at=99999,to=1:1",
        "--rules else:wait --fault byzantine:until=1000,strategy=stay",
    ],
)
def test_the_verdict_is_not_survived_if_a_fault_never_fired(flags):
    found = check(flags, expect=3)
    assert found["reason"] == "before-fault" and found["coverage"]["before_fault"] == found["coverage"]["executions"]

"""Outside controllers: what they are told, and what the user is told when they misbehave."""

import json

import pytest
from harness import askew, read_trace, summary
from scenarios import ENDLESS
from trace_checker import check_trace


@pytest.mark.parametrize(
    "body, quoted, advice",
    [
        ("print('hello there', flush=True)", "`hello there`", "logs to stderr"),
        ("answer([float('nan'), 0])", "[NaN, 0]", "finite"),
        ("print('{\"target\": [1e999, 0]}', flush=True)", "1e999", "finite"),
        ("answer([None, 0])", "[null, 0]", "finite"),
        ("answer([1, 2, 3])", "[1, 2, 3]", "[x, y]"),
        ("print('{\"goal\": [1, 0]}', flush=True)", '"goal"', '"target" is missing'),
        ("answer([1, 0], light=1)", '"light": 1', "--colors"),
        ("os.write(1, b'\\x1b[2J\\n')", "`\\x1b[2J`", "one line"),
        ("os.write(1, b'{\"target\": [1, 0]}\\n' * 2)", "[1, 0]", "one line for each activation"),
        ("os.write(1, b'x' * 3000000)", "xxxx", "limit"),
        ("sys.exit(7)", '"snapshot"', "exit status 7"),
        ("os.kill(os.getpid(), 9)", '"snapshot"', "run it by hand"),
        ("time.sleep(600)", '"snapshot"', "--patience-ms"),
        ("print(json.dumps({'target': [0, 0]}))", '"snapshot"', "flush"),
        ("os.write(1, b'{\"target\": [0, 0]}')", '`{"target": [0, 0]}`', "newline"),
    ],
)
def test_a_broken_controllers_error_names_it_quotes_it_and_gives_advice(tmp_path, controller, body, quoted, advice):
    command = controller(f"if math.hypot(x, y) > 1: answer([x / 2, y / 2])\nelse: {body}")
    scenario = {"robots": [{"at": [0, 0]}, {"at": [5, 0]}], "timing": "sequential", "adversary": "round-robin"}
    patience = 3000 if advice in ("--patience-ms", "flush", "newline") else 60000
    flags = ["--exec", command, "--patience-ms", patience, "--trace", tmp_path / "trace", "--json"]
    done = askew("run", "-", *flags, stdin=scenario, expect=4)
    assert "robot 1" in done.stderr and quoted in done.stderr and advice in done.stderr
    assert json.loads(done.stdout) == {"error": done.stderr.partition("askew: ")[2].rstrip(), "exit_code": 4}
    events = read_trace(tmp_path / "trace")
    check_trace(events)
    assert [event["event"] for event in events].count("look") == 4


def test_a_missing_controller_is_reported_and_an_old_trace_is_kept(tmp_path):
    (tmp_path / "old").write_text("precious\n")
    for name in ("old", "new"):
        done = askew("run", "--exec", "./no-such-program", "--trace", tmp_path / name, expect=4)
        assert "robot " in done.stderr and "`./no-such-program`: was not found" in done.stderr
    assert (tmp_path / "old").read_text() == "precious\n"
    check_trace(read_trace(tmp_path / "new"))


def test_a_controller_that_kills_its_robot_on_every_try_is_reported():
    assert "dies on every try" in askew("run", "--exec", "kill -9 $PPID", "--patience-ms", 60000, expect=4).stderr


def test_a_controller_that_dies_now_and_then_changes_nothing(tmp_path, controller):
    flags = ["run", *ENDLESS, "--max-cycles", 12, "--trace"]
    askew(*flags, tmp_path / "steady", "--exec", controller("answer([x / 2, y / 2])"), expect=3)
    mortal = controller("lives -= 1\nif lives == 0: sys.exit(1)\nanswer([x / 2, y / 2])", before="lives = 3")
    askew(*flags, tmp_path / "mortal", "--exec", mortal, expect=3)
    assert (tmp_path / "steady").read_text() == (tmp_path / "mortal").read_text()


def test_an_activation_reveals_nothing_more_and_stderr_reaches_the_user(controller):
    command = controller("sys.stderr.write(line); answer([x, y])")
    done = askew("run", "--timing", "sequential", "--phi", 12, "--exec", command, expect=0)
    messages = [json.loads(line.partition("] ")[2]) for line in done.stderr.splitlines()]
    assert {tuple(message) for message in messages} == {("type", "id", "algorithm", "snapshot")}
    assert messages[0]["algorithm"] == {"name": "external", "phi_deg": 12, "terminate": False}
    assert len({message["id"] for message in messages}) == len(messages) > 2


def test_answers_as_other_platforms_print_them_are_read(controller):
    sloppy = controller(
        """os.write(1, f'\\ufeff{{"Target": ["{x!r}", {y!r},], "State": 3, "x": 1}} // hi\\r\\n\\r\\n'.encode())"""
    )
    flags = ["run", "--timing", "sequential", "--exec"]
    assert summary(*flags, sloppy, expect=0) == summary(*flags, controller("answer([x, y])"), expect=0)


def test_a_state_label_stays_text(tmp_path, controller):
    label = '"\\\n\x1b[2J<b>é'
    command = controller(f"answer([x, y], state={label!r})")
    done = askew("run", "--timing", "sequential", "--exec", command, "--trace", tmp_path / "trace", expect=0)
    assert read_trace(tmp_path / "trace")[2]["state"] == label and "\x1b" not in done.stdout


def test_robots_can_have_controllers_of_their_own(tmp_path, controller):
    scenario = {"algorithm": "approach", "robots": [{"controller": "mine"}, {}]}
    assert "--controller" in askew("run", "-", stdin=scenario, expect=2).stderr
    mine = "mine=" + controller("answer([0, 0], state='mine')")
    askew("run", "-", "--controller", mine, "--trace", tmp_path / "trace", stdin=scenario, expect=0)
    states = {(event["robot"], event["state"]) for event in read_trace(tmp_path / "trace") if "state" in event}
    assert states == {(0, "mine"), (1, "A"), (1, "G")}

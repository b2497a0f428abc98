"""Finding out what a controller did wrong: blame in batches, labelled logs, and one activation alone."""

import json
import os
import pty
import re
import subprocess

import pytest
from harness import ASKEW, askew, read_trace, summary, wait_for
from scenarios import ENDLESS

HALF = "answer([x / 2, y / 2])"
SWEEP = ["sweep", "--timing", "sequential", "--seeds", 40, "--max-cycles", 6, "--jobs", 1, "--out", "/dev/null"]
FAULTS = {
    "crash": "sys.exit(3)",
    "hang": "time.sleep(600)",
    "skip": "continue",
    "nan": "answer([float('nan'), 0])",
    "twice": "os.write(1, b'{\"target\": [0, 0]}\\n' * 2)",
}


def shell(command):
    return subprocess.run(command, shell=True, capture_output=True, text=True, timeout=60)


def looks_of(controller, tmp_path, *words):
    """The distinct first points that a healthy controller is shown, in order."""
    askew(
        *words,
        "--exec",
        controller(f"print(repr(x), file=seen)\n{HALF}", before=f"seen = open('{tmp_path}/seen', 'a')"),
    )
    return list(dict.fromkeys((tmp_path / "seen").read_text().split()))


@pytest.mark.parametrize("fault", FAULTS)
def test_a_failure_in_a_batch_names_the_activation_that_caused_it(controller, tmp_path, fault):
    guilty = looks_of(controller, tmp_path, *SWEEP)[17]
    command = controller(f"if x == {guilty}: {FAULTS[fault]}\nelse: {HALF}")
    done = askew(*SWEEP, "--exec", command, "--patience-ms", 1500 if fault in ("hang", "skip") else 60000, expect=4)
    again = re.search("Ask it again: (.*)", done.stderr)[1]
    asked = json.loads(shell(again.replace(command, "cat")).stdout)
    assert asked["snapshot"][0][0] == float(guilty)


def test_an_answer_too_many_is_noticed_even_in_the_last_batch(controller, tmp_path):
    guilty = looks_of(controller, tmp_path, *SWEEP)[-5]
    command = controller(f"if x == {guilty}: answer([0, 0]); late = 0.005\ntime.sleep(late)\n{HALF}", before="late = 0")
    assert "unasked" in askew(*SWEEP, "--exec", command, expect=4).stderr


def test_check_gives_a_command_that_repeats_the_failure(controller):
    command = controller("assert not 0.2 < math.atan2(y, x) < 0.4, 'boom'\nanswer([x, y])")
    done = askew("check", "--exec", command, "--phi", 20, expect=4)
    assert done.stderr.count("AssertionError: boom") == 1
    assert "AssertionError: boom" in shell(re.search("Ask it again: (.*)", done.stderr)[1]).stderr


def test_a_long_activation_is_repeated_from_a_file(controller, tmp_path):
    command = controller("sys.exit(len(message['snapshot']))")
    done = askew(*SWEEP, "--robots", 40, "--exec", command, env={**os.environ, "TMPDIR": str(tmp_path)}, expect=4)
    assert shell(re.search("Ask it again: (.*)", done.stderr)[1]).returncode == 39


def test_a_failure_that_does_not_recur_is_still_reported(controller, tmp_path):
    once = f"count += 1\nif count == 9 and not os.path.exists('{tmp_path}/x'): os.mkdir('{tmp_path}/x'); print('oops')"
    done = askew(*SWEEP, "--exec", controller(f"{once}\n{HALF}", before="count = 0"), expect=4)
    assert "`oops`" in done.stderr and "now and then" in done.stderr


def test_a_controller_that_only_logs_times_out():
    done = askew("check", "--exec", "while sleep 0.01; do echo busy >&2; done", "--patience-ms", 200, expect=4)
    assert "no answer in time" in done.stderr


def test_stderr_is_labelled_with_robot_and_cycle(controller, tmp_path):
    command = controller(f"print(repr(x), end='', file=sys.stderr, flush=True)\n{HALF}")
    done = askew("run", "--robots", 3, "--max-cycles", 20, "--exec", command, "--trace", tmp_path / "t", expect=3)
    looks = [event for event in read_trace(tmp_path / "t") if event["event"] == "look"]
    expected = [
        f"[robot {look['robot']}, cycle {n}] {float(look['snapshot'][0][0])}" for n, look in enumerate(looks, 1)
    ]
    assert sorted(done.stderr.splitlines()) == sorted(expected)


def test_a_rare_log_line_in_a_batch_is_labelled_with_its_activation(controller):
    body = "if 0.2 < math.atan2(y, x) < 0.21: print('saw', repr(x), file=sys.stderr)\nanswer([x, y])"
    done = askew("check", "--exec", controller(body, before="print('hello', file=sys.stderr)"), "--phi", 20, expect=1)
    told = re.findall(r'\["snapshot":\[\[(.*?),.*\] saw (.*)', done.stderr)
    assert len(told) == done.stderr.count("saw") > 0 and all(float(label) == float(x) for label, x in told)
    assert "] hello" in done.stderr


def test_one_activation_of_a_trace_is_the_one_that_was_sent(controller, tmp_path):
    flags = ["--robots", 3, "--colors", 2, "--visibility", 500, "--max-cycles", 9, "--trace", tmp_path / "trace"]
    log = askew("run", *flags, "--exec", controller(f"sys.stderr.write(line)\n{HALF}"), expect=3).stderr
    for cycle, words in ((4, ["--cycle", 4]), (9, [])):
        sent = json.loads(re.search(rf"cycle {cycle}\] (.*)", log)[1])
        assert json.loads(askew("ask", tmp_path / "trace", *words, expect=0).stdout) == {**sent, "id": "alone"}
    assert "has 9 looks" in askew("ask", tmp_path / "trace", "--cycle", 10, expect=2).stderr


@pytest.fixture
def trace(tmp_path):
    askew("run", *ENDLESS, "--engine", "inline", "--max-cycles", 5, "--trace", tmp_path / "trace", expect=3)
    return tmp_path / "trace"


def test_a_breakpoint_can_be_used(controller, trace):
    command = controller("breakpoint()\nanswer([x, 0])")
    done = askew("ask", trace, "--cycle", 2, "--exec", command, stdin="p 6 * 7\n!x = 5\nc\n", expect=0)
    assert "(Pdb) 42" in done.stderr and "another answer" in done.stderr
    assert json.loads(done.stdout) == {"target": [5, 0]}


def test_the_terminal_is_free_for_a_debugger(controller, trace):
    command = controller("open('/dev/tty', 'w').write('where to? ')\nanswer([int(open('/dev/tty').readline()), 0])")
    pid, terminal = pty.fork()
    if pid == 0:
        os.execv(ASKEW, [ASKEW, "ask", trace, "--exec", command])
    shown = bytearray()
    wait_for(lambda: shown.extend(os.read(terminal, 4096)) or b"where to?" in shown)
    os.write(terminal, b"7\n")
    wait_for(lambda: shown.extend(os.read(terminal, 4096)) or b'{"target":[7,0]}' in shown)
    assert os.waitpid(pid, 0)[1] == 0
    os.close(terminal)


@pytest.mark.parametrize(
    "body, cause", [("sys.exit(5)", "exit status 5"), (FAULTS["nan"], "not finite"), (FAULTS["hang"], "300 ms")]
)
def test_ask_reproduces_the_failure_of_an_activation(controller, trace, body, cause):
    patience = ["--patience-ms", 300] if cause == "300 ms" else []
    assert cause in askew("ask", trace, "--exec", controller(body), *patience, expect=4).stderr


def test_every_command_with_exec_takes_the_patience_and_fails_in_json():
    overview = askew("--help").stdout.partition("Commands:\n")[2].partition("\n\n")[0]
    for command in (line.split()[0] for line in overview.splitlines()):
        flags = askew(command, "--help").stdout
        assert "  --exec " not in flags or "  --patience-ms " in flags, command
        failure = summary(command, "--no-such-flag", expect=2)
        assert failure["exit_code"] == 2 and "no-such-flag" in failure["error"]


def test_replay_waits_as_long_as_it_is_told(trace):
    assert "gave no answer" in askew("replay", trace, "--exec", "sleep 5", "--patience-ms", 200, expect=4).stderr


def test_an_unanswered_activation_is_quoted_as_the_controller_got_it():
    error = askew("run", "--exec", "sleep 5", "--patience-ms", 1000, expect=4).stderr
    assert '"snapshot":' in error and "log_label" not in error


def test_a_slow_controller_shows_progress(start, controller):
    terminal, other_end = pty.openpty()
    start(ASKEW, "check", "--exec", controller("time.sleep(0.05)\nanswer([x, y])"), stderr=other_end)
    os.close(other_end)
    shown = bytearray()
    wait_for(lambda: shown.extend(os.read(terminal, 4096)) or b"answers from the controller" in shown)
    os.close(terminal)


@pytest.mark.parametrize(
    "value",
    [
        '"a\\u0000b"',
        '"\\ud800"',
        "0." + "1" * 200,
        "1" * 400,
        "[" * 2000 + "1" + "]" * 2000,
        '{"a": 1, "a": 2}',
        '1, "X": 2',
    ],
    ids=["nul", "surrogate", "long", "huge", "deep", "inner twins", "twins"],
)
def test_any_json_in_an_ignored_field_is_accepted(tmp_path, value):
    (tmp_path / "answer").write_text(f'{{"x": {value}, "target": [0.{"0" * 90}, 0]}}\n')
    assert (
        summary("run", "--exec", f"while read line; do cat {tmp_path}/answer; done", expect=1)["reason"] == "deadlock"
    )

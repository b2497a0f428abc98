"""No process or socket file outlives a run, however it ends."""

import json
import os
import pty
import shlex
import signal
import stat
import subprocess
import tempfile
from pathlib import Path

import pytest
from harness import ASKEW, ROBOTD, askew, children, descendants, process_state, read_trace, wait_for
from scenarios import ENDLESS
from trace_checker import check_trace

FOR_EVER = [*ENDLESS, "--max-cycles", 10**9]


@pytest.fixture
def sockets():
    with tempfile.TemporaryDirectory() as folder:  # pytest's own paths are too long for a socket
        yield Path(folder)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
@pytest.mark.parametrize("robots", ["built in", "hanging", "paused"])
def test_a_signal_leaves_nothing_behind(start, sockets, tmp_path, number, robots):
    flags = {"built in": [], "hanging": ["--exec", "sleep 600; true"], "paused": ["--fault", "pause:ms=600000"]}[robots]
    trace = tmp_path / "trace"
    run = start(ASKEW, "run", *FOR_EVER, *flags, "--trace", trace, env={**os.environ, "TMPDIR": str(sockets)})
    wait_for(lambda: trace.exists() and '"look"' in trace.read_text())
    wait_for(lambda: robots != "hanging" or len(descendants(run.pid)) >= 4)
    family = descendants(run.pid)
    assert [Path(f"/proc/{pid}/exe").resolve() for pid in children(run.pid)] == [ROBOTD.resolve()] * 2
    (folder,) = sockets.iterdir()
    assert stat.S_IMODE(folder.stat().st_mode) == 0o700
    run.send_signal(number)
    if number == signal.SIGKILL:
        wait_for(lambda: not any(process_state(pid) for pid in family))
    else:
        assert run.wait(30) == 128 + number
        assert not any(Path(f"/proc/{pid}").exists() for pid in family)
        check_trace(read_trace(trace))
    assert not list(sockets.iterdir())


def test_a_normal_end_leaves_nothing_behind(sockets, tmp_path, controller):
    command = controller("answer([x, y])", before=f"open('{tmp_path}/%d.pid' % os.getpid(), 'w')")
    helper = f"sleep 600 & touch {tmp_path}/$!.pid; {command}"
    askew("run", "--timing", "sequential", "--exec", helper, env={**os.environ, "TMPDIR": str(sockets)}, expect=0)
    started = [path.stem for path in tmp_path.glob("*.pid")]
    assert len(started) == 4 and not any(Path(f"/proc/{pid}").exists() for pid in started)
    assert not list(sockets.iterdir())


def test_a_controller_sees_the_end_of_its_input(tmp_path, controller):
    command = controller("answer([x, y])") + f"; echo >> {tmp_path}/ended"
    askew("run", "--timing", "sequential", "--exec", command, expect=0)
    assert (tmp_path / "ended").read_text() == "\n\n"


def test_a_temporary_folder_too_long_for_a_socket_is_skipped(tmp_path):
    (tmp_path / ("x" * 120)).mkdir()
    askew("run", env={**os.environ, "TMPDIR": str(tmp_path / ("x" * 120))}, expect=0)


def test_runs_work_concurrently(start):
    runs = [
        start(ASKEW, "run", "--seed", seed % 2, "--json", *ENDLESS, "--max-cycles", 100 + seed) for seed in range(10)
    ]
    assert [json.loads(run.communicate(timeout=120)[0])["cycles"] for run in runs] == list(range(100, 110))


def test_progress_is_shown_on_a_terminal_only(start):
    terminal, other_end = pty.openpty()
    start(ASKEW, "run", *FOR_EVER, "--json", stderr=other_end)
    os.close(other_end)
    shown = bytearray()
    wait_for(lambda: shown.extend(os.read(terminal, 4096)) or b"of at most 1000000000 cycles" in shown)
    os.close(terminal)
    assert "\r" not in askew("run", *ENDLESS, "--max-cycles", 5000, expect=3).stderr


def test_the_printed_command_repeats_the_run(controller):
    first = askew(
        "run", "--timing", "sequential", "--phi", "π / 8", "--exec", controller("answer([x, y])"), expect=0
    ).stdout
    command = first.partition("Repeat: ")[2]
    assert shlex.split(command)[-2:] == ["--seed", "1"]
    assert subprocess.run(command, shell=True, capture_output=True, text=True).stdout == first


@pytest.mark.parametrize("source", ["- < {}", "<(cat {})", "-- {}"])
@pytest.mark.parametrize("clock", ["virtual", "wall"])
def test_the_printed_command_keeps_controllers_and_a_piped_scenario(controller, tmp_path, source, clock):
    def bash(command):
        return subprocess.run(["bash", "-c", command], input="", capture_output=True, text=True, timeout=60).stdout

    scenario = {"algorithm": "approach", "timing": "fsync", "robots": [{"controller": "it's"}, {}]}
    (tmp_path / "scenario").write_text(json.dumps(scenario))
    mine = "it's=" + controller("answer([0, 0], state='mine')")
    words = shlex.join(map(str, [ASKEW, "run", "--controller", mine, "--clock", clock, "--trace", tmp_path / "trace"]))
    story, _, command = bash(f"{words} {source.format(tmp_path / 'scenario')}").partition("Repeat: ")
    assert "mine" in story and story.partition("Verdict")[2] in bash(command)


@pytest.mark.parametrize("closed", ["<&-", ">&-", "2>&-", "<&- >&- 2>&-"])
def test_a_standard_descriptor_may_be_closed(tmp_path, closed):
    assert subprocess.run(f"{ASKEW} run --json --trace {tmp_path}/t {closed}", shell=True, timeout=60).returncode == 0
    check_trace(read_trace(tmp_path / "t"))


@pytest.mark.parametrize(
    "words, code",
    [
        (["run"], 0),
        (["--help"], 0),
        (["run", *FOR_EVER, "--trace", "-"], 141),
        (["sweep", "--seeds", 9, "--out", "-"], 141),
    ],
)
def test_a_closed_output_pipe_is_not_a_failure(start, words, code):
    reader, writer = os.pipe()
    os.close(reader)
    run = start(ASKEW, *words, stdout=writer)
    os.close(writer)
    assert "pipe" not in run.stderr.read() and run.wait(60) == code


def test_a_second_run_leaves_a_trace_in_use_alone(start, tmp_path):
    trace = tmp_path / "trace"
    first = start(ASKEW, "run", "--exec", "sleep 600", "--patience-ms", 600000, "--trace", trace)
    wait_for(lambda: trace.exists() and '"look"' in trace.read_text())
    before = trace.read_text()
    assert "another askew is writing" in askew("run", "--trace", trace, expect=4).stderr
    assert trace.read_text() == before and first.poll() is None


def test_a_trace_is_written_as_it_grows_even_if_no_robot_is_asked(start, tmp_path):
    (tmp_path / "trace").write_text("old\n")
    start(
        ASKEW,
        "run",
        *FOR_EVER,
        "--engine",
        "inline",
        "--fault",
        "byzantine:strategy=flee",
        "--trace",
        tmp_path / "trace",
    )
    wait_for(lambda: (tmp_path / "trace").stat().st_size > 1000)


BATCHED = {"check": ["check"], "sweep": ["sweep", "--seeds", 4, "--jobs", 1, "--max-cycles", 9, "--out", "/dev/null"]}


@pytest.mark.parametrize("words", [["run", "--max-cycles", 9], BATCHED["sweep"]], ids=["run", "sweep"])
def test_a_controller_has_time_to_finish_and_a_note_if_it_is_killed(controller, words):
    command = controller("answer([x, y])") + "; sleep 0.7; echo saved >&2; sleep 600"
    told = askew(*words, "--exec", command).stderr
    assert "saved" in told and "was killed, as it still ran 2 s after its input ended" in told


@pytest.mark.parametrize("words", BATCHED.values(), ids=BATCHED)
def test_no_controller_outlives_a_killed_job(start, tmp_path, words):
    job = start(ASKEW, *words, "--exec", f"sleep 600 & read line; touch {tmp_path}/asked; sleep 600; true")
    wait_for((tmp_path / "asked").exists)
    family = descendants(job.pid)
    job.kill()
    wait_for(lambda: not any(process_state(pid) for pid in family))


def test_background_jobs_leave_no_zombies(start, controller, tmp_path):
    body = (
        f"looks += 1\nos.system('true &')\nif looks == 40: open('{tmp_path}/x', 'w'); time.sleep(600)\nanswer([1, 0])"
    )
    run = start(ASKEW, "run", "--patience-ms", 600000, "--exec", controller(body, before="looks = 0"))
    wait_for((tmp_path / "x").exists)
    assert sum(process_state(pid) is None for pid in descendants(run.pid)) < 10

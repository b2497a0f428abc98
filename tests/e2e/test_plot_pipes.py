"""askew plot and askew view read a pipe only as far as it makes sense, and copy no more of it to the disk."""

import resource
import signal
import subprocess

import pytest
from harness import ASKEW, askew
from viewer_client import SD_PRINTED

MB = 1 << 20
CSV = "phi,verdict,cycles,goal_ms\n1,gathered,5,7\n"
LONG_RUN = ["run", "--engine", "inline", "--algorithm", "midpoint", "--timing", "sequential", "--max-cycles", 2000]


@pytest.fixture(scope="module")
def trace():
    lines = askew(*LONG_RUN, "--trace", "-").stdout.splitlines(keepends=True)
    assert len("".join(lines)) > 4 << 16  # several reads of a pipe
    return lines


def limit_files(size):
    def limit():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))

    return limit


def fed_for_ever(words, opening, line, disk=2 * MB):
    """The exit code and the messages of a command whose input is the opening, and then the line again and again."""
    feed = ["sh", "-c", 'printf %s "$0"; exec yes "$1"', opening, line]
    with subprocess.Popen(feed, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as source:
        done = subprocess.run(
            [ASKEW, *words],
            stdin=source.stdout,
            capture_output=True,
            text=True,
            timeout=60,
            preexec_fn=limit_files(disk),
            check=False,
        )
    assert "/proc" not in done.stderr
    return done.returncode, done.stderr


PLOT = ["plot", "-", "--out", "-"]


@pytest.mark.parametrize(
    ("words", "opening", "line", "complaint"),
    [
        (PLOT, "", "y", "standard input: line 21"),
        (["plot", "/dev/stdin", "--out", "-", "--format", "tex"], "", "y", "line 21"),
        (["plot", "-", "--out", "-", "--format", "html"], "", "y", "line 21"),
        (["view", "-"], "", "y", "neither a trace nor a scenario"),
        (["view", "-"], CSV, "1,gathered,5,7", "neither a trace nor a scenario"),
        (["view", "-"], "", '{"event": "look"}', "is not a trace"),
        (PLOT, "", '{"event": "look"}', "is not a trace"),
        (PLOT, CSV, "y", "line 3"),
        (PLOT, CSV, "1,won,5,7", "line 3"),
        (PLOT, CSV, "1,gathered,many,7", "line 3"),
        (PLOT, CSV, "1,gathered,5,soon", "line 3"),
        ([*PLOT, "--where", "colour=red"], CSV, "1,gathered,5,7", "colour"),
        ([*PLOT, "--panel", "time"], "phi,verdict,cycles\n", "1,gathered,5", "has no times"),
    ],
)
def test_endless_bad_input_is_refused(words, opening, line, complaint):
    code, messages = fed_for_ever(words, opening, line)
    assert code == 2 and complaint in messages


@pytest.mark.parametrize(("opening", "complaint"), [("{\n", "larger than the limit"), ("", "only blank lines")])
def test_what_may_still_become_a_scenario_is_read_up_to_a_scenarios_limit(opening, complaint):
    code, messages = fed_for_ever(PLOT, opening, "// " + "y" * 200, disk=17 * MB)
    assert code == 2 and complaint in messages


def test_a_trace_that_turns_bad_is_drawn_up_to_there(trace):
    for line, notice in [("y", "line 21"), (trace[1].strip(), "does not fit the model")]:
        code, messages = fed_for_ever(PLOT, "".join(trace[:20]), line)
        assert code == 0 and notice in messages


def test_a_refusal_does_not_wait_for_more_input(start):
    process = start(ASKEW, *PLOT, stdin=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
    process.stdin.write(CSV + "y\n")
    process.stdin.flush()
    assert process.wait(30) == 2


def test_a_signal_ends_the_wait_for_the_rest_of_a_trace(start, trace):
    process = start(ASKEW, *PLOT, stdin=subprocess.PIPE, text=True)
    process.stdin.write("".join(trace[:-5]) + "{")  # more than a pipe holds, so the trace is being loaded by now
    process.stdin.flush()
    process.terminate()
    assert process.wait(30) == 128 + signal.SIGTERM


def test_long_good_input_gives_the_figure_of_its_file_and_a_full_disk_is_a_failure(tmp_path, trace):
    scenario = "// a comment\n" * 20000 + SD_PRINTED.read_text()
    for content in ("".join(trace), CSV + "2,gathered,9,8\n" * 30000 + "3,gathered,1,1", scenario):
        (tmp_path / "input").write_text(content)
        assert askew(*PLOT, stdin=content, expect=0).stdout == askew("plot", tmp_path / "input", "--out", "-").stdout
        full = askew(*PLOT, stdin=content, preexec_fn=limit_files(200_000), expect=4)
        assert "cannot write a temporary file" in full.stderr and not full.stdout

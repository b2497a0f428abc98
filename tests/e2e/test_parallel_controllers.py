"""Slow controllers whose robots look together work at the same time, and the trace does not show it."""

import pytest
from harness import askew

CENTRE = "n = len(message['snapshot']) + 1\nanswer([sum(p[i] for p in message['snapshot']) / n for i in (0, 1)])"


def test_the_robots_of_a_round_compute_together(controller, tmp_path):
    # From its second look on, each waits until all four have been asked.
    body = f"""
        looks += 1
        open(f'{tmp_path}/{{looks}}-{{os.getpid()}}', 'w')
        time.sleep(0.002)
        while looks > 1 and len(glob.glob(f'{tmp_path}/{{looks}}-*')) < 4: time.sleep(0.002)
        answer([1, 0])"""
    command = controller(body, before="import glob; looks = 0")
    askew(
        "run",
        "--timing",
        "fsync",
        "--robots",
        4,
        "--max-cycles",
        16,
        "--exec",
        command,
        "--patience-ms",
        60000,
        expect=3,
    )


@pytest.mark.parametrize(
    "flags",
    [
        ["--timing", "fsync"],
        ["--timing", "ssync", "--k", 2],
        ["--timing", "async", "--fault", "crash:robot=1,at=6", "--fault", "byzantine:robot=2"],
    ],
)
def test_the_trace_is_that_of_asking_one_by_one(controller, tmp_path, flags):
    words = ["run", "--robots", 4, "--max-cycles", 30, "--compass", "dynamic", "--phi", 20, *flags, "--trace"]
    askew(*words, tmp_path / "slow", "--exec", controller(f"time.sleep(0.003)\n{CENTRE}"))
    # A fault that never fires makes askew ask one by one.
    askew(*words, tmp_path / "one by one", "--exec", controller(CENTRE), "--fault", "drop:rate=0")
    slow, one_by_one = ((tmp_path / name).read_text().splitlines()[1:] for name in ("slow", "one by one"))
    assert slow == one_by_one and len(slow) > 20


def test_a_failure_is_reported_at_its_own_look(controller, tmp_path):
    command = controller("looks += 1\ntime.sleep(0.003)\nanswer([1, 0] if looks < 3 else None)", before="looks = 0")
    done = askew("run", "--timing", "fsync", "--robots", 3, "--exec", command, "--trace", tmp_path / "trace", expect=4)
    assert "cycle 7: robot 0" in done.stderr and (tmp_path / "trace").read_text().count('"look"') == 7

"""Runs the built programs as a user would."""

import json
import os
import shlex
import signal
import socket
import subprocess
import sys
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("ASKEW_BUILD", ROOT / "build"))
ASKEW = BUILD / "askew"
ROBOTD = BUILD / "askew-robotd"
EXAMPLES = ROOT / "examples"
SANITIZED = bool(os.environ.get("ASKEW_SANITIZED"))
PYTHON = shlex.quote(sys.executable)


def askew(*words, expect=None, stdin=None, timeout=120, **options):
    """Runs askew to its end. `stdin` may be a scenario. Fails unless the exit code is `expect`, if that is given."""
    text = stdin if isinstance(stdin, (str, type(None))) else json.dumps(stdin)
    command = [str(word) for word in (ASKEW, *words)]
    done = subprocess.run(command, input=text or "", capture_output=True, text=True, timeout=timeout, **options)
    assert done.returncode in (range(5) if expect is None else [expect]), (command, done.returncode, done.stderr)
    # A robot that a sanitizer stops is restarted, so its report would otherwise go unseen.
    assert "Sanitizer" not in done.stderr and "runtime error:" not in done.stderr, done.stderr
    return done


def summary(*words, **options):
    done = askew(*words, "--json", **options)
    assert done.stdout, done.stderr
    return json.loads(done.stdout)


def read_trace(path, **options):
    return [json.loads(line, **options) for line in Path(path).read_text().splitlines()]


def execution_lines(path):
    """A trace without the lines that process and link faults may change."""
    lines = Path(path).read_text().splitlines()
    return [
        line for line in lines if not line.startswith(('{"event":"start"', '{"event":"fault"', '{"event":"return"'))
    ]


def wait_for(condition, timeout=30):
    """Polls until `condition()` is true, and gives its value."""
    deadline = time.monotonic() + timeout
    while not (value := condition()):
        assert time.monotonic() < deadline, "timed out"
        time.sleep(0.01)
    return value


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def children(pid):
    try:
        tasks = os.listdir(f"/proc/{pid}/task")
    except OSError:  # it has just ended
        return []
    return sorted(int(child) for task in tasks for child in read_if_there(f"/proc/{pid}/task/{task}/children").split())


def descendants(pid):
    return [member for child in children(pid) for member in (child, *descendants(child))]


def read_if_there(path):
    try:
        return Path(path).read_text()
    except OSError:
        return ""


def peak_kb(pid):
    try:
        lines = Path(f"/proc/{pid}/status").read_text().splitlines()
    except OSError:
        return 0
    return next((int(line.split()[1]) for line in lines if line.startswith("VmHWM")), 0)


def process_state(pid):
    """R, S, T and so on, or None once it is gone."""
    fields = read_if_there(f"/proc/{pid}/stat").rpartition(")")[2].split()
    return fields[0] if fields and fields[0] not in "ZX" else None


def end(process):
    if process.poll() is None:
        process.send_signal(signal.SIGCONT)
        process.terminate()
    try:
        process.wait(10)
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()
    for stream in (process.stdin, process.stdout, process.stderr):
        if stream:
            stream.close()

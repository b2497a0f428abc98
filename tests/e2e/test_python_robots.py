"""The robots of examples/robots/. `make test` tries stdlib_robot.py, and `make test-pynng` the other."""

import contextlib
import json
import os
import socket
import struct
import sys

import pytest
from harness import ASKEW, EXAMPLES, PYTHON, ROBOTD, askew, execution_lines, free_port, read_trace

PYNNG_PYTHON = os.environ.get("ASKEW_PYNNG_PYTHON")
ROBOT = (
    [PYNNG_PYTHON, "-B", EXAMPLES / "robots/pynng_robot.py"]
    if PYNNG_PYTHON
    else [sys.executable, "-B", "-S", EXAMPLES / "robots/stdlib_robot.py"]  # -S hides every installed package
)
SCHEMES = ["tcp", "ipc", "ws"] if PYNNG_PYTHON else ["tcp", "ipc"]
MODEL = ["--algorithm", "ad", "--phi", "25", "--seed", "7"]
ACTIVATION = {"type": "activate", "algorithm": {"name": "ad", "phi_deg": 20}, "snapshot": [[-3, 0]]}


def local_url(scheme="tcp"):
    return f"{scheme}://127.0.0.1:{free_port()}"


def with_token(token):
    return {"env": {**os.environ, "ASKEW_TOKEN": token}}


@pytest.mark.parametrize("scheme", SCHEMES)
def test_link_faults_leave_the_execution_of_the_same_rule_on_stdio(start, tmp_path, scheme):
    url = "ipc://robots.sock" if scheme == "ipc" else local_url(scheme)
    robots = [start(*ROBOT, "--connect", url, cwd=tmp_path) for _ in range(2)]
    kinds = ["duplicate:rate=0.5", "truncate:rate=0.3", "drop:rate=0.2", "delay:rate=0.2,ms=2", "partition:at=3,ms=20"]
    faults = [word for kind in kinds for word in ("--fault", kind)]
    askew("run", *MODEL, *faults, "--listen", url, "--trace", "faulty.jsonl", expect=0, cwd=tmp_path)
    on_stdio = f"{PYTHON} ad.py"
    askew("run", *MODEL, "--exec", on_stdio, "--trace", tmp_path / "calm.jsonl", expect=0, cwd=EXAMPLES / "controllers")
    assert execution_lines(tmp_path / "faulty.jsonl") == execution_lines(tmp_path / "calm.jsonl")
    fired = {(line["kind"], line.get("direction")) for line in read_trace(tmp_path / "faulty.jsonl") if "kind" in line}
    assert [[kind for kind, _ in fired].count(kind) for kind in ("duplicate", "truncate")] == [2, 2]  # both directions
    assert [robot.wait(30) for robot in robots] == [0, 0]


def test_a_scenario_asks_for_the_robot_by_label_beside_a_built_in_robot(start, tmp_path):
    url = local_url()
    start(*ROBOT, "--connect", url)
    start(ROBOTD, "--connect", url)
    scenario = {
        "algorithm": {"name": "ad", "terminate": True},
        "timing": "ssync",
        "robots": [{"controller": "python"}, {}],
    }
    askew("run", "-", "--listen", url, "--trace", tmp_path / "run.jsonl", stdin=scenario, expect=0)
    assert {line["robot"] for line in read_trace(tmp_path / "run.jsonl") if line.get("terminate")} == {0, 1}


def test_the_robot_is_not_assigned_an_algorithm_that_it_lacks(start):
    url = local_url()
    robots = [start(*ROBOT, "--connect", url) for _ in range(2)]
    done = askew("run", "--algorithm", "ss", "--listen", url, "--wait-ms", 3000, expect=4)
    assert "2 more robots" in done.stderr
    assert [robot.wait(30) for robot in robots] == [0, 0]  # they had dialled in, since they heard the bye


def test_the_robot_sends_the_token_and_reports_a_refusal(start):
    url = local_url()
    run = start(ASKEW, "run", *MODEL, "--listen", url, **with_token("sesame"))
    stranger = start(*ROBOT, "--connect", url, **with_token("barley"))
    assert "ASKEW_TOKEN" in stranger.stderr.readline()
    for _ in range(2):
        start(*ROBOT, "--connect", url, **with_token("sesame"))
    assert run.wait(30) == 0
    stranger.terminate()
    assert stranger.wait(30) == 0


@pytest.mark.parametrize(
    ("body", "reason"), [("return 1 / 0", "ZeroDivisionError"), ("return 'A', [float('nan'), 0]", "ValueError")]
)
def test_a_rule_that_fails_ends_the_run_with_the_reason(start, tmp_path, body, reason):
    url = local_url()
    (tmp_path / "mine.py").write_text(f"def decide(x, y, phi):\n    {body}\n")
    for _ in range(2):
        start(*ROBOT, "--connect", url, "--decide", tmp_path / "mine.py")
    assert reason in askew("run", "--algorithm", "external", "--listen", url, expect=4).stderr


@pytest.mark.parametrize("flags", [["--connect", "127.0.0.1:7400"], ["--decide", "absent.py"]])
def test_a_bad_flag_is_named(start, flags):
    robot = start(*ROBOT, *flags)
    assert robot.wait(30) == 2
    assert flags[1] in robot.stderr.read()


class Scheduler:
    """The scheduler's end of the wire, played by the test."""

    def __init__(self, listener):
        self.listener, self.links = listener, []

    def accept(self):
        """Takes the next connection that brings a request. nng may make and drop one while its socket is replaced."""
        while True:
            link = self.listener.accept()[0]
            self.links.append(link)
            with contextlib.suppress(ConnectionError):
                link.sendall(b"\0SP\0\0\x31\0\0")
                if link.recv(8, socket.MSG_WAITALL) == b"\0SP\0\0\x30\0\0" and link.recv(1, socket.MSG_PEEK):
                    return

    def read(self, size):
        self.links[-1].settimeout(30)
        data = b""
        while len(data) < size:
            data += self.links[-1].recv(size - len(data)) or pytest.fail("the robot hung up")
        return data

    def request(self):
        message = self.read(*struct.unpack(">Q", self.read(8)))
        return message[:4], json.loads(message[4:])

    def reply(self, request_id, message, cut=None):
        body = request_id + (message if isinstance(message, bytes) else json.dumps(message).encode())
        self.links[-1].sendall((struct.pack(">Q", len(body)) + body)[:cut])


@pytest.fixture
def scheduler(start):
    with socket.create_server(("127.0.0.1", 0)) as listener:
        listener.settimeout(30)
        start(*ROBOT, "--connect", f"tcp://127.0.0.1:{listener.getsockname()[1]}", "--name", "tried")
        scheduler = Scheduler(listener)
        scheduler.accept()
        yield scheduler
        for link in scheduler.links:
            link.close()


def test_the_robot_skips_a_stale_reply(scheduler):
    first, _ = scheduler.request()
    scheduler.reply(first, {"type": "wait"})
    second, _ = scheduler.request()
    scheduler.reply(first, {**ACTIVATION, "id": "stale"})
    scheduler.reply(second, {**ACTIVATION, "id": "fresh"})
    _, move = scheduler.request()
    assert (move["type"], move["id"], move["target"]) == ("move", "fresh", [-3, 0])


def test_the_robot_asks_again_after_a_reply_that_it_cannot_read(scheduler):
    for body in [b'{"type": "acti', b"", b"\xff\xfe\xfd", b"[1]", b'{"type": "novel"}']:
        request_id, request = scheduler.request()
        assert request["type"] == "ready"
        scheduler.reply(request_id, body)
    assert scheduler.request()[1]["type"] == "ready"


@pytest.mark.parametrize("ending", ["hangs up", "falls silent"])
def test_the_robot_redials_under_its_name_when_the_scheduler_stops_in_mid_reply(scheduler, ending):
    request_id, _ = scheduler.request()
    scheduler.reply(request_id, {**ACTIVATION, "id": "cut"}, cut=20)
    if ending == "hangs up":
        scheduler.links[-1].close()
    scheduler.accept()
    _, request = scheduler.request()
    assert (request["type"], request["robot"]) == ("ready", "tried")

"""Peers that break the robot protocol, and the traps that nng has for its listeners and dialers."""

import os
import resource
import signal
import socket
import stat
import struct
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, suppress

import pytest
from daemon_client import MANUAL, QUICK, SCHEMES, Daemon
from harness import askew, process_state, read_if_there, wait_for
from wire import HELLO, Wire, connect, ready

MESSAGE_LIMIT = 1 << 20


@pytest.fixture(params=SCHEMES)
def daemon(request):
    """With a run in progress, which whatever the test does must not disturb."""
    with Daemon(scheme=request.param, robots=1) as started:
        started.attach("bystander")
        run = started.submit(MANUAL)
        yield started
        assert started.step(run, look=0)["answer"] and started.step(run, look=1)["answer"]
        started.attach("newcomer")


def test_bad_messages_get_errors(daemon):
    causes = [
        (b"", "empty"),
        (b"\xff{", "line 1"),
        (b"[]", "object"),
        (b"[" * 5000, "nest"),
        ({"type": "dance", "robot": "x"}, "dance"),
        ({"type": "ready"}, "robot"),
        (ready("x" * 200), "127 bytes"),
        (ready("x", protocol=2), "protocol 1"),
        (b" " * (MESSAGE_LIMIT + 1), str(MESSAGE_LIMIT)),
    ]
    with Wire(daemon.url) as wire:
        for body, cause in causes:
            reply = wire.ask(body)
            assert reply["type"] == "error" and cause in reply["message"], reply
        assert wire.ask({"type": "move", "robot": "x", "id": "stale", "target": [0, 0]}) == {"type": "wait"}
        assert wire.ask(ready("x", colour="unknown fields are ignored")) == {"type": "wait"}


def test_a_huge_message_is_not_waited_for(daemon):
    with Wire(daemon.url, timeout=10) as wire, pytest.raises(ConnectionError):
        wire.socket.sendall(wire.prefix(64 * MESSAGE_LIMIT))
        wire.receive()


def test_peers_that_leave_in_the_handshake_do_not_stop_the_listener(daemon):
    daemon.process.send_signal(signal.SIGSTOP)  # so that each is gone before its greeting is sent
    wait_for(lambda: process_state(daemon.process.pid) == "T")
    try:
        for manner in range(12):
            with connect(daemon.url) as peer:
                if manner & 1:
                    peer.shutdown(socket.SHUT_WR)
                if manner & 2:
                    peer.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
    finally:
        daemon.process.send_signal(signal.SIGCONT)
    with Wire(daemon.url, timeout=10) as wire:
        assert wire.ask(b"{")["type"] == "error"


def test_peers_that_pipeline_requests_and_leave_are_cleaned_up(daemon):
    def pester(worker):
        for turn in range(150):
            wire = Wire(daemon.url)
            with suppress(ConnectionError):
                wire.send(*[ready(f"pest-{worker}") if turn % 10 == 0 else b"{"] * (3, 50, 200)[turn % 3])
            wire.close(reset=turn % 2)

    before = daemon.descriptors
    with ThreadPoolExecutor() as pool:
        list(pool.map(pester, range(4)))
    wait_for(lambda: daemon.descriptors <= before and len(daemon.robots()) == 2)


def test_a_peer_that_never_reads_blocks_nobody(daemon):
    with Wire(daemon.url) as deaf, Wire(daemon.url) as other:
        deaf.send(*[b"{"] * 5000)
        assert other.ask(b"{")["type"] == "error"


def test_a_peer_that_leaves_a_request_unread_does_not_make_the_loop_spin(daemon):
    def cpu_ticks():
        fields = read_if_there(f"/proc/{daemon.process.pid}/stat").split()
        return int(fields[13]) + int(fields[14])

    for turn in range(10):
        with Wire(daemon.url) as wire:
            wire.send(ready(f"gone-{turn}"), b"{", b"{")
    before = cpu_ticks()
    time.sleep(0.5)
    assert cpu_ticks() - before < os.sysconf("SC_CLK_TCK") // 8


def test_a_burst_of_requests_gets_every_reply(daemon):
    with ExitStack() as stack:
        wires = [stack.enter_context(Wire(daemon.url, timeout=10)) for _ in range(64)]
        for _ in range(5):
            for wire in wires:
                wire.send(b"{")
            assert {wire.receive()["type"] for wire in wires} == {"error"}


@pytest.mark.parametrize("token", [None, "secret"])
def test_a_page_from_another_site_cannot_reach_a_websocket(token):
    with Daemon(scheme="ws", robots=0, token=token) as daemon:
        for header in ("Origin: https://other.example", "origin:null", "Origin: http://localhost.other.example"):
            with pytest.raises(ConnectionError), Wire(daemon.url, f"{header}\r\n") as wire:
                wire.ask(ready("page", token=token))
        assert daemon.robots() == {}
        for origin in ("http://localhost:8000", daemon.url.replace("ws:", "http:")):
            with Wire(daemon.url, f"Origin: {origin}\r\n") as wire:
                assert wire.ask(b"{")["type"] == "error"


def test_dns_rebinding_cannot_reach_a_websocket():
    with (
        Daemon(scheme="ws", robots=0) as daemon,
        pytest.raises(ConnectionError),
        Wire(daemon.url, "Origin: http://other.example\r\n", host="other.example") as wire,
    ):
        wire.ask(ready("page"))


def test_robots_and_connections_are_bounded():
    hard = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
    if hard < 5000:
        pytest.skip("needs 5,000 descriptors")
    resource.setrlimit(resource.RLIMIT_NOFILE, (min(hard, 1 << 16), hard))
    with Daemon(robots=0) as daemon, ExitStack() as stack:
        wires = [stack.enter_context(Wire(daemon.url)) for _ in range(4608)]
        assert wires[-1].ask(b"{")["type"] == "error"
        with pytest.raises(ConnectionError), Wire(daemon.url) as extra:
            extra.ask(b"{")
        wires[0].send(*[ready(f"robot-{number}") for number in range(4096)])
        wait_for(lambda: daemon.metric("robots") == 4096)
        assert "4096 robots" in wires[1].ask(ready("one too many"))["message"]


def test_an_ipc_socket_is_private_and_replaces_no_file(tmp_path):
    with Daemon(scheme="ipc", robots=0) as daemon:
        assert stat.S_IMODE((daemon.folder / "robots").stat().st_mode) == 0o600
        (daemon.folder / "notes").write_text("mine")
        assert "no socket" in askew("run", "--listen", f"ipc://{daemon.folder}/notes", expect=4).stderr
        assert (daemon.folder / "notes").read_text() == "mine"
    assert "107" in askew("run", "--listen", f"ipc://{tmp_path}/{'x' * 108}", expect=4).stderr


@pytest.mark.parametrize("scheme", ["tcp", "ipc"])
def test_a_robot_redials_after_a_scheduler_that_leaves_in_the_handshake_or_falls_silent(scheme):
    daemon = Daemon(scheme=scheme, robots=0)
    place = daemon.url.partition("://")[2]
    with socket.socket(socket.AF_UNIX if scheme == "ipc" else socket.AF_INET) as impostor:
        impostor.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        impostor.bind(place if scheme == "ipc" else ("127.0.0.1", int(place.partition(":")[2])))
        impostor.listen()
        impostor.settimeout(20)
        daemon.launch("patient")
        try:
            for _ in range(20):
                impostor.accept()[0].close()
            with impostor.accept()[0] as silent:
                silent.sendall(HELLO.replace(b"\x30", b"\x31"))
                impostor.accept()[0].close()
        except OSError:
            daemon.close()
            raise
    with daemon:
        daemon.launch("second")
        assert daemon.play(QUICK)["status"] == "done"

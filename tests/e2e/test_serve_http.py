"""Who may use the API, and what bad requests get."""

import json
import socket
from contextlib import ExitStack

import pytest
from daemon_client import MANUAL, OPENAPI, QUICK, Daemon, environment
from harness import askew, wait_for
from wire import Wire, ready

BODY_LIMIT = 16 << 20


@pytest.fixture(scope="module")
def daemon():
    with Daemon() as started:
        yield started
        assert started.play(QUICK)["status"] == "done"


def exchange(daemon, request):
    with socket.create_connection(("127.0.0.1", daemon.port), 30) as connection:
        connection.sendall(request)
        return connection.recv(4096)


@pytest.mark.parametrize("flags", [["--http", "0.0.0.0:0"], ["--http", ":0"], ["--listen", "tcp://*:0"]])
def test_listening_beyond_loopback_needs_a_token_or_the_insecure_flag(flags, tmp_path):
    assert "ASKEW_TOKEN" in askew("serve", *flags, env=environment(None), cwd=tmp_path, expect=2).stderr
    for permitted in (Daemon(*flags, robots=0, token="secret"), Daemon(*flags, "--insecure", robots=0)):
        with permitted:
            permitted.get("/api/robots")


def test_the_token_guards_every_route_but_the_public_ones():
    with Daemon(token="se cret&") as daemon:
        assert daemon.play(QUICK)["status"] == "done"
        for path, operations in OPENAPI["paths"].items():
            for method in operations.keys() - {"parameters"}:
                is_public = operations[method].get("security") == []
                for offer in (None, "Bearer ", "Bearer se cret", "Bearer se cret&se cret&", "se cret&"):
                    route = path.replace("{id}", "000001")
                    reply = daemon.call(method.upper(), route, headers={"Authorization": offer}, expect=None)
                    assert (reply.status != 401) == is_public, (method, path, offer)
        anonymous = {"Authorization": None}
        daemon.get("/api/runs/000001/events?token=se%20cret%26", headers=anonymous)
        daemon.call("POST", "/api/runs?token=se%20cret%26", QUICK, headers=anonymous, expect=401)
        daemon.get("/api/robots", headers={"Host": "lab.example.org"})


def test_a_token_in_a_query_may_have_a_plus_sign_and_a_wrong_one_gets_a_hint():
    anonymous = {"Authorization": None}
    with Daemon(token="a+b/c==", robots=0) as daemon:
        for spelling in ("a+b/c==", "a%2Bb%2Fc%3D%3D"):
            daemon.get(f"/api/runs?token={spelling}", headers=anonymous)
        assert "%26" in daemon.get("/api/runs?token=a+b", headers=anonymous, expect=401).error
        assert "GET" in daemon.call("POST", "/api/runs?token=a+b/c==", QUICK, headers=anonymous, expect=401).error


def test_the_token_guards_the_robot_socket():
    with Daemon(token="secret", robots=0) as daemon, Wire(daemon.url) as wire:
        for offer in ({}, {"token": "secre"}, {"token": 1}):
            assert "token" in wire.ask(ready("stranger", **offer))["message"]
        daemon.attach("friend")
        assert list(daemon.robots()) == ["friend"]


@pytest.mark.parametrize(
    "headers",
    [
        {"Origin": "https://other.example"},
        {"Origin": "null"},
        {"Origin": "http://127.0.0.1:1"},
        {"Sec-Fetch-Site": "cross-site"},
        {"Host": "other.example", "Origin": "http://other.example"},
        {"Host": "127.0.0.1.other.example"},
        {"Host": "scheduler:7401"},
    ],
)
def test_a_page_from_another_site_is_refused(daemon, headers):
    before = daemon.get("/api/runs").json
    daemon.call("POST", "/api/runs", QUICK, headers={"Content-Type": "text/plain", **headers}, expect=403)
    assert "Access-Control-Allow-Origin" not in daemon.get("/api/runs", headers=headers, expect=403).headers
    assert daemon.get("/api/runs").json == before


def test_the_daemons_own_page_links_and_neighbouring_containers_are_allowed():
    with Daemon("--http", "0.0.0.0:0", "--insecure", "--allow-host", "lab.example.org", robots=0) as daemon:
        for host in ("localhost:8080", "127.0.0.1:7401", "[::1]:7401", "scheduler:7401", "LAB.example.org"):
            daemon.call("POST", "/api/runs", QUICK, headers={"Host": host, "Origin": f"http://{host}"}, expect=201)
        daemon.get("/api/runs", headers={"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "document"})
        daemon.get("/api/runs", headers={"Host": "other.example:7401"}, expect=403)


def test_no_request_starts_a_command(daemon, tmp_path):
    command = f"touch {tmp_path}/ran"
    for scenario in ({"exec": command}, {"algorithm": command}, {"robots": [{"exec": command}, {}]}):
        daemon.call("POST", "/api/runs", scenario, expect=400)
    run = daemon.submit({"robots": [{"controller": "touch ran"}, {}]})
    assert daemon.get(run).json["waiting_for"] == 1
    daemon.call("DELETE", run)
    assert not list(tmp_path.iterdir())


UNTIDY = '// mine\r\n{"Algorithm": "AD", "compass": {"kind": "dynamic", "phi": "25°",}, "seed": "7",}\r\n'


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "latin-1"])
@pytest.mark.parametrize("kind", [None, "application/x-www-form-urlencoded", "application/json; charset=ascii"])
def test_a_body_is_read_like_a_file(daemon, encoding, kind):
    run = daemon.call("POST", "/api/runs", UNTIDY.encode(encoding), {"Content-Type": kind}, 201).headers["Location"]
    assert daemon.result(run)["summary"] == daemon.play(QUICK)["summary"]


def test_a_chunked_body_arrives_whole(daemon):
    pieces = (bytes([byte]) for byte in json.dumps(QUICK).encode())
    assert daemon.play(pieces)["summary"] == daemon.play(QUICK)["summary"]


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("", "empty"),
        ("{\n\n[", "line 3"),
        ("[]", "object"),
        ('{"seed": 1, "seed": 2}', "seed"),
        ('{"timming": "async"}', "timing"),
        ('{"robots": 1e9}', "robots"),
        ("[" * 100000, "nest"),
        (b'{"\xff\\n<": 1}', "unknown"),
        ('// joined by curl -d{"seed": 1}', "--data-binary"),
    ],
    ids=range(9),
)
def test_a_bad_body_is_explained(daemon, body, cause):
    assert cause in daemon.call("POST", "/api/runs", body, expect=400).error


def test_an_oversized_body_is_refused_however_it_comes(daemon):
    announced = b"POST /api/runs HTTP/1.1\r\nHost: localhost\r\nContent-Length: 99999999999\r\n\r\n"
    assert exchange(daemon, announced).startswith(b"HTTP/1.1 413")
    for body in (b" " * (BODY_LIMIT + 1), iter([b" " * BODY_LIMIT, b"{}"])):
        assert str(BODY_LIMIT) in daemon.call("POST", "/api/runs", body, expect=413).error
    daemon.call("POST", "/api/runs/1/steps", b" " * 70000, expect=413)
    assert daemon.play(b"{}".rjust(BODY_LIMIT))["status"] == "done"


def test_bodies_in_flight_are_bounded_together(daemon):
    head = f"POST /api/runs HTTP/1.1\r\nHost: localhost\r\nContent-Length: {BODY_LIMIT}\r\n\r\n".encode()
    padded = b"{".rjust(1 << 20)
    with ExitStack() as stack:
        for _ in range(4):
            unfinished = stack.enter_context(socket.create_connection(("127.0.0.1", daemon.port), 30))
            unfinished.sendall(head + b" " * (BODY_LIMIT - 1))
        wait_for(lambda: daemon.call("POST", "/api/runs", padded, expect=None).status == 503)
        assert daemon.play(QUICK)["status"] == "done"
    wait_for(lambda: daemon.call("POST", "/api/runs", padded, expect=None).status == 400)


def test_unknown_routes_methods_and_garbage_get_errors(daemon):
    assert "/api/nothing" in daemon.get("/api/nothing", expect=404).error
    assert daemon.call("PUT", "/api/runs", QUICK, expect=405).headers["Allow"] == "POST, GET, HEAD"
    assert daemon.call("HEAD", "/healthz").body == b""
    daemon.get("/api/robots/")
    assert exchange(daemon, b"GET /healthz HTTP/1.1\r\nX: " + b"x" * 40000).startswith(b"HTTP/1.1 431")
    assert exchange(daemon, b"\x16\x03 \xff nonsense\r\n\r\n")[:10] in (b"", b"HTTP/1.1 4", b"HTTP/1.1 5")


def test_clients_that_leave_at_any_point_leave_nothing_behind():
    with Daemon() as daemon:
        run = daemon.submit(MANUAL)
        before = daemon.descriptors
        get = f"GET {run}/%s HTTP/1.1\r\nHost: localhost\r\n\r\n"
        post = "POST /api/%s HTTP/1.1\r\nHost: localhost\r\nContent-Length: 50\r\n\r\n{"
        for request in ("", "GET /hea", get % "trace" * 20, get % "events" * 3, post % "runs", post % "nothing") * 20:
            with socket.create_connection(("127.0.0.1", daemon.port), 30) as connection:
                connection.sendall(request.encode())
        wait_for(lambda: daemon.metric("http_connections") == 1 and daemon.descriptors <= before, timeout=20)
        assert daemon.step(run, look=0)["answer"]


def test_streams_and_connections_are_bounded():
    with Daemon() as daemon, ExitStack() as stack:
        run = daemon.submit(MANUAL)
        streams = [stack.enter_context(daemon.open("GET", f"{run}/events")) for _ in range(256)]
        assert {stream.status for stream in streams} == {200}
        assert "256 streams" in daemon.get(f"{run}/events", expect=503).error
        wait_for(lambda: daemon.metric("http_connections") == 257)
        for _ in range(257):
            stack.enter_context(socket.create_connection(("127.0.0.1", daemon.port), 30))
        assert "512 connections" in daemon.get("/healthz", expect=503).error
        stack.close()
        wait_for(lambda: daemon.get("/healthz", expect=None).status == 200)
        wait_for(lambda: daemon.metric("event_streams") == 0)

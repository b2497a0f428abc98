"""The daemon behind nginx with nothing but a proxy_pass, and what proxies make of its HTTP."""

import json
import os
import shutil
import socket
from itertools import islice

import pytest
from daemon_client import MANUAL, QUICK, Daemon, read_events
from harness import free_port, wait_for

NGINX = shutil.which("nginx", path=f"{os.environ['PATH']}:/usr/sbin")
CONFIGURATION = """daemon off; master_process off; pid pid; error_log stderr; events {}
http {
    access_log off;
    client_body_temp_path t; proxy_temp_path t; fastcgi_temp_path t; uwsgi_temp_path t; scgi_temp_path t;
    server { listen 127.0.0.1:%d; location / { proxy_pass http://127.0.0.1:%d; } }
}"""


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@pytest.fixture
def put_nginx_before(start, tmp_path):
    if not NGINX:
        pytest.skip("needs nginx")

    def put(daemon):
        port = free_port()
        (tmp_path / "nginx.conf").write_text(CONFIGURATION % (port, daemon.port))
        start(NGINX, "-e", "stderr", "-p", tmp_path, "-c", "nginx.conf")
        wait_for(lambda: is_listening(port))
        daemon.port = port

    return put


def test_runs_and_live_streams_pass_through_nginx(put_nginx_before):
    with Daemon() as daemon:
        put_nginx_before(daemon)
        assert b"<html" in daemon.get("/", headers={"Host": "lab.example.org"}).body
        assert daemon.play(QUICK)["status"] == "done"
        run = daemon.submit(MANUAL)
        with daemon.open("GET", f"{run}/events") as stream:
            events = read_events(stream)
            assert json.loads(next(events)[1])["event"] == "start"
            daemon.step(run, look=0)
            assert [json.loads(data)["event"] for _, data in islice(events, 1)] == ["look"]
            daemon.call("DELETE", run)
            assert list(events) == []
        wait_for(lambda: daemon.metric("event_streams") == 0)


def test_the_page_posts_through_nginx_with_sec_fetch_site_or_allow_host(put_nginx_before):
    page = {"Host": "lab.example.org", "Origin": "http://lab.example.org"}
    with Daemon(robots=0) as daemon:
        put_nginx_before(daemon)
        daemon.call("POST", "/api/runs", QUICK, {**page, "Sec-Fetch-Site": "same-origin"}, expect=201)
        assert "--allow-host lab.example.org" in daemon.call("POST", "/api/runs", QUICK, page, expect=403).error


def test_allow_host_accepts_only_the_given_name(put_nginx_before):
    with Daemon("--allow-host", "lab.example.org", robots=0) as daemon:
        put_nginx_before(daemon)
        daemon.call("POST", "/api/runs", QUICK, {"Origin": "http://lab.example.org:8080"}, expect=201)
        daemon.call("POST", "/api/runs", QUICK, {"Origin": "http://other.example"}, expect=403)
        neighbour = {"Origin": "https://lab.example.org:8888", "Sec-Fetch-Site": "same-site"}
        daemon.call("POST", "/api/runs", QUICK, neighbour, expect=403)


def exchange(daemon, requests):
    with socket.create_connection(("127.0.0.1", daemon.port), 30) as connection:
        connection.sendall(requests.encode())
        return connection.makefile("rb").read()


def test_head_on_a_stream_states_no_length_and_sends_no_body():
    with Daemon() as daemon:
        run = daemon.submit(MANUAL)
        head = f"HEAD {run}/events HTTP/1.1\r\nHost: localhost\r\n\r\n"
        replies = exchange(daemon, head + "GET /healthz HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n")
        first, _, rest = replies.partition(b"\r\n\r\n")
        assert b"text/event-stream" in first and b"Content-Length" not in first
        assert rest.startswith(b"HTTP/1.1 200") or (b"Connection: close" in first and not rest)


@pytest.mark.parametrize("place", ["\r\nCookie: a=%s", "\r\nX-Long: %s", "?q=%s"])
def test_headers_are_taken_up_to_their_limit_and_refused_beyond(place):
    with Daemon(robots=0) as daemon:
        for size in (16500, 32300, 32700, 32800, 36000, 39000):
            query, header = (place % ("x" * size), "") if place[0] == "?" else ("", place % ("x" * size))
            reply = exchange(daemon, f"GET /healthz{query} HTTP/1.0{header}\r\n\r\n")
            assert reply[9:12] == (b"200" if size < 32768 else b"431"), size
            assert size < 32768 or "32768" in json.loads(reply.partition(b"\r\n\r\n")[2])["error"]

"""The daemon: what it holds at once, what idling costs, whether it stays flat, and how soon a robot joins."""

import json
import statistics
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from pathlib import Path

from measure import cost_of, heading, report

# isort: split
from daemon_client import ENDLESS, PYTHON_AD, QUICK, SCHEMES, Daemon, read_events
from harness import ASKEW, wait_for

RUNS = 10000


def cpu_seconds(daemon):
    threads = Path(f"/proc/{daemon.process.pid}/task").glob("*/schedstat")
    return sum(int(path.read_text().split()[0]) for path in threads) / 1e9


def resident_kb(daemon):
    return int(Path(f"/proc/{daemon.process.pid}/status").read_text().partition("VmRSS:")[2].split()[0])


def report_idling(what, daemon, has_aim=True, seconds=4):
    before = cpu_seconds(daemon)
    time.sleep(seconds)
    share = (cpu_seconds(daemon) - before) / seconds
    report(what, f"{share:.2%} of a core", "under 1%" if has_aim else None, share < 0.01)


def ask(connection, method, path, body=None):
    """Without the checks of Daemon.call, which would take longer than the request."""
    connection.request(method, path, body and json.dumps(body))
    response = connection.getresponse()
    assert response.status < 300, response.read()
    return response.read()


def idling():
    with Daemon() as daemon:
        report_idling("idle, with its two robots", daemon)
    with Daemon(robots=0) as daemon, ExitStack() as stack:
        run = daemon.submit(QUICK)
        for _ in range(50):
            stack.enter_context(daemon.open("GET", f"{run}/events"))
        report_idling("a run waiting for robots, with 50 streams", daemon)


def crowd():
    with Daemon(robots=0) as daemon:
        for number in range(256):
            daemon.launch(f"robot-{number}")
        wait_for(lambda: daemon.metric("robots") == 256, timeout=120)
        report_idling("idle, with 256 attached robots", daemon, has_aim=False)
        blocker = daemon.submit({"algorithm": "cog", "robots": 256, "adversary": "manual"})
        run = daemon.submit({"algorithm": "cog", "robots": 256, "max_cycles": 512})
        streams = [daemon.open("GET", f"{run}/events") for _ in range(50)]
        with ThreadPoolExecutor(50) as pool:
            counts = [pool.submit(lambda stream: sum(1 for _ in read_events(stream)), stream) for stream in streams]
            daemon.call("DELETE", blocker)
        record = daemon.result(run)
        lines = daemon.trace(run).count("\n")
        whole = sum(count.result() == lines for count in counts)
        robots = len(record["robots"]) if record["status"] == "done" else 0
        report(
            "robots in one run, and streams that got all of it", f"{robots}, {whole}", "256, 50", robots + whole == 306
        )
        report("resident memory then", f"{resident_kb(daemon) / 1024:.1f} MB")


def report_health(what, route, scenario, most_ms=None):
    with Daemon() as daemon:
        job = daemon.submit(scenario, route)
        connection, delays = daemon.connect(), []
        for _ in range(500):
            began = time.monotonic()
            ask(connection, "GET", "/healthz")
            delays.append(1000 * (time.monotonic() - began))
            time.sleep(0.004)
        assert daemon.status(job) == "running"
        figures = f"{statistics.median(delays):.2f} ms, {max(delays):.1f} ms"
        aim = most_ms and f"within {most_ms} ms"
        report(f"/healthz during {what}: median, worst", figures, aim, not aim or max(delays) <= most_ms)


def responsiveness():
    report_health("a long run", "/api/runs", ENDLESS)
    report_health("a check", "/api/checks?depth=16", QUICK, 50)


def attached_check():
    with Daemon() as daemon:
        daemon.attach("mine", "--exec", PYTHON_AD)
        direct = cost_of(ASKEW, "check", "--exec", PYTHON_AD, "--phi", 25).seconds
        began = time.monotonic()
        check = daemon.submit({"compass": {"phi": 25}}, "/api/checks?controller=mine")
        wait_for(lambda: daemon.status(check) == "done", timeout=600)
        seconds = time.monotonic() - began
        report("a check of an attached controller", f"{seconds:.1f} s: {seconds / direct:.1f} times --exec")


def many_runs():
    with Daemon() as daemon:
        connection, marks = daemon.connect(), []
        began, cpu_before = time.monotonic(), cpu_seconds(daemon)
        for seed in range(1, RUNS + 1):
            run = json.loads(ask(connection, "POST", "/api/runs", {**QUICK, "seed": seed}))["id"]
            assert b'"gathered"' in ask(connection, "GET", f"/api/runs/{run}/events")
            if seed in (RUNS // 10, RUNS):
                ask(connection, "GET", "/healthz")
                marks.append((resident_kb(daemon), daemon.descriptors))
        seconds, cpu = time.monotonic() - began, cpu_seconds(daemon) - cpu_before
        (early_kb, early_count), (late_kb, late_count) = marks
        report(
            "runs, each posted and streamed", f"{RUNS / seconds:.0f} a second, {1000 * cpu / RUNS:.2f} ms of CPU each"
        )
        report("memory after 1,000 and 10,000", f"{early_kb} kB, {late_kb} kB", "flat", late_kb < 1.05 * early_kb)
        report("descriptors", f"{early_count}, {late_count}", "flat", late_count <= early_count)


def joining_ms(scheme):
    """From the start of the daemon's process."""
    daemon = Daemon(scheme=scheme, robots=0)
    daemon.launch("early")
    time.sleep(1)  # its delay between dials grows to its longest
    began = time.monotonic()
    with daemon:
        wait_for(lambda: b"early" in ask(daemon.connect(), "GET", "/api/robots"))
        return 1000 * (time.monotonic() - began)


heading("askew serve")
idling()
crowd()
responsiveness()
attached_check()
many_runs()
for scheme in SCHEMES:
    worst = max(joining_ms(scheme) for _ in range(5))
    report(f"an early robot joins over {scheme} (worst of 5)", f"{worst:.0f} ms", "within 250 ms", worst <= 250)

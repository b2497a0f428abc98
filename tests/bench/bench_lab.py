"""Sweeps in the daemon, and whether other people's work distorts a timed run."""

import json
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

from measure import cost_of, heading, report

# isort: split
from daemon_client import FLOOD, Daemon
from harness import ASKEW, peak_kb, wait_for

SWEEPS = "/api/sweeps"
DELAYED = {"clock": "simulated", "faults": [{"kind": "delay", "robot": 0}]}
SEEDS = 1000
MB = 1 << 20


def sweep_seconds():
    with Daemon() as daemon:
        began = time.monotonic()
        sweep = daemon.submit({"scenario": DELAYED, "seeds": SEEDS}, SWEEPS)
        while json.loads(daemon.open("GET", sweep).read())["status"] != "done":
            time.sleep(0.02)
        return time.monotonic() - began


def command_seconds(folder):
    """With one job, since the daemon has two robots and so plays one run at a time."""
    (folder / "delayed.json").write_text(json.dumps(DELAYED))
    flags = ["--seeds", SEEDS, "--engine", "processes", "--jobs", 1, "--out", folder / "rows.csv", "--overwrite"]
    return cost_of(ASKEW, "sweep", folder / "delayed.json", *flags).seconds


def write_bodies(folder):
    steps = '{"look":0},{"stop":0},' * (16 * MB // 22 - 10)
    script = '{"max_cycles":50,"adversary":{"steps":[' + steps + '{"look":0}]}}'
    posts = {
        "script": ("/api/runs", script, "201"),
        "mistake": ("/api/runs", script.replace('{"look":0}]', '{"look":}]'), "400"),
        "list": ("/api/runs", '{"robots":[' + "0," * (8 * MB - 20) + "0]}", "400"),
        "check": ("/api/checks?time-limit=0.1", script, "201"),
        "preview": ("/api/viewer/preview", script, "200"),
    }
    for name, (route, body, status) in posts.items():
        (folder / name).write_text(body)
        yield route, folder / name, status


def worst_health_ms(daemon, is_done):
    connection, worst = daemon.connect(), 0
    while not is_done():
        began = time.monotonic()
        connection.request("GET", "/healthz")
        connection.getresponse().read()
        worst = max(worst, 1000 * (time.monotonic() - began))
        time.sleep(0.01)
    return worst


def curl(daemon, route, *flags):
    words = ["curl", "-s", "--noproxy", "*", "-o", "/dev/null", "-w", "%{http_code}", *flags]
    return subprocess.Popen([*words, f"http://127.0.0.1:{daemon.port}{route}"], stdout=subprocess.PIPE, text=True)


def crowded_daemon(folder):
    posts = list(write_bodies(folder))
    with Daemon("--max-trace-mb", 100, robots=6) as daemon:
        long_run = daemon.submit(FLOOD)
        wait_for(lambda: daemon.status(long_run) == "failed", timeout=600)
        timed = daemon.submit({"algorithm": "midpoint", "timing": "sequential", "clock": "wall", "max_ms": 40000})
        daemon.submit({"scenario": DELAYED, "seeds": 10**6}, SWEEPS)
        viewer, worst = curl(daemon, f"{long_run}/plot"), 0
        for route, path, status in posts:
            post = curl(daemon, route, "--data-binary", f"@{path}")
            worst = max(worst, worst_health_ms(daemon, lambda post=post: post.poll() is not None))
            assert post.stdout.read() == status
        worst = max(worst, worst_health_ms(daemon, lambda: viewer.poll() is not None))
        assert viewer.stdout.read() == "200" and daemon.status(timed) == "running"
        wait_for(lambda: time.sleep(0.5) or daemon.status(timed) == "done", timeout=60)
        lag_ms, peak_mb = daemon.get(timed).json["summary"]["lag_ms"], peak_kb(daemon.process.pid) / 1024
    report("/healthz at worst", f"{worst:.1f} ms", "within 50 ms", worst <= 50)
    report("lag_ms of a wall-clock run", f"{lag_ms:.1f}", "under 20", lag_ms < 20)
    report("the daemon's peak memory", f"{peak_mb:.0f} MB", "under 100 MB", peak_mb < 100)


with tempfile.TemporaryDirectory() as scratch:
    heading(f"A simulated sweep of {SEEDS:,} runs over robot processes, median of 5 pairs")
    ratio = statistics.median(sweep_seconds() / command_seconds(Path(scratch)) for _ in range(5))
    report("time in the daemon, over that of askew sweep", f"{ratio:.2f}", "at most 1.5", ratio <= 1.5)
    heading("While a sweep runs, a trace of 100 MB is drawn, and five bodies of 16 MB are posted")
    crowded_daemon(Path(scratch))

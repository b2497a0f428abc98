"""A run that keeps halving its gap costs linear time and little memory, and viewing leaves the daemon small."""

import subprocess
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from measure import children_cpu_seconds, heading, peak_kb, report, start

# isort: split
from daemon_client import FLOOD, Daemon
from harness import ASKEW, end, wait_for
from viewer_client import disown, long_script, record_wall_round, view

HALVING = ["--algorithm", "midpoint", "--timing", "sequential", "--engine", "inline"]
SHORT, LONG = 20_000, 200_000
REPEATS = 3


def least_cpu_seconds(action, *arguments):
    costs = []
    for _ in range(REPEATS):
        before = children_cpu_seconds()
        action(*arguments)
        costs.append(children_cpu_seconds() - before)
    return min(costs)


def command(*words):
    done = subprocess.run([str(word) for word in (ASKEW, *words)], capture_output=True)
    assert done.returncode in (0, 3), done.stderr


def look_at(trace):
    """Opens it, and looks at ten moments. Gives its events, and the viewer's peak memory in bytes."""
    site = view(start, trace)
    try:
        events = site.outline()["events"]
        for tenth in range(1, 11):
            site.scene(events * tenth // 10)
        return events, 1024 * peak_kb(site.process.pid)
    finally:
        end(site.process)


def halving(folder):
    heading(f"Halving the gap for {SHORT:,} and for {LONG:,} cycles (CPU time, the least of {REPEATS})")
    actions = {
        "run": lambda trace: command("run", *HALVING, "--max-cycles", trace.name, "--trace", trace),
        "replay": lambda trace: command("replay", trace, "--engine", "inline"),
        "view": look_at,
        "plot": lambda trace: command("plot", trace, "--out", folder / "figure.svg"),
    }
    traces = [folder / str(cycles) for cycles in (SHORT, LONG)]
    for name, action in actions.items():
        short, long = (least_cpu_seconds(action, trace) for trace in traces)
        report(name, f"{short:.2f} s, {long:.2f} s: {long / short:.1f} times", "at most 12", long <= 12 * short)
    (few, small), (many, large) = map(look_at, traces)
    each = (large - small) / (many - few)
    report("view: memory for each further event", f"{each:.0f} bytes", "at most 100", each <= 100)


def view_all_of(daemon, run):
    """Gives its events."""
    wait_for(lambda: not daemon.get(f"{run}/outline").json["loading"], timeout=600)
    events = daemon.get(f"{run}/outline").json["events"]
    for tenth in range(1, 11):
        daemon.get(f"{run}/scene?at={events * tenth // 10}")
    for download in ("plot", "tikz", "html"):
        daemon.get(f"{run}/{download}")
    return events


def record_many(trace, *flags):
    command("run", "--algorithm", "cog", "--engine", "inline", *flags, "--trace", trace)
    disown(trace)  # then the looks that are open at the end stay unanswered


def record_script(trace, key):
    trace.with_name("scenario.json").write_text(long_script(1_500_000, key))  # the most that a scenario holds
    command("run", trace.with_name("scenario.json"), "--engine", "inline", "--trace", trace)


def store_runs(daemon):
    """Most traces are written in the place of the run's own, which spares the robots."""
    recorders = [
        lambda trace: command("run", *HALVING, "--max-cycles", 2 * LONG, "--trace", trace),
        lambda trace: record_many(trace, "--robots", 1000, "--timing", "async", "--max-cycles", 2000),
        lambda trace: record_many(trace, "--robots", 100),
        lambda trace: record_wall_round(trace, 1000),
        lambda trace: record_script(trace, "steps"),
        lambda trace: record_script(trace, "loop"),
    ]
    runs = [daemon.submit({**FLOOD, "max_cycles": 700_000})] + [daemon.submit({}) for _ in recorders]
    wait_for(lambda: daemon.status(runs[-1]) == "done", timeout=600)
    for run, recorder in zip(runs[1:], recorders, strict=True):
        recorder(daemon.data / run[-6:] / "trace.jsonl")
    return runs


def seconds_for_health(daemon):
    time.sleep(0.01)
    began = time.monotonic()
    daemon.open("GET", "/healthz").close()
    return time.monotonic() - began


def viewing_in_the_daemon():
    heading("The daemon while its runs are viewed and exported")
    with Daemon() as daemon, ThreadPoolExecutor() as pool:
        runs = store_runs(daemon)
        events = pool.submit(lambda: sum(view_all_of(daemon, run) for run in runs))
        worst = 0
        while not events.done():
            worst = max(worst, 1000 * seconds_for_health(daemon))
        peak = peak_kb(daemon.process.pid) / 1024
        what = f"peak memory over {len(runs)} runs, {events.result():,} events"
        report(what, f"{peak:.0f} MB", "under 100 MB", peak < 100)
        report("/healthz meanwhile, at worst", f"{worst:.1f} ms", "within 50 ms", worst < 50)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        halving(Path(temporary))
    viewing_in_the_daemon()

"""The process engine against bare nng, and what faults cost."""

import json
import statistics
import tempfile
from pathlib import Path

from measure import cost_of, heading, report

# isort: split
from harness import BUILD
from long_run import run


def speed(folder):
    heading("The process engine (medians of 7 alternating pairs of 15,000 round trips)")
    pairs = []
    for _ in range(7):
        bare = float(cost_of(BUILD / "tests/bench/ping_pong", f"ipc://{folder}/socket", 15000).stdout)
        pairs.append((bare, 15000 / (run(folder, 15000).seconds - run(folder, 0).seconds)))
    bare, engine = (statistics.median(rates) for rates in zip(*pairs, strict=True))
    ratio = statistics.median(engine / bare for bare, engine in pairs)
    report("bare nng round trips a second", f"{bare:,.0f}")
    report("cycles a second", f"{engine:,.0f}")
    report("ratio", f"{ratio:.2f}", "at least 0.7", ratio >= 0.7)
    return 1 / engine


def recovery(folder, cycle_seconds):
    heading("What one fault adds to a run")

    def added_ms(cycles, fault):
        hit = run(folder, cycles, "--fault", fault)
        return 1000 * (hit.seconds - run(folder, cycles).seconds) / sum(json.loads(hit.stdout)["faults"].values())

    kill_ms, drop_ms = added_ms(300, "kill:rate=1"), added_ms(5000, "drop:rate=0.2")
    report("a killed robot is back at work after", f"{kill_ms:.1f} ms", "under 50 ms", kill_ms < 50)
    trips = drop_ms / 1000 / cycle_seconds
    report("a lost message costs", f"{drop_ms:.2f} ms, {trips:.1f} round trips", "a few round trips", trips < 10)


with tempfile.TemporaryDirectory() as name:
    recovery(Path(name), speed(Path(name)))

"""Sweeps under the simulated clock against virtual ones, and sweeps of a scenario with a long script."""

import json
import statistics
import tempfile
from pathlib import Path

from measure import cost_of, heading, report

# isort: split
from harness import ASKEW, EXAMPLES, PYTHON

RUNS = 300_000
ROUNDS = 5
DELAYED = ["--clock", "simulated", "--fault", "delay:robot=0"]


def sweep(*words):
    with tempfile.TemporaryDirectory() as folder:
        return cost_of(ASKEW, "sweep", *words, "--out", Path(folder) / "sweep.csv", "--json")


def speed(*words):
    cost = sweep("--algorithm", "ad", "--phi", 20, "--seeds", RUNS, "--jobs", 1, *words)
    return json.loads(cost.stdout)["cycles"] / cost.cpu_seconds


def one_round():
    virtual, simulated, delayed = speed(), speed("--clock", "simulated"), speed(*DELAYED)
    return virtual, simulated / virtual, delayed / virtual


def report_clocks():
    virtual, plain, delayed = map(statistics.median, zip(*(one_round() for _ in range(ROUNDS)), strict=True))
    heading(f"Timed sweep: {RUNS:,} runs of ad at 20°, medians of {ROUNDS} rounds")
    report("virtual clock, cycles per CPU second", f"{virtual:,.0f}")
    report("simulated clock, share of that", f"{plain:.2f}", "at least 0.5", plain >= 0.5)
    report("the same with a delay on one link", f"{delayed:.2f}", "at least 0.5", delayed >= 0.5)
    seconds = sweep(*DELAYED, "--vary", "delay.ms=0,5,10:40:10", "--seeds", 1000).seconds
    report("1,000 seeds at each of 6 delays", f"{seconds:.2f} s", "under 5 s", seconds < 5)


def report_long_script(path):
    steps = [{step: robot} for robot in [0, 1] * 10_000 for step in ("look", "stop")]
    path.write_text(json.dumps({"adversary": {"steps": steps}, "max_cycles": 4}))
    heading(f"Sweep of a script with {len(steps):,} steps")
    times = statistics.median(
        sweep(path, "--phi", "0:19.9:0.1", "--seeds", 1).cpu_seconds / sweep(path, "--seeds", 200).cpu_seconds
        for _ in range(ROUNDS)
    )
    report("CPU time of 200 settings against 200 seeds", f"{times:.1f} times", "under 2", times < 2)
    # Memory is sampled while the sweep runs, so it must last long enough for a sample to follow its peak.
    built_in = sweep(path, "--seeds", 60000).peak_kb
    controller = sweep(path, "--seeds", 60000, "--exec", f"{PYTHON} {EXAMPLES / 'controllers' / 'ad.py'}").peak_kb
    report(
        "peak memory with a controller and with a built-in algorithm",
        f"{controller:,} and {built_in:,} kB",
        "under twice",
        controller < 2 * built_in,
    )


report_clocks()
with tempfile.TemporaryDirectory() as scripts:
    report_long_script(Path(scripts) / "long.json")

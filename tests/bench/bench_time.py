"""The simulated clock against the wall clock, and the memory of a long simulated run."""

import json
import tempfile
from pathlib import Path

from measure import cost_of, heading, report

# isort: split
from harness import ASKEW

DELAYS = [10, 40]
GROUPS = {
    "2 robots, ad": ["--algorithm", "ad", "--phi", 20, "--seeds", 200],
    "50 robots, cog": ["--algorithm", "cog", "--robots", 50, "--converge", 0.01, "--delta", 1, "--seeds", 7],
}
# The Byzantine robot keeps the others moving, and the goal out of reach.
CROWD = ["--algorithm", "cog", "--robots", 100, "--converge", 1e-30, "--fault", "byzantine:robot=0"]


def medians(clock, words):
    vary = ["--fault", "delay", "--vary", "delay.ms=" + ",".join(map(str, DELAYS))]
    with tempfile.TemporaryDirectory() as folder:
        cost = cost_of(ASKEW, "sweep", "--clock", clock, *words, *vary, "--out", Path(folder) / "runs.csv", "--json")
    return [setting["median_goal_ms"] for setting in json.loads(cost.stdout)["settings"]]


heading("The median goal_ms under the simulated clock and under the wall clock, over the same seeds")
for group, words in GROUPS.items():
    for delay, simulated, wall in zip(DELAYS, medians("simulated", words), medians("wall", words), strict=True):
        figure = f"{simulated:.0f} and {wall:.0f} ms, a ratio of {simulated / wall:.2f}"
        report(f"{group}, delay {delay} ms", figure, "0.75 to 1.25", abs(simulated / wall - 1) <= 0.25)

heading("100 robots that never rest, under the simulated clock with delay and loss")
links = ["--fault", "delay:ms=50,jitter_ms=50", "--fault", "drop:rate=0.05", "--resend-ms", 300]
clock = ["--clock", "simulated", "--period-ms", 2000, "--engine", "inline"]
flags = [*CROWD, *links, *clock, "--max-cycles", 10**9, "--json"]
short, long = (cost_of(ASKEW, "run", *flags, "--max-ms", minutes * 60000, expect=[3]) for minutes in (6, 60))
report("cycles in an hour; CPU seconds", f"{json.loads(long.stdout)['cycles']:,}; {long.cpu_seconds:.1f}")
is_flat = long.peak_kb < 1.1 * short.peak_kb
report("peak memory after 6 and 60 minutes", f"{short.peak_kb:,} and {long.peak_kb:,} kB", "flat", is_flat)

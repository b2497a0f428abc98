"""Plays random mixes of process and link faults until the given number have fired, and checks every execution."""

import json
import random
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

from measure import heading, report

# isort: split
from harness import askew, execution_lines, summary
from transport_faults import random_faults

fired, runs, began = Counter(), 0, time.monotonic()
with tempfile.TemporaryDirectory() as name:
    calm, hit = Path(name) / "calm", Path(name) / "hit"
    while fired.total() < int(sys.argv[1]):
        runs += 1
        scenario = {"adversary": ["lazy", "random"][runs % 2], "delta": 0.01, "seed": runs, "max_cycles": 400}
        scenario |= {"algorithm": "midpoint", "timing": "sequential"} if runs % 2 else {"algorithm": "ad"}
        askew("run", "-", "--engine", "inline", "--trace", calm, stdin=json.dumps(scenario))
        fired.update(summary("run", "-", "--trace", hit, stdin=random_faults(random.Random(runs), scenario))["faults"])
        assert execution_lines(hit) == execution_lines(calm), f"seed {runs} changed its execution"
heading(f"Soak: {runs} runs in {time.monotonic() - began:.0f} s, each with the execution that it has without faults")
for kind, count in [*sorted(fired.items()), ("in all", fired.total())]:
    report(kind, f"{count:,}")

"""Compares askew check with long runs of generated algorithms, and with the published counts of rules with lights."""

import sys
import tempfile
from collections import Counter
from pathlib import Path

from measure import heading, report

import generated_algorithms  # isort: skip
from harness import summary  # isort: skip

CASES = int(sys.argv[1]) if len(sys.argv) > 1 else 150
PUBLISHED = {(2, True): [66, 74, 12, 6, 0], (3, False): [2, 2, 1, 0, 0], (4, False): [24, 12, 4, 0, 0]}

heading("askew check against long runs")
with tempfile.TemporaryDirectory() as folder:
    for make in (generated_algorithms.controller, generated_algorithms.rules):
        verdicts = Counter(
            generated_algorithms.honest_verdict(generated_algorithms.case(seed, make), Path(folder))
            for seed in range(CASES)
        )
        report(f"{CASES} of {make.__name__}", dict(verdicts))

heading("askew check against the published counts")
for space, counts in PUBLISHED.items():
    for timing, count in zip(generated_algorithms.TIMINGS, counts, strict=True):
        verdicts = Counter(
            summary("check", "--rules", table, "--timing", timing)["verdict"]
            for table in generated_algorithms.tables(*space)
        )
        report(f"{space[0]} colours, {timing}", dict(verdicts))
        assert (verdicts["survived"], verdicts["undecided"]) == (count, 0)

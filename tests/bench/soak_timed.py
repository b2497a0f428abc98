"""The long form of tests/e2e/test_timed_properties.py. Its argument is the number of scenarios."""

import json
import random
import sys
import tempfile
from pathlib import Path

from measure import heading, report

# isort: split
from test_timed_properties import INLINE, assert_same_verdict_without_time, play_and_audit, without_model_faults
from timed_scenarios import random_timed_scenario

count, failures = int(sys.argv[1]), 0
with tempfile.TemporaryDirectory() as folder:
    for seed in range(count):
        draw = random.Random(10**6 + seed)
        scenario = random_timed_scenario(draw) if seed % 2 else without_model_faults(draw)
        try:
            play_and_audit(scenario, Path(folder) / "trace", *INLINE)
            if seed % 2 == 0:
                assert_same_verdict_without_time(scenario, Path(folder) / "trace")
        except AssertionError as failure:
            failures += 1
            print(json.dumps(scenario), repr(failure)[:300], sep="\n")
heading("Timed runs with random faults")
report("scenarios that were illegal, did not replay or had another verdict", f"{failures} of {count:,}")
sys.exit(failures > 0)

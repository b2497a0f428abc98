"""Proves random tables of lights, and tests each proof by search and some by a solver: soak_lights.py [COUNT]"""

import random
import sys
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from os import cpu_count
from pathlib import Path

from measure import heading, report

from light_tables import random_setting, solver_answers, verdict  # isort: skip

COUNT = int(sys.argv[1]) if len(sys.argv) > 1 else 3000
SOLVED_ONE_IN = 10


def try_table(seed):
    setting = random_setting(random.Random(seed))
    with tempfile.TemporaryDirectory() as folder:
        proof = Path(folder) / "proof.json"
        found = verdict("prove", *setting, "--out", proof)
        if found == "proved":
            assert verdict("check", *setting) != "refuted", setting
            assert seed % SOLVED_ONE_IN or solver_answers(proof) == {"unsat"}, setting
    return found


heading("Tables of lights")
with ThreadPoolExecutor(cpu_count()) as pool:
    verdicts = Counter(pool.map(try_table, range(COUNT)))
report(f"{COUNT} tables, none both proved and refuted", dict(verdicts))
assert verdicts["proved"] and verdicts["refuted"]

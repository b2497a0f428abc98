"""How long a proof for a table of lights takes, with the start of the process and the check of the certificate."""

import json
import subprocess

from measure import children_cpu_seconds, heading, report

from harness import ASKEW, EXAMPLES  # isort: skip

REPEATS = 20


heading("askew prove, tables of lights")
for name in ["three-colours", "two-colours"]:
    command = [ASKEW, "prove", EXAMPLES / "rules" / f"{name}.rules", "--json"]
    before = children_cpu_seconds()
    for _ in range(REPEATS):
        result = json.loads(subprocess.run(command, check=True, capture_output=True).stdout)
    ms = 1000 * (children_cpu_seconds() - before) / REPEATS
    report(f"{name}.rules, async, {result['size']} states", f"{ms:.1f} ms of CPU", "under 20 ms", ms < 20)

"""A rebuild after one edit costs a small part of a clean build."""

import os
import tempfile

from measure import cost_of, heading, report

# isort: split
from harness import ROOT

# Measure the default build, without the variables of the make that runs the benchmarks.
for name in ("MAKEFLAGS", "MAKELEVEL", "IS_RELEASE", "CFLAGS"):
    os.environ.pop(name, None)

largest = max(ROOT.glob("scheduler/**/*.c"), key=lambda path: path.stat().st_size).relative_to(ROOT)
with tempfile.TemporaryDirectory() as folder:
    make = ["make", "-C", ROOT, f"BUILD={folder}"]
    clean = cost_of(*make, expect=(0,))
    rebuild = cost_of(*make, f"--assume-new={largest}", expect=(0,))
    assert rebuild.stdout.count("  CC  ") == 1, rebuild.stdout

heading("CPU time of plain make")
share = rebuild.cpu_seconds / clean.cpu_seconds
report("clean build", f"{clean.cpu_seconds:.1f} s")
report(f"after an edit to {largest}", f"{rebuild.cpu_seconds:.1f} s: {share:.1%}", "under 10%", share < 0.1)

"""The scheduler's memory over a million cycles. It takes some minutes."""

import tempfile
from pathlib import Path

from long_run import run
from measure import heading, report

heading("The scheduler's peak memory over real processes, at 10,000 and 1,000,000 cycles")
with tempfile.TemporaryDirectory() as name:
    for what, flags in (("untraced", []), ("traced", ["--trace", Path(name) / "trace"])):
        short, long = (run(Path(name), cycles, *flags).peak_kb for cycles in (10**4, 10**6))
        report(what, f"{short:,} kB, {long:,} kB", "flat", long < 1.1 * short)

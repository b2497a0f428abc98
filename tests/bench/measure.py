"""What the benchmarks share. Each prints its figures beside their aims, and none fails on speed."""

import os
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "e2e"))

from harness import peak_kb


@dataclass
class Cost:
    seconds: float
    cpu_seconds: float
    peak_kb: int  # of the process itself, sampled while it runs
    stdout: str


def cost_of(*words, expect=(0, 1, 3)):
    """Runs a command with little output to its end."""
    before, began = os.times(), time.monotonic()
    command = [str(word) for word in words]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        peak = 0
        while True:
            try:
                stdout, stderr = process.communicate(timeout=0.02)
                break
            except subprocess.TimeoutExpired:
                peak = max(peak, peak_kb(process.pid))
    seconds, after = time.monotonic() - began, os.times()
    assert process.returncode in expect, (command, process.returncode, stderr)
    cpu = after.children_user + after.children_system - before.children_user - before.children_system
    return Cost(seconds, cpu, peak, stdout)


def heading(title):
    print(f"\n{title}", flush=True)


def report(what, figure, aim=None, met=True):
    verdict = f"  (aim: {aim}{'' if met else '; MISSED'})" if aim else ""
    print(f"  {what:<62} {figure}{verdict}", flush=True)

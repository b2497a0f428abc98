"""What the benchmarks share. Each prints its figures beside their aims, and none fails on speed."""

import resource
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


def start(*words):
    return subprocess.Popen([str(word) for word in words], stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)


def children_cpu_seconds():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def cost_of(*words, expect=(0, 1, 3)):
    """Runs a command with little output to its end."""
    before, began = children_cpu_seconds(), time.monotonic()
    command = [str(word) for word in words]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        peak = 0
        while True:
            try:
                stdout, stderr = process.communicate(timeout=0.02)
                break
            except subprocess.TimeoutExpired:
                peak = max(peak, peak_kb(process.pid))
    seconds = time.monotonic() - began
    assert process.returncode in expect, (command, process.returncode, stderr)
    return Cost(seconds, children_cpu_seconds() - before, peak, stdout)


def heading(title):
    print(f"\n{title}", flush=True)


def report(what, figure, aim=None, met=True):
    verdict = f"  (aim: {aim}{'' if met else '; MISSED'})" if aim else ""
    print(f"  {what:<62} {figure}{verdict}", flush=True)

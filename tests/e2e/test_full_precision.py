"""The 128-bit arithmetic and the shortcuts against a build that has neither, on random scenarios."""

import csv
import io
import json
import random
import subprocess

import pytest
from harness import ASKEW, BUILD

FULL_PRECISION = BUILD / "full-precision" / "askew"
TIMINGS = ["async", "async", "async", "ssync", "fsync", "sequential"]


def random_point(draw, exponent, centre):
    return [centre + draw.uniform(-1, 1) * 2.0**exponent for _ in range(2)]


def random_scenario(draw):
    """Sizes are around 1, around the edges of the 128 bits (2^-38, 2^16 and 2^35), and far beyond."""
    exponent = draw.choice([0, 0, 2, -36, -40, 15, 17, 33, 36, -390, 410, -1000, 1000])
    centre = draw.choice([0, 0, 0, 1, 2.0**35, -(2.0**34)])
    algorithm = draw.choice(["ad", "ad", "ad", "ss", "sd", "sd-printed", "midpoint", "approach"])
    scenario = {
        "algorithm": algorithm,
        "timing": draw.choice(TIMINGS),
        "compass": {"kind": draw.choice(["static", "dynamic"]), "phi": draw.choice([0, 20, 29.9, 30, 45, 89, 180])},
        "delta": 2.0 ** (exponent - draw.choice([0, 4, 20])),
        "robots": [{"at": random_point(draw, exponent, centre)} for _ in range(2)],
        "adversary": draw.choice(["random", "random", "lazy", "round-robin", {"name": "random", "k": 2}]),
        "mirrored": draw.choice(["none", "none", "random"]),
        "seed": draw.getrandbits(50),
        "max_cycles": 300,
    }
    if draw.random() < 0.2:
        scenario["faults"] = [
            draw.choice(
                [
                    {"kind": "crash", "robot": 0, "at": 3, "fraction": 0.5},
                    {"kind": "displace", "robot": 1, "at": 4, "to": random_point(draw, 36, 0)},
                    {"kind": "sensor", "angle": 1, "until": 9},
                    {"kind": "byzantine", "robot": 1, "until": 6},
                ]
            )
        ]
    return json.dumps(scenario)


def output(program, words, scenario):
    done = subprocess.run([program, *words], input=scenario, capture_output=True, text=True, timeout=120)
    assert done.returncode in (0, 1, 3), (scenario, done.stderr)
    return done.stdout


@pytest.mark.parametrize("seed", range(4))
def test_traces_equal_those_of_the_full_precision_build(seed):
    draw = random.Random(seed)
    for _ in range(40):
        scenario = random_scenario(draw)
        words = ["run", "-", "--engine", "inline", "--trace", "-"]
        trace = output(ASKEW, words, scenario)
        assert '"event":"verdict"' in trace
        assert trace == output(FULL_PRECISION, words, scenario), scenario


@pytest.mark.parametrize("seed", range(4, 8))
def test_sweeps_equal_those_of_the_full_precision_build(seed):
    """A sweep records no events, so it takes another loop. Distances show a change in any last bit."""
    draw = random.Random(seed)
    for _ in range(15):
        scenario = random_scenario(draw)
        words = ["sweep", "-", "--seeds", "40", "--out", "-"]
        rows = output(ASKEW, words, scenario)
        assert len(list(csv.DictReader(io.StringIO(rows)))) == 40
        assert rows == output(FULL_PRECISION, words, scenario), scenario

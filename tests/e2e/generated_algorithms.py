"""Seeded algorithms for two robots, many of them nearly right, and a test of their verdicts against long runs."""

import csv
import itertools
import json
import random
import shlex
from pathlib import Path

from harness import PYTHON, askew, summary

WAIT, APPROACH = ["scale", 0, 0], ["scale", 1, 1]
TIMINGS = ["sequential", "fsync", "ssync", "lc-atomic", "async"]
LONG_RUN = 3000  # looks


def controller(rng):
    """One half of the circle waits, and the other does something that may lead to an approach."""
    share = rng.choice([0.1, 0.5, 0.9, 1, 1])
    moves = [
        ["scale", 0, share],
        ["scale", share, 0],
        ["scale", 1, share],
        ["turn", rng.choice([-1, 1]) * rng.choice([0.01, 1, 30, 100]), rng.choice([0.1, 1, 3])],
        ["head", rng.choice([0, 45, 90, 180]), share],
        APPROACH,
    ]
    plan = {"sectors": [[rng.choice([30, 90, 135]), rng.choice(moves)], [180, rng.choice(moves)], [360, WAIT]]}
    if rng.random() < 0.6:
        plan["on_axis"] = APPROACH
    if rng.random() < 0.15:
        near = 10 ** rng.uniform(-8, 8)
        plan["band"] = [near, near * 1.3]
    script = shlex.quote(str(Path(__file__).with_name("sector_controller.py")))
    return ["--exec", f"{PYTHON} -S {script} {shlex.quote(json.dumps(plan))}", "--phi", rng.choice([0, 0, 5])]


def rules(rng):
    """The paper's algorithms, with a sector's end or a move changed."""

    def near(degrees):
        return degrees + rng.choice([0, 0, 0, rng.randint(-40, 40), rng.choice([-0.1, 0.1])])

    length = rng.choice([1, 1, 1, 0.1, 0.5, 2])
    phi = rng.choice([0, 5, 15, 25, 29])
    turn = f"rotate({near(rng.choice([90, 120]) + 2 * phi):g},{length})"
    text, compass = rng.choice(
        [
            (f"(0,{near(180):g}]:approach ({near(270 + phi):g},360]:wait else:head({near(180):g},{length})", "static"),
            (
                f"({near(90 + phi):g},{near(270 - phi):g}]:approach ({near(phi - 90):g},{90 - phi}]:wait else:{turn}",
                "dynamic",
            ),
            (f"[{near(120 + phi):g},{near(270):g}):approach [-90,{near(60 - phi):g}]:wait else:{turn}", "dynamic"),
        ]
    )
    return ["--rules", text, "--compass", compass, "--phi", phi]


def case(seed, make, timings=TIMINGS):
    rng = random.Random(seed)
    return [*make(rng), "--timing", rng.choice(timings), *rng.choice([[], [], ["--rigid"]])]


def unfinished_runs(flags, folder, seeds):
    """Of other seeds than the check's own."""
    path = folder / "runs.csv"
    words = ["--seed", 1000, "--seeds", seeds, "--max-cycles", LONG_RUN, "--jobs", 1, "--out", path, "--overwrite"]
    askew("sweep", *flags, *words, expect=0)
    with path.open() as file:
        return [row for row in csv.DictReader(file) if row["verdict"] != "gathered"]


def honest_verdict(flags, folder, seeds=60):
    """The check's verdict, once runs have borne it out."""
    path = folder / "found.json"
    found = summary("check", *flags, "--out", path, timeout=900)
    if found["verdict"] == "survived":
        assert not unfinished_runs(flags, folder, seeds), flags
    else:
        run = summary("run", path, *(flags[:2] if flags[0] == "--exec" else []))
        assert run["verdict"] == found["verdict"], flags
    return found["verdict"]


def tables(colors, sees_own):
    """The spaces of Défago, Heriban, Tixeuil and Wada: tables that use every move and set every colour, and whose moves
    for equal colours come in the order S, H, O."""
    guards = [f"{own}{other}" for own in (range(colors) if sees_own else "*") for other in range(colors)]
    for moves in itertools.product("SHO", repeat=len(guards)):
        order = ["SHO".index(move) for guard, move in zip(guards, moves, strict=True) if guard[0] in ("*", guard[1])]
        for lights in itertools.product(range(colors), repeat=len(guards)):
            if len(set(moves)) == 3 and len(set(lights)) == colors and order == sorted(order):
                yield " ".join(
                    f"{guard}:{move}{light}" for guard, move, light in zip(guards, moves, lights, strict=True)
                )

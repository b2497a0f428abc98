"""Random tables of lights, and the checks that a proof of one must pass."""

import subprocess

from harness import askew, summary

TIMINGS = ["sequential", "fsync", "ssync", "lc-atomic", "async"]
GATHERING = [
    "1*=:S 00:S1 01:S0 10:O1 11:H0",
    "00:H1 01:O0 02:S0 10:S1 11:S2 12:O1 20:O2 21:S2 22:S0",
    "00:H1 01:O0 02:S0 03:S0 10:S1 11:S2 12:O1 13:S1 20:O2 21:S2 22:S0 23:S2 3*:O0",
]
MOVES = ["S", "H", "O"] * 4 + ["go(1/3)", "go(2/3)", "go(-1/2)", "go(3/2)", "go(2)"]


def random_setting(draw):
    """A table a few changes away from one that gathers, since few others do, with the flags of a model."""
    rules = draw.choice(GATHERING).split()
    colours = 1 + max(int(digit) for digit in "".join(rules) if digit.isdigit())
    for _ in range(draw.randint(1, 3)):
        guard = f"{draw.randrange(colours)}{draw.randrange(colours)}{draw.choice(['', '', '='])}"
        rules = [rule for rule in rules if not rule.startswith(f"{guard}:")]
        rules.insert(0, f"{guard}:{draw.choice(MOVES)}{draw.randrange(colours)}")
    flags = ["--timing", draw.choice(TIMINGS), "--start-lights", draw.choice(["any", "any", "same", "given"])]
    return ["--rules", " ".join(rules), "--colors", colours, *flags, *draw.choice([[], [], ["--rigid"]])]


def verdict(*words):
    return summary(*words)["verdict"]


def solver_answers(certificate, expect=0):
    smt = certificate.with_suffix(".smt2")
    askew("verify", certificate, "--smt", smt, expect=expect)
    answers = subprocess.run(["z3", smt], capture_output=True, text=True).stdout.split()
    assert len(answers) == smt.read_text().count("\n(check-sat)") > 0
    return set(answers)

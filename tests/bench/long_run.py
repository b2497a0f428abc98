"""A run of any length over real processes."""

import json

from measure import cost_of

# isort: split
from harness import ASKEW

# One robot keeps walking, in steps of delta, toward the other, which waits: numbers stay of one size.
WALK = {"robots": [{"at": [0, 0]}, {"at": [1e7, 1]}], "adversary": "lazy"}


def run(folder, cycles, *flags):
    (folder / "walk.json").write_text(json.dumps(WALK))
    return cost_of(ASKEW, "run", folder / "walk.json", "--max-cycles", cycles, "--json", *flags, expect=[3])

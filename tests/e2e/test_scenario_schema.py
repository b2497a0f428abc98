"""The scenario's schema and its reader agree."""

import json
import re

import jsonschema
import pytest
from harness import ROOT, askew

SCHEMA = json.loads((ROOT / "proto" / "schemas" / "scenario.schema.json").read_text())
GOOD = [
    *({"compass": {"phi": phi}} for phi in ["180°", "179.9 deg", "3.14rad", "pi", "pi/9", "3 π / 8", "7pi/12"]),
    *({"seed": seed} for seed in ["0", "007", str(2**64 - 1)]),
    {"timing": "lc-atomic", "compass": "none", "rigid": True, "obstruction": True, "start_lights": "same"},
    {"algorithm": "cog", "robots": 3, "goal": {"pattern": [[0, 0], [1, 0], [0, 1]]}, "keep": ["apart"]},
    {"adversary": {"k": 1, "steps": [{"look": 0}], "loop": []}},
]
BAD = [
    *({"compass": {"phi": phi}} for phi in ["", "wide", "181deg", "3.2rad", "2pi", "5pi/4", "pi/0", "-1"]),
    {"seed": str(2**64)},
    {"algorithm": "nonesuch"},
    {"algorithm": "table"},
    {"algorithm": {"name": "ad", "rules": "00:S1"}},
    {"algorithm": {"rules": ""}},
    {"robots": [{"controller": "c" * 128}, {}]},
    {"adversary": {"name": "lazy", "steps": [{"look": 0}]}},
    {"adversary": {"name": "manual", "k": 1}},
    {"adversary": {"loop": [{"stop": 0}]}},
    {"adversary": "script", "clock": "wall"},
    {"adversary": {"steps": []}, "clock": "wall"},
    {"faults": [{"kind": "sensor"}]},
    {"faults": [{"kind": "crash", "at": 2**53}]},
    {"goal": "gather", "keep": ["apart"]},
    {"visibility": "unlimited", "keep": ["connected"]},
    {"judge": "true"},
]


@pytest.mark.parametrize("scenario", GOOD + BAD, ids=lambda scenario: json.dumps(scenario)[:60])
def test_the_schema_and_the_reader_accept_the_same_scenarios(scenario):
    assert jsonschema.Draft7Validator(SCHEMA).is_valid(scenario) == (scenario in GOOD)
    done = askew("run", "-", "--engine", "inline", "--max-cycles", 4, stdin=scenario)
    assert (done.returncode != 2) == (scenario in GOOD), done.stderr


def test_the_schema_lists_the_built_in_algorithms():
    listed = re.findall(r"^  (\S+) ", askew("--help").stdout.split("Algorithms:")[1].split("\n\n")[0], re.MULTILINE)
    assert SCHEMA["definitions"]["name"]["enum"] == [*listed, "external"]

"""Rules as users give them, and rules fitted to programs."""

import json

import pytest
from harness import EXAMPLES, PYTHON, askew, execution_lines, summary

AD = EXAMPLES / "rules" / "ad.rules"


@pytest.mark.parametrize(
    ("name", "timing", "compass"), [("ss", "async", "static"), ("sd", "ssync", "dynamic"), ("ad", "async", "dynamic")]
)
def test_robot_processes_play_a_rules_file_as_they_do_the_built_in(tmp_path, name, timing, compass):
    model = ["--timing", timing, "--compass", compass, "--phi", 25, "--seed", 5, "--trace"]
    askew("run", "--algorithm", name, *model, tmp_path / "a.jsonl", expect=0)
    askew("run", EXAMPLES / "rules" / f"{name}.rules", *model, tmp_path / "b.jsonl", expect=0)
    assert execution_lines(tmp_path / "a.jsonl") == execution_lines(tmp_path / "b.jsonl")
    askew("replay", tmp_path / "b.jsonl", expect=0)


@pytest.mark.parametrize(("encoding", "line_end"), [("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("cp1252", "\r")])
def test_a_file_is_read_however_it_was_saved(tmp_path, encoding, line_end):
    path = tmp_path / "saved.rules"
    path.write_bytes("# Défago\n[0,\u00a0180°): Approach\n\nELSE:\twait\n".replace("\n", line_end).encode(encoding))
    assert summary("prove", path, expect=0)["rules"] == "[0,180):approach else:wait"


def test_a_mistake_and_an_unreachable_rule_are_located_in_the_file(tmp_path):
    path = tmp_path / "wrong.rules"
    path.write_text("# a\n[0,180): approach\nelse:    rotate(90\n")
    assert "line 4, column 1" in askew("run", path, expect=2).stderr
    path.write_text("# a\n[0,180): approach\n  [10,20]: half\n")
    assert 'line 3, column 3: the rule "[10,20]: half" can never apply' in askew("run", path, expect=0).stderr


def fit(tmp_path, answer, *flags):
    """`answer` is the body of a function of the other robot p, its direction d, phi and the colours."""
    program = tmp_path / "program.py"
    program.write_text(
        "import cmath, json, math, sys\n"
        f"def decide(p, d, phi, own, other): return {answer}\n"
        "for line in sys.stdin:\n"
        "    a = json.loads(line)\n"
        "    p = complex(*a['snapshot'][0])\n"
        "    d = math.degrees(cmath.phase(p)) % 360\n"
        "    move = decide(p, d, a['algorithm']['phi_deg'], a.get('light', 0), a.get('lights', [0])[0])\n"
        "    to, light = move if isinstance(move, tuple) else (move, 0)\n"
        "    print(json.dumps({'target': [to.real, to.imag], 'light': light}), flush=True)\n"
    )
    return summary("prove", "--exec", f"{PYTHON} {program}", *flags)


@pytest.mark.parametrize(
    ("answer", "flags", "rules"),
    [
        ("p / 3", [], "else:go(1/3)"),
        ("0 if p.real == 0 < p.imag else -p", [], "[90,90]:wait (-270,90):go(-1)"),
        (
            "abs(p) * 0.7j if 10.5 + phi / 2 <= d < 180 else p * cmath.rect(2, math.radians(100 - phi))",
            ["--phi", "5:40"],
            "[10.5+0.5*phi,180):head(90,0.7) [-180,10.5+0.5*phi):rotate(100-phi,2)",
        ),
        ("p * cmath.rect(1, math.radians(phi * phi))", ["--phi", 6], "else:rotate(36)"),
        (
            "(0, 0) if p == 0 else (p, 1) if own > other else (0, 1)",
            ["--colors", 2],
            "00=:wait 00:wait 1 01=:wait 01:wait 1 10=:wait 0 10:approach 11=:wait 0 11:wait",
        ),
    ],
)
def test_the_fitted_rules_match_the_program(tmp_path, answer, flags, rules):
    result = fit(tmp_path, answer, "--timing", "fsync", *flags)
    assert (result["rules"], result["verdict"]) == (rules, "refuted")


@pytest.mark.parametrize(
    "answer",
    ["p / 2 if abs(p) > 1e-6 else p", "p / 2 if p else 1", "p * (0.5 + d / 1000)", "p / 2 + 1e-10j * p * (d > 9)"],
)
def test_a_program_that_differs_from_good_rules_has_no_proof(tmp_path, answer):
    result = fit(tmp_path, answer, "--timing", "fsync")
    assert not result["rules_proved"] and result["verdict"] in ("refuted", "undecided")


def test_a_program_whose_rules_are_proved_has_only_survived(tmp_path):
    result = fit(tmp_path, "p / 2", "--timing", "fsync", "--out", tmp_path / "proof.json")
    assert (result["verdict"], result["rules_proved"]) == ("survived", True)
    assert json.loads((tmp_path / "proof.json").read_text())["claim"]["rules"] == "else:half"


def test_rules_of_several_lines_are_named_on_one():
    said = askew("run", "--rules", "# mine\n[0, 180): approach\nelse: wait\n").stdout
    assert "`[0,180):approach else:wait`" in said and "\\x0a" not in said

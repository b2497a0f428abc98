"""Commands that are given the same question judge the same algorithm, and give the same answer."""

import csv
import io
import json

import pytest
from harness import EXAMPLES, PYTHON, askew, summary

AD = f"{PYTHON} -S {EXAMPLES / 'controllers/ad.py'}"
ONE_ALGORITHM = [["check"], ["check", "--starts", "distinct"], ["prove"], ["plot", "--out", "-"]]


@pytest.mark.parametrize("command", [["run"], ["synth", "--rules", "else:S", "--out", "-"], *ONE_ALGORITHM], ids=str)
def test_a_named_controller_is_never_replaced_by_a_built_in_algorithm(command):
    for scenario in ({"robots": [{}, {"controller": "mine"}]}, {"algorithm": "ad", "controller": "mine"}):
        assert "controller" in askew(*command, "-", stdin=scenario, expect=2).stderr


@pytest.mark.parametrize("command", ONE_ALGORITHM, ids=str)
def test_a_built_in_robot_is_never_replaced_by_a_program(command):
    scenario = {"algorithm": "ad", "robots": [{"controller": "mine"}, {"controller": "builtin"}]}
    assert "robots[1] wants the built-in" in askew(*command, "-", "--exec", AD, stdin=scenario, expect=2).stderr


@pytest.mark.parametrize("phi", [20, 35])
def test_naming_the_default_starts_changes_nothing(phi):
    words = ["check", "--algorithm", "sd-printed", "--phi", phi]
    assert summary(*words, "--starts", "any") == summary(*words)


@pytest.mark.parametrize(
    "template, timing",
    [
        ("else:{rotate(0,1/2),rotate(360,1/2),H,S}", "fsync"),
        ("[0,{90,360}):{H,O} else:{H,head(90,0)}", "fsync"),
        ("00[0,360):S1 10:{O,rotate(0)}1 11:{H,rotate(0,1/2)}0 01:{S,head(10,0)}", "ssync"),
    ],
)
def test_whatever_synth_proves_has_a_certificate(template, timing, tmp_path):
    rows = csv.DictReader(io.StringIO(askew("synth", "--rules", template, "--timing", timing, "--out", "-").stdout))
    proved = [row["rules"] for row in rows if row["verdict"] == "proved"]
    assert len(proved) > 1
    for rules in proved:
        askew("prove", "--rules", rules, "--timing", timing, "--out", tmp_path / "proof.json", expect=0)
        askew("verify", tmp_path / "proof.json", expect=0)


def test_a_proof_of_simplified_rules_says_so(tmp_path):
    words = ["prove", "--rules", "else:rotate(0,1/2)", "--timing", "fsync", "--phi", "0:20"]
    assert "this form of the rules" in askew(*words, "--out", tmp_path / "proof.json", expect=0).stdout
    assert "rotate" not in json.loads((tmp_path / "proof.json").read_text())["claim"]["rules"]
    assert summary(*words)["simplified"] is True


@pytest.mark.parametrize(
    "words", ["--robots 2 --exec", "--robots 3 --exec", "--algorithm cog --robots 3 --judge"], ids=str
)
def test_a_program_that_hangs_is_an_error_whatever_the_time_limit(words):
    done = askew("check", *words.split(), "exec sleep 100", "--patience-ms", 2500, "--time-limit", 1.5, expect=4)
    assert "gave no answer in time" in done.stderr

"""The daemon's query parameters, the notes in its records, and the description that it serves."""

import json
import re
from urllib.parse import quote, urljoin

import pytest
from daemon_client import MANUAL, OPENAPI, PYTHON_AD, QUICK, Daemon
from harness import ROOT, askew


@pytest.fixture
def daemon():
    with Daemon() as started:
        yield started


def test_the_description_is_served_and_its_references_resolve():
    with Daemon(token="secret", robots=0) as daemon:
        anonymous = {"Authorization": None}
        assert daemon.get("/openapi.json", headers=anonymous).json == OPENAPI
        references = set(re.findall(r'"\$ref": "([^"#]+)', json.dumps(OPENAPI)))
        assert references
        for reference in references:
            served = daemon.get(urljoin("http://host/openapi.json", reference)[11:], headers=anonymous)
            assert served.body == (ROOT / "docs" / reference).read_bytes()
        daemon.get("/proto/schemas/other.json", expect=404)


def test_the_controller_parameter_chooses_who_plays_and_a_mix_gets_a_warning(daemon):
    for name, label in (("a", "other"), ("b", "mine"), ("c", "mine")):
        daemon.attach(name, "--controller", label, "--exec", PYTHON_AD)
    chosen = daemon.play({}, "/api/runs?controller=mine")
    assert [robot["name"] for robot in chosen["robots"]] == ["b", "c"]
    assert chosen["setting"].startswith("external") and "warning" not in chosen
    assert daemon.play({}, "/api/runs?controller=builtin")["summary"]["verdict"] == "gathered"
    assert '"other" and "mine"' in daemon.play({"algorithm": "external"})["warning"]
    on_purpose = {"algorithm": "external", "robots": [{"controller": "other"}, {"controller": "mine"}]}
    assert "warning" not in daemon.play(on_purpose)
    assert '"other"' in daemon.call("POST", "/api/runs?controller=mine", on_purpose, expect=400).error


def test_an_unknown_parameter_is_refused(daemon):
    run = daemon.submit(MANUAL)
    for method, path in [("POST", "/api/runs"), ("POST", f"{run}/steps"), ("DELETE", run), ("GET", "/api/checks")]:
        body = {} if method == "POST" else None
        assert '"colour"' in daemon.call(method, f"{path}?colour=red", body, expect=400).error
    assert [record["status"] for record in daemon.get("/api/runs?_=123").json] == ["running"]


def test_the_list_is_filtered_by_status_and_name(daemon):
    name = "a & b, é"
    for scenario in ({**QUICK, "name": name}, QUICK, {**QUICK, "name": name}):
        daemon.play(scenario)
    daemon.submit({**MANUAL, "name": name})

    def numbers(query):
        return [int(record["id"]) for record in daemon.get(f"/api/runs?{query}").json]

    assert numbers("status=done") == [3, 2, 1] and numbers("status=running") == [4] and numbers("status=failed") == []
    assert numbers(f"name={quote(name)}") == [4, 3, 1] and numbers("name=") == [2]
    first = daemon.get(f"/api/runs?status=done&name={quote(name)}&limit=1")
    assert first.json[0]["id"] == "000003"
    assert numbers(re.search(r"\?(.*)>", first.headers["Link"])[1]) == [1]
    assert "status" in daemon.get("/api/runs?status=finished", expect=400).error


@pytest.mark.parametrize(
    ("command", "scenario"),
    [
        ("run", {"algorithm": {"rules": "else:half 00:S"}, "compass": {"phi": 0.5236}, "max_cycles": 9}),
        ("run", {"clock": "simulated", "faults": [{"kind": "drop", "rate": 0.1}, {"kind": "crash", "robot": 0}]}),
        ("prove", {"algorithm": "ad", "clock": "wall"}),
    ],
)
def test_a_record_has_the_notes_of_the_command_line(daemon, command, scenario):
    printed = re.findall("^askew: ((?:note|warning): .*)", askew(command, "-", "--json", stdin=scenario).stderr, re.M)
    assert printed and daemon.play(scenario, "/api/runs" if command == "run" else "/api/proofs")["notes"] == printed
    assert "notes" not in daemon.play(QUICK)

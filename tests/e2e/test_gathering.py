"""The paper's results, over real processes."""

import json

import pytest
from harness import EXAMPLES, PYTHON, askew, read_trace, summary
from trace_checker import check_trace

THEOREMS = [("ss", "ssync", 89), ("ss", "async", 89), ("sd", "ssync", 40), ("ad", "async", 25)]


@pytest.mark.parametrize("algorithm, timing, phi", THEOREMS)
def test_gathers_by_legal_steps_for_every_seed(tmp_path, algorithm, timing, phi):
    trace = tmp_path / "trace"
    results, events = [], []
    for seed in range(25):
        flags = ["--algorithm", algorithm, "--timing", timing, "--phi", phi, "--seed", seed]
        results.append(summary("run", *flags, "--trace", trace, expect=0))
        check_trace(read_trace(trace))
        events += read_trace(trace)
    assert {result["verdict"] for result in results} == {"gathered"}
    assert any(result["mid_move_looks"] for result in results) == (timing == "async")
    deviations = {event["deviation"] for event in events if event["event"] == "look"}
    assert {-phi, phi} < deviations
    assert len({event["scale"] for event in events if event["event"] == "look"}) > 20
    assert {event["fraction"] == 1 for event in events if event["event"] == "stop"} == {True, False}


@pytest.mark.parametrize("timing", ["async", "lc-atomic", "ssync", "fsync", "sequential"])
@pytest.mark.parametrize("adversary", ["random", "round-robin", "lazy"])
def test_each_adversary_is_legal_and_both_engines_agree(tmp_path, timing, adversary):
    for seed in range(3):
        flags = ["run", "--timing", timing, "--adversary", adversary, "--seed", seed, "--delta", 0.5]
        askew(*flags, "--trace", tmp_path / "processes", expect=0)
        askew(*flags, "--trace", tmp_path / "inline", "--engine", "inline", expect=0)
        assert (tmp_path / "processes").read_bytes() == (tmp_path / "inline").read_bytes()
        check_trace(read_trace(tmp_path / "inline"))


def test_lazy_stops_at_delta_and_acts_on_stale_looks(tmp_path):
    scenario = {"robots": [{"at": [0, 0]}, {"at": [10, 0]}], "adversary": "lazy", "delta": 1}
    askew("run", "-", "--trace", tmp_path / "trace", stdin=scenario, expect=0)
    events = read_trace(tmp_path / "trace")
    places = [event["position"][0] for event in events if event["event"] == "stop" and event["robot"] == 1]
    assert places[:5] == pytest.approx([9, 8, 7, 6, 5])
    order = [(event["event"], event["robot"]) for event in events if event["event"] in ("look", "stop")]
    assert order[:6] == [("look", 0), ("look", 1), ("stop", 0), ("look", 0), ("stop", 1), ("look", 1)]


@pytest.mark.parametrize(
    "name, reason",
    [
        ("midpoint-ssync", "cycle"),
        ("sd-printed-at-40", "cycle"),
        ("ss-at-90", "cycle"),
        ("terminate-async", "deadlock"),
    ],
)
def test_known_counterexamples_are_refuted(tmp_path, name, reason):
    result = summary("run", EXAMPLES / "scenarios" / f"{name}.json", "--trace", tmp_path / "trace", expect=1)
    assert (result["verdict"], result["reason"]) == ("refuted", reason)
    assert result["pseudo_gatherings"] == (name == "terminate-async")
    check_trace(read_trace(tmp_path / "trace"))
    assert summary("replay", tmp_path / "trace", expect=1) == result


@pytest.mark.parametrize("algorithm", ["ss", "sd", "sd-printed", "ad", "midpoint", "approach"])
def test_an_algorithms_default_model_is_within_its_theorem(algorithm):
    done = askew("run", "--algorithm", algorithm, expect=0)
    assert done.stderr == ""
    assert "(G,G)" in done.stdout and "Verdict: gathered" in done.stdout


@pytest.mark.parametrize("algorithm", ["ss", "sd"])
def test_terminating_is_safe_under_ssync(tmp_path, algorithm):
    for seed in range(5):
        askew("run", "--algorithm", algorithm, "--terminate", "--seed", seed, "--trace", tmp_path / "trace", expect=0)
        assert sum(event.get("terminate", False) for event in read_trace(tmp_path / "trace")) == 2


@pytest.mark.parametrize(
    "command, flags",
    [(f"{PYTHON} ad.py", ["--phi", 25]), ("node ss.js", ["--compass", "static", "--phi", 80])],
)
def test_example_controllers_gather_and_replay(tmp_path, command, flags):
    trace, folder = tmp_path / "trace", EXAMPLES / "controllers"
    for seed in range(3):
        result = summary("run", "--exec", command, *flags, "--seed", seed, "--trace", trace, cwd=folder, expect=0)
        check_trace(read_trace(trace))
    assert read_trace(trace)[0]["scenario"]["algorithm"]["name"] == "external"
    assert summary("replay", trace, "--exec", command, cwd=folder, expect=0) == result
    assert "--exec" in askew("replay", trace, expect=2).stderr


def test_the_start_line_is_a_scenario_that_gives_the_same_trace(tmp_path):
    askew("run", "--algorithm", "ss", "--seed", 2**64 - 1, "--trace", tmp_path / "first", expect=0)
    scenario = read_trace(tmp_path / "first")[0]["scenario"]
    assert summary("run", "-", "--trace", tmp_path / "second", stdin=scenario)["seed"] == str(2**64 - 1)
    assert (tmp_path / "first").read_bytes() == (tmp_path / "second").read_bytes()


@pytest.mark.parametrize(
    "kind, change",
    [
        ("look", {"deviation": 26}),
        ("look", {"snapshot": [[1, 1]]}),
        ("stop", {"position": [9, 9]}),
        ("stop", {"event": "look"}),
    ],
)
def test_the_checker_notices_an_illegal_step(kind, change):
    events = [json.loads(line) for line in askew("run", "--phi", 25, "--trace", "-").stdout.splitlines()]
    check_trace(events)
    next(event for event in events if event["event"] == kind).update(change)
    with pytest.raises(AssertionError, match="illegal"):
        check_trace(events)

"""Seeded mixes of all faults under the timed clocks: legal, repeatable, replayable, and with the true verdict."""

import json
import random

import jsonschema
import pytest
from harness import ROOT, askew, read_trace, summary
from timed_scenarios import BLINKING, LIGHTS, TRANSPORT, as_script, random_timed_scenario
from trace_checker import check_trace

INLINE = ["--engine", "inline"]


def validator(name):
    return jsonschema.Draft7Validator(json.loads((ROOT / "proto" / "schemas" / f"{name}.schema.json").read_text()))


def play_and_audit(scenario, trace, *engine):
    result = summary("run", "-", *engine, "--trace", trace, stdin=scenario)
    assert "verdict" in result, (scenario, result)
    check_trace(read_trace(trace))
    assert summary("replay", trace, *INLINE) == result
    return result


@pytest.mark.parametrize("seed", range(8))
def test_simulated_traces_are_legal_and_replay(tmp_path, seed):
    draw = random.Random(seed)
    for _ in range(25):
        play_and_audit(random_timed_scenario(draw), tmp_path / "trace", *INLINE)


@pytest.mark.parametrize("seed", range(4))
def test_both_engines_write_the_same_bytes_and_keep_to_the_schemas(tmp_path, seed):
    draw = random.Random(100 + seed)
    for _ in range(5):
        scenario = {**random_timed_scenario(draw), "max_cycles": 40}
        result = summary("run", "-", "--trace", tmp_path / "processes", stdin=scenario)
        askew("run", "-", *INLINE, "--trace", tmp_path / "inline", stdin=scenario)
        assert (tmp_path / "processes").read_bytes() == (tmp_path / "inline").read_bytes()
        events = read_trace(tmp_path / "inline")
        askew("run", "-", *INLINE, "--trace", tmp_path / "again", stdin=events[0]["scenario"])
        assert (tmp_path / "again").read_bytes() == (tmp_path / "inline").read_bytes()
        validator("scenario").validate(scenario)
        validator("summary").validate(result)
        for line in {event["event"] + event.get("kind", ""): event for event in events}.values():
            validator("trace").validate(line)


@pytest.mark.parametrize("seed", range(4))
def test_wall_clock_traces_are_legal_and_replay(tmp_path, seed):
    draw = random.Random(200 + seed)
    for _ in range(4):
        play_and_audit({**random_timed_scenario(draw, "wall"), "max_cycles": 40, "max_ms": 400}, tmp_path / "trace")


def without_model_faults(draw):
    return {**random_timed_scenario(draw, kinds=TRANSPORT), "on_lost": "fail", "patience_ms": 10000}


def assert_same_verdict_without_time(scenario, trace):
    """The virtual clock plays the trace's steps, and may not take one more look."""
    timed = summary("run", "-", *INLINE, "--trace", trace, stdin=scenario)
    events = read_trace(trace)
    virtual = summary("run", "-", *INLINE, "--max-cycles", timed["cycles"], stdin=as_script(events))
    robots = len(events[0]["scenario"]["robots"])
    if timed["verdict"] == "undecided":
        assert virtual["verdict"] == "undecided" or virtual["cycles"] >= timed["cycles"] - 2 * robots, scenario
    elif events[0]["scenario"]["colors"] == 1:  # with lights, the virtual clock takes a script to be periodic
        assert (virtual["verdict"], virtual["reason"]) == (timed["verdict"], timed["reason"]), scenario
        assert virtual["cycles"] >= timed["cycles"] - 2 * robots, scenario
    return timed["verdict"]


def test_a_timed_run_has_the_verdict_of_the_same_execution_without_time(tmp_path):
    draw, verdicts = random.Random(300), set()
    for _ in range(120):
        verdicts.add(assert_same_verdict_without_time(without_model_faults(draw), tmp_path / "trace"))
    assert verdicts == {"gathered", "converged", "reached", "refuted", "undecided"}


@pytest.mark.parametrize("timing", ["async", "ssync", "fsync", "sequential", "lc-atomic"])
@pytest.mark.parametrize("slow_ms", [0, 33, 4000])
def test_the_verdict_comes_within_a_few_cycles_whatever_the_latencies(timing, slow_ms):
    faults = [{"kind": "delay", "ms": 1, "jitter_ms": 1}, {"kind": "delay", "robot": 1, "ms": slow_ms}]
    timed = {"clock": "simulated", "timing": timing, "faults": faults}
    stack = [{"at": [2, 3]}] * 30
    for scenario, verdict, max_cycles in [
        ({"algorithm": {"rules": "else:wait"}}, "refuted", 20),
        ({"algorithm": "ad", "robots": stack[:2]}, "gathered", 20),
        ({"algorithm": "cog", "robots": stack, "goal": "gather"}, "gathered", 30 * 20),
        ({"algorithm": "cog", "robots": stack, "goal": {"converge": 1}}, "converged", 30 * 20),
        ({"algorithm": {"rules": "else:wait"}, "goal": "mutual-visibility"}, "reached", 20),
        (BLINKING, "gathered", 5000),
        ({**BLINKING, "speed": 1, "faults": [{"kind": "delay", "ms": slow_ms}]}, "gathered", 200),
        ({"algorithm": {"rules": LIGHTS}, "colors": 3, "speed": 20, "rigid": True, "faults": []}, "gathered", 500),
    ]:
        result = summary("run", "-", *INLINE, stdin={**timed, **scenario, "max_cycles": max_cycles})
        assert result["verdict"] == verdict, scenario

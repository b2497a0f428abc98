"""Long scripts in the daemon, which keeps them packed and writes their files in a thread."""

import json
import os
import random

import pytest
from daemon_client import MANUAL, Daemon
from harness import askew, peak_kb, summary

MB = 1 << 20


def varied_script(count):
    draw = random.Random(count)
    steps = []
    for _ in range(count):
        details = draw.choice([{}, {"deviation": draw.uniform(-20, 20)}, {"deviation": 0, "scale": 3}])
        steps += [{"look": 0, **details}, {"move": 0, "fraction": draw.random()}, {"stop": 0}]
        steps += [{"look": 1, "to": [draw.random(), 1], "light": draw.randrange(2)}, {"compute": 1}, {"stop": 1}]
    traitor = {"kind": "byzantine", "robot": 1, "strategy": "script"}
    script = {"steps": steps[:-12], "loop": steps[-12:]}
    model = {"algorithm": "midpoint", "timing": "async", "compass": {"phi": 20}, "colors": 2}
    return {**model, "faults": [traitor], "adversary": script, "max_cycles": 2 * count + 20}


@pytest.mark.parametrize("count", [5, 2000])
def test_a_script_has_the_trace_that_the_command_gives_it(tmp_path, count):
    scenario = varied_script(count)
    expected = summary("run", "-", "--engine", "inline", "--trace", tmp_path / "trace", stdin=scenario)
    with Daemon() as daemon:
        blocker = daemon.submit(MANUAL)
        run = daemon.submit(scenario)
        assert daemon.trace(run) == ""
        daemon.call("DELETE", blocker)
        assert daemon.result(run)["summary"] == expected and daemon.trace(run) == (tmp_path / "trace").read_text()
        assert sorted(os.listdir(daemon.data / run[-6:])) == ["run.json", "scenario.json", "trace.jsonl"]


def test_large_bodies_take_little_memory_and_their_mistakes_are_located():
    script = '{"max_cycles": 4, "adversary": {"steps": [\n' + '{"look":0},{"stop":0},\n' * (3 * MB // 23) + "%s]}}"
    with Daemon() as daemon:
        before = peak_kb(daemon.process.pid)
        for last in ('{"look": }', '{"look": 0, "look": 0}'):
            error = daemon.call("POST", "/api/runs", script % last, expect=400).error
            assert error.removeprefix("the body: ") in askew("run", "-", stdin=script % last, expect=2).stderr
        for body in ({"robots": [0] * MB}, {"adversary": {"steps": [[0] * MB]}}):
            assert "limit of 200000 values" in daemon.call("POST", "/api/runs", json.dumps(body), expect=400).error
        assert daemon.play(script % '{"look": 0}')["status"] == "done"
        assert os.environ.get("ASKEW_SANITIZED") or peak_kb(daemon.process.pid) - before < 20 * 1024

"""askew replay: differences, traces saved in other ways, and the traces that releases stored."""

import json
import re

import pytest
from harness import PYTHON, ROOT, askew, execution_lines, read_trace, summary
from scenarios import scripted

STORED = ROOT / "tests" / "fixtures" / "format-1"


@pytest.fixture
def trace(tmp_path):
    askew("run", "--phi", 25, "--seed", 5, "--trace", tmp_path / "trace", expect=0)
    return tmp_path / "trace"


@pytest.mark.parametrize(
    "kind, change",
    [
        ("look", {"snapshot": [[1, 2]]}),
        ("look", {"deviation": 26}),
        ("compute", {"target": [1, 2]}),
        ("stop", {"position": [1, 2]}),
        ("verdict", {"verdict": "refuted", "reason": "cycle"}),
        ("verdict", {"cycles": 1}),
    ],
)
def test_the_first_difference_is_reported_by_line(trace, kind, change):
    events = read_trace(trace)
    index = next(i for i, event in enumerate(events) if event["event"] == kind)
    events[index].update(change)
    trace.write_text("".join(json.dumps(event) + "\n" for event in events))
    assert f"line {index + 1}: the replay differs" in askew("replay", trace, expect=4).stderr


def test_an_edited_verdict_line_is_detected(trace):
    lines = trace.read_text().splitlines(keepends=True)
    for ending in ('"undecided","reason":"budget"', '"refuted","reason":"cycle"', '"gathered","reason":null'):
        trace.write_text("".join(lines[:2]) + f'{{"event":"verdict","verdict":{ending},"cycles":1}}\n')
        assert "line 3: the replay differs" in askew("replay", trace, expect=4).stderr
    trace.write_text("".join(lines + lines[1:2]))
    assert "after its verdict" in askew("replay", trace, expect=4).stderr


def test_replay_with_another_controller_reports_a_difference(trace, controller):
    assert "differs" in askew("replay", trace, "--exec", controller("answer([x / 3, y])"), expect=4).stderr


@pytest.mark.parametrize("cut", [0, 20])
def test_a_cut_off_trace_has_no_verdict(trace, cut):
    text = "".join(trace.read_text().splitlines(keepends=True)[:6])
    assert "no verdict" in askew("replay", "-", stdin=text[: len(text) - cut], expect=4).stderr


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("ending", ["\r\n", "\r", "\n\n"])
def test_a_trace_saved_another_way_replays(trace, encoding, ending):
    expected = summary("replay", trace, "--engine", "inline", expect=0)
    trace.write_bytes(ending.join(json.dumps(event, sort_keys=True) for event in read_trace(trace)).encode(encoding))
    assert summary("replay", trace, "--engine", "inline", expect=0) == expected


def test_a_trace_in_capitals_and_with_quoted_numbers_replays(trace):
    retyped = "".join(json.dumps(event).upper() + "\n" for event in read_trace(trace, parse_float=str, parse_int=str))
    assert summary("replay", "-", stdin=retyped, expect=0) == summary("replay", trace)


@pytest.mark.parametrize(
    "text, cause",
    [
        ("", "not a trace"),
        ('{\n"algorithm": "ad"}\n', "not a trace"),
        ('{"event": "start", "format": 2, "scenario": {}}\n', "format"),
        ('{"event": "start", "format": 1, "scenario": {}}\nhello\n{}\n', "line 2"),
        ('{"event": "start", "format": 1, "scenario": {}}\n{"event": "look", "robot": 2}\n', "line 2: robot"),
    ],
)
def test_a_file_that_is_not_a_trace_is_bad_input(text, cause):
    assert cause in askew("replay", "-", stdin=text, expect=2).stderr


@pytest.mark.parametrize("stored", sorted(STORED.glob("*.jsonl")), ids=lambda path: path.stem)
def test_stored_traces_replay(stored):
    last = read_trace(stored)[-1]
    result = summary("replay", stored)
    assert (result["verdict"], result["cycles"]) == (last["verdict"], last["cycles"])


@pytest.mark.parametrize("stored", sorted(STORED.glob("*.json")), ids=lambda path: path.stem)
def test_stored_scenarios_give_their_stored_executions(tmp_path, stored):
    askew("run", stored, "--trace", tmp_path / "trace")
    assert read_trace(tmp_path / "trace")[1:] == read_trace(stored.with_suffix(".jsonl"))[1:]


@pytest.mark.parametrize("start, forged", [(1e308, "7e+999"), (1e-307, "7e-999"), (1e-307, "0")])
def test_numbers_beyond_a_double_are_compared_by_their_digits(tmp_path, start, forged):
    factor = -1000 if start > 1 else 0.999
    command = f"""{PYTHON} -uc "import json, sys
for line in sys.stdin: print(json.dumps({{'target': [{factor} * json.loads(line)['snapshot'][0][0], 0]}}))" """
    robots = [{"at": [start, 0]}, {"at": [0, 0]}]
    scenario = scripted("external", "sequential", [], "l0 s0 " * 12, robots=robots, max_cycles=12)
    askew("run", "-", "--exec", command, "--trace", tmp_path / "trace", stdin=scenario, expect=3)
    *before, last, verdict = (tmp_path / "trace").read_text().splitlines(keepends=True)
    digits, exponent = re.search(r'"position":\[([0-9.]+)e([-+]\d+)', last).groups()
    assert abs(int(exponent)) > 330
    for number, code in ((f"0.{digits.replace('.', '')}00E{int(exponent) + 1}", 3), (forged, 4)):
        changed = last.replace(f"{digits}e{exponent}", number)
        askew("replay", "-", "--exec", command, stdin="".join([*before, changed, verdict]), expect=code)


def test_a_judged_run_replays_with_its_judge_only(tmp_path, trace):
    near = "print(json.dumps({'holds': math.dist(*json.loads(line)['positions']) > 1}), flush=True)"
    judge = ["--judge", f'{PYTHON} -c "import json, math, sys\nfor line in sys.stdin: {near}"']
    assert "had no judge" in askew("replay", trace, *judge, expect=2).stderr
    judged = summary("run", *judge, "--trace", tmp_path / "judged", expect=1)
    assert summary("replay", tmp_path / "judged", *judge, expect=1) == judged and judged["reason"] == "judged"
    assert "--judge" in askew("replay", tmp_path / "judged", expect=2).stderr
    assert "judge failed" in summary("replay", tmp_path / "judged", "--judge", "exit 1", expect=4)["error"]


@pytest.mark.parametrize("algorithm", ["cog", "approach"])
@pytest.mark.parametrize("mirrored", ["none", "all", "random"])
def test_a_written_scenario_keeps_each_robots_handedness(tmp_path, algorithm, mirrored):
    first, second = tmp_path / "first", tmp_path / "second"
    robots = [{"mirrored": False}] + [{}] * (7 if algorithm == "cog" else 1)
    scenario = {"algorithm": algorithm, "mirrored": mirrored, "robots": robots, "max_cycles": 30}
    askew("run", "-", "--engine", "inline", "--trace", first, stdin=scenario)
    askew("run", "-", "--engine", "inline", "--trace", second, stdin=read_trace(first)[0]["scenario"])
    assert execution_lines(first) == execution_lines(second)


def test_a_trace_that_does_not_say_that_none_is_mirrored_replays(tmp_path):
    trace = tmp_path / "trace"
    askew("run", "--algorithm", "cog", "--robots", 8, "--mirrored", "none", "--engine", "inline", "--trace", trace)
    assert '"mirrored":"none",' in trace.read_text()
    trace.write_text(trace.read_text().replace('"mirrored":"none",', ""))
    askew("replay", trace, "--engine", "inline", expect=0)

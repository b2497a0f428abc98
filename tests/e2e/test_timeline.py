"""The timeline of a timed run: its spans, its routes and its figure."""

import json
import random
import re
from xml.etree import ElementTree

import pytest
from harness import askew, read_trace, wait_for
from viewer_client import record, serve, view

SIMULATED = ["--clock", "simulated", "--engine", "inline"]
LOSSY = "--fault delay:ms=30,jitter_ms=10 --fault drop:rate=0.2 --resend-ms 100 --fault pause:robot=1,at_ms=200,ms=150"


def walk(*faults, **settings):
    """Two robots, 10 apart, each walk to the middle at 10 units a second."""
    model = {"algorithm": "midpoint", "timing": "fsync", "rigid": True, "robots": [{"at": [0, 0]}, {"at": [10, 0]}]}
    return {**model, "clock": "simulated", "speed": 10, "compute_ms": 0, "faults": faults, **settings}


def view_scenario(start, tmp_path, scenario):
    (tmp_path / "scenario.json").write_text(json.dumps(scenario))
    return view(start, tmp_path / "scenario.json")


def scene_at(site, t_ms, query=""):
    return site.json(f"/api/runs/{site.run}/scene?t_ms={t_ms}{query}")


def spans_of(scene, robot, kind, *fields):
    spans = [span for span in scene["time"]["spans"] if span.get("robot", robot) == robot and span["kind"] == kind]
    spans.sort(key=lambda span: span["from_ms"])
    return [(span["from_ms"], span.get("to_ms"), *(span.get(field) for field in fields)) for span in spans]


def texts_of(path):
    return [element.text for element in ElementTree.parse(path).iter() if element.tag.endswith("text")]


def test_messages_losses_and_resends_are_where_arithmetic_puts_them(start, tmp_path):
    delay = {"kind": "delay", "robot": 0, "ms": 40}
    drop = {"kind": "drop", "robot": 0, "rate": 1, "until_ms": 50}
    cut = {"kind": "partition", "robot": 0, "at_ms": 150, "until_ms": 190, "direction": "from-robot"}
    site = view_scenario(start, tmp_path, walk(delay, drop, cut, resend_ms=100))
    scene = scene_at(site, 0)
    assert spans_of(scene, 0, "message", "direction", "lost")[:5] == [
        (0, 0, "to-robot", True),
        (100, 140, "to-robot", None),
        (140, 180, "from-robot", True),
        (200, 240, "to-robot", None),
        (240, 280, "from-robot", None),
    ]
    assert spans_of(scene, 0, "resend") == [(100, 100), (200, 200)]
    assert spans_of(scene, 0, "fault", "fault") == [(0, 50, "drop"), (150, 190, "partition")]
    assert (spans_of(scene, 0, "wait")[0], spans_of(scene, 0, "move")) == ((0, 280), [(280, 780)])
    assert spans_of(scene, 1, "message") == spans_of(scene, 1, "fault") == []


def test_activations_to_a_dead_robot_are_lost(start, tmp_path):
    site = view_scenario(start, tmp_path, walk({"kind": "kill", "robot": 1, "ms": 140}, resend_ms=100, restart_ms=20))
    scene = scene_at(site, 0)
    assert spans_of(scene, 1, "fault", "fault") == [(0, 160, "kill")]
    assert spans_of(scene, 1, "message", "lost") == [(0, 0, True), (100, 100, True)]
    assert spans_of(scene, 1, "resend") == [(100, 100), (160, 160)]


def test_model_faults_have_their_scheduled_spans(start, tmp_path):
    compass = {"kind": "compass", "at_ms": 100, "until_ms": 300}
    crash = {"kind": "crash", "robot": 1, "at_ms": 200}
    site = view_scenario(start, tmp_path, walk(compass, crash, timing="async", period_ms=100, max_ms=900))
    outline = site.outline()
    assert (outline["verdict_text"], outline["notice"]) == ("undecided: out of time", "")
    scene = scene_at(site, 50)
    assert spans_of(scene, 1, "fault", "fault") == [(100, 300, "compass"), (200, None, "crash")]
    assert spans_of(scene, 1, "move") == [(0, 200)]
    robot = scene["robots"][1]
    assert (robot["glide"]["to"][0] - robot["at"][0]) * 2 ** scene["unit_exp2"] == pytest.approx(-2)


def test_a_scene_by_time_says_where_the_robots_glide(start, tmp_path):
    site = view_scenario(start, tmp_path, walk({"kind": "delay", "ms": 50}))
    assert not any("glide" in robot for robot in scene_at(site, 99)["robots"])
    scene = scene_at(site, 300)
    assert (scene["time"]["t_ms"], scene["time"]["next_ms"]) == (100, 600)
    for robot in scene["robots"]:
        assert robot["glide"] == {"from_ms": 100, "to_ms": 600, "to": pytest.approx(robot["target"])}
    assert scene_at(site, 1e9)["at"] == site.outline()["events"] - 1
    for query in "t_ms=-1", "t_ms=nan", "t_ms=soon", "t_ms=1&at=1":
        status, _, body = site.fetch(f"/api/runs/file/scene?{query}")
        assert status == 400 and b"t_ms" in body


def test_an_untimed_run_has_no_times(start, tmp_path):
    site = view_scenario(start, tmp_path, {"algorithm": "ad"})
    assert "times" not in site.outline() and "time" not in site.scene(1)
    assert b"the trace has no times" in site.fetch("/api/runs/file/scene?t_ms=1")[2]


FAULTS = [
    "delay:ms=12,jitter_ms=12",
    "drop:rate=0.3",
    "duplicate:rate=0.3",
    "truncate:rate=0.2",
    "kill:count=1,at_ms=35,ms=30",
    "pause:robot=1,at_ms=20,until_ms=70",
    "partition:robot=0,at_ms=50,ms=40",
    "crash:robot=2,at_ms=61",
    "byzantine:robot=1,at_ms=15,until_ms=90",
    "sensor:angle=3,at_ms=10,until_ms=40",
    "displace:robot=0,to=1:1,at_ms=44",
]


def test_timed_traces_with_any_faults_play_back_whole_and_in_pieces(start, tmp_path):
    """Each trace is shown while it grows by pieces that end anywhere, and must then look as when it is read at once."""
    chance = random.Random(23)
    for seed in range(8):
        faults = [word for fault in chance.sample(FAULTS, 5) for word in ("--fault", fault)]
        timing = ["async", "ssync", "lc-atomic", "fsync"][seed % 4]
        flags = ["--algorithm", "cog", "--robots", 4, "--timing", timing, "--converge", 0.01, "--max-ms", 400]
        whole, growing = tmp_path / f"whole{seed}", tmp_path / f"growing{seed}"
        summary = record(whole, *SIMULATED, *flags, *faults, "--seed", seed, *["--resend-ms", 30] * (seed % 3 > 0))
        lines = whole.read_text().splitlines(keepends=True)
        growing.write_text(lines[0])
        live, site = view(start, growing), view(start, whole)
        for first in range(1, len(lines), 23):
            assert live.outline()["notice"].startswith(f"The trace is cut off after event {first - 1} ")
            with growing.open("a") as file:
                file.writelines(lines[first : first + 23])
        outline = site.outline()
        assert (outline["events"], outline["notice"], outline["verdict"]) == (len(lines), "", summary["verdict"])
        for field in "elapsed_ms", "goal_ms", "messages", "drops", "resends":
            assert outline["times"][field] == summary[field]
        assert live.outline() == outline
        for at in chance.sample(range(len(lines)), 3):
            assert live.scene(at) == site.scene(at)
            assert site.scene(at)["time"]["t_ms"] == json.loads(lines[at]).get("t_ms", 0)


@pytest.mark.parametrize("faults", [("delay:ms=5", "drop:rate=0.4"), ("drop:rate=0.4", "delay:ms=5")])
@pytest.mark.parametrize("resend", [[], ["--resend-ms", 20]])
def test_the_spans_add_up_to_the_summarys_counts(start, tmp_path, faults, resend):
    flags = [word for fault in faults for word in ("--fault", fault)]
    summary = record(tmp_path / "trace", *SIMULATED, "--algorithm", "midpoint", "--timing", "fsync", *flags, *resend)
    spans = view(start, tmp_path / "trace").scene(0)["time"]["spans"]
    messages = [span for span in spans if span["kind"] == "message"]
    assert len(messages) == summary["messages"]
    assert sum("lost" in span for span in messages) == summary["drops"] > 0
    assert sum(span["kind"] == "resend" for span in spans) == summary["resends"]


def test_the_figure_has_a_time_axis_a_legend_and_the_name_as_text(tmp_path):
    name = "<b>&slow"
    summary = record(tmp_path / "trace", *SIMULATED, *LOSSY.split(), "--name", name)
    askew("plot", tmp_path / "trace", "--out", tmp_path / "run.svg", expect=0)
    texts = texts_of(tmp_path / "run.svg")
    assert texts[0].startswith(f"{name}: ") and "event" not in texts
    assert sum(bool(re.fullmatch(r"time \(m?s\)", text or "")) for text in texts) == 2
    assert {"message to the robot", "message from the robot", "lost", "sent again", "fault: pause"} <= set(texts)
    assert f"{summary['messages']} sent, {summary['drops']} lost" in "".join(filter(None, texts))


def test_the_figure_puts_a_fault_at_its_time(tmp_path):
    scenario = json.dumps(walk({"kind": "pause", "robot": 0, "at_ms": 100, "ms": 200}))
    askew("plot", "-", "--panel", "timeline", "--out", tmp_path / "run.svg", stdin=scenario, expect=0)
    elements = list(ElementTree.parse(tmp_path / "run.svg").iter())
    ticks = {element.text: float(element.get("x")) for element in elements if element.text in ("100", "300")}
    band = next(element for element in elements if element.get("opacity"))
    left, width = float(band.get("x")), float(band.get("width"))
    assert (left, left + width) == pytest.approx((ticks["100"], ticks["300"]), abs=0.2)


def test_a_long_trace_gives_a_small_figure_in_seconds(tmp_path):
    flags = ["--algorithm", "midpoint", "--timing", "sequential", "--rigid", "--max-cycles", 2000]
    record(tmp_path / "trace", *SIMULATED, *flags, *LOSSY.split())
    assert len(read_trace(tmp_path / "trace")) > 5000
    askew("plot", tmp_path / "trace", "--panel", "timeline", "--out", tmp_path / "run.svg", expect=0)
    assert {"time (s)", "share of time spent moving", "lost", "fault: pause"} <= set(texts_of(tmp_path / "run.svg"))
    assert (tmp_path / "run.svg").stat().st_size < 100_000


def test_the_daemon_lists_a_runs_name_and_draws_its_times(start, tmp_path):
    site = serve(start, tmp_path)
    site.play(walk({"kind": "delay", "ms": 50}, name="<i>slow"))
    assert wait_for(lambda: site.json("/api/runs"))[0]["name"] == site.outline()["name"] == "<i>slow"
    assert site.outline()["times"]["goal_ms"] == 600
    assert b"time (ms)" in site.fetch(f"/api/runs/{site.run}/plot")[2]

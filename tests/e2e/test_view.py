"""What the daemon gives the page to draw is what happened in the run."""

import json
import math
import os
import re
import signal
import subprocess

import pytest
from harness import EXAMPLES, ROOT, askew, read_trace, summary, wait_for
from scenarios import ENDLESS, scripted
from viewer_client import SD_PRINTED, disown, record, serve, view

INLINE = ["--engine", "inline"]
RUNS = {
    "async": ["--phi", "28", "--seed", "11", *INLINE],
    "pseudo-gatherings": ["--algorithm", "approach", "--timing", "async", "--seed", "5", *INLINE],
    "budget": ["--algorithm", "cog", "--robots", "7", "--max-cycles", "3000", "--converge", "1e-300", *INLINE],
    "crash in mid-move": [EXAMPLES / "scenarios" / "cog-crash.json", *INLINE],
    "limited sight": [EXAMPLES / "scenarios" / "go-to-centre-ring.json", *INLINE],
    "deadlock": [EXAMPLES / "scenarios" / "terminate-async.json", *INLINE],
    "byzantine": ["--algorithm", "cog", "--robots", "4", "--fault", "byzantine:robot=0,at=5", "--max-cycles", "90"],
    "transport-faults": ["--phi", "25", "--fault", "kill:robot=0,at=2", "--fault", "drop:rate=0.3"],
    "wall clock": ["--algorithm", "cog", "--robots", "4", "--clock", "wall", "--max-cycles", "40"],
    "wall clock, rounds": ["--algorithm", "gather", "--robots", "6", "--timing", "fsync", "--clock", "wall"],
}


def length_of(scene, vector):
    """As log2, since it may be beyond a double."""
    return math.log2(math.hypot(*vector)) + scene["unit_exp2"]


@pytest.mark.parametrize("outside", [False, True])
@pytest.mark.parametrize("name", RUNS)
def test_playback_agrees_with_the_run(start, tmp_path, name, outside):
    trace = tmp_path / "run.jsonl"
    result = record(trace, *RUNS[name])
    if outside:
        disown(trace)
    lines = read_trace(trace)
    site = view(start, trace)
    outline = site.outline()
    assert (outline["notice"], outline["events"]) == ("", len(lines))
    for field in ("verdict", "cycles", "mid_move_looks", "pseudo_gatherings"):
        assert outline[field] == result[field]

    places = [robot["at"] for robot in lines[0]["scenario"]["robots"]]
    for at, line in enumerate(lines[:400]):
        if "position" in line:
            places[line["robot"]] = line["position"]
        if line["event"] == "look" and at % 3 == 1:
            scene = site.scene(at)
            anchor = places[scene["anchor"]]
            for robot, place in zip(scene["robots"], places, strict=True):
                offset = [math.ldexp(value, scene["unit_exp2"]) for value in robot["at"]]
                assert offset == pytest.approx([place[0] - anchor[0], place[1] - anchor[1]], rel=1e-5, abs=1e-12)
            assert (scene["look"]["event"], len(scene["look"]["others"])) == (at, len(line["snapshot"]))


@pytest.mark.parametrize("path", sorted((ROOT / "tests" / "fixtures").glob("*/*.jsonl")), ids=lambda path: path.name)
def test_stored_traces_play_to_their_verdict(start, path):
    outline = view(start, path).outline()
    assert (outline["notice"], outline["verdict"]) == ("", read_trace(path)[-1]["verdict"])


def test_a_gap_far_below_a_double_keeps_its_size_and_direction(start, tmp_path):
    robots = {"robots": [{"at": [1e300, 0]}, {"at": [1e300, 1]}], "adversary": "round-robin"}
    record(tmp_path / "run", *ENDLESS, *INLINE, "--max-cycles", "5000", scenario=robots)
    site = view(start, tmp_path / "run")
    for at, log2_gap in [(site.outline()["events"] - 1, -5000), (0, 0), (7500, -2500)]:
        scene = site.scene(at)
        assert scene["robots"][1]["at"][0] == 0 < scene["robots"][1]["at"][1]
        assert length_of(scene, scene["robots"][1]["at"]) == pytest.approx(log2_gap, abs=1e-6)
    assert site.scene(15000)["gap"] == "7.08e-1506"


@pytest.mark.parametrize("outside", [False, True])
def test_a_target_is_pending_from_the_look_on_and_a_meeting_in_passing_is_marked(start, tmp_path, outside):
    scenario = scripted("approach", "async", [[0, 0], [4, 0]], "l0 l1 m0:0.5 s0 s1", max_cycles=2)
    record(tmp_path / "run", *INLINE, scenario=scenario)
    if outside:
        disown(tmp_path / "run")
    site = view(start, tmp_path / "run")
    site.outline()
    robots = site.scene(2)["robots"]
    assert (robots[0]["target"], robots[1]["target"]) == (robots[1]["at"], robots[0]["at"])
    marked = [(event["kind"], event["robot"]) for event in site.scene(0)["events"] if event["marks"] == 2]
    assert marked == [("stop", 0)]
    assert site.scene(0)["next_mark"] == 5
    later = site.scene(4, "&from=2")
    assert later["robots"][0]["was"] == [-later["robots"][1]["at"][0], 0] == later["trail"][0][2]


def test_the_gap_is_that_of_the_correct_robots_or_of_all_where_none_is(start, tmp_path):
    faults = [{"kind": "byzantine", "robot": robot, "at": 2 - robot, "strategy": "stay"} for robot in (2, 1, 0)]
    record(
        tmp_path / "run",
        *INLINE,
        scenario=scripted("cog", "async", [[0, 0], [3, 0], [0, 4]], "l0 l1", faults=faults, max_cycles=2),
    )
    site = view(start, tmp_path / "run")
    assert [site.scene(at)["gap"] for at in (0, 1, 3, 5)] == ["5", "3", "0", "5"]


def test_a_look_shows_the_snapshot_beside_the_truth(start):
    site = view(start, SD_PRINTED)
    look = site.scene(6, "&robot=0")["look"]
    angles = [math.degrees(math.atan2(*reversed(look["others"][0][frame]))) for frame in ("seen", "truth")]
    assert (look["event"], look["deviation"], look["answer"]["state"]) == (1, -40, "R")
    assert angles == pytest.approx([70, 30], abs=1e-4)


def test_the_loop_is_the_last_pass_and_begins_after_the_initial_steps(start, tmp_path):
    scenario = scripted("midpoint", "async", [[0, 0], [8, 0]], "l0 s0 l1", "s1 l0 s0 l1")
    assert record(tmp_path / "run", *INLINE, scenario=scenario)["reason"] == "cycle"
    assert view(start, tmp_path / "run").outline()["loop"] == {"start": 5, "multiple": "0.25"}
    disown(tmp_path / "run")  # the last look's answer is in no line, and without it the multiple is unknown
    assert view(start, tmp_path / "run").outline()["loop"] == {"start": 5}
    assert view(start, SD_PRINTED).outline()["loop"] == {"start": 1, "multiple": "3.18"}


def boundaries(scene):
    return {sector["deed"]: pytest.approx((sector["from"], sector["to"]), abs=0.02) for sector in scene["sectors"][0]}


def test_sectors_come_from_the_answers_of_the_algorithm_or_controller(start, tmp_path, controller):
    record(tmp_path / "ad", "--phi", "20", *INLINE)
    assert boundaries(view(start, tmp_path / "ad").scene(0)) == {
        "wait": (-90, 40),
        "rotate": (40, 140),
        "approach": (140, 270),
    }
    command = controller("answer([x, y] if x > 0 else [0, 0])")
    record(tmp_path / "own", "--algorithm", "ad", "--exec", command, "--timing", "ssync")
    site = view(start, tmp_path / "own", "--exec", command)
    site.outline()
    assert boundaries(site.scene(0)) == {"approach": (-90, 90), "wait": (90, 270)}

    site = view(start, tmp_path / "own")  # named ad, but the trace shows that it is not
    site.outline()
    scene = site.scene(0)
    assert "sectors_probed" not in scene
    assert {(sector["deed"], 90 < sector["to"] < 270) for sector in scene["sectors"][0]} == {
        ("approach", False),
        ("wait", True),
    }


def test_a_growing_trace_is_followed_and_a_late_answer_revises_the_past(start, tmp_path, controller):
    site = serve(start, tmp_path)
    run = site.post_run({**scripted("approach", "async", [[0, 0], [4, 0]]), "adversary": "manual"})
    assert site.outline()["events"] == 1
    assert site.scene(0)["robots"][0]["may"] == {"turn": 0, "look": True}
    for step, events in [({"look": 0}, 2), ({"move": 0, "fraction": 0.5}, 4), ({"look": 1}, 5)]:
        site.json(f"/api/runs/{run}/steps", step)
        assert site.outline()["events"] == events
    site.json(f"/api/runs/{run}/faults", {"kind": "crash", "robot": 0})
    wait_for(lambda: site.outline()["events"] == 7)
    assert site.outline()["mid_move_looks"] == 1
    assert site.scene(6)["robots"][0]["crashed"]

    whole, part = tmp_path / "whole", tmp_path / "part"
    record(
        whole, "--exec", controller("answer([x, y])"), scenario=scripted("external", "async", [[0, 0], [4, 0]], "l0 s0")
    )
    lines = whole.read_text().splitlines(keepends=True)
    part.write_text("".join(lines[:2]))
    site = view(start, part)
    assert "target" not in site.scene(1)["robots"][0]
    with part.open("a") as file:
        file.writelines(lines[2:])
    assert site.outline()["verdict"] == "gathered"
    assert "target" in site.scene(1)["robots"][0]


def test_downloads_repeat_the_run(start, tmp_path):
    with SD_PRINTED.open() as scenario:
        site = view(start, "-", stdin=scenario)
    (tmp_path / "trace").write_bytes(site.fetch("/api/runs/file/trace")[2])
    assert summary("replay", tmp_path / "trace")["reason"] == "cycle"
    assert summary("run", "-", stdin=site.json("/api/runs/file/scenario"))["reason"] == "cycle"
    assert site.fetch("/api/runs/file/plot")[2].decode() == askew("plot", SD_PRINTED, "--out", "-").stdout
    site.process.send_signal(signal.SIGINT)
    assert site.process.wait(10) == 0


def test_the_page_is_built_in_and_names_no_other_site(start, tmp_path):
    site = view(start, SD_PRINTED, cwd=tmp_path)
    status, headers, _ = site.fetch("/")
    assert (status, headers.get_content_type()) == (200, "text/html")
    assert "default-src 'self'" in headers["Content-Security-Policy"]
    for path in (ROOT / "view" / "web" / "page").iterdir():
        content = site.fetch(f"/viewer/{path.name}")[2]
        assert content == path.read_bytes()
        assert not re.search(rb"https?://(?!www.w3.org/2000/svg)|innerHTML", content)


def test_the_preview_route_interprets_a_draft_scenario(start, tmp_path):
    site = serve(start, tmp_path)
    for name in site.json("/api/viewer")["examples"]:
        assert "scenario" in site.json("/api/viewer/preview", site.json(f"/viewer/{name}"))
    assert "phi < 30" in site.json("/api/viewer/preview", {"compass": {"phi": "pi/4"}})["note"]
    assert "timing" in site.json("/api/viewer/preview", {"timing": "soon"})["error"]


def test_more_runs_than_are_kept_in_memory_stay_apart(start, tmp_path):
    site = serve(start, tmp_path)
    runs = [site.post_run({"seed": seed}) for seed in range(6)]
    summaries = [wait_for(lambda run=run: site.json(f"/api/runs/{run}").get("summary")) for run in runs]
    for site.run, result in 2 * list(zip(runs, summaries, strict=True)):
        assert site.outline()["cycles"] == result["cycles"]
        assert site.json(f"/api/runs/{site.run}/scenario")["seed"] == result["seed"]


def test_bad_requests_are_refused_and_data_needs_the_token(start):
    site = view(start, SD_PRINTED, env={**os.environ, "ASKEW_TOKEN": "sesame"})
    key = {"Authorization": "Bearer sesame"}
    assert [site.fetch(path)[0] for path in ("/", "/viewer/main.js", "/api/viewer")] == [200] * 3
    for part in ("", "/outline", "/scene", "/scenario", "/plot", "/trace"):
        assert [site.fetch(f"/api/runs/file{part}", headers=sent)[0] for sent in ({}, key)] == [401, 200]
    for query in ("at=-1", "at=x", "robot=2", "from=1.5"):
        assert site.fetch(f"/api/runs/file/scene?{query}", headers=key)[0] == 400
    assert json.loads(site.fetch("/api/runs/file/scene?at=999999&from=999999", headers=key)[2])["at"] == 49
    assert [site.fetch(path, headers=key)[0] for path in ("/viewer/none.js", "/api/runs/7/scene")] == [404, 404]


@pytest.mark.parametrize(
    ("content", "complaint"),
    [
        ("", "is empty"),
        ("phi,verdict,cycles\n", "neither a trace nor a scenario"),
        ('{"event": "look", "robot": 0}\n', "is not a trace"),
        ('{"timing": "soon"}', "timing"),
        ('{"adversary": "manual"}', "askew serve"),
        ('{"algorithm": "external"}', "--exec"),
    ],
)
def test_what_cannot_be_shown_is_refused_before_serving(content, complaint):
    done = askew("view", "-", stdin=content, expect=2)
    assert complaint in done.stderr and "/proc" not in done.stderr
    assert done.stdout == ""


def test_a_port_that_is_taken_is_a_failure(start):
    taken = view(start, SD_PRINTED, stderr=subprocess.DEVNULL).url
    assert "in use" in askew("view", SD_PRINTED, "--http", taken, expect=4).stderr

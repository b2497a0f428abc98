"""What the viewer and the figures are drawn from: the gap, each kind of verdict, and long traces."""

import http.client
import itertools
import math
import shlex
from concurrent.futures import ThreadPoolExecutor

import pytest
from daemon_client import FLOOD, Daemon
from harness import PYTHON, SANITIZED, peak_kb, read_trace, wait_for
from viewer_client import long_script, record, record_wall_round, view


def last_gap_in(trace):
    """From the positions in its lines, among the robots that have not crashed."""
    start, *events = read_trace(trace)
    positions = dict(enumerate(robot["at"] for robot in start["scenario"]["robots"]))
    for event in events:
        if event.get("kind") == "crash":
            del positions[event["robot"]]
        elif "position" in event and event["event"] in ("move", "stop"):
            positions[event["robot"]] = event["position"]
    return max(math.dist(a, b) for a, b in itertools.combinations(positions.values(), 2))


@pytest.mark.parametrize(
    "flags",
    [
        "--algorithm go-to-centre --robots 30",
        "--algorithm cog --robots 5 --timing fsync --converge 1e-4",
        "--algorithm cog --robots 5 --timing ssync --converge 1e-4 --fault crash:robot=1,at=7",
        "--algorithm cog --robots 5 --timing lc-atomic --converge 1e-4",
        "--algorithm cog --robots 5 --timing ssync --max-cycles 12",
    ],
)
def test_the_gap_ends_where_the_run_ended(start, tmp_path, flags):
    record(tmp_path / "trace", *flags.split(), "--engine", "inline")
    site = view(start, tmp_path / "trace")
    outline, gap = site.outline(), last_gap_in(tmp_path / "trace")
    assert float(site.scene(outline["events"] - 1)["gap"]) == pytest.approx(gap, rel=0.02, abs=1e-12)
    least_power = outline["slices"][-1][0]
    assert least_power is None or 10**least_power <= 1.02 * gap + 1e-12


STERN = "import sys\nfor n, _ in enumerate(sys.stdin): print('{\"holds\": %s}' % str(n < 3).lower(), flush=True)"


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--algorithm", "cog", "--robots", 4, "--judge", f"{PYTHON} -c {shlex.quote(STERN)}"], "refuted by the judge"),
        (["--algorithm", "approach", "--timing", "sequential", "--keep", "apart"], "refuted: collision"),
        (["--rules", "else:wait", "--goal", "mutual-visibility"], "reached"),
    ],
)
def test_every_verdict_is_drawn_whole_and_named(start, tmp_path, flags, words):
    record(tmp_path / "trace", *flags, "--engine", "inline")
    outline = view(start, tmp_path / "trace").outline()
    assert (outline["verdict_text"], outline["notice"]) == (words, "")
    assert outline["events"] == len(read_trace(tmp_path / "trace"))


def test_a_long_history_is_the_same_in_the_daemons_files_and_in_views_memory(start):
    with Daemon() as daemon:
        run = daemon.submit({**FLOOD, "max_cycles": 25000})
        daemon.result(run)
        wait_for(lambda: not daemon.get(f"{run}/outline").json["loading"])
        site = view(start, daemon.data / run[-6:] / "trace.jsonl")
        outline = site.outline()
        assert daemon.get(f"{run}/outline").json == outline
        for at in (outline["events"] - 1, 0, 1023, 1024, 40000):
            assert daemon.get(f"{run}/scene?at={at}").json == site.scene(at)


def read_to_the_end(daemon, run):
    wait_for(lambda: not daemon.get(f"{run}/outline").json["loading"])
    return daemon.get(f"{run}/outline").json


@pytest.mark.skipif(SANITIZED, reason="the sanitizers take memory of their own")
def test_the_daemon_stays_small_with_a_long_script():
    with Daemon() as daemon:
        run = daemon.submit(long_script(200_000))
        daemon.result(run)
        assert read_to_the_end(daemon, run)["notice"] == ""
        with daemon.open("GET", f"{run}/scenario") as scenario:  # to hold it against the schema would take long
            assert scenario.read().count(b'"look"') == 100_000
        assert peak_kb(daemon.process.pid) < 40_000


@pytest.mark.skipif(SANITIZED, reason="the sanitizers take memory of their own")
def test_the_daemon_stays_small_where_all_robots_await_their_answers():
    with Daemon() as daemon:
        run = daemon.submit({})
        daemon.result(run)
        record_wall_round(daemon.data / run[-6:] / "trace.jsonl", 500)
        assert read_to_the_end(daemon, run)["notice"] == ""
        assert len(daemon.get(f"{run}/scene?at=500").json["look"]["others"]) == 499
        assert peak_kb(daemon.process.pid) < 30_000


def test_other_requests_are_answered_while_a_scene_is_computed(start, tmp_path, controller):
    asked, may_answer = tmp_path / "asked", tmp_path / "may-answer"
    record(tmp_path / "trace", "--algorithm", "approach", "--max-cycles", 0)
    waits = f"touch {asked}; until test -e {may_answer}; do sleep 0.02; done; exec {controller('answer([x, y])')}"
    site = view(start, tmp_path / "trace", "--exec", waits)
    with ThreadPoolExecutor() as pool:
        scene = pool.submit(site.scene, 0)
        wait_for(asked.exists)
        assert site.json("/api/runs/file")["status"] == "done" and not scene.done()
        may_answer.touch()
        assert scene.result()["sectors_probed"]


@pytest.mark.parametrize("cause", ["the client leaves", "the run is deleted", "the daemon ends"])
def test_an_interrupted_download_does_no_harm_and_does_not_look_complete(cause):
    with Daemon() as daemon:
        run = daemon.submit({**FLOOD, "max_cycles": 3000})
        daemon.result(run)
        with daemon.open("GET", f"{run}/html") as download:
            assert download.read(15) == b"<!doctype html>"
            if cause == "the run is deleted":
                daemon.call("DELETE", f"{run}/files")
                with pytest.raises(http.client.IncompleteRead):
                    download.read()
            elif cause == "the daemon ends":
                daemon.stop()
                daemon.start()
        wait_for(lambda: daemon.metric("event_streams") == 0)
        assert daemon.get(f"{run}/outline", expect=None).status == (404 if cause == "the run is deleted" else 200)


def test_more_viewers_than_histories_all_get_to_the_end():
    with Daemon() as daemon, ThreadPoolExecutor(20) as pool:
        runs = [daemon.submit({**FLOOD, "max_cycles": 3000}) for _ in range(20)]
        lengths = [daemon.result(run) and daemon.trace(run).count("\n") for run in runs]
        assert list(pool.map(lambda run: daemon.get(f"{run}/scene?at=99999").json["at"] + 1, runs)) == lengths


def test_a_scene_and_a_figure_wait_until_the_trace_is_read():
    with Daemon() as daemon:
        first, second = (daemon.submit({**FLOOD, "max_cycles": 15000}) for _ in range(2))
        daemon.result(second)
        assert daemon.get(f"{first}/scene?at=40000").json["at"] == 40000
        assert b"15000 cycles" in daemon.get(f"{second}/plot").body

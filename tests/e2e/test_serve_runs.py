"""Runs in the daemon: the queue, the pool, the manual adversary, posted faults and event streams."""

import json
import re
from concurrent.futures import ThreadPoolExecutor
from itertools import islice

import pytest
from daemon_client import ENDLESS, FLOOD, MANUAL, OPENAPI, QUICK, Daemon, read_events
from harness import EXAMPLES, askew, free_port, summary, wait_for
from wire import Wire, ready


@pytest.fixture
def daemon():
    with Daemon() as started:
        yield started


def test_the_openapi_file_has_exactly_the_real_routes(daemon):
    index = daemon.get("/api").json
    paths = OPENAPI["paths"]
    described = {(method.upper(), path) for path in paths for method in paths[path] if method != "parameters"}
    assert {(route["method"], route["path"]) for route in index["routes"]} == described
    assert index["version"] == OPENAPI["info"]["version"]


def test_a_posted_run_is_the_run_of_the_command_line(daemon, tmp_path):
    expected = summary("run", "-", "--trace", tmp_path / "trace", stdin=QUICK)
    reply = daemon.call("POST", "/api/runs", QUICK, expect=201)
    run = reply.headers["Location"]
    assert daemon.result(run)["summary"] == expected
    assert daemon.trace(run) == (tmp_path / "trace").read_text()
    folder = daemon.data / reply.json["id"]
    assert (folder / "trace.jsonl").read_text() == daemon.trace(run)
    assert json.loads((folder / "run.json").read_text()) == daemon.get(run).json
    assert summary("run", folder / "scenario.json") == expected
    assert daemon.metric('runs_total{status="done"}') == 1
    assert daemon.metric("cycles_total") == expected["cycles"]


def test_a_refutation_is_done_and_an_illegal_script_has_failed(daemon):
    refuted = daemon.play((EXAMPLES / "scenarios" / "sd-printed-at-40.json").read_bytes())
    assert (refuted["status"], refuted["summary"]["verdict"]) == ("done", "refuted")
    assert "outside the theorem" in refuted["note"]
    illegal = daemon.play({"adversary": {"steps": [{"stop": 0}]}})
    assert illegal["status"] == "failed" and "steps[0]" in illegal["error"]


def test_a_wall_clock_run_replays(daemon):
    run = daemon.submit({**QUICK, "clock": "wall"})
    assert daemon.result(run)["summary"] == summary("replay", "-", stdin=daemon.trace(run))


def test_runs_go_on_concurrently_and_the_rest_queue():
    with Daemon("--wait-ms", 1, robots=4) as daemon:
        long, manual, waiting = (daemon.submit(scenario) for scenario in (ENDLESS, MANUAL, QUICK))
        wait_for(lambda: daemon.get(long).json["cycles"] > 100)
        assert [daemon.status(run) for run in (long, manual, waiting)] == ["running", "running", "queued"]
        assert daemon.get(waiting).json["waiting_for"] == 0  # busy robots are no shortage, and start no clock
        assert sorted(robot["run"] for robot in daemon.robots().values()) == [long[-6:]] * 2 + [manual[-6:]] * 2
        assert daemon.call("DELETE", manual).json["status"] == "cancelled"
        assert daemon.result(waiting)["summary"]["verdict"] == "gathered"
        assert daemon.status(long) == "running"


def test_a_run_that_asks_no_robot_leaves_the_daemon_responsive(daemon):
    run = daemon.submit(FLOOD)
    wait_for(lambda: daemon.get(run).json["cycles"] > 1000)
    daemon.call("DELETE", run)


def test_small_runs_overtake_a_large_one_but_do_not_starve_it():
    with Daemon(robots=4) as daemon:
        blocker, large = daemon.submit(MANUAL), daemon.submit({"algorithm": "cog", "robots": 4})
        small = [daemon.submit(QUICK) for _ in range(33)]
        assert daemon.result(small[31])["status"] == "done"
        assert daemon.status(small[32]) == "queued"
        daemon.call("DELETE", blocker)
        assert daemon.result(small[32])["started"] >= daemon.result(large)["ended"]


def test_a_run_short_of_robots_says_so_lets_others_pass_and_gives_up():
    with Daemon("--wait-ms", 1500) as daemon:
        short = daemon.call("POST", "/api/runs", {"algorithm": "cog", "robots": 5}, expect=201).json
        assert short["waiting_for"] == 3 and re.search("3 more robots.*1.5 s", short["message"])
        assert daemon.play(QUICK)["status"] == "done"
        failed = daemon.result(f"/api/runs/{short['id']}")
        assert failed["status"] == "failed" and "gave up after 1.5 s, still waiting for 3 more" in failed["error"]


def test_the_queue_is_bounded():
    with Daemon("--wait-ms", 600000, robots=0) as daemon:
        for _ in range(1000):
            with daemon.open("POST", "/api/runs", "{}") as response:
                assert response.status == 201
        refusal = daemon.call("POST", "/api/runs", "{}", expect=429)
        assert "1000" in refusal.error and refusal.headers["Retry-After"]
        assert len(list(daemon.data.iterdir())) == 1000
        daemon.call("DELETE", "/api/runs/000500")
        daemon.submit({})


def test_the_list_comes_newest_first_in_pages(daemon):
    ids = [daemon.play(QUICK)["id"] for _ in range(4)] + [daemon.submit(MANUAL)[-6:]]
    listed, page = [], "/api/runs?limit=2"
    while page:
        reply = daemon.get(page)
        listed.append([run["id"] for run in reply.json])
        page = reply.headers["Link"] and re.match("<(.*)>", reply.headers["Link"])[1]
    assert listed == [ids[:2:-1], ids[2:0:-1], ids[:1]]
    assert "limit" in daemon.get("/api/runs?limit=lots", expect=400).error


def test_cancelling_keeps_the_trace_and_does_not_change_a_finished_run(daemon):
    running, queued = daemon.submit(ENDLESS), daemon.submit(QUICK)
    wait_for(lambda: daemon.get(running).json["cycles"] > 10)
    for run in (queued, running, running):
        assert daemon.call("DELETE", run).json["status"] == "cancelled"
    assert daemon.trace(running).count('"look"') > 10 and daemon.trace(queued) == ""
    done = daemon.play(QUICK)
    daemon.call("DELETE", f"/api/runs/{done['id']}", expect=409)
    assert daemon.get(f"/api/runs/{done['id']}").json == done


def test_an_outside_adversary_plays_to_the_verdict(daemon):
    run = daemon.submit(MANUAL)
    look = daemon.step(run, look=0, scale=2)
    assert look["answer"]["target"] == look["events"][0]["snapshot"][0] == [16, 0]
    assert "robot 1" in daemon.step(run, stop=1, expect=400)["error"]
    assert "lok" in daemon.step(run, lok=1, expect=400)["error"]
    steps = [{"move": 0, "fraction": 0.5}, {"stop": 0}, {"look": 0}, {"stop": 0}, {"look": 1}, {"stop": 1}]
    replies = [look] + [daemon.step(run, **step) for step in steps]
    assert replies[1]["events"][-1]["position"] == [4, 0]
    assert replies[-1]["summary"]["verdict"] == "gathered" and daemon.status(run) == "done"
    trace = daemon.trace(run)
    assert [event for reply in replies for event in reply["events"]] == list(map(json.loads, trace.splitlines()))[1:]
    daemon.step(run, look=0, expect=409)
    askew("replay", "-", stdin=trace, expect=0)


@pytest.mark.parametrize("ending", ["answer", "cancel", "crash", "shutdown"])
def test_the_reply_to_a_look_waits_for_its_robot(ending):
    with Daemon(robots=1) as daemon, Wire(daemon.url) as robot, ThreadPoolExecutor() as pool:
        robot.send(ready("slow"))
        wait_for(lambda: "slow" in daemon.robots())
        run = daemon.submit({**MANUAL, "robots": [{"controller": "slow"}, {}]})
        look = pool.submit(daemon.step, run, look=0, expect=200 if ending in ("answer", "crash") else 409)
        while (activation := robot.receive())["type"] == "wait":
            robot.send(ready("slow"))
        assert "no reply yet" in daemon.step(run, look=1, expect=409)["error"] and not look.done()
        if ending in ("answer", "crash"):
            if ending == "crash":
                daemon.call("POST", f"{run}/faults", {"kind": "crash", "robot": 0})
            robot.send({"type": "move", "robot": "slow", "id": activation["id"], "target": [1, 2]})
            assert look.result().get("answer") == ({"target": [1, 2]} if ending == "answer" else None)
        elif ending == "cancel":
            daemon.call("DELETE", run)
            assert "cancelled" in look.result()["error"]
        else:
            daemon.stop()
            assert "interrupted" in look.result()["error"]


def test_only_a_running_manual_run_takes_steps(daemon):
    running, queued = daemon.submit(ENDLESS), daemon.submit(MANUAL)
    assert "manual" in daemon.step(running, look=0, expect=409)["error"]
    assert "queued" in daemon.step(queued, look=0, expect=409)["error"]
    daemon.call("POST", f"{queued}/faults", {"kind": "crash"}, expect=409)


def test_posted_faults_of_each_layer_fire_and_replay(daemon):
    run = daemon.submit(MANUAL)
    for fault in ({"kind": "kill", "robot": 0}, {"kind": "delay", "ms": 1}, {"kind": "displace", "to": [2, 0]}):
        daemon.call("POST", f"{run}/faults", {"robot": 0, **fault})
    assert "robot" in daemon.call("POST", f"{run}/faults", {"kind": "kill", "robot": 2}, expect=400).error
    assert daemon.step(run, look=0)["answer"]["target"] == [6, 0]
    for step in ({"stop": 0}, {"look": 0}, {"stop": 0}, {"look": 1}, {"stop": 1}):
        daemon.step(run, **step)
    assert set(daemon.result(run)["summary"]["faults"]) == {"kill", "delay", "displace"}
    askew("replay", "-", stdin=daemon.trace(run), expect=0)


def test_a_posted_crash_ends_an_endless_run(daemon):
    run = daemon.submit(ENDLESS)
    daemon.call("POST", f"{run}/faults", {"kind": "crash"})
    assert daemon.result(run)["summary"]["faults"] == {"crash": 2}


def test_a_pause_does_not_outlast_its_run(daemon):
    run = daemon.submit({**QUICK, "faults": [{"kind": "pause", "ms": 600000}]})
    wait_for(lambda: '"pause"' in daemon.trace(run).partition("\n")[2])
    daemon.call("DELETE", run)
    assert daemon.play(QUICK)["status"] == "done"


def test_signals_are_only_for_robots_that_askew_started():
    with Daemon(robots=1) as daemon:
        daemon.attach("guest")
        kill = {"kind": "kill", "robot": 1}
        for scenario in ({"faults": [{"kind": "pause"}]}, {"faults": [kill], "robots": [{}, {"controller": "guest"}]}):
            assert "did not start" in daemon.call("POST", "/api/runs", scenario, expect=400).error
        assert daemon.get("/api/runs").json == []
        done = daemon.play({**QUICK, "faults": [kill, {"kind": "partition", "robot": 0, "ms": 5}]})
        assert done["summary"]["faults"] == {"kill": 1, "partition": 1}
        run = daemon.submit({**MANUAL, "robots": [{}, {"controller": "guest"}]})
        assert "did not start" in daemon.call("POST", f"{run}/faults", kill, expect=400).error


def test_a_stream_follows_a_run_from_the_queue_to_its_end(daemon):
    blocker, run = daemon.submit(MANUAL), daemon.submit({**ENDLESS, "max_cycles": 500})
    with daemon.open("GET", f"{run}/events") as stream:
        daemon.call("DELETE", blocker)
        assert [data for _, data in read_events(stream)] == daemon.trace(run).splitlines()
    assert daemon.status(run) == "done"


def test_a_stream_is_live_and_resumes_after_its_last_id(daemon):
    run = daemon.submit(MANUAL)
    with daemon.open("GET", f"{run}/events") as stream:
        daemon.step(run, look=0)
        _, (last, data) = islice(read_events(stream), 2)
    assert json.loads(data)["event"] == "look"
    wait_for(lambda: daemon.metric("event_streams") == 0)
    daemon.step(run, stop=0)
    with daemon.open("GET", f"{run}/events", headers={"Last-Event-ID": last}) as stream:
        daemon.call("DELETE", run)
        rest = list(read_events(stream))
    assert [data for _, data in rest] == daemon.trace(run).splitlines()[2:] != []
    daemon.get(f"{run}/events?after={rest[-1][0]}", expect=204)
    for wrong in ("3", "-1", "soon", "99999999"):
        daemon.get(f"{run}/events", headers={"Last-Event-ID": wrong}, expect=400)


def test_a_line_longer_than_a_block_is_one_event(daemon):
    run = daemon.submit({"adversary": {"steps": [{"look": 0}, {"stop": 0}] * 5000}, "max_cycles": 3})
    with daemon.open("GET", f"{run}/events") as stream:
        assert [data for _, data in read_events(stream)] == daemon.trace(run).splitlines()


def test_a_stalled_stream_reader_blocks_nothing_and_loses_nothing(daemon):
    run = daemon.submit(FLOOD)
    with daemon.open("GET", f"{run}/events") as stalled, daemon.open("GET", f"{run}/events"):
        trace = daemon.data / run[-6:] / "trace.jsonl"
        wait_for(lambda: trace.stat().st_size > 12 << 20)  # more than the sockets hold
        daemon.call("DELETE", run)
        assert daemon.play(QUICK)["status"] == "done"
        assert re.findall(rb"data: (.*)", stalled.read()) == trace.read_bytes().splitlines()


def test_the_first_run_is_logged(tmp_path):
    (tmp_path / "first.json").write_text(json.dumps(QUICK))
    with Daemon("--first-run", tmp_path / "first.json", robots=1) as daemon:
        wait_for(lambda: "waiting for 1 more robot" in daemon.log)
        daemon.attach("late")
        wait_for(lambda: "first run 000001: gathered" in daemon.log)


def test_the_probe_reports_whether_a_daemon_is_running():
    with Daemon(token="secret") as daemon:
        askew("serve", "--probe", "--http", f"localhost:{daemon.port}", expect=0)
    assert "refused" in askew("serve", "--probe", "--http", free_port(), expect=1).stderr

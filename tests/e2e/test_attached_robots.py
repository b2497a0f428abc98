"""Robots that dial in, to `askew run --listen` and to the daemon."""

import json
import signal
import tempfile
import time

import pytest
from daemon_client import MANUAL, PYTHON_AD, QUICK, SCHEMES, Daemon, robot_url
from harness import ASKEW, ROBOTD, askew, execution_lines, summary, wait_for
from wire import Wire, ready


def names(record):
    return [robot["name"] for robot in record["robots"]]


@pytest.mark.parametrize("early", [0, 1, 2])
@pytest.mark.parametrize("scheme", SCHEMES)
def test_run_takes_robots_in_any_order_and_dismisses_them(start, tmp_path, scheme, early):
    (tmp_path / "scenario").write_text(json.dumps(QUICK))
    askew("run", tmp_path / "scenario", "--trace", tmp_path / "expected", expect=0)
    with tempfile.TemporaryDirectory() as folder:
        url = robot_url(scheme, folder)
        robots = [start(ROBOTD, "--connect", url) for _ in range(early)]
        time.sleep(0.1)  # long enough for their first dial to fail
        run = start(ASKEW, "run", tmp_path / "scenario", "--listen", url, "--trace", tmp_path / "trace")
        assert "listening" in run.stderr.readline() and "waiting for 2 more robots" in run.stderr.readline()
        robots += [start(ROBOTD, "--connect", url) for _ in range(2 - early)]
        assert [process.wait(30) for process in (run, *robots)] == [0, 0, 0]
    assert execution_lines(tmp_path / "trace") == execution_lines(tmp_path / "expected")


def test_run_gives_up_after_the_stated_time():
    said = askew("run", "--listen", "tcp://127.0.0.1:0", "--wait-ms", 200, expect=4).stderr
    assert "for up to 0.2 s" in said and "still waiting for 2 more robots" in said


def test_run_mixes_controllers(start, tmp_path):
    (tmp_path / "scenario").write_text(json.dumps({**QUICK, "robots": [{}, {"controller": "python"}]}))
    url = robot_url("tcp", None)
    start(
        ROBOTD,
        "--connect",
        url,
        "--name",
        "a",
        "--controller",
        "python",
        "--exec",
        f"tee {tmp_path}/seen | {PYTHON_AD}",
    )
    start(ROBOTD, "--connect", url, "--name", "b")
    assert (
        summary("run", tmp_path / "scenario", "--listen", url, "--trace", tmp_path / "trace")["verdict"] == "gathered"
    )
    looks = (tmp_path / "trace").read_text().count('"look","robot":1')
    wait_for(lambda: (tmp_path / "seen").read_text().count("\n") == looks > 0)


@pytest.mark.parametrize("scheme", SCHEMES)
def test_robots_start_before_the_daemon_and_outlive_it(scheme):
    daemon = Daemon(scheme=scheme, robots=0)
    early = daemon.launch("early")
    with daemon:
        run = daemon.submit(QUICK)
        late = daemon.launch("late", "--exec", PYTHON_AD)
        expected = daemon.result(run)["summary"]
        for ending in (daemon.stop, daemon.kill):
            ending()
            daemon.start()
            record = daemon.play(QUICK)
            assert (record["summary"], names(record)) == (expected, ["early", "late"])
        assert early.poll() is None and late.poll() is None


def test_one_run_spans_transports(start):
    other = robot_url("ws", None)
    with Daemon("--listen", other, robots=1) as daemon:
        daemon.launch("by-tcp")
        start(ROBOTD, "--connect", other.replace("127.0.0.1", "localhost"), "--name", "by-ws")
        record = daemon.play({"algorithm": "cog", "robots": 3})
        assert record["status"] == "done" and sorted(names(record)) == ["by-tcp", "by-ws", "local-0"]


def test_each_place_gets_a_robot_that_suits_it():
    with Daemon(robots=1) as daemon:
        daemon.attach("a-python", "--controller", "python", "--exec", PYTHON_AD)
        daemon.attach("b-python", "--controller", "python", "--exec", PYTHON_AD)
        daemon.attach("z-builtin")

        def cast(*controllers, **more):
            robots = [{"controller": wanted} if wanted else {} for wanted in controllers]
            return names(daemon.play({**QUICK, "robots": robots, **more}))

        assert cast(None, None) == ["local-0", "z-builtin"]
        assert cast("python", "a-python") == ["b-python", "a-python"]
        assert cast(None, None, algorithm={"name": "external", "phi": 25}) == ["a-python", "b-python"]
        assert cast("builtin", None, faults=[{"kind": "kill", "robot": 1}]) == ["z-builtin", "local-0"]


def test_a_robot_is_not_assigned_for_an_algorithm_that_it_says_it_lacks():
    with Daemon(robots=1) as daemon, Wire(daemon.url) as wire:
        wire.send(ready("narrow", controller="mine", algorithms=["ad"]))
        wait_for(lambda: "narrow" in daemon.robots())
        for wanted in ({}, {"controller": "mine"}):
            record = daemon.get(daemon.submit({"algorithm": "ss", "robots": [wanted, {}]})).json
            assert record["waiting_for"] == 1 and "to play ss" in record["message"]


@pytest.mark.parametrize("scheme", SCHEMES)
def test_a_robot_that_reconnects_under_its_name_rejoins_its_run(scheme):
    with Daemon(scheme=scheme, robots=1) as daemon:
        first = daemon.attach("guest")
        run = daemon.submit(MANUAL)
        first.kill()
        wait_for(lambda: daemon.robots()["guest"]["state"] == "away")
        index = daemon.robots()["guest"]["robot"]
        daemon.launch("guest")
        assert daemon.step(run, look=index)["answer"]


def test_a_second_robot_cannot_take_a_name_in_use():
    with Daemon(robots=1) as daemon, Wire(daemon.url) as twin:
        daemon.attach("guest")
        run = daemon.submit(MANUAL)
        for index, name in enumerate(("guest", "local-0")):
            assert "in use" in twin.ask(ready(name))["message"]
            assert daemon.step(run, look=index)["answer"]


def test_a_frozen_robot_fails_its_run_leaves_the_pool_and_may_return():
    with Daemon(robots=1) as daemon:
        guest = daemon.attach("guest")
        guest.send_signal(signal.SIGSTOP)  # nng reports nothing
        failed = daemon.play({**QUICK, "patience_ms": 1000})
        assert failed["status"] == "failed" and "guest" in failed["error"]
        wait_for(lambda: "guest" not in daemon.robots())
        guest.send_signal(signal.SIGCONT)
        assert daemon.play(QUICK)["status"] == "done"

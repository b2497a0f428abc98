"""A pool that several people share: who plays whose run, and robots that break, hang or are too few."""

import os
import signal

import pytest
from daemon_client import MANUAL, PYTHON_AD, QUICK, Daemon
from harness import EXAMPLES, children, process_state, wait_for
from wire import Wire, ready

MIDPOINT = {"algorithm": "midpoint", "timing": "sequential", "max_cycles": 200}
OUTSIDE = {**QUICK, "algorithm": {"name": "external", "phi": 25}}
SLOW = {**MIDPOINT, "clock": "wall", "adversary": {"name": "round-robin", "move_ms": 60000}}
BROKEN = "read line; echo nonsense"


def names(record):
    return sorted(robot["name"] for robot in record["robots"])


def test_a_built_in_algorithm_waits_for_built_in_robots():
    with Daemon() as daemon, Wire(daemon.url) as claimant:
        for name in ("a", "b"):
            daemon.attach(name, "--exec", PYTHON_AD)
        claimant.send(ready("claimant", algorithms=["midpoint"]))
        blocker = daemon.submit(MANUAL)
        runs = [daemon.submit(MIDPOINT) for _ in range(6)]
        assert daemon.play(OUTSIDE)["status"] == "done"
        assert {daemon.status(run) for run in runs} == {"queued"}
        daemon.call("DELETE", blocker)
        for record in map(daemon.result, runs):
            assert (record["summary"]["verdict"], names(record)) == ("undecided", ["local-0", "local-1"])
            assert "warning" not in record and "stand_ins" not in record


def test_others_stand_in_only_for_robots_that_the_pool_lacks_and_the_record_says_so():
    with Daemon(robots=1) as daemon:
        for name in ("a", "b"):
            daemon.attach(name, "--exec", PYTHON_AD)
        for record in map(daemon.result, [daemon.submit(MIDPOINT) for _ in range(3)]):
            assert names(record) == ["a", "local-0"] and record["robots"][record["stand_ins"][0]]["name"] == "a"
            assert "stood in for 1 of the 2 robots" in record["warning"] and "midpoint" in record["warning"]
        assert "stood in" in daemon.get("/api/runs").json[0]["warning"]
        assert "warning" not in daemon.play({**MIDPOINT, "robots": [{"controller": "a"}, {}]})


def test_a_broken_robot_fails_one_run_and_is_set_aside_until_it_is_restarted():
    with Daemon(robots=0) as daemon:
        broken = daemon.attach("a-broken", "--exec", BROKEN)
        for name in ("b", "c"):
            daemon.attach(name, "--exec", PYTHON_AD)
        statuses = [daemon.result(run)["status"] for run in [daemon.submit(OUTSIDE) for _ in range(20)]]
        assert statuses == ["failed"] + ["done"] * 19
        robot = daemon.robots()["a-broken"]
        assert "nonsense" in robot["trouble"]
        assert robot["state"] == "idle"  # clients of the first release know no other states than its three
        broken.kill()
        wait_for(lambda: "a-broken" not in daemon.robots())
        daemon.attach("a-broken", "--exec", PYTHON_AD)
        assert names(daemon.play(OUTSIDE)) == ["a-broken", "b"]


def test_a_robot_that_no_other_can_replace_gets_another_try(tmp_path):
    with Daemon(robots=1) as daemon:
        daemon.attach("mine", "--exec", f"test -e {tmp_path}/mended && exec {PYTHON_AD}")
        scenario = {**QUICK, "robots": [{"controller": "mine"}, {}]}
        first, second = daemon.submit(scenario), daemon.submit(scenario)
        assert daemon.result(first)["status"] == "failed"
        (tmp_path / "mended").touch()
        assert daemon.result(second)["status"] == "done"
        assert "trouble" not in daemon.robots()["mine"]


def test_nobody_stands_in_for_a_built_in_robot_that_is_set_aside():
    with Daemon(robots=1) as daemon:
        frozen = daemon.attach("guest")
        daemon.attach("other", "--exec", PYTHON_AD)
        frozen.send_signal(signal.SIGSTOP)
        assert daemon.play({**QUICK, "patience_ms": 200})["status"] == "failed"
        frozen.send_signal(signal.SIGCONT)
        assert names(daemon.play(MIDPOINT)) == ["guest", "local-0"]


def test_the_daemons_own_hung_robot_is_replaced_within_the_run():
    with Daemon() as daemon:
        expected = daemon.play(QUICK)["summary"]
        hung = children(daemon.process.pid)[0]
        os.kill(hung, signal.SIGSTOP)
        assert daemon.play({**QUICK, "patience_ms": 60000})["summary"] == {**expected, "faults": {"outage": 1}}
        assert process_state(hung) is None and "is replaced" in daemon.log


def test_the_daemons_own_hung_robot_fails_only_one_run_with_a_short_timeout():
    with Daemon() as daemon:
        os.kill(children(daemon.process.pid)[0], signal.SIGSTOP)
        first, second = daemon.submit({**QUICK, "patience_ms": 300}), daemon.submit(QUICK)
        assert (daemon.result(first)["status"], daemon.result(second)["status"]) == ("failed", "done")


def test_the_daemon_starts_as_many_robots_as_a_run_needs_up_to_its_limit():
    with Daemon("--max-robots", 17, "--wait-ms", 1, robots=None) as daemon:
        daemon.attach("local-2", "--exec", PYTHON_AD)  # a name that it would have used
        assert len(children(daemon.process.pid)) == 2
        killing = {"algorithm": "cog", "robots": 4, "max_cycles": 20, "faults": [{"kind": "kill", "at": 3}]}
        assert daemon.play(killing)["status"] == "done" and len(daemon.robots()) == 5
        example = next(path for path in EXAMPLES.glob("scenarios/*") if '"robots": 16' in path.read_text())
        record = daemon.play(example.read_bytes())
        assert record["status"] == "done" and "stand_ins" not in record
        assert len(children(daemon.process.pid)) == 16
        assert "--max-robots" in daemon.play({"algorithm": "cog", "robots": 19})["error"]


def test_a_manual_run_blocks_no_other_if_the_daemon_may_start_robots():
    with Daemon(robots=None) as daemon:
        daemon.submit(MANUAL)
        assert names(daemon.play(QUICK)) == ["local-2", "local-3"]


def test_a_wall_clock_run_blocks_no_other_if_the_daemon_may_start_robots():
    with Daemon(robots=None) as daemon:
        daemon.submit(SLOW)
        assert names(daemon.play(QUICK)) == ["local-2", "local-3"]


def test_a_run_that_waits_for_a_kept_robot_reserves_only_what_it_needs():
    with Daemon(robots=4) as daemon:
        daemon.attach("mine", "--controller", "mine")
        robots = [{"at": [0, 0], "controller": "mine"}, {"at": [1, 0]}]
        daemon.submit({**MANUAL, "robots": robots})
        waiting = daemon.submit({**QUICK, "robots": robots})
        assert {daemon.play(QUICK)["status"] for _ in range(36)} == {"done"} and daemon.status(waiting) == "queued"


def test_a_run_with_a_short_timeout_does_not_get_a_healthy_robot_set_aside(controller):
    with Daemon(robots=1) as daemon:
        daemon.attach("mine", "--exec", controller("time.sleep(0.1); answer([x, y])"))
        impatient = {"algorithm": "external", "robots": [{"controller": "mine"}], "patience_ms": 10}
        assert "patience of 10 ms" in daemon.play(impatient)["error"]
        wait_for(lambda: daemon.robots()["mine"]["state"] == "idle")


def test_a_robot_cannot_come_back_into_a_run_with_another_controller():
    with Daemon(robots=1) as daemon, Wire(daemon.url) as successor:
        guest = daemon.attach("guest")
        run = daemon.submit(MANUAL)
        guest.kill()
        wait_for(lambda: daemon.robots()["guest"]["state"] == "away")
        assert "still counts on" in successor.ask(ready("guest", controller="mine"))["message"]
        daemon.call("DELETE", run)
        assert successor.ask(ready("guest", controller="mine"))["type"] == "wait"


FIRST_RELEASE = {"controller": "builtin"}
SECOND_RELEASE = {"controller": "builtin", "batch": True}


@pytest.mark.parametrize("asks_by_name", [False, True])
@pytest.mark.parametrize(
    ("announcement", "algorithm", "is_given"),
    [
        (FIRST_RELEASE, "ad", True),
        (FIRST_RELEASE, {"rules": "00:S1, 1*=:o; 11:H0"}, True),
        (FIRST_RELEASE, {"rules": "00:S1 else:half"}, False),
        (FIRST_RELEASE, {"rules": "00:S1 # and then\n11:H0"}, False),
        (FIRST_RELEASE, "down-right", False),
        ({"controller": "relabelled"}, {"rules": "else:half"}, False),
        ({"algorithms": ["table"]}, {"rules": "else:half"}, True),
        (SECOND_RELEASE, {"rules": "else:half"}, True),
        (SECOND_RELEASE, "down-right", True),
    ],
)
def test_a_robot_gets_only_work_that_it_understands(announcement, algorithm, is_given, asks_by_name):
    with Daemon(robots=1) as daemon, Wire(daemon.url) as old:
        old.send(ready("old", **announcement))
        wait_for(lambda: "old" in daemon.robots())
        scenario = {"algorithm": algorithm, "robots": [{"controller": "old"} if asks_by_name else {}, {}]}
        record = daemon.call("POST", "/api/runs", scenario, expect=201).json
        assert record["status"] == ("running" if is_given else "queued")
        assert is_given or '"old" has not said that it understands' in record["message"]

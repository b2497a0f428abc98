"""The stack as a user drives it."""

import json
import subprocess
import sys
import tempfile
import urllib.error

import pytest
from docker_host import docker, inspect, run_script
from harness import EXAMPLES, ROOT, end, wait_for

SCENARIO = {"algorithm": "ad", "compass": {"kind": "dynamic", "phi": 25}, "seed": 3}


def test_compose_up_logs_a_first_run_that_gathers(stack):
    wait_for(lambda: "gathered" in stack.compose("logs", "--no-color", "scheduler"), 60)
    assert len(stack.await_robots(2)) == 2


def test_nothing_runs_as_root_and_ports_are_on_loopback_only(stack):
    [scheduler] = stack.containers("scheduler")
    for container in [scheduler, *stack.containers("robot")]:
        assert "Uid:\t10001\t10001" in docker("exec", container, "cat", "/proc/1/status")
    published = {line.split(" -> ")[1] for line in docker("port", scheduler).splitlines()}
    assert published == {f"127.0.0.1:{port}" for port in (stack.http_port, stack.robot_port)}


def test_a_posted_run_has_the_trace_of_the_inline_engine(stack):
    run = stack.post(SCENARIO)
    assert stack.finish(run)["verdict"] == "gathered"
    [scheduler] = stack.containers("scheduler")
    script = f"echo '{json.dumps(SCENARIO)}' | askew run - --engine inline --trace run.jsonl >&2; cat run.jsonl"
    assert stack.trace(run).strip() == run_script(inspect(scheduler, ".Image"), script, "--network=none")


def test_the_robots_scale(stack):
    run = stack.post({"algorithm": "gather", "robots": 5})
    assert stack.status(run) == "queued"
    stack.compose("up", "--detach", "--no-recreate", "--scale", "robot=5")
    assert stack.finish(run)["verdict"] == "gathered"
    stack.await_robots(5)
    stack.compose("up", "--detach", "--no-recreate")
    stack.await_robots(2)


def test_the_python_profile_adds_a_controller(stack):
    stack.compose("--profile", "python", "up", "--detach", "--no-recreate")
    assert stack.finish(stack.post({**SCENARIO, "robots": [{"controller": "python"}, {}]}))["verdict"] == "gathered"
    [python] = stack.containers("python")
    docker("stop", python)
    assert inspect(python, ".State.ExitCode") == "0"
    stack.await_robots(2)


def test_a_mounted_controller_joins_and_changes_with_no_rebuild(stack, tmp_path):
    def play(target):
        stack.controller.write_text(f"import askew\naskew.controller(lambda look: {target})\n")
        stack.controller.chmod(0o644)
        stack.compose("--profile", "mine", "up", "--detach", "--build", "--force-recreate", "mine")
        run = stack.post({"algorithm": "external", "timing": "sequential", "robots": [{"controller": "mine"}] * 2})
        verdict = stack.finish(run)["verdict"]
        images = {inspect(container, ".Image") for container in stack.containers("mine")}
        docker("stop", *stack.containers("mine"))
        stack.await_robots(2)
        return verdict, images

    stack.controller = tmp_path / "mine.py"
    verdict, images = play("look.others[0]")
    with (
        tempfile.NamedTemporaryFile(dir=ROOT, suffix=".py"),
        tempfile.NamedTemporaryFile(dir=EXAMPLES, suffix=".jsonl"),
    ):
        assert verdict == "gathered" and play("(0, 0)") == ("refuted", images)
    stack.controller = ""


def test_a_robot_on_the_host_joins(stack):
    url = f"tcp://127.0.0.1:{stack.robot_port}"
    robot = subprocess.Popen([sys.executable, EXAMPLES / "robots/stdlib_robot.py", "--connect", url, "--name", "guest"])
    try:
        assert stack.finish(stack.post({**SCENARIO, "robots": [{"controller": "guest"}, {}]}))["verdict"] == "gathered"
    finally:
        end(robot)
    stack.await_robots(2)


def test_robots_and_runs_outlive_a_restart_of_the_scheduler(stack):
    names, finished = stack.await_robots(2), stack.post(SCENARIO)
    stack.finish(finished)
    trace = stack.trace(finished)
    started = [inspect(robot, ".State.StartedAt") for robot in stack.containers("robot")]
    [scheduler] = stack.containers("scheduler")
    docker("stop", scheduler)
    assert inspect(scheduler, ".State.ExitCode") == "0"
    stack.compose("up", "--detach", "--force-recreate", "scheduler")  # a new container, so only the volume is kept
    stack.await_health()
    assert stack.await_robots(2) == names
    assert [inspect(robot, ".State.StartedAt") for robot in stack.containers("robot")] == started
    assert stack.trace(finished) == trace
    again = stack.post(SCENARIO)
    stack.finish(again)
    assert again != finished and stack.trace(again) == trace


def test_a_token_reaches_every_service(stack):
    stack.token = "sesame"
    stack.compose("up", "--detach")
    stack.await_health()
    assert stack.finish(stack.post(SCENARIO))["verdict"] == "gathered"
    with pytest.raises(urllib.error.HTTPError, match="401"):
        stack.fetch("/api/runs", SCENARIO, token="")

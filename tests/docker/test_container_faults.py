"""Docker's own faults hit a robot in mid-run, and the execution stays the same."""

import time

import pytest
from docker_host import PROJECT, docker
from harness import wait_for

SCENARIO = {
    "algorithm": "ad",
    "compass": {"kind": "dynamic", "phi": 29},
    "robots": [{"at": [0, 0]}, {"at": [30, 40]}],
    "seed": 4088,  # a long execution, with many looks at a robot in mid-move
    "patience_ms": 120000,
}
NETWORK = f"{PROJECT}_robots"
FAULTS = {
    "kill": (["kill"], ["start"]),
    "pause": (["pause"], ["unpause"]),
    "disconnect": (["network", "disconnect", NETWORK], ["network", "connect", NETWORK]),
}
RUN_MS = 10000  # long enough for a docker command to land in it on a busy machine
OUTAGE_SECONDS = 5  # longer than the silence after which a robot redials and the scheduler frees its name


def execution(trace):
    outside = tuple(f'{{"event":"{kind}"' for kind in ("start", "fault", "return"))
    return [line for line in trace.splitlines() if not line.startswith(outside)]


@pytest.mark.parametrize("fault", FAULTS)
def test_a_container_fault_does_not_change_the_execution(stack, fault):
    stack.await_robots(2)
    calm = stack.post(SCENARIO)
    summary = stack.finish(calm)
    assert summary["verdict"] == "gathered" and summary["cycles"] >= 50
    victim = stack.containers("robot")[list(FAULTS).index(fault) % 2]
    strike, mend = FAULTS[fault]

    run = stack.post({**SCENARIO, "faults": [{"kind": "delay", "ms": RUN_MS // (2 * summary["cycles"])}]})
    wait_for(lambda: stack.status(run) == "running" and len(execution(stack.trace(run))) > 10)
    docker(*strike, victim)
    try:
        time.sleep(OUTAGE_SECONDS / 2)
        stalled = execution(stack.trace(run))
        time.sleep(OUTAGE_SECONDS / 2)
        assert (stack.status(run), execution(stack.trace(run))) == ("running", stalled)
    finally:
        docker(*mend, victim)
    assert stack.finish(run)["faults"]["outage"] >= 1 and '{"event":"return"' in stack.trace(run)
    assert execution(stack.trace(run)) == execution(stack.trace(calm))


def test_kill_and_pause_faults_reach_robots_in_containers(stack):
    stack.await_robots(2)
    calm = stack.post(SCENARIO)
    stack.finish(calm)
    run = stack.post({**SCENARIO, "faults": [{"kind": "kill", "at": 5, "ms": 50}, {"kind": "pause", "at": 20}]})
    assert {"kill": 2, "pause": 2}.items() <= stack.finish(run)["faults"].items()
    assert execution(stack.trace(run)) == execution(stack.trace(calm))

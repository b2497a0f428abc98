"""Process and link faults hit real processes and messages, and never change a virtual-clock execution."""

import os
import random
import signal
import time
from collections import Counter
from pathlib import Path

import pytest
from harness import (
    ASKEW,
    askew,
    children,
    descendants,
    execution_lines,
    process_state,
    read_if_there,
    read_trace,
    summary,
    wait_for,
)
from scenarios import ENDLESS
from trace_checker import check_trace
from transport_faults import random_faults

SHORT = [*ENDLESS, "--max-cycles", 40]


def fault_flags(*faults):
    return [word for fault in faults for word in ("--fault", fault)]


def calm_lines(tmp_path, *words, **options):
    askew("run", *words, "--engine", "inline", "--trace", tmp_path / "calm", **options)
    return execution_lines(tmp_path / "calm")


@pytest.mark.parametrize(
    "fault, count",
    [
        ("kill:robot=1,at=3,ms=20", 1),
        ("kill", 2),
        ("pause:robot=0,at=3,ms=20", 1),
        ("partition:at=10,ms=20", 2),
        ("delay:ms=2,at=5,until=10", 10),
        ("duplicate:rate=1", 80),
        ("drop:rate=0.3", None),
        ("truncate:rate=0.3", None),
    ],
)
def test_each_kind_fires_is_recorded_and_changes_nothing(tmp_path, fault, count):
    kind, trace = fault.partition(":")[0], tmp_path / "trace"
    result = summary("run", *SHORT, "--fault", fault, "--trace", trace, expect=3)
    fired = [event for event in read_trace(trace) if event["event"] == "fault"]
    assert result["faults"] == Counter(event["kind"] for event in fired) and list(result["faults"]) == [kind]
    assert count in (None, len(fired))
    if kind in ("delay", "duplicate", "drop", "truncate"):
        assert {event["direction"] for event in fired} == {"to-robot", "from-robot"}
    assert execution_lines(trace) == calm_lines(tmp_path, *SHORT)
    assert summary("replay", trace, expect=3) == result


@pytest.mark.parametrize("seed", range(12))
def test_random_mixes_change_nothing_and_leak_nothing(start, tmp_path, seed):
    draw, trace = random.Random(seed), tmp_path / "trace"
    scenario = {"algorithm": "midpoint", "timing": "sequential", "seed": seed, "max_cycles": 60}
    calm = calm_lines(tmp_path, "-", stdin=scenario)
    (tmp_path / "scenario").write_text(random_faults(draw, scenario))
    run = start(ASKEW, "run", tmp_path / "scenario", "--trace", trace, "--patience-ms", 60000)
    family = set()
    wait_for(lambda: family.update(descendants(run.pid)) or run.poll() is not None, timeout=120)
    assert run.returncode == 3 and execution_lines(trace) == calm
    assert not any(process_state(pid) for pid in family)


def test_restarts_leak_no_descriptor(start, tmp_path):
    trace = tmp_path / "trace"
    faults = fault_flags("kill:rate=1,until=60", "drop:rate=0.2,until=60", "pause:at=70,ms=600000")
    run = start(ASKEW, "run", *ENDLESS, *faults, "--patience-ms", 600000, "--trace", trace)
    calm = start(
        ASKEW, "run", *ENDLESS, "--fault", "pause:ms=600000", "--patience-ms", 600000, "--trace", tmp_path / "calm"
    )

    def descriptors(process):
        wait_for(lambda: "T" in map(process_state, children(process.pid)), timeout=120)
        return len(list(Path(f"/proc/{process.pid}/fd").iterdir()))

    wait_for(lambda: descriptors(run) == descriptors(calm))
    wait_for(lambda: trace.read_text().count('"kind":"kill","robot"') == 60)
    assert len(children(run.pid)) == 2


def test_a_kill_ends_the_controller_and_starts_another(tmp_path, controller):
    command = controller("answer([x / 2, y / 2])", before=f"open('{tmp_path}/%d.pid' % os.getpid(), 'w')")
    askew("run", *SHORT, "--exec", command, "--fault", "kill:robot=0,at=20", expect=3)
    assert len(list(tmp_path.glob("*.pid"))) == 3


def test_a_kill_from_outside_changes_nothing(start, tmp_path):
    trace, flags = tmp_path / "trace", [*ENDLESS, "--max-cycles", 30]
    run = start(ASKEW, "run", *flags, "--fault", "pause:robot=0,at=10,ms=2000", "--trace", trace)
    wait_for(lambda: "T" in map(process_state, children(run.pid)))
    for pid in children(run.pid):
        os.kill(pid, signal.SIGKILL)
    assert run.wait(60) == 3 and execution_lines(trace) == calm_lines(tmp_path, *flags)


@pytest.mark.parametrize("fault", ["pause", "kill", "partition"])
def test_a_robot_is_not_blamed_for_the_time_that_askew_was_suspended(start, tmp_path, fault):
    trace = tmp_path / "trace"
    run = start(ASKEW, "run", *SHORT, "--fault", f"{fault}:robot=0,ms=1500", "--patience-ms", 3000, "--trace", trace)
    wait_for(lambda: '"event":"fault"' in read_if_there(trace))
    run.send_signal(signal.SIGSTOP)
    time.sleep(3.1)
    run.send_signal(signal.SIGCONT)
    assert run.wait(60) == 3 and execution_lines(trace) == calm_lines(tmp_path, *SHORT)


def test_a_robot_does_not_take_truncated_messages_for_a_refusal():
    done = askew("run", *ENDLESS, "--max-cycles", 20, "--fault", "truncate:rate=0.8", expect=3)
    assert "refuses" not in done.stderr


@pytest.mark.parametrize("direction", ["to-robot", "from-robot"])
def test_a_link_fault_can_act_one_way(tmp_path, direction):
    askew("run", *SHORT, "--fault", f"drop:rate=0.3,direction={direction}", "--trace", tmp_path / "trace", expect=3)
    assert {event["direction"] for event in read_trace(tmp_path / "trace") if event["event"] == "fault"} == {direction}


def test_a_hanging_controller_is_not_excused_by_a_short_delay(controller):
    words = ["--exec", controller("time.sleep(600)"), "--fault", "delay:ms=2", "--patience-ms", 500]
    assert "injected" not in askew("run", *words, expect=4).stderr


def test_a_rate_of_zero_never_fires():
    faults = [f"{kind}:rate=0" for kind in ("kill", "pause", "drop", "duplicate", "truncate", "delay", "partition")]
    assert summary("run", *ENDLESS, "--max-cycles", 500, *fault_flags(*faults), expect=3)["faults"] == {}


def test_ending_one_of_two_windows_leaves_the_other_in_force():
    faults = fault_flags("duplicate:rate=1,until=10", "duplicate:rate=1,at=5,until=30")
    assert summary("run", *SHORT, *faults, expect=3)["faults"] == {"duplicate": 2 * (10 + 25)}


@pytest.mark.parametrize(
    "faults",
    [
        ["pause:ms=600000", "pause:ms=1"],
        ["pause:ms=600000", "kill"],
        ["kill:ms=600000", "pause:ms=1"],
        ["partition:ms=1", "partition:ms=600000"],
        ["drop:rate=1"],
    ],
)
def test_the_longer_of_two_faults_holds_until_the_patience_ends(faults):
    done = askew("run", *SHORT, "--patience-ms", 400, *fault_flags(*faults), expect=4)
    assert "robot " in done.stderr and "patience of 400 ms" in done.stderr


@pytest.mark.parametrize("clock", ["virtual", "wall"])
def test_a_lost_robot_can_count_as_crashed(tmp_path, clock):
    faults = [{"kind": "kill", "robot": 0, "at": 1, "ms": 600000}]
    scenario = {"algorithm": "approach", "on_lost": "crash", "patience_ms": 1500, "clock": clock, "faults": faults}
    result = summary("run", "-", "--trace", tmp_path / "trace", stdin=scenario, expect=0)
    assert result["faults"] == {"kill": 1, "crash": 1}
    check_trace(read_trace(tmp_path / "trace"))
    assert summary("replay", tmp_path / "trace", expect=0) == result


@pytest.mark.parametrize(
    "words, reason",
    [
        ("--fault kil", 'did you mean "kill"?'),
        ("--fault kill:robot=2", "no such robot"),
        ("--fault drop:rate=1.5", "rate: must be from 0 to 1"),
        ("--fault drop:rate=-0.1", "rate: must be from 0 to 1"),
        ("--fault drop:ms=3", 'unknown field "ms"'),
        ("--fault drop:at=5,until=5", "until"),
        ("--fault drop:0.5", "key=value"),
        ("--fault displace", '"to" is missing'),
        ("--fault byzantine:strategy=evil", "unknown strategy"),
        ("--fault drop --engine inline", "inline"),
    ],
)
def test_a_wrong_fault_is_refused_before_the_run(tmp_path, words, reason):
    assert reason in askew("run", *words.split(), "--trace", tmp_path / "trace", expect=2).stderr
    assert not (tmp_path / "trace").exists()

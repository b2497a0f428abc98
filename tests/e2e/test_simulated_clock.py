"""Under the simulated clock, times are those that one works out by hand."""

import json

import pytest
from harness import askew, read_trace, summary
from timed_scenarios import WALK
from trace_checker import check_trace

# Robot 0 walks to robot 1, which stays where it is.
WALK_TO_WAITING = {**WALK, "algorithm": {"rules": "[0,180):approach else:wait"}, "goal": "gather", "faults": []}


@pytest.fixture
def play(tmp_path):
    """Runs inline, checks the trace, replays it, and gives the summary and the events."""

    def run(scenario, flags="", expect=None):
        trace, inline = tmp_path / "trace", ["--engine", "inline"]
        result = summary("run", "-", *flags.split(), *inline, "--trace", trace, stdin=scenario, expect=expect)
        check_trace(read_trace(trace))
        assert summary("replay", trace, *inline) == result
        return result, read_trace(trace)

    return run


def times_of(events, kind, robot):
    return [event["t_ms"] for event in events if event["event"] == kind and event["robot"] == robot]


@pytest.mark.parametrize(
    "flags, goal_ms, elapsed_ms, messages, drops, resends",
    [
        ("", 500, 500, 4, 0, 0),
        ("--fault delay:ms=100", 700, 900, 4, 0, 0),
        ("--fault delay:ms=100 --compute-ms 2.5", 702.5, 905, 4, 0, 0),
        ("--fault delay:ms=100 --speed 40", 450, 650, 4, 0, 0),
        ("--fault delay:ms=100,direction=to-robot", 600, 700, 4, 0, 0),
        ("--fault delay:ms=100 --fault delay:ms=30", 700, 900, 4, 0, 0),
        ("--fault delay:ms=100,at_ms=50", 500, 700, 4, 0, 0),
        ("--fault delay:ms=100,until_ms=100", 600, 600, 4, 0, 0),
        ("--fault delay:ms=100 --fault duplicate:rate=1", 700, 900, 8, 0, 0),
        ("--period-ms 800", 500, 800, 4, 0, 0),
        # A pause holds up the answer, and not the move.
        ("--fault pause:ms=300", 800, 800, 4, 0, 0),
        ("--fault pause:at_ms=4,ms=300 --compute-ms 10", 810, 820, 4, 0, 0),
        ("--fault pause:at_ms=400,until_ms=650", 500, 650, 4, 0, 0),
        # The activation meets a dead robot. It is back at 320 ms, and asks again.
        ("--fault kill:ms=300 --restart-ms 20", 820, 820, 6, 1, 1),
        ("--fault kill:ms=300 --restart-ms 20 --fault delay:ms=100", 1120, 1320, 6, 1, 1),
        ("--fault kill:at_ms=400,ms=300 --restart-ms 20", 500, 720, 4, 0, 0),
        # With a timeout, the activation is sent at 0, 200 and 400 ms. Without one, at 0 and at the partition's end.
        ("--fault partition:ms=300 --resend-ms 200", 900, 900, 6, 2, 2),
        ("--fault partition:ms=300", 800, 800, 5, 1, 1),
        ("--fault partition:ms=300,direction=from-robot --resend-ms 200", 900, 900, 8, 2, 2),
        # The answer would arrive at 200 ms, in the partition.
        ("--fault delay:ms=100 --fault partition:at_ms=150,until_ms=250", 950, 1150, 6, 1, 1),
        ("--fault drop:rate=1,until_ms=250 --resend-ms 100", 800, 800, 7, 3, 3),
        ("--fault drop:rate=1,until_ms=5", 505, 505, 11, 7, 7),
        ("--fault truncate:rate=1,until_ms=1,direction=to-robot --fault delay:ms=100", 900, 1100, 6, 1, 1),
        # A timeout that is shorter than the round trip resends for nothing, and one that equals it does not.
        ("--fault delay:ms=100 --resend-ms 150", 700, 900, 6, 0, 2),
        ("--fault delay:ms=100 --resend-ms 200", 700, 900, 4, 0, 0),
        ("--fault displace:robot=1,at_ms=250,to=20:0", 1000, 1000, 6, 0, 0),
    ],
)
def test_times_and_counts_are_those_worked_out_by_hand(play, flags, goal_ms, elapsed_ms, messages, drops, resends):
    result, _ = play(WALK, flags, expect=0)
    keys = ("goal_ms", "elapsed_ms", "messages", "drops", "resends")
    assert [result[key] for key in keys] == [goal_ms, elapsed_ms, messages, drops, resends]
    assert "lag_ms" not in result


def test_a_move_without_a_speed_lasts_move_ms(play):
    scenario = {key: value for key, value in WALK.items() if key != "speed"}
    assert play(scenario, "--adversary round-robin --move-ms 7.5 --compute-ms 1")[0]["goal_ms"] == 8.5


def test_a_move_that_is_cut_short_takes_the_time_of_its_length(play):
    _, events = play({**WALK, "rigid": False, "delta": 4}, "--adversary lazy")
    assert times_of(events, "stop", 0)[:3] == pytest.approx([200, 400, 500])


def test_a_look_sees_a_moving_robot_where_it_is_by_then(play):
    result, events = play(WALK_TO_WAITING, "--period-ms 125", expect=0)
    assert times_of(events, "look", 1) == [0, 125, 250, 375, 500]
    assert [event["position"][0] for event in events if event["event"] == "move"] == [2.5, 5, 7.5]
    assert [event["t_ms"] for event in events if event.get("moving") == [0]] == [125, 250, 375]
    assert result["mid_move_looks"] == 3


@pytest.mark.parametrize(
    "fault, t_ms, x",
    [
        ("at_ms=125", 125, 2.5),
        ("fraction=0.75", 375, 7.5),
        ("at_ms=500", 500, 10),
        ("at_ms=250,fraction=0.25", 250, 5),
        ("at_ms=250,fraction=0.5", 250, 5),
    ],
)
def test_a_crash_stops_a_robot_where_it_is_at_that_time(play, fault, t_ms, x):
    _, events = play(WALK, f"--fault crash:robot=0,{fault}")
    crash = next(event for event in events if event["event"] == "fault" and event["robot"] == 0)
    assert (crash["t_ms"], crash["position"]) == (t_ms, [x, 0])


def test_the_time_limit_ends_a_run_undecided_with_the_robots_where_they_are(play):
    result, events = play(WALK, "--max-ms 250", expect=3)
    assert (result["reason"], result["elapsed_ms"], result["goal_ms"]) == ("time-limit", 250, None)
    assert events[-2]["position"] == [5, 0]


def test_the_goal_counts_from_its_last_break(play):
    flags = "--fault delay:ms=100 --fault displace:robot=1,at_ms=800,to=12:0"
    assert play(WALK, flags, expect=0)[0]["goal_ms"] == 1200


def test_jitter_spreads_a_delay_either_way_and_never_below_zero(play):
    def delays(ms):
        flags = f"--period-ms 1 --speed 2 --fault delay:robot=1,ms={ms},jitter_ms=4"
        return [event["ms"] for event in play(WALK_TO_WAITING, flags)[1] if event.get("kind") == "delay"]

    assert 6 <= min(delays(10)) < 6.5 and 13.5 < max(delays(10)) <= 14
    assert min(delays(1)) == 0


@pytest.mark.parametrize("flags", ["", "--speed 0.001", "--speed 0.001 --compute-ms 1", "--compute-ms 1e-9"])
def test_a_robot_that_stays_neither_stops_time_nor_spends_the_cycles(play, flags):
    assert play(WALK_TO_WAITING, f"--max-cycles 1000 {flags}", expect=0)[0]["goal_ms"] >= 500


@pytest.mark.parametrize(
    "flags",
    [
        "--rules else:wait --fault sensor:angle=1",
        "--rules else:wait --fault sensor:angle=1 --period-ms 0.5",
        "--rules else:wait --fault crash:at_ms=1e7",
        "--speed 1e-9 --period-ms 1",
    ],
)
@pytest.mark.parametrize("max_cycles", [5, 400])
def test_robots_that_stay_reach_the_time_limit_before_the_cycles_run_out(play, flags, max_cycles):
    result, _ = play(WALK_TO_WAITING, f"{flags} --max-ms 3600000 --max-cycles {max_cycles}", expect=3)
    assert result["reason"] == "time-limit"


def test_a_fault_that_is_still_to_come_holds_back_a_deadlock(play):
    flags = "--rules else:wait --max-cycles 200 --fault displace:robot=1,at_ms=3600000,to=0:0"
    assert play(WALK_TO_WAITING, flags, expect=0)[0]["goal_ms"] == 3600000


@pytest.mark.parametrize(
    "fault, cause",
    [
        ("pause:ms=400", "injected pause of 400 ms"),
        ("kill:ms=400", "injected kill of 400 ms"),
        ("kill:at_ms=100,ms=4000", "injected kill of 4000 ms"),
        ("partition:ms=400", "injected partition of 400 ms"),
        ("delay:ms=151", "injected delay of 151 ms"),
        ("drop:rate=1", "injected drop"),
        ("truncate:rate=1", "injected truncate"),
    ],
)
def test_patience_counts_in_simulated_time_and_the_fault_is_named(play, fault, cause):
    words = ["run", "-", "--engine", "inline", "--patience-ms", 300, "--fault", fault]
    assert cause in askew(*words, stdin=WALK, expect=4).stderr
    result, events = play({**WALK, "on_lost": "crash"}, f"--patience-ms 300 --fault {fault}")
    assert [event["t_ms"] for event in events if event.get("lost")] == [800 if "at_ms" in fault else 300]
    assert result["faults"]["crash"] == 2


def test_a_short_patience_does_not_hurry_a_real_controller(controller):
    slow = controller("time.sleep(0.05); answer([x, y])")
    assert summary("run", "-", "--exec", slow, "--patience-ms", 5, stdin=WALK, expect=0)["goal_ms"] == 500


def test_slow_controllers_that_are_asked_ahead_give_the_same_trace(tmp_path, controller):
    words = ["run", "--algorithm", "midpoint", "--timing", "async", "--clock", "simulated", "--max-cycles", 30]
    words += ["--fault", "delay:ms=5,jitter_ms=5", "--fault", "crash:robot=1,at_ms=150"]
    askew(*words, "--exec", controller("answer([x / 2, y / 2])"), "--trace", tmp_path / "quick")
    askew(*words, "--exec", controller("time.sleep(0.003); answer([x / 2, y / 2])"), "--trace", tmp_path / "slow")
    assert (tmp_path / "slow").read_text() == (tmp_path / "quick").read_text()


@pytest.mark.parametrize("clock", ["virtual", "simulated"])
def test_count_draws_distinct_victims_from_the_seed(tmp_path, clock):
    def victims(count, seed):
        words = ["--algorithm", "cog", "--robots", 9, "--clock", clock, "--engine", "inline", "--max-cycles", 5]
        askew("run", *words, "--fault", f"crash:count={count}", "--seed", seed, "--trace", tmp_path / "trace")
        return [event["robot"] for event in read_trace(tmp_path / "trace") if event["event"] == "fault"]

    drawn = [victims(3, seed) for seed in range(12)]
    assert all(len(set(robots)) == 3 for robots in drawn) and set().union(*drawn) == set(range(9))
    assert victims(5, 0)[:3] == drawn[0] and victims(0, 0) == [] and sorted(victims(9, 0)) == list(range(9))


@pytest.mark.parametrize(
    "flags, field",
    [
        *[(f"--{name}-ms 5", f"{name}_ms") for name in ("move", "compute", "period", "resend", "restart", "max")],
        ("--speed 5", "speed"),
        *[(f"--fault delay:{name}=5", name) for name in ("at_ms", "until_ms", "jitter_ms")],
        ("--fault delay:at_ms=0", "at_ms"),
    ],
)
def test_a_time_under_the_virtual_clock_is_refused(flags, field):
    error = askew("run", *flags.split(), expect=2).stderr
    assert field in error and "virtual clock" in error


@pytest.mark.parametrize("value", ["-1", "nan", "inf", "1e999", "1e13", "soon"])
def test_an_impossible_time_is_refused(value):
    for name in ("move_ms", "compute_ms", "period_ms", "resend_ms", "restart_ms", "max_ms"):
        error = askew("run", "--clock", "simulated", f"--{name.replace('_', '-')}={value}", expect=2).stderr
        assert name in error.replace("-", "_")
    for name in ("ms", "at_ms", "until_ms", "jitter_ms"):
        assert f" {name}: " in askew("run", "--clock", "simulated", "--fault", f"delay:{name}={value}", expect=2).stderr


@pytest.mark.parametrize(
    "flags, reason",
    [
        ("--fault drop:at_ms=5,until_ms=4", "until_ms must be later than at_ms"),
        ("--fault drop:until_ms=0", "until_ms must be later than at_ms"),
        ("--fault crash:until_ms=4", "until_ms: a crash fault has no end"),
        ("--fault kill:count=3", "count"),
        ("--fault kill:count=1,robot=0", "count stands in place of robot"),
        ("--fault kill:direction=to-robot", 'unknown field "direction"'),
        ("--fault drop:direction=up", "unknown direction"),
        ("--fault pause:jitter_ms=1", 'unknown field "jitter_ms"'),
        ("--speed 0", "speed"),
        ("--adversary manual", "clock"),
    ],
)
def test_a_contradiction_is_refused(flags, reason):
    assert reason in askew("run", "--clock", "simulated", *flags.split(), expect=2).stderr


@pytest.mark.parametrize(
    "flags, note",
    [
        ("--clock simulated --fault drop", "loss costs almost nothing"),
        ("--clock simulated --speed 900 --move-ms 3", "move_ms changes nothing"),
        ("--clock wall --compute-ms 3", "compute_ms changes nothing"),
        ("--clock wall --restart-ms 3", "restart_ms changes nothing"),
    ],
)
def test_a_setting_without_the_expected_effect_gets_a_note(flags, note):
    assert note in askew("run", *flags.split(), expect=0).stderr


def test_a_check_leaves_time_out_and_says_so(tmp_path):
    scenario = {"algorithm": "ad", "compass": {"phi": 35}}
    timed = askew("check", "-", "--json", stdin={**scenario, "clock": "simulated", "speed": 3}, expect=1)
    assert "times are left out" in timed.stderr
    assert json.loads(timed.stdout) == summary("check", "-", stdin=scenario)
    scenario = {"algorithm": "cog", "robots": 3, "clock": "simulated", "faults": [{"kind": "crash", "at_ms": 5}]}
    assert "at_ms" in askew("check", "-", stdin=scenario, expect=2).stderr


@pytest.mark.parametrize("change, reason", [(-1, "t_ms falls"), (None, "t_ms")])
def test_a_replay_refuses_wrong_times(play, tmp_path, change, reason):
    _, events = play(WALK, "--fault delay:ms=100")
    stop = next(event for event in events if event["event"] == "stop")
    if change:
        stop["t_ms"] = 200 + change
    else:
        del stop["t_ms"]
    done = askew("replay", "-", "--engine", "inline", stdin="".join(json.dumps(event) + "\n" for event in events))
    assert done.returncode == (4 if change else 2) and reason in done.stderr

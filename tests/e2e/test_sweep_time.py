"""Sweeps under the timed clocks, and sweeps that vary the fields of faults."""

import csv
import json
import math
import os
import signal
import statistics
import subprocess
import time

import pytest
from harness import ASKEW, EXAMPLES, PYTHON, askew, summary
from sweeps import swept

AD = f"{PYTHON} {EXAMPLES / 'controllers' / 'ad.py'}"
SIMULATED = ["--clock", "simulated"]
DELAYS = [*SIMULATED, "--fault", "delay:robot=0", "--vary", "delay.ms=0,10:30:20"]
PAUSES = ["--fault", "pause:robot=0", "--vary", "pause.ms=20,5000", "--patience-ms", 400]
RESULTS = ["verdict", "cycles", "elapsed_ms", "goal_ms", "messages", "drops", "resends"]


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out.csv"


def repeat(command):
    path = f"{ASKEW.parent}:{os.environ['PATH']}"
    return subprocess.run(
        f"{command} --json", shell=True, capture_output=True, text=True, env={**os.environ, "PATH": path}, check=False
    )


def assert_command_repeats(row):
    done = repeat(row["command"])
    if row["reason"] == "lost":
        assert done.returncode == 4 and "injected" in done.stderr
        return
    found = json.loads(done.stdout)
    cells = {name: json.loads(row[name] or "null") for name in RESULTS[1:]}
    assert {"verdict": row["verdict"], **cells} == {name: found.get(name) for name in RESULTS}


def test_a_row_has_the_time_that_arithmetic_gives(tmp_path):
    scenario = {"algorithm": {"rules": "else:approach"}, "robots": [{"at": [0, 0]}, {"at": [10, 0]}], "rigid": True}
    scenario["faults"] = [{"kind": "crash", "robot": 1}, {"kind": "delay", "name": "radio"}]
    words = [*SIMULATED, "--goal", "gather-all", "--compute-ms", 0, "--speed", "20,40", "--vary", "radio.ms=50,100"]
    rows = swept(tmp_path, "-", *words, "--seeds", 1, stdin=scenario)
    found = {(row["speed"], row["radio.ms"]): float(row["goal_ms"]) for row in rows}
    assert found == pytest.approx({("20", "50"): 600, ("20", "100"): 700, ("40", "50"): 350, ("40", "100"): 450})
    assert_command_repeats(rows[-1])


def test_commands_repeat_their_runs_whatever_is_varied(tmp_path):
    scenario = {"algorithm": "cog", "robots": 4, "max_cycles": 60, "faults": [{"kind": "crash", "at": 3}]}
    words = [*SIMULATED, "--fault", "drop", "--resend-ms", 7, "--vary", "drop.rate=0,0.4", "--vary", "crash.count=0,2"]
    rows = swept(tmp_path, "-", *words, "--seeds", 1, stdin=scenario)
    found = {(row["crash.count"], row["drop.rate"], row["correct_robots"], row["drops"] != "0") for row in rows}
    assert found == {("0", "0", "4", False), ("0", "0.4", "4", True), ("2", "0", "2", False), ("2", "0.4", "2", True)}
    for row in rows:
        assert_command_repeats(row)


def test_the_table_shows_a_varied_rate_once(tmp_path):
    words = [*SIMULATED, "--fault", "drop", "--seeds", 1, "--out"]
    table = askew("sweep", *words, tmp_path / "field.csv", "--vary", "drop.rate=0,0.4", expect=0).stdout
    assert "drop.rate" in table and "fault_rate" not in table
    assert "fault_rate" in askew("sweep", *words, tmp_path / "rate.csv", "--fault-rate", "0,0.4", expect=0).stdout


def test_a_name_picks_one_fault_and_a_kind_picks_all(tmp_path):
    faults = [*SIMULATED, "--fault", "delay:robot=0,name=a.b", "--fault", "delay:robot=1", "--seeds", 1]
    assert swept(tmp_path, *faults, "--vary", "a.b.ms=7")[0]["command"].count("ms=7") == 1
    assert swept(tmp_path, *faults, "--vary", "delay.ms=7")[0]["command"].count("ms=7") == 2


def test_only_a_timed_clock_a_name_or_a_fault_field_adds_columns(tmp_path):
    assert "clock" not in swept(tmp_path, "--clock", "virtual", "--vary", "rigid", "--seeds", 1)[0]
    assert swept(tmp_path, "--name", "x", "--seeds", 1)[0]["clock"] == "virtual"
    rows = swept(tmp_path, "--fault", "compass", "--vary", "compass.phi=pi/2", "--vary", "rigid", "--seeds", 1)
    assert [(row["compass.phi"], row["rigid"], row["messages"]) for row in rows] == [
        ("90", "false", ""),
        ("90", "true", ""),
    ]


@pytest.mark.parametrize(
    ("words", "named"),
    [
        ("--vary dealy.ms=1", '"dealy"'),
        ("--vary drop.rate=0.1", "no drop fault"),
        ("--vary delay.speed=1", '"speed"'),
        ("--vary delay.direction=1", '"direction"'),
        ("--vary delay.ms", "KIND.FIELD=LIST"),
        ("--vary phi=1", "KIND.FIELD"),
        ("--vary delay.ms=", "empty value"),
        ("--vary delay.ms=-1", "ms"),
        ("--vary delay.ms=1,1", "twice"),
        ("--vary delay.ms=1 --vary DELAY.ms=2", "twice"),
        ("--vary delay.ms=1 --vary slow.ms=2", "same field"),
        ("--vary delay.rate=1 --fault-rate 0.5", "same field"),
        ("--vary delay.at_ms=5", "at_ms: the virtual clock"),
        ("--clock simulated,virtual --speed 1", "speed: the virtual clock"),
    ],
)
def test_bad_axes_are_named(words, named, out):
    told = askew("sweep", "--fault", "delay:name=slow", *words.split(), "--seeds", 1, "--out", out, expect=2).stderr
    assert named in told and not out.exists()


@pytest.mark.parametrize("name", ['a, "b"\r\nc', " 1,5 ", "=1+1"])
def test_timed_files_resume_and_merge_with_any_name(name, tmp_path, out):
    words = ["sweep", *DELAYS, "--vary", "delay.at=0,3", f"--name={name}", "--max-ms", 90, "--seeds", 5]
    whole = summary(*words, "--out", out)
    written = out.read_bytes()
    with out.open(newline="") as lines:
        assert {row["name"] for row in csv.DictReader(lines)} == {"'" + name if name[0] == "=" else name}
    assert {setting["name"] for setting in whole["settings"]} == {name}
    out.write_bytes(written[: len(written) // 2])
    assert summary(*words, "--out", out)["settings"] == whole["settings"] and out.read_bytes() == written
    shards = [tmp_path / f"{index}.csv" for index in range(2)]
    for index, shard in enumerate(shards):
        askew(*words, "--shard", f"{index}/2", "--out", shard, expect=0)
    assert summary("merge", *shards, "--out", out)["settings"] == whole["settings"] and out.read_bytes() == written
    shards[1].write_bytes(shards[1].read_bytes().replace(b"delay.at,", b"other,", 1))
    assert "other columns" in askew("merge", *shards, "--out", out, expect=2).stderr


def test_the_median_counts_a_missed_goal_as_infinitely_slow(out):
    words = ["sweep", *DELAYS, "--max-ms", 150, "--seeds", 200, "--out", out]
    settings = summary(*words)["settings"]
    rows = list(csv.DictReader(out.read_text().splitlines()))
    for setting in settings:
        own = [row for row in rows if float(row["delay.ms"]) == setting["delay.ms"]]
        median = statistics.median(float(row["goal_ms"] or math.inf) for row in own)
        assert setting["median_goal_ms"] == (None if math.isinf(median) else pytest.approx(median))
        assert setting["time_limit"] == sum(row["reason"] == "time-limit" for row in own)
    assert settings[0]["time_limit"] and settings[0]["median_goal_ms"] and settings[2]["median_goal_ms"] is None
    table = askew(*words, expect=0).stdout.splitlines()
    assert "median goal_ms" in table[0] and f"{settings[0]['median_goal_ms']:.1f}" in table[1] and "never" in table[3]


def test_a_lost_robot_is_the_same_row_with_every_engine(tmp_path):
    words = [*SIMULATED, *PAUSES, "--fault", "kill:robot=1,at=2", "--fault", "drop", "--seeds", 3]
    rows = swept(tmp_path, *words)
    assert [row["reason"] for row in rows] == [""] * 3 + ["lost"] * 3
    assert swept(tmp_path, *words, "--engine", "processes") == rows
    assert_command_repeats(rows[-1])
    batched = swept(tmp_path, *words, "--exec", AD)
    assert [row["reason"] for row in batched] == [row["reason"] for row in rows]
    assert swept(tmp_path, *words, "--exec", AD, "--engine", "processes", "--jobs", 1) == batched


def test_on_lost_crash_needs_a_timed_clock(tmp_path, out):
    rows = swept(tmp_path, "-", *SIMULATED, *PAUSES, "--seeds", 1, stdin={"on_lost": "crash"})
    assert [row["correct_robots"] for row in rows] == ["2", "1"]
    assert "on_lost" in askew("sweep", "-", "--seeds", 1, "--out", out, stdin={"on_lost": "crash"}, expect=2).stderr


@pytest.mark.parametrize("clock", ["simulated", "wall"])
def test_a_failed_controller_ends_a_timed_sweep(clock, out):
    told = askew("sweep", "--clock", clock, "--exec", "echo nonsense", "--seeds", 2, "--out", out, expect=4).stderr
    assert "to repeat the run that failed" in told and not out.exists()


def test_a_note_about_time_comes_once(out):
    told = askew("sweep", *SIMULATED, "--fault-rate", "0,0.1,0.2", "--seeds", 2, "--out", out, expect=0).stderr
    assert told.count("--resend-ms") == 1 and "robot processes" not in told


@pytest.mark.parametrize("kind", ["pause", "kill"])
def test_a_wall_sweep_goes_on_after_a_lost_robot_and_resumes(kind, tmp_path):
    words = ["--clock", "wall", "--fault", f"{kind}:robot=0,ms=60000", "--vary", f"{kind}.at=0,99999"]
    words += ["--patience-ms", 700, "--seeds", 1, "--jobs", 1]
    rows = swept(tmp_path, *words)
    assert [(row["verdict"], row["reason"]) for row in rows] == [("undecided", "lost"), ("gathered", "")]
    assert all(float(row["lag_ms"]) >= 0 for row in rows)
    file = tmp_path / "rows.csv"
    kept = "".join(file.read_text().splitlines(keepends=True)[:2])
    file.write_text(kept)
    assert summary("sweep", *words, "--out", file)["played"] == 1 and file.read_text().startswith(kept)
    askew("merge", file, "--out", tmp_path / "merged.csv", expect=0)
    assert (tmp_path / "merged.csv").read_bytes() == file.read_bytes()


def test_clocks_can_be_mixed(tmp_path):
    rows = swept(tmp_path, "--clock", "virtual,simulated,wall", "--seeds", 3)
    found = [(row["clock"], bool(row["goal_ms"]), bool(row["lag_ms"])) for row in rows[::3]]
    assert found == [("virtual", False, False), ("simulated", True, False), ("wall", True, True)]


def test_a_run_that_keeps_lagging_gets_its_row_and_a_warning(out):
    words = ["--clock", "wall", "--fault", "delay:ms=5", "--rules", "else:rotate(90)", "--max-ms", "300"]
    command = [ASKEW, "sweep", *words, "--seeds", "2", "--out", out, "--json"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as sweep:
        while sweep.poll() is None:
            sweep.send_signal(signal.SIGSTOP)
            time.sleep(0.08)
            sweep.send_signal(signal.SIGCONT)
            time.sleep(0.04)
        printed, told = sweep.communicate()
    lagged = json.loads(printed)["lagged"]
    assert lagged > 0 and f"{lagged} of 2 rows have a lag_ms above" in told


def test_the_command_of_a_failed_run_keeps_the_patience():
    words = ["--fault", "pause:robot=0,ms=400", "--patience-ms", 300, "--seeds", 1, "--out", "-"]
    told = askew("sweep", *words, expect=4).stderr
    again = repeat(told.partition("to repeat the run that failed: ")[2].splitlines()[0])
    assert "injected pause" in told and again.returncode == 4 and "injected pause" in again.stderr

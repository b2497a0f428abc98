"""The data folder, and how the daemon starts and ends."""

import json
import resource
import shutil
import signal

import pytest
from daemon_client import ENDLESS, MANUAL, QUICK, Daemon, read_events
from harness import ROOT, askew, children, process_state, summary, wait_for


def files_of(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize("how", ["kill", "stop"])
def test_after_a_restart_finished_runs_are_whole_and_the_others_interrupted(how):
    with Daemon() as daemon:
        done = daemon.submit(QUICK)
        record, trace = daemon.result(done), daemon.trace(done)
        running, queued = daemon.submit(ENDLESS), daemon.submit(QUICK)
        wait_for(lambda: daemon.get(running).json["cycles"] > 50)
        so_far = daemon.trace(running)
        robots = children(daemon.process.pid)
        getattr(daemon, how)()
        assert len(robots) == 2
        wait_for(lambda: not any(map(process_state, robots)))
        daemon.start()
        assert (daemon.get(done).json, daemon.trace(done)) == (record, trace)
        assert [run["status"] for run in daemon.get("/api/runs").json] == ["interrupted", "interrupted", "done"]
        assert daemon.trace(running).startswith(so_far) and daemon.trace(queued) == ""
        assert all(json.loads(line) for line in daemon.trace(running).splitlines())
        assert daemon.play(QUICK)["id"] == "000004"


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGINT])
def test_a_signal_ends_streams_and_stores_every_run(number):
    with Daemon(scheme="ipc") as daemon:
        run = daemon.submit(MANUAL)
        daemon.step(run, look=0)
        with daemon.open("GET", f"{run}/events") as stream:
            daemon.process.send_signal(number)
            assert len(list(read_events(stream))) == 2
        assert daemon.process.wait(30) == 0
        assert json.loads((daemon.data / "000001" / "run.json").read_text())["status"] == "interrupted"
        assert not (daemon.folder / "robots").exists()


def test_a_stored_folder_of_format_1_opens(tmp_path):
    data = shutil.copytree(ROOT / "tests" / "fixtures" / "format-1" / "data", tmp_path / "data")
    torn = (data / "000004" / "trace.jsonl").read_text()
    with Daemon(data=data) as daemon:
        statuses = [run["status"] for run in daemon.get("/api/runs").json]
        assert statuses == ["interrupted", "interrupted", "cancelled", "failed", "done"]
        stored = daemon.get("/api/runs/000001").json["summary"]
        assert stored["verdict"] == "gathered"
        assert summary("replay", "-", stdin=daemon.trace("/api/runs/000001")).items() >= stored.items()
        assert daemon.play((data / "000001" / "scenario.json").read_bytes())["summary"].items() >= stored.items()
        assert daemon.trace("/api/runs/000004") == torn[: torn.rindex("\n") + 1] != torn


def test_what_cannot_be_read_is_reported_and_left_alone(tmp_path):
    for name, record in {"000001": '{"format": 2, "status": "running"}', "000002": '{"form', "notes": "{}"}.items():
        (tmp_path / name).mkdir()
        (tmp_path / name / "run.json").write_text(record)
    (tmp_path / "000003").mkdir()  # a daemon died before it had acknowledged this run
    before = files_of(tmp_path)
    with Daemon(data=tmp_path) as daemon:
        damaged, newer = daemon.get("/api/runs").json
        assert damaged["status"] == newer["status"] == "failed"
        assert "run.json" in damaged["error"] and "format" in newer["error"]
        assert files_of(tmp_path) == before
        assert daemon.play(QUICK)["id"] == "000004"


def test_no_request_reaches_a_file_outside_the_run(tmp_path):
    with Daemon() as daemon:
        run = daemon.submit(QUICK)
        daemon.result(run)
        outside = shutil.copytree(daemon.data / "000001", daemon.folder / "outside")
        (daemon.data / "000002").symlink_to(outside)
        for name in ("..%2Foutside", "../outside", "000001%2F..%2F..%2Foutside", "000002", "9" * 40, "0", "%ff"):
            for route in ("", "/trace", "/events"):
                daemon.get(f"/api/runs/{name}{route}", expect=404)
        (daemon.data / "000001" / "trace.jsonl").unlink()
        (daemon.data / "000001" / "trace.jsonl").symlink_to(outside / "trace.jsonl")
        daemon.get(f"{run}/trace", expect=500)


def test_a_trace_that_cannot_be_written_fails_its_run_only():
    with Daemon(preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (20000, 20000))) as daemon:
        failed = daemon.play(ENDLESS)
        assert failed["status"] == "failed" and "cannot write" in failed["error"]
        large = {"adversary": {"steps": [{"look": 0}, {"stop": 0}] * 5000}}
        assert "cannot write" in daemon.call("POST", "/api/runs", large, expect=507).error
        assert daemon.play(QUICK)["status"] == "done"
        assert sorted(path.name for path in daemon.data.iterdir()) == ["000001", "000003"]


@pytest.mark.parametrize("shared", ["data", "http", "tcp", "ipc", "ws"])
def test_a_second_daemon_is_refused_and_harms_nothing(shared, tmp_path):
    with Daemon(scheme=shared if shared in ("ipc", "ws") else "tcp", robots=1) as daemon:
        taken = {"data": ["--data", daemon.data], "http": ["--http", daemon.port]}.get(shared, ["--listen", daemon.url])
        own = ["--listen", "tcp://127.0.0.1:0", "--http", 0, "--data", tmp_path / "second"]
        assert "in use" in askew("serve", *own, *taken, expect=4).stderr.replace("is using", "in use")
        assert not (tmp_path / "second").exists()
        daemon.attach("guest")
        assert daemon.play(QUICK)["status"] == "done"


@pytest.mark.parametrize(
    "flags",
    [
        ["--http", "here"],
        ["--http", "127.0.0.1:70000"],
        ["--listen", "7400"],
        ["--robots", "-1"],
        ["--first-run", "no"],
    ],
)
def test_a_bad_flag_is_named_and_creates_nothing(flags, tmp_path):
    assert flags[0] in askew("serve", *flags, cwd=tmp_path, expect=2).stderr
    assert not list(tmp_path.iterdir())

"""A full disk, the limits on traces and on the data folder, and deleting runs."""

import json
import os
import resource
import shutil
import subprocess
from contextlib import suppress
from pathlib import Path

import pytest
from daemon_client import FLOOD, MANUAL, QUICK, Daemon
from harness import askew, wait_for

MB = 1 << 20


def health(daemon):
    return daemon.get("/healthz", expect=None)


def open_files(daemon):
    targets = []
    for descriptor in Path(f"/proc/{daemon.process.pid}/fd").iterdir():
        with suppress(FileNotFoundError):
            targets.append(os.readlink(descriptor))
    return [target for target in targets if target.startswith(f"{daemon.data}/")]


@pytest.fixture
def on_small_disk(tmp_path):
    """A daemon whose data folder is a disk of 2 MB, which only it has mounted, and a path to that from here."""
    mounting = ["unshare", "-rm", "sh", "-c", 'mount -t tmpfs -o size=2m tmpfs "$0" && exec "$@"', tmp_path]
    if subprocess.run([*mounting, "true"], capture_output=True).returncode:
        pytest.skip("this system lets no user mount a tmpfs")
    with Daemon(data=tmp_path, wrapper=mounting) as daemon:
        yield daemon, Path(f"/proc/{daemon.process.pid}/root{tmp_path}")


def test_a_full_disk_fails_the_run_holds_the_queue_and_shows_in_health(on_small_disk):
    daemon, data = on_small_disk
    blocker, flood, *queued = (daemon.submit(scenario) for scenario in (MANUAL, FLOOD, QUICK, QUICK))
    daemon.call("DELETE", blocker)
    failed = daemon.result(flood)
    assert failed["status"] == "failed" and "No space left" in failed["error"]
    assert json.loads((data / failed["id"] / "run.json").read_text()) == failed
    assert (health(daemon).status, "No space left" in health(daemon).error) == (503, True)
    assert "No space left" in daemon.call("POST", "/api/runs", QUICK, expect=507).error
    assert all("No space left" in daemon.get(run).json["message"] for run in queued)
    shutil.rmtree(data / failed["id"])
    assert [daemon.result(run)["status"] for run in queued] == ["done", "done"]
    assert health(daemon).status == 200


def test_a_disk_that_others_fill_shows_in_health_and_ids_go_on(on_small_disk):
    daemon, data = on_small_disk
    shutil.rmtree(data / daemon.play(QUICK)["id"])
    with pytest.raises(OSError, match="No space"):
        (data / "other").write_bytes(bytes(3 * MB))
    assert health(daemon).status == 503
    (data / "other").unlink()
    assert health(daemon).status == 200 and daemon.play(QUICK)["id"] == "000002"


def test_a_record_that_cannot_be_written_is_served_from_memory_and_saved_later():
    with Daemon() as daemon:
        running, queued = daemon.submit(FLOOD), daemon.submit(QUICK)
        limits = resource.prlimit(daemon.process.pid, resource.RLIMIT_FSIZE)
        resource.prlimit(daemon.process.pid, resource.RLIMIT_FSIZE, (0, limits[1]))
        failed = daemon.result(running)
        assert failed["status"] == "failed" and "File too large" in failed["error"]
        assert health(daemon).status == 503 and daemon.status(queued) == "queued"
        resource.prlimit(daemon.process.pid, resource.RLIMIT_FSIZE, limits)
        assert daemon.result(queued)["status"] == "done"
        assert json.loads((daemon.data / failed["id"] / "run.json").read_text()) == failed


def test_a_trace_is_bounded():
    with Daemon("--max-trace-mb", 1) as daemon:
        run = daemon.submit(FLOOD)
        assert "--max-trace-mb" in daemon.result(run)["error"]
        assert MB <= len(daemon.trace(run)) < MB + 4096 and daemon.trace(run).endswith("}\n")
        assert daemon.play(QUICK)["status"] == "done" and health(daemon).status == 200


@pytest.mark.parametrize("by_hand", [True, False])
def test_the_data_folder_is_bounded_until_something_is_deleted(by_hand):
    with Daemon("--max-data-mb", 2) as daemon:
        blocker, flood, queued = (daemon.submit(scenario) for scenario in (MANUAL, FLOOD, QUICK))
        daemon.call("DELETE", blocker)
        assert "--max-data-mb" in daemon.result(flood)["error"]
        assert sum(path.stat().st_size for path in daemon.data.rglob("*") if path.is_file()) <= 2 * MB
        assert "--max-data-mb" in health(daemon).error and daemon.status(queued) == "queued"
        daemon.call("POST", "/api/runs", QUICK, expect=507)
        daemon.call("DELETE", f"{queued}/files", expect=409)
        if by_hand:
            shutil.rmtree(daemon.data / flood[-6:])
        else:
            daemon.call("DELETE", f"{flood}/files")
        assert daemon.result(queued)["status"] == "done"
        daemon.get(flood, expect=404)


def test_existing_files_count_toward_the_data_limit(tmp_path):
    (tmp_path / "000001").mkdir()
    (tmp_path / "000001" / "trace.jsonl").write_bytes(bytes(MB))
    (tmp_path / "notes").write_bytes(bytes(4 * MB))
    for limit, status in ((1, 503), (2, 200)):
        with Daemon("--max-data-mb", limit, data=tmp_path, robots=0) as daemon:
            assert health(daemon).status == status


def test_a_script_that_would_fill_the_folder_is_refused_and_others_go_on():
    steps = [{step: robot} for robot in [0, 1] * 10_000 for step in ("look", "stop")]
    with Daemon("--max-data-mb", 1) as daemon:
        error = daemon.call("POST", "/api/runs", {"adversary": {"steps": steps}}, expect=507).error
        assert "the scenario needs" in error and "--max-data-mb" in error
        assert daemon.play(QUICK)["status"] == "done" and len(daemon.get("/api/runs").json) == 1


def test_deleting_a_viewed_run_frees_its_space():
    with Daemon("--max-trace-mb", 6) as daemon:
        run = daemon.submit(FLOOD)
        daemon.result(run)
        wait_for(lambda: not daemon.get(f"{run}/outline").json["loading"])
        assert len(open_files(daemon)) > 1  # the trace, and what was worked out from it
        shutil.rmtree(daemon.data / run[-6:])
        wait_for(lambda: not open_files(daemon))
        daemon.get(f"{run}/outline", expect=404)


@pytest.mark.parametrize("how", ["kill", "stop"])
def test_an_id_is_never_used_again(how):
    with Daemon() as daemon:
        daemon.play(QUICK)
        daemon.play(QUICK)
        getattr(daemon, how)()
        for folder in daemon.data.glob("0*"):
            shutil.rmtree(folder)
        assert daemon.start().play(QUICK)["id"] == "000003"


@pytest.mark.parametrize("flag", ["--max-trace-mb", "--max-data-mb", "--max-robots", "--jobs"])
def test_a_size_limit_of_zero_is_refused(flag, tmp_path):
    assert flag in askew("serve", flag, 0, cwd=tmp_path, expect=2).stderr

"""A sweep reads its scenario's script once, and all its runs share it."""

import contextlib
import json
import subprocess

from harness import ASKEW, EXAMPLES, PYTHON, askew, peak_kb, summary
from sweeps import swept


def write_script(folder, robots):
    steps = [{step: robot} for robot in robots for step in ("look", "stop")]
    path = folder / "script.json"
    path.write_text(json.dumps({"robots": 3, "algorithm": "cog", "adversary": {"steps": steps}, "max_cycles": 4}))
    return path


def test_each_setting_plays_the_script_as_run_does(tmp_path):
    path = write_script(tmp_path, [2, 2, 2, 1])
    rows = swept(tmp_path, path, "--adversary", "script,lazy", "--robots", "3,4", "--phi", "0,10", "--seeds", 1)
    assert len({(row["adversary"], row["travelled"]) for row in rows}) > 2
    for row in rows:
        flags = [word for name in ("adversary", "robots", "phi") for word in (f"--{name}", row[name])]
        alone = swept(tmp_path, path, *flags, "--seeds", 1)[0]
        assert {**row, "run": "0", "sweep": ""} == {**alone, "sweep": ""}
    assert summary("run", path)["rounds"] == int(rows[0]["rounds"])


def test_a_later_setting_with_too_few_robots_names_the_step(tmp_path):
    path = write_script(tmp_path, [0, 2])
    assert "steps[2]" in askew("sweep", path, "--robots", "3,2", "--seeds", 1, "--out", "-", expect=2).stderr


def peak_of(*words):
    peak = 0
    with subprocess.Popen([ASKEW, *map(str, words)], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        while process.poll() is None:
            peak = max(peak, peak_kb(process.pid))
            with contextlib.suppress(subprocess.TimeoutExpired):
                process.wait(0.002)
    assert process.returncode == 0
    return peak


def test_runs_that_go_side_by_side_do_not_copy_the_script(tmp_path):
    words = ["sweep", write_script(tmp_path, [0, 1] * 4500), "--jobs", 1, "--out", "-"]
    words += ["--exec", f"{PYTHON} {EXAMPLES / 'controllers' / 'ad.py'}", "--robots", 2, "--algorithm", "ad"]
    copies_kb = 500 * 18_000 * 40 // 1000
    assert peak_of(*words, "--seeds", 600) < peak_of(*words, "--seeds", 1) + copies_kb / 4

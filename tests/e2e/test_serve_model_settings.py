"""Lights, coins and many robots give the same execution through the daemon's pool as through `askew run`."""

import json
import urllib.request

from harness import ASKEW, askew, free_port, wait_for

SCENARIOS = [
    {"algorithm": {"rules": "1*=:S 00:S1 10:O1 11:H0"}},
    {"algorithm": "coin"},
    {"algorithm": "cog", "robots": 5},
    {"algorithm": "go-to-centre", "robots": 5, "multiplicity": "none"},
    {"algorithm": "gather", "robots": 5, "placement": "circle"},
]


def test_the_daemon_gives_the_same_execution_as_run(tmp_path, start):
    address = f"127.0.0.1:{free_port()}"
    start(
        ASKEW, "serve", "--http", address, "--listen", "tcp://127.0.0.1:0", "--robots", 5, "--data", tmp_path / "data"
    )
    wait_for(lambda: askew("serve", "--probe", "--http", address).returncode == 0)
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))

    def call(path, scenario=None):
        body = scenario and json.dumps(scenario).encode()
        request = urllib.request.Request(f"http://{address}/api/runs{path}", body, {"Content-Type": "application/json"})
        with direct.open(request, timeout=30) as response:
            return response.read()

    for scenario in SCENARIOS:
        run = "/" + json.loads(call("", scenario))["id"]
        wait_for(lambda run=run: json.loads(call(run))["status"] not in ("queued", "running"))
        askew("run", "-", "--engine", "inline", "--trace", tmp_path / "trace", stdin=scenario, expect=0)
        assert call(f"{run}/trace") == (tmp_path / "trace").read_bytes()

"""The project's docker-compose.yml, under a name and on ports of its own."""

import json
import os
import urllib.request

from docker_host import PROJECT, attempt, inspect, output
from harness import free_port, wait_for

DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))
PROFILES = ["--profile", "python", "--profile", "mine"]


class Stack:
    def __init__(self, base, program=None):
        self.program = program or (
            ["docker-compose"] if attempt("docker", "compose", "version").returncode else ["docker", "compose"]
        )
        self.http_port, self.robot_port = free_port(), free_port()
        while self.robot_port == self.http_port:
            self.robot_port = free_port()
        self.base, self.token = base, ""
        self.controller = ""

    def compose(self, *words):
        settings = {
            "ASKEW_BASE_IMAGE": self.base,
            "ASKEW_HTTP_PORT": str(self.http_port),
            "ASKEW_ROBOT_PORT": str(self.robot_port),
            "ASKEW_CONTROLLER": str(self.controller),
            "ASKEW_TOKEN": self.token,
        }
        place = ["--file", "docker-compose.yml", "--project-name", PROJECT]
        return output(*self.program, *place, *words, env={**os.environ, **settings})

    def containers(self, service):
        return self.compose(*PROFILES, "ps", "-q", service).split()

    def await_health(self):
        [scheduler] = self.containers("scheduler")
        wait_for(lambda: inspect(scheduler, ".State.Health.Status") == "healthy", 90)

    def fetch(self, path, body=None, token=None):
        token = self.token if token is None else token
        headers = {"Content-Type": "application/json", **({"Authorization": f"Bearer {token}"} if token else {})}
        data = None if body is None else json.dumps(body).encode()
        request = urllib.request.Request(f"http://127.0.0.1:{self.http_port}{path}", data, headers)
        with DIRECT.open(request, timeout=30) as response:
            return response.read().decode()

    def get(self, path):
        return json.loads(self.fetch(path))

    def await_robots(self, count):
        wait_for(lambda: len(self.get("/api/robots")) == count, 60)
        return sorted(robot["name"] for robot in self.get("/api/robots"))

    def post(self, scenario):
        return json.loads(self.fetch("/api/runs", scenario))["id"]

    def status(self, run):
        return self.get(f"/api/runs/{run}")["status"]

    def trace(self, run):
        return self.fetch(f"/api/runs/{run}/trace")

    def finish(self, run):
        """The summary of a run that ends with a verdict."""
        wait_for(lambda: self.status(run) not in ("queued", "running"), 180)
        record = self.get(f"/api/runs/{run}")
        assert record["status"] == "done", record
        return record["summary"]

"""A running `askew serve`, and a client that validates each reply against docs/openapi.json."""

import http.client
import json
import os
import re
import shlex
import subprocess
import tempfile
import warnings
from dataclasses import dataclass
from pathlib import Path

import jsonschema
from harness import ASKEW, EXAMPLES, PYTHON, ROBOTD, ROOT, end, free_port, wait_for

OPENAPI_PATH = ROOT / "docs" / "openapi.json"
OPENAPI = json.loads(OPENAPI_PATH.read_text())
ANY_ROUTE_MAY_GIVE = (401, 403, 413, 431, 503)
SCHEMES = ("tcp", "ipc", "ws")

QUICK = {"algorithm": "ad", "compass": {"kind": "dynamic", "phi": 25}, "seed": 7}
ENDLESS = {"algorithm": "midpoint", "timing": "sequential", "max_cycles": 10**12}
MANUAL = {"algorithm": "approach", "timing": "async", "adversary": "manual", "robots": [{"at": [0, 0]}, {"at": [8, 0]}]}
# Robots that are never asked fill a trace fastest.
FLOOD = {**ENDLESS, "faults": [{"kind": "byzantine", "strategy": "random"}]}
PYTHON_AD = f"{PYTHON} {shlex.quote(str(EXAMPLES / 'controllers' / 'ad.py'))}"


def validate(value, schema):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)  # its successor is not in Debian 12
        resolver = jsonschema.RefResolver(OPENAPI_PATH.as_uri(), OPENAPI)
    jsonschema.Draft7Validator(schema, resolver=resolver).validate(value)


def check_against_openapi(method, path, reply):
    for pattern, operations in OPENAPI["paths"].items():
        if re.fullmatch(re.sub(r"{\w+}", "[^/]+", pattern), path.partition("?")[0]) and method.lower() in operations:
            responses = operations[method.lower()]["responses"]
            is_general = reply.status in ANY_ROUTE_MAY_GIVE or (reply.status == 400 and "?" in path and method != "GET")
            response = responses["default" if is_general else str(reply.status)]
            if "$ref" in response:
                response = OPENAPI["components"]["responses"][response["$ref"].rpartition("/")[2]]
            if "content" in response:
                content = response["content"][reply.headers["Content-Type"].partition(";")[0]]
                if "schema" in content:
                    validate(reply.json, content["schema"])


@dataclass
class Reply:
    status: int
    headers: http.client.HTTPMessage
    body: bytes

    @property
    def json(self):
        return json.loads(self.body)

    @property
    def error(self):
        return self.json["error"]


def robot_url(scheme, folder):
    return f"ipc://{folder}/robots" if scheme == "ipc" else f"{scheme}://127.0.0.1:{free_port()}"


def environment(token):
    return {**os.environ, "ASKEW_TOKEN": token or ""}


def read_events(response):
    """Yields the id and the data of each server-sent event."""
    fields = {}
    for line in response:
        name, _, value = line.decode().rstrip("\n").partition(": ")
        fields[name] = value
        if line == b"\n":
            yield fields["id"], fields["data"]
            fields = {}


class Daemon:
    """A context manager. It fails if the daemon does not end with exit code 0, as after a sanitizer's report."""

    def __init__(self, *flags, robots=2, scheme="tcp", token=None, data=None, wrapper=(), **options):
        self.temporary = tempfile.TemporaryDirectory(prefix="askew-test-")  # short enough for an ipc path
        self.folder = Path(self.temporary.name)
        self.data = data or self.folder / "data"
        self.url, self.token = robot_url(scheme, self.folder), token
        self.flags = ["--listen", self.url, "--http", "127.0.0.1:0", "--data", self.data, *flags]
        self.flags += [] if robots is None else ["--robots", robots]
        self.wrapper, self.options, self.process, self.attached = wrapper, options, None, []

    def start(self):
        with (self.folder / "log").open("w") as log:
            command = [str(word) for word in (*self.wrapper, ASKEW, "serve", *self.flags)]
            self.process = subprocess.Popen(command, stderr=log, env=environment(self.token), **self.options)
        wait_for(lambda: "serving" in self.log or self.process.poll() is not None)
        assert self.process.poll() is None, self.log
        self.port = int(re.search(r"serving http://\S+:(\d+)", self.log)[1])
        return self

    def stop(self):
        process, self.process = self.process, None
        end(process)
        assert process.returncode == 0, self.log

    def kill(self):
        self.process.kill()
        self.process.wait()
        self.process = None

    def close(self):
        try:
            if self.process:
                self.stop()
        finally:
            for robot in self.attached:
                end(robot)
            self.temporary.cleanup()

    def __enter__(self):
        return self.start()

    def __exit__(self, *_):
        self.close()

    @property
    def log(self):
        return (self.folder / "log").read_text()

    @property
    def descriptors(self):
        return len(os.listdir(f"/proc/{self.process.pid}/fd"))

    def connect(self):
        return http.client.HTTPConnection("127.0.0.1", self.port, timeout=60)

    def open(self, method, path, body=None, headers=None):
        """The response, unread. Closing it closes the connection."""
        connection = self.connect()
        bearer = {"Authorization": f"Bearer {self.token}"} if self.token else {}
        headers = {"Connection": "close", **bearer, **(headers or {})}
        body = json.dumps(body) if isinstance(body, dict) else body
        connection.request(method, path, body, {name: value for name, value in headers.items() if value})
        return connection.getresponse()

    def call(self, method, path, body=None, headers=None, expect=200):
        with self.open(method, path, body, headers) as response:
            reply = Reply(response.status, response.headers, response.read())
        assert expect in (None, reply.status), (reply.status, reply.body)
        check_against_openapi(method, path, reply)
        return reply

    def get(self, path, **options):
        return self.call("GET", path, **options)

    def submit(self, scenario, route="/api/runs"):
        """Gives the job's path."""
        return self.call("POST", route, scenario, expect=201).headers["Location"]

    def status(self, run):
        return self.get(run).json["status"]

    def result(self, run):
        wait_for(lambda: self.status(run) not in ("queued", "running"))
        return self.get(run).json

    def play(self, scenario, route="/api/runs"):
        return self.result(self.submit(scenario, route))

    def step(self, run, expect=200, **step):
        return self.call("POST", f"{run}/steps", step, expect=expect).json

    def trace(self, run):
        return self.get(f"{run}/trace").body.decode()

    def robots(self):
        return {robot["name"]: robot for robot in self.get("/api/robots").json}

    def metric(self, name):
        return int(re.search(rf"^askew_{re.escape(name)} (\d+)$", self.get("/metrics").body.decode(), re.M)[1])

    def launch(self, name, *flags):
        command = [str(word) for word in (ROBOTD, "--connect", self.url, "--name", name, *flags)]
        self.attached.append(subprocess.Popen(command, env=environment(self.token)))
        return self.attached[-1]

    def attach(self, name, *flags):
        robot = self.launch(name, *flags)
        wait_for(lambda: name in self.robots())
        return robot

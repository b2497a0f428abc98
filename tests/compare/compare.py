"""Runs the commands of cases.py with two builds of askew, and compares everything that they print and write.

Each case runs in a fresh folder, once with the release and once with the build under test. The exit code, stdout and
stderr of every step, and every file left in the folder, must be the same byte for byte. The only exceptions are the
things that differ between two runs of the release itself, which MASKS lists. To see whether a new case is
deterministic, give the release's own build folder as --build.
"""

import argparse
import contextlib
import hashlib
import http.client
import json
import os
import pickle
import re
import resource
import signal
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from cases import GROUPS, INPUT_FILES, Server, Wait

TIMEOUT_SECONDS = 600

# What is masked, the groups in which it is (None for all), its pattern, and what replaces it.
MASKS = [
    ("the scratch folder's name", None, rb"askew-compare-\w+", b"FOLDER"),
    ("ports", {"serve"}, rb"(127\.0\.0\.1:|\(port )\d+", rb"\1PORT"),
    ("times of day", {"serve"}, rb"\d{4}-\d\d-\d\dT[\d:.]{12}Z", b"TIME"),
]


def mask(group, data):
    for _, groups, pattern, replacement in MASKS:
        if groups is None or group in groups:
            data = re.sub(pattern, replacement, data)
    return data


def prepare(folder, build, release):
    """Fills a scratch folder with the programs and the inputs, and returns the environment for its commands."""
    (folder / "bin").mkdir()
    (folder / "bin/askew").symlink_to(build / "askew")
    (folder / "bin/askew-robotd").symlink_to(build / "askew-robotd")
    (folder / "bin/release-askew").symlink_to(release / "build/askew")
    (folder / "bin/python3").symlink_to(sys.executable)
    # Both builds read the release's examples, so that editing an example makes no difference here.
    (folder / "examples").symlink_to(release / "examples")
    (folder / "fixtures").symlink_to(release / "tests/fixtures")
    for name, text in INPUT_FILES.items():
        (folder / name).write_text(text)
    return {
        "PATH": "bin:/usr/bin:/bin",
        "LC_ALL": "C.UTF-8",
        "PYTHONPATH": str(release / "python"),
        "PYTHONDONTWRITEBYTECODE": "1",
    }


@contextlib.contextmanager
def started(command, folder, environment, results):
    """Starts a shell command. When the block ends, waits for it, and adds its exit code and output to the results."""
    with tempfile.NamedTemporaryFile() as stdout, tempfile.NamedTemporaryFile() as stderr:
        process = subprocess.Popen(
            command,
            shell=True,
            cwd=folder,
            env=environment,
            stdin=subprocess.DEVNULL,
            stdout=stdout,
            stderr=stderr,
            start_new_session=True,
        )

        def output():
            return Path(stdout.name).read_bytes(), Path(stderr.name).read_bytes()

        try:
            yield process, output
            process.wait(TIMEOUT_SECONDS)
        finally:
            if process.poll() is None:
                os.killpg(process.pid, signal.SIGKILL)
                process.wait()
        results.append((f"exit code of: {command}", str(process.returncode).encode()))
        results.extend(zip((f"stdout of: {command}", f"stderr of: {command}"), output(), strict=True))


def poll(condition):
    deadline = time.monotonic() + TIMEOUT_SECONDS
    while not (value := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError("the server did not reach the expected state")
        time.sleep(0.02)
    return value


def ask(port, request):
    """Sends "METHOD PATH [BODY]", and returns the reply's status and headers, and its body."""
    method, path, *body = request.split(" ", 2)
    with contextlib.closing(http.client.HTTPConnection("127.0.0.1", port, timeout=TIMEOUT_SECONDS)) as connection:
        connection.request(method, path, body[0].encode() if body else None)
        reply = connection.getresponse()
        # These two follow the clock, and the width of masked numbers.
        headers = [f"{name}: {value}" for name, value in reply.getheaders() if name not in ("Date", "Content-Length")]
        return "\n".join([str(reply.status), *headers]).encode(), reply.read()


def wait_for_status(port, wait):
    poll(lambda: json.loads(ask(port, f"GET {wait.path}")[1]).get("status") not in wait.while_status)


def run_server(server, folder, environment, results):
    with started(f"exec {server.command}", folder, environment, results) as (process, output):

        def find_port():
            if process.poll() is not None:
                raise ChildProcessError(f"the server ended: {output()}")
            return re.search(rb"http://127\.0\.0\.1:(\d+)\D", b"".join(output()))

        port = int(poll(find_port)[1])
        for request in server.requests:
            if isinstance(request, Wait):
                wait_for_status(port, request)
            else:
                head, body = ask(port, request.removeprefix("unchecked "))
                results.append((f"status and headers of: {request}", head))
                if not request.startswith("unchecked "):
                    results.append((f"body of: {request}", body))
        process.terminate()


def written_files(folder):
    for parent, _, names in os.walk(folder):  # it does not follow the links to the release's folders
        for path in (Path(parent, name) for name in names):
            name = str(path.relative_to(folder))
            if path.is_file() and not path.is_symlink():
                content = path.read_bytes()
                if name not in INPUT_FILES or content != INPUT_FILES[name].encode():
                    yield f"file {name}", content


def run_case(steps, build, release):
    """Returns all that the steps printed and wrote, as pairs of a label and bytes."""
    results = []
    with tempfile.TemporaryDirectory(prefix="askew-compare-") as name:
        folder = Path(name)
        environment = prepare(folder, build, release)
        for step in steps:
            if isinstance(step, Server):
                run_server(step, folder, environment, results)
            else:
                with started(step, folder, environment, results):
                    pass
        files = sorted(written_files(folder))
    return [*results, ("list of files", "\n".join(label for label, _ in files).encode()), *files]


def release_results(steps, release, cache):
    if not cache:
        return run_case(steps, release / "build", release)
    program = (release / "build/askew").stat()
    key = repr((steps, INPUT_FILES, program.st_size, program.st_mtime_ns))
    path = cache / hashlib.sha256(key.encode()).hexdigest()
    if not path.exists():
        results = run_case(steps, release / "build", release)
        # Several comparisons may share a cache, so an entry appears in one step.
        with tempfile.NamedTemporaryFile(dir=cache, delete=False) as file:
            pickle.dump(results, file)
        os.replace(file.name, path)
    return pickle.loads(path.read_bytes())


def describe_difference(label, expected, actual):
    offset = len(os.path.commonprefix([expected, actual]))
    line_start = expected.rfind(b"\n", 0, offset) + 1
    line = expected.count(b"\n", 0, offset) + 1
    start = max(line_start, offset - 100)
    return (
        f"  {label}\n  line {line}, byte {offset - line_start + 1}\n"
        f"    release: {expected[start : offset + 100].decode(errors='replace')!r}\n"
        f"    build:   {actual[start : offset + 100].decode(errors='replace')!r}"
    )


def first_difference(group, steps, options):
    try:
        expected = release_results(steps, options.release, options.cache)
        actual = run_case(steps, options.build, options.release)
    except (OSError, ValueError, http.client.HTTPException, subprocess.TimeoutExpired) as error:
        return f"  could not be run: {error!r}"
    # The lengths differ only if the lists of files do, and those come before the files.
    for (label, old), (_, new) in zip(expected, actual, strict=True):
        old, new = mask(group, old), mask(group, new)
        if old != new:
            return describe_difference(label, old, new)
    return None


def title(steps):
    return "; ".join(step.command if isinstance(step, Server) else step for step in steps)


def parse_options():
    masked = "; ".join(f"{what} (in {', '.join(sorted(groups or ['all groups']))})" for what, groups, _, _ in MASKS)
    parser = argparse.ArgumentParser(description=__doc__, epilog=f"Masked: {masked}; HTTP's Date and Content-Length.")
    parser.add_argument("groups", nargs="*", metavar="GROUP", help=f"{', '.join(GROUPS)} (default: all)")
    parser.add_argument("-k", default="", metavar="TEXT", help="only the cases whose commands contain this text")
    parser.add_argument("--list", action="store_true", help="print the cases, and run nothing")
    parser.add_argument("--jobs", type=int, default=os.cpu_count(), help="how many cases run at once")
    for flag, required, text in (
        ("--build", True, "the folder that holds the programs under test"),
        ("--release", True, "the release's source tree, with its programs in build/"),
        ("--cache", False, "a folder that keeps the release's results for the next comparison"),
    ):
        parser.add_argument(flag, type=lambda path: Path(path).resolve(), required=required, help=text)
    options = parser.parse_intermixed_args()
    if unknown := [group for group in options.groups if group not in GROUPS]:
        parser.error(f"no such group: {', '.join(unknown)}")
    for program in (options.build / "askew", options.build / "askew-robotd", options.release / "build/askew"):
        if not program.exists():
            parser.error(f"{program} is not built")
    return options


def main():
    options = parse_options()
    cases = [
        (group, steps) for group in options.groups or GROUPS for steps in GROUPS[group] if options.k in title(steps)
    ]
    if not cases:
        sys.exit(f"no case contains {options.k!r}")
    if options.list:
        print("\n".join(f"{group}: {title(steps)}" for group, steps in cases))
        return
    if options.cache:
        options.cache.mkdir(parents=True, exist_ok=True)
    different = 0
    with ThreadPoolExecutor(options.jobs) as pool:
        differences = pool.map(lambda case: first_difference(*case, options), cases)
        for (group, steps), difference in zip(cases, differences, strict=True):
            if difference:
                different += 1
                print(f"{group}: {title(steps)}\n{difference}", flush=True)
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    commands = sum(len(steps) for _, steps in cases)
    cpu_seconds = usage.ru_utime + usage.ru_stime
    print(f"{different} of {len(cases)} cases differ ({commands} commands, {cpu_seconds:.0f} s of CPU)")
    sys.exit(1 if different else 0)


if __name__ == "__main__":
    main()

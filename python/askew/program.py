"""Runs one askew command."""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Mapping
from typing import NamedTuple, NoReturn

from askew.function_server import COMMAND, FunctionServer
from askew.protocol import Decide

VERDICT_CODES = (0, 1, 3)
REPEATED_FLAGS = ("fault", "keep", "controller", "where", "vary")
NOTES = ("[", "askew: note:", "askew: warning:")


class Error(Exception):
    """askew gave no verdict. `exit_code` is 2 for bad input, and 4 for a failure at run time."""

    def __init__(self, message: str, exit_code: int = 4) -> None:
        super().__init__(message)
        self.exit_code = exit_code


class Output(NamedTuple):
    exit_code: int
    text: str


def find_program() -> str:
    folder = os.environ.get("ASKEW_BIN") or None
    if program := shutil.which("askew", path=folder):
        return os.path.abspath(program)
    place = f"in ASKEW_BIN, {folder}" if folder else "on PATH"
    raise Error(f"there is no program askew {place}; install it (make install), or set ASKEW_BIN to its folder")


def write_value(value: object) -> str:
    if isinstance(value, Mapping):
        return json.dumps(value)
    return os.fsdecode(value) if isinstance(value, os.PathLike) else str(value)


def write_flags(flags: Mapping[str, object], separator: str) -> list[str]:
    """`separator` joins the values of a list, unless its flag is one that is repeated."""
    words = []
    for name, value in flags.items():
        flag = "--" + name.replace("_", "-")
        if value is None or isinstance(value, bool):
            words += [flag] if value else []
        elif isinstance(value, Iterable) and not isinstance(value, str | Mapping):
            values = [write_value(item) for item in value]
            words += [f"{flag}={item}" for item in (values if name in REPEATED_FLAGS else [separator.join(values)])]
        else:
            words.append(f"{flag}={write_value(value)}")
    return words


def run_program(words: list[str], environment: Mapping[str, str]) -> Output:
    """Notes go to sys.stderr as they come, so that a notebook shows them."""
    complaint = ""
    with (
        tempfile.TemporaryFile("w+", encoding="utf-8") as printed,
        subprocess.Popen(
            [find_program(), *words],
            stdin=subprocess.DEVNULL,
            stdout=printed,
            stderr=subprocess.PIPE,
            env={**os.environ, **environment},
            encoding="utf-8",
            errors="replace",
        ) as process,
    ):
        try:
            for line in process.stderr or []:
                if line.startswith(NOTES):
                    sys.stderr.write(line)
                else:
                    complaint += line
        except BaseException:
            process.terminate()
            raise
        if process.wait() not in VERDICT_CODES:
            message = complaint.removeprefix("askew: ").strip()
            raise Error(message or f"askew ended with status {process.returncode}", process.returncode)
        printed.seek(0)
        return Output(process.returncode, printed.read())


def raise_with_note(failure: BaseException, note: str) -> NoReturn:
    """Raises what the function raised, with its own traceback."""
    if not isinstance(failure, Exception):  # sys.exit() in the function is not to end the caller
        raise Error(note) from failure
    if hasattr(failure, "add_note"):
        failure.add_note(note)
    else:
        print(note, file=sys.stderr)
    raise failure


def run_with_function(words: list[str], decide: Decide) -> Output:
    server = FunctionServer(decide)
    problem = None
    try:
        output = run_program([*words, f"--exec={COMMAND}"], {"ASKEW_FUNCTION": server.path})
    except Error as error:
        message = re.sub(r"\n  (Ask it again|The activation): .*", "", str(error)) + server.describe_call()
        problem = Error(message.replace(f"controller `{COMMAND}`", f"function {server.name}"), error.exit_code)
    finally:
        failure = server.failure
        server.close()
    if failure:
        place = str(problem).partition(f"function {server.name}")[0] if problem else ""
        raise_with_note(failure[0], f"askew: {place}the call was {server.write_call(failure[1])}")
    if problem:
        raise problem
    return output

"""Folders use only the layers below them, and the calls between the files of a folder run one way."""

import graphlib
import re
from pathlib import Path

import pytest
from harness import ROOT

# From the top down. The folders of one line do not use each other. An unlisted sub-folder counts as its parent.
LAYERS = """
    cli/commands
    cli
    daemon robotd
    view/web
    view/plot
    analysis/synth
    sweep analysis/prove
    analysis/check
    view/history
    runtime/run
    runtime/judge runtime/link
    runtime/files runtime/controller
    platform/http
    platform
    search proof
    algorithms
    scheduler/adversary
    scheduler/model
    proto
    proto/nng
    base
"""
DEPTH = {folder: depth for depth, line in enumerate(LAYERS.splitlines()) for folder in line.split()}
TOP_FOLDERS = {folder.split("/")[0] for folder in DEPTH}
IO_HEADERS = r"#include <(uv\.h|nng/|unistd\.h|time\.h|pthread\.h|threads\.h|fcntl\.h|signal\.h|sys/)"


def layer_of(path):
    return next((str(folder) for folder in Path(path).parents if str(folder) in DEPTH), None)


def include_faults(path, text):
    layer = layer_of(path)
    if not layer:
        yield f"{path} is in no layer"
        return
    for included in re.findall(r'#include "(\w+/[^"]+)"', text):
        other = layer_of(included)
        if other != layer and DEPTH.get(other, 0) <= DEPTH[layer]:
            yield f"{path} includes {included}, which is not below it"
    if path.startswith("scheduler/") and (header := re.search(IO_HEADERS, text)):
        yield f"{path} has {header[0]}, and scheduler/ does no I/O"


def call_faults(sources):
    code = {path: re.sub(r'//.*|"(\\.|[^"\\])*"', "", text) for path, text in sources.items() if path.endswith(".c")}
    home = {
        name: path
        for path, text in code.items()
        for name in re.findall(r"^(?!static|typedef)\w[^(;=\n]*?(\w+)\([^;{]*\{", text, re.MULTILINE)
    }
    calls = {}
    for path, text in code.items():
        own = set(re.findall(r"^\w[^(;=\n]*?(\w+)\(", text, re.MULTILINE))
        called = set(re.findall(r"(?<![\w.>])(\w+)\(", text)) - own
        calls[path] = {home[name] for name in called if name in home}
    try:
        graphlib.TopologicalSorter(calls).prepare()
    except graphlib.CycleError as circle:
        yield "calls run in a circle: " + " <- ".join(circle.args[1])


def faults(sources):
    return [fault for path, text in sources.items() for fault in include_faults(path, text)] + [*call_faults(sources)]


def read_sources():
    files = (path for top in TOP_FOLDERS for path in (ROOT / top).rglob("*.[ch]"))
    return {str(path.relative_to(ROOT)): path.read_text() for path in sorted(files)}


CIRCLE = {"proto/a.c": "void a(void) {\n    b();\n}\n", "proto/b.c": "void b(void) {\n    a();\n}\n"}


def test_the_sources_keep_to_their_layers():
    assert faults(read_sources()) == []


@pytest.mark.parametrize(
    "sources, fault",
    [
        ({"scheduler/model/a.c": '#include "scheduler/adversary/b.h"'}, "not below it"),
        ({"proof/a.c": '#include "search/pair/b.h"'}, "not below it"),
        ({"scheduler/model/a.c": "#include <unistd.h>"}, "no I/O"),
        ({"runtime/loose.c": ""}, "in no layer"),
        (CIRCLE, "in a circle"),
    ],
)
def test_each_kind_of_breach_is_named(sources, fault):
    assert fault in "".join(faults(sources))

"""Files and flags as people write them, and what happens to wrong ones."""

import json
import os
import resource
import subprocess

import pytest
from harness import ASKEW, SANITIZED, askew, read_trace, summary
from scenarios import ENDLESS

CLEAN = """{
  "algorithm": {"name": "sd-printed", "terminate": true},
  "compass": {"kind": "dynamic", "phi": 22.5},
  "robots": [{"at": [0, 0]}, {"at": [0.5, -10]}],
  "adversary": "round-robin",
  "max_cycles": 1000
}
"""
SAVED = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.replace("22.5", '"π / 8"').encode("utf-16"),
    "utf-16 without a mark": CLEAN.encode("utf-16-be"),
    "latin-1": CLEAN.replace("22.5", '"22.5°"').encode("latin-1"),
    "crlf": CLEAN.replace("\n", "\r\n").encode(),
    "comments": ("# mine\r" + CLEAN.replace(",\n", ", // why\n").replace("[0, 0]", "/* home */ [0, 0]")).encode(),
    "trailing commas": CLEAN.replace("]}", ",],}").replace("1000", "1000,").encode(),
    "upper case": CLEAN.upper().encode(),
    "other separators": CLEAN.replace("max_cycles", "maxCycles")
    .replace("-robin", " Robin")
    .replace("d-p", "d_p")
    .encode(),
    "quoted": CLEAN.replace("1000", '"1e3"').replace("-10", '" −10 "').replace("true", '"True"').encode(),
    "no-break spaces": CLEAN.replace("  ", "\u00a0\t").encode(),
    "null for the default": CLEAN.replace('"max_cycles"', '"seed": null, "max_cycles"').encode(),
}


def trace_of(*words, **options):
    return askew("run", *words, "--engine", "inline", "--trace", "-", expect=0, **options).stdout


@pytest.mark.parametrize("form", SAVED)
def test_a_file_saved_another_way_gives_the_same_trace(tmp_path, form):
    (tmp_path / "saved.json").write_bytes(SAVED[form])
    assert trace_of(tmp_path / "saved.json") == trace_of("-", stdin=CLEAN)


def test_flags_typed_another_way_give_the_same_trace():
    plain = trace_of("--algorithm", "sd", "--phi", 22.5, "--max-cycles", 1000)
    assert trace_of("--Algorithm=SD", "–phi", "π / 8", "-max_cycles", "1e3") == plain


def test_a_comma_decimal_locale_changes_nothing(tmp_path):
    subprocess.run(["localedef", "-i", "de_DE", "-f", "UTF-8", tmp_path / "de_DE.UTF-8"], check=True)
    german = {**os.environ, "LOCPATH": str(tmp_path), "LC_ALL": "de_DE.UTF-8"}
    german["ASAN_OPTIONS"] = "exitcode=99:detect_leaks=0"  # glibc leaks its copy of LOCPATH
    assert subprocess.check_output(["locale", "decimal_point"], env=german) == b",\n"
    assert askew("run", "-", "--trace", "-", stdin=CLEAN, env=german).stdout == trace_of("-", stdin=CLEAN)


def test_flags_override_the_file():
    scenario = {"algorithm": {"name": "ad", "phi": 5}, "compass": "static", "adversary": {"steps": [{"look": 0}]}}
    flags = ["--algorithm", "ss", "--phi", 70, "--adversary", "lazy", "--delta", 3]
    start = json.loads(trace_of("-", *flags, stdin=scenario).splitlines()[0])["scenario"]
    assert start["algorithm"] == {"name": "ss", "phi": 70, "terminate": False}
    assert (start["compass"], start["adversary"], start["delta"]) == (
        {"kind": "static", "phi": 70},
        {"name": "lazy"},
        3,
    )


@pytest.mark.parametrize(
    "text, message",
    [
        ('{"timming": "async"}', 'unknown field "timming"; did you mean "timing"?'),
        ('{"algorithm": "midpiont"}', 'did you mean "midpoint"?'),
        ('{"compass": {"phi": 181}}', "compass: phi: must be from 0 to 180"),
        ('{"compass": {"phi": "22,5"}}', "decimal point"),
        ('{"delta": 0}', "delta: must be greater than 0"),
        ('{"delta": 1e999}', "delta: must be a finite number"),
        ('{"robots": [{"at": [0]}, {}]}', "robots[0]: at: must be a point"),
        ('{"robots": [{}, {"deviation": 21}]}', "robots[1]: deviation"),
        ('{"robots": 1001}', "robots: must be a whole number from 1 to 1000"),
        ('{"robots": 3}', "two robots"),
        ('{"seed": 18446744073709551615}', "seed: a number this large loses digits"),
        ('{"seed": "18446744073709551616"}', "seed"),
        ('{"max_cycles": 1.5}', "max_cycles"),
        ('{"format": 2}', "format"),
        ('{"exec": "true"}', 'unknown field "exec"'),
        ('{"adversary": {"steps": [{"look": 0}, {"stop": 2}]}}', "steps[1]: no such robot"),
        ('{"adversary": {"steps": [{"look": 0, "fraction": 1}]}}', "steps[0]: in a look step"),
        ('{"adversary": {"loop": [{"stop": 0}]}}', "loop: it has no look"),
        ('{"adversary": "manual"}', "askew serve"),
        ('{"seed": 1, "Seed": 2}', "duplicate key"),
        ('{"seed": 1}\n\nx', "line 3"),
        ('{\n"seed": 1\n"delta": 1}', "line 3"),
        ("[]", "a scenario is a JSON object"),
    ],
)
def test_a_wrong_file_names_the_file_and_the_field(tmp_path, text, message):
    (tmp_path / "wrong.json").write_text(text)
    (tmp_path / "old").write_text("precious")
    done = askew("run", "wrong.json", "--trace", "old", "--json", cwd=tmp_path, expect=2)
    assert "wrong.json" in done.stderr or "manual" in text
    assert message in done.stderr and "verdict" not in done.stdout
    assert (tmp_path / "old").read_text() == "precious"


@pytest.mark.parametrize(
    "words, message",
    [
        ("rnu", 'did you mean "run"?'),
        ("run --algoritm ad", 'did you mean "algorithm"?'),
        ("run --timing asnyc", '--timing: unknown timing "asnyc"; did you mean "async"?'),
        ("run --phi -1", "--phi"),
        ("run --seed -1", "--seed"),
        ("run --delta nan", "--delta"),
        ("run --trace --json", "--trace needs a value"),
        ("run --json=yes", "--json takes no value"),
        ("run a b", 'unexpected argument "b"'),
        ("run missing.json", "missing.json"),
        ("run .", "Is a directory"),
        ("run --trace nowhere/trace", "--trace: cannot write nowhere/trace"),
        ("run --exec true --engine inline", "give one"),
        ("run --algorithm external", "--exec"),
        ("run --clock wall --engine inline", "wall clock"),
        ("run --listen 127.0.0.1:7400", "tcp://"),
        ("replay", "a file is missing"),
    ],
)
def test_a_wrong_flag_is_named(tmp_path, words, message):
    assert message in askew(*words.split(), cwd=tmp_path, expect=2).stderr
    assert not list(tmp_path.iterdir())


def test_notes_go_to_stderr():
    assert "0.52rad" in askew("run", "--phi", "0.52", expect=0).stderr
    assert askew("run", "--phi", "0.52deg", expect=0).stderr == ""
    assert "outside the theorem" in askew("run", "--phi", 35, "--json").stderr


def test_help_has_examples():
    assert "askew run --algorithm" in askew("--help", expect=0).stdout
    assert "Examples:" in askew("run", "--help", expect=0).stdout
    assert askew("--version", expect=0).stdout.startswith("askew ")


def test_a_trace_never_overwrites_a_scenario_or_a_controller(tmp_path):
    (tmp_path / "scenario").write_text(CLEAN)
    (tmp_path / "program.py").write_text("pass")
    (tmp_path / "link").symlink_to("scenario")
    for words in (
        ["scenario", "--trace", "link"],
        ["--trace", "scenario"],
        ["--exec", "sh program.py", "--trace", "./program.py"],
    ):
        assert "overwrit" in askew("run", *words, cwd=tmp_path, expect=2).stderr
    assert ((tmp_path / "scenario").read_text(), (tmp_path / "program.py").read_text()) == (CLEAN, "pass")


def test_a_failed_write_exits_4(tmp_path):
    assert "No space left" in askew("run", "--trace", "/dev/full", "--json", expect=4).stderr
    with open("/dev/full", "w") as full:
        assert subprocess.run([ASKEW, "run", "--json"], stdout=full, stderr=subprocess.DEVNULL).returncode == 4
    trace = tmp_path / "trace"
    askew(
        "run",
        *ENDLESS,
        "--trace",
        trace,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (9000, 9000)),
        expect=4,
    )
    assert len(read_trace(trace)) > 20  # and every line is whole


def cap_memory_and_time():
    resource.setrlimit(resource.RLIMIT_CPU, (60, 60) if SANITIZED else (10, 10))
    if not SANITIZED:  # ASan reserves terabytes of address space
        resource.setrlimit(resource.RLIMIT_AS, (400 << 20, 400 << 20))


HUGE = {
    "nesting": lambda: "[" * 10**6,
    "robots": lambda: json.dumps({"robots": [{}] * 10**5}),
    "faults": lambda: json.dumps({"faults": [{"kind": "kill"}] * 10**4}),
    "values": lambda: '{"robots": [' + "0," * 8 * 10**6 + "0]}",
    "unknown field": lambda: json.dumps({f"k{i}": 0 for i in range(300000)}),
}


@pytest.mark.parametrize("limit", HUGE)
def test_input_past_a_limit_is_refused_in_limited_memory(limit):
    assert limit in askew("run", "-", stdin=HUGE[limit](), preexec_fn=cap_memory_and_time, expect=2).stderr


@pytest.mark.parametrize("command", ["run", "replay"])
def test_an_endless_file_is_refused_in_limited_memory(command):
    assert "limit" in askew(command, "/dev/zero", preexec_fn=cap_memory_and_time, expect=2).stderr


def test_a_long_script_is_within_the_limits():
    script = [{"look": 0, "deviation": 1.2345678901234567, "scale": 1.2345678901234567}, {"stop": 0}] * 100000
    scenario = {"robots": [{"at": [0, 0]}, {"at": [1, 0]}], "adversary": {"steps": script}, "max_cycles": 10**6}
    result = summary("run", "-", "--engine", "inline", stdin=scenario, preexec_fn=cap_memory_and_time, expect=0)
    assert result["cycles"] > 100000


@pytest.mark.skipif(bool(SANITIZED), reason="ASan reserves terabytes of address space")
def test_a_lack_of_memory_is_not_blamed_on_the_file():
    def cap_memory():
        resource.setrlimit(resource.RLIMIT_AS, (80 << 20, 80 << 20))

    done = askew("run", "-", stdin='{"robots": [' + "0," * 1900000 + "0]}", preexec_fn=cap_memory, expect=4)
    assert done.stderr == "askew: out of memory\n"

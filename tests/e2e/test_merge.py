"""askew merge: joining the shards of a sweep, and the shards that it refuses."""

import csv
import io
import re

import pytest
from harness import EXAMPLES, PYTHON, askew, summary

SWEEP = ["--algorithm", "ss", "--phi", "12.125,90", "--k", 3, "--fault", "crash:robot=0,at=5000"]
SWEEP += ["--max-cycles", 100, "--seeds", 11]


def write_shards(folder, count, *more, name="shard"):
    paths = [folder / f"{name}-{index}.csv" for index in range(count)]
    for index, path in enumerate(paths):
        askew("sweep", *SWEEP, *more, "--shard", f"{index}/{count}", "--out", path, expect=0)
    return paths


@pytest.fixture
def shards(tmp_path):
    return write_shards(tmp_path, 4)


@pytest.fixture
def out(tmp_path):
    return tmp_path / "merged.csv"


def refusal(out, *paths):
    done = askew("merge", *paths, "--out", out, expect=2)
    assert not list(out.parent.glob(f"{out.name}*"))
    return done.stderr


@pytest.mark.parametrize("count", [1, 3, 25])
def test_merged_shards_equal_the_unsharded_sweep(count, tmp_path, out):
    whole = summary("sweep", *SWEEP, "--out", tmp_path / "whole.csv")
    merged = summary("merge", *reversed(write_shards(tmp_path, count)), "--out", out)
    assert out.read_bytes() == (tmp_path / "whole.csv").read_bytes()
    assert merged == {**whole, "played": 0, "faults": {}}


def test_numbers_beyond_a_double_keep_their_digits(tmp_path, out):
    scenario = {"robots": [{"at": [-1.5e308, 0]}, {"at": [1.5e308, 0]}], "max_cycles": 5}
    askew("sweep", "-", "--seeds", 3, "--out", tmp_path / "far.csv", stdin=scenario, expect=0)
    askew("merge", tmp_path / "far.csv", "--out", out, expect=0)
    assert out.read_text() == (tmp_path / "far.csv").read_text() and "3.0000000000000000e+308" in out.read_text()


def test_missing_shards_are_named(shards, out):
    told = refusal(out, shards[0], shards[2])
    assert "shard 1/4 is missing" in told and "shard 3/4 is missing" in told and "11 of 22 runs" in told


@pytest.mark.parametrize("lost_bytes", [2, 3, 60, 140])
def test_a_truncated_shard_is_unfinished(lost_bytes, shards, out):
    shards[1].write_bytes(shards[1].read_bytes()[:-lost_bytes])
    assert "shard 1/4 is unfinished" in refusal(out, *shards)


def test_foreign_shards_are_named(shards, tmp_path, out):
    foreign = write_shards(tmp_path, 4, "--max-cycles", 99999, name="other")[0]
    assert "other-0.csv is foreign" in refusal(out, foreign, *shards[1:])
    shards[0].write_text(shards[0].read_text() + foreign.read_text())
    assert "this row is foreign" in refusal(out, *shards)
    foreign.write_text(foreign.read_text().replace("cycles", "looks"))
    assert 'no column "cycles"' in refusal(out, foreign)
    foreign.write_text("a,b\n1,2\n")
    assert "other-0.csv: no header" in refusal(out, foreign)


def test_duplicate_runs_are_refused(shards, tmp_path, out):
    assert "comes twice" in refusal(out, *shards, shards[2])
    assert "comes twice" in refusal(out, *shards, write_shards(tmp_path, 3, name="thirds")[1])


def test_only_a_file_of_the_same_sweep_is_replaced(shards, out):
    out.write_text("notes")
    askew("merge", *shards, "--out", out, expect=2)
    askew("merge", *shards, "--out", shards[0], expect=2)
    assert out.read_text() == "notes"
    askew("merge", *shards, "--out", out, "--overwrite", expect=0)
    askew("merge", *shards, "--out", out, expect=0)
    askew("merge", *shards, "--out", "/dev/full", expect=4)


@pytest.mark.parametrize(
    ("encoding", "separator", "mark"), [("utf-8-sig", ",", "."), ("cp1252", ";", ","), ("utf-16", "\t", ",")]
)
def test_a_shard_saved_by_a_spreadsheet_merges_to_the_same_bytes(encoding, separator, mark, shards, out):
    header, *rows = csv.reader(io.StringIO(shards[1].read_text()))
    with open(shards[1], "w", encoding=encoding, newline="") as file:
        writer = csv.writer(file, delimiter=separator)
        writer.writerows([["Résultats"], [], [name.upper() for name in header]])
        writer.writerows([cell.replace(".", mark) for cell in row[:-1]] + row[-1:] for row in rows)
        writer.writerow([""] * len(header))
    askew("merge", *shards, "--out", out, expect=0)
    assert out.read_text() == askew("sweep", *SWEEP, "--out", "-", expect=0).stdout


@pytest.mark.parametrize("comment", ["a\rb", "a\r\nb\nc", "caf\udce9", "a\n\ufeffb"])
def test_a_command_keeps_its_bytes_so_the_merged_file_resumes(comment, tmp_path, out):
    words = ["sweep", "--exec", f": '{comment}'; {PYTHON} {EXAMPLES / 'controllers' / 'ad.py'}", "--seeds", 2]
    shards = [tmp_path / f"{index}.csv" for index in range(2)]
    for index, shard in enumerate(shards):
        askew(*words, "--shard", f"{index}/2", "--out", shard, expect=0)
    askew("merge", *shards, "--out", out, expect=0)
    assert out.read_bytes().count(comment.encode(errors="surrogateescape")) == 2
    assert summary(*words, "--jobs", 1, "--out", out)["played"] == 0


def test_missing_shards_are_named_when_each_has_one_unit(tmp_path, out):
    shards = write_shards(tmp_path, 22)
    told = refusal(out, *shards[1:7], *shards[8:21])
    assert re.findall(r"shard (\S+) is missing", told) == ["0/22", "7/22", "21/22"]

"""askew plot: the figures say what the run or the sweep did."""

import json
import re
import xml.etree.ElementTree as ElementTree

import pytest
from harness import ROOT, askew, read_trace
from scenarios import ENDLESS, scripted
from viewer_client import HOSTILE, SD_PRINTED, record

SVG = "{http://www.w3.org/2000/svg}"
INLINE = ["--engine", "inline"]


def plot(path, *flags, **options):
    source = askew("plot", path, "--out", "-", *flags, expect=0, **options).stdout
    assert not re.search(r"[^a-z](nan|inf)", source)
    return ElementTree.fromstring(source)


def texts(figure):
    return ["".join(text.itertext()) for text in figure.iter(f"{SVG}text")]


def lines_in(figure, color):
    """The points of each open line of that colour."""
    drawn = [path for path in figure.iter(f"{SVG}path") if path.get("stroke-dasharray") and path.get("stroke") == color]
    return [[tuple(map(float, pair)) for pair in re.findall(r"[ML](\S+) ([^ML]+)", path.get("d"))] for path in drawn]


def axis_of(figure, anchor, coordinate):
    """From a place on the paper to a value, by the first and last ticks."""
    ticks = [
        text for text in figure.iter(f"{SVG}text") if (text.get("font-size"), text.get("text-anchor")) == ("11", anchor)
    ]
    (a, low), (b, high) = [
        (float(tick.get(coordinate)), float(tick.text.replace("−", "-"))) for tick in (ticks[0], ticks[-1])
    ]
    baseline = 4 if coordinate == "y" else 0
    return lambda place: low + (place + baseline - a) * (high - low) / (b - a)


def test_the_picture_in_the_readme_is_the_real_one():
    figure = askew("plot", SD_PRINTED, "--out", "-", expect=0).stdout
    assert figure == (ROOT / "docs" / "images" / "sd-printed-at-40.svg").read_text()


def test_a_scenario_and_its_trace_give_one_figure_with_labelled_axes(tmp_path):
    record(tmp_path / "run", SD_PRINTED)
    askew("plot", tmp_path / "run", "--out", tmp_path / "run.svg", expect=0)
    assert (tmp_path / "run.svg").read_text() == askew("plot", "-", "--out", "-", stdin=SD_PRINTED.read_text()).stdout
    assert {"x", "y", "event", "robot", "distance (log scale)", "loop"} <= set(texts(plot(tmp_path / "run")))


def test_trajectories_pass_through_the_positions_of_the_trace(tmp_path):
    record(tmp_path / "run", SD_PRINTED)
    figure = plot(tmp_path / "run", "--panel", "trajectories")
    x_of, y_of = axis_of(figure, "middle", "x"), axis_of(figure, "end", "y")
    stops = [line["position"] for line in read_trace(tmp_path / "run") if "position" in line and line["robot"] == 0]
    drawn = [[x_of(x), y_of(y)] for x, y in lines_in(figure, "#0072b2")[0]]
    assert drawn == [pytest.approx(place, abs=0.1) for place in [[0, 0], *stops]]


def test_gaps_beyond_a_double_are_on_the_axes_and_a_long_run_stays_small(tmp_path):
    robots = {"robots": [{"at": [1e300, 0]}, {"at": [1e300, 1]}], "adversary": "round-robin"}
    record(tmp_path / "run", *ENDLESS, *INLINE, "--max-cycles", "20000", scenario=robots)
    whole = plot(tmp_path / "run")
    assert "10−6000" in texts(whole) and len(ElementTree.tostring(whole)) < 100_000
    part = plot(tmp_path / "run", "--events", "15000:15012", "--panel", "trajectories")
    assert "y, from the start (in units of 1e-1506)" in texts(part)
    y_of = axis_of(part, "end", "y")
    assert y_of(lines_in(part, "#e69f00")[0][0][1]) == pytest.approx(7.08, abs=0.02)


def test_the_figure_of_many_robots_that_never_rest_stays_small(tmp_path):
    flags = ["--algorithm", "cog", "--robots", "17", "--max-cycles", "15000", "--fault", "byzantine", *INLINE]
    record(tmp_path / "run", *flags, "--converge", "1e-300")
    figure = plot(tmp_path / "run")
    assert "Timeline of the first 16 robots of 17" in texts(figure)
    assert 50_000 < len(ElementTree.tostring(figure)) < 1_000_000


def test_marks_are_explained_only_where_they_occur(tmp_path):
    faults = [{"kind": "crash", "robot": 1, "at": 3}]
    record(
        tmp_path / "run", scenario=scripted("approach", "async", [[0, 0], [4, 0]], "l0 m0:0.5 l1 s0 s1", faults=faults)
    )
    marks = {"mid-move look", "pseudo-gathering", "fault"}
    assert marks <= set(texts(plot(tmp_path / "run")))
    assert not marks & set(texts(plot(SD_PRINTED)))


@pytest.mark.parametrize("places", [[[2, 3]], [[2, 3], [2, 3]], [[-1.7e308, 0], [1.7e308, 5e-324]]])
def test_degenerate_runs_are_drawn(places):
    assert "Gap" in texts(
        plot("-", stdin={"algorithm": "cog", "robots": [{"at": at} for at in places], "max_cycles": 9})
    )


def test_state_labels_stay_text(tmp_path, controller):
    command = controller(f"answer([x, y], state={HOSTILE!r})")
    figure = plot("-", "--exec", command, stdin=scripted("external", "async", [[0, 0], [4, 0]], "l0 m0:0.1 m0:0.2 s0"))
    assert "1 " + HOSTILE.replace("\x01", "\ufffd") in texts(figure)


@pytest.mark.parametrize(
    ("damage", "notice"),
    [
        (lambda lines: [*lines[:20], lines[20][:17]], "cut off after event 19"),
        (lambda lines: lines[:1], "cut off after event 0"),
        (lambda lines: [*lines[:20], "garbage\n", *lines[20:]], "up to event 19.*line 21"),
        (lambda lines: [*lines[:7], *lines[8:]], "does not fit the model"),
        (lambda lines: [*lines[:7], '{"event":"verdict","verdict":"gathered"}\n'], "event 7 does not fit the model"),
        (lambda lines: [*lines[:19], lines[-1]], "loop does not close"),
    ],
)
def test_a_damaged_trace_is_drawn_as_far_as_it_goes(tmp_path, damage, notice):
    record(tmp_path / "run", SD_PRINTED, *INLINE)
    done = askew(
        "plot", "-", "--out", "-", stdin="".join(damage((tmp_path / "run").read_text().splitlines(True))), expect=0
    )
    words = "".join(texts(ElementTree.fromstring(done.stdout)))
    assert re.search(notice, done.stderr) and re.search(notice, words)
    assert "no verdict" in words and "Trajectories" in words


SWEEP = "algorithm,delta,phi,seed,verdict,cycles\n" + "".join(
    f"{name},0.5,{phi},{seed},{'refuted' if seed < refuted else 'gathered'},{cycles + seed}\n"
    for name, phi, refuted, cycles in [("ad", 0, 0, 10), ("ad", 22.5, 2, 20), ("ss", 0, 0, 30), ("ss", 22.5, 0, 40)]
    for seed in range(5)
)


def test_a_sweep_gives_medians_and_shares_for_each_setting():
    figure = plot("-", "--panel", "cycles", stdin=SWEEP)
    x_of, y_of = axis_of(figure, "middle", "x"), axis_of(figure, "end", "y")
    for color, medians in [("#0072b2", [12, 23]), ("#e69f00", [32, 42])]:
        drawn = [value for x, y in lines_in(figure, color)[0] for value in (x_of(x), y_of(y))]
        assert drawn == pytest.approx([0, medians[0], 22.5, medians[1]], abs=0.05)
    assert {"ad", "ss", "cycles", "compass bound φ (degrees)"} <= set(texts(figure))

    shares = plot("-", "--panel", "verdicts", "--where", "algorithm=ad", stdin=SWEEP)
    heights = {
        fill: [float(bar.get("height")) for bar in shares.iter(f"{SVG}rect") if bar.get("fill") == fill]
        for fill in ("#cfe8f7", "#1a1a1a")
    }
    whole = heights["#cfe8f7"][0]
    assert [heights["#cfe8f7"][1] / whole, heights["#1a1a1a"][0] / whole] == pytest.approx([0.6, 0.4], abs=0.001)


def test_a_sweep_saved_by_a_spreadsheet_plots_the_same(tmp_path):
    header, *rows = SWEEP.replace(",", ";").replace("0.5", "0,50").replace("22.5", "22,5").splitlines()
    (tmp_path / "saved.csv").write_text("\r\n".join([header.upper(), *rows[9::-1], *rows[10:]]), encoding="utf-16")
    assert (
        askew("plot", tmp_path / "saved.csv", "--out", "-", expect=0).stdout
        == askew("plot", "-", "--out", "-", stdin=SWEEP).stdout
    )


def test_sweeps_that_differ_outside_their_columns_stay_apart(tmp_path):
    for name, flags in [("a", []), ("b", ["--fault", "crash:at=9999"])]:
        askew("sweep", "--phi", "0:20:10", "--seeds", "4", *flags, "--out", tmp_path / name, expect=0)
    figure = plot("-", "--panel", "cycles", stdin=(tmp_path / "a").read_text() + (tmp_path / "b").read_text())
    assert len({text for text in texts(figure) if text.startswith("sweep ")}) == 2
    assert {"delta", "φ 0°", "φ 20°"} <= set(texts(plot(tmp_path / "a", "--against", "delta")))


def test_unusual_sweeps_are_drawn():
    assert "No run gathered." in texts(plot("-", stdin="phi,verdict,cycles\n40,undecided,9\n"))
    assert any("cut off" in text for text in texts(plot("-", stdin=SWEEP + "ss,0.5,4")))
    assert "<i>&" in texts(plot("-", stdin=SWEEP.replace("ss", "<i>&")))


@pytest.mark.parametrize(
    ("content", "flags", "complaint"),
    [
        ("some notes\n", [], "neither a trace, a scenario nor a sweep's CSV"),
        ("phi,verdict,cycles\n", [], "has no rows"),
        (SWEEP + "ss,0.5,4,1,won,3\n", [], "line 22"),
        (SWEEP, ["--where", "algorithm=sd"], "--where selects"),
        (SWEEP, ["--where", "colour=red"], "colour"),
        (SWEEP, ["--panel", "gap"], "cycles"),
        (SWEEP, ["--events", "1:2"], "does not apply"),
        ("algorithm,phi,verdict,cycles\n" + "".join(f"a{n},0,gathered,1\n" for n in range(30)), [], "--where"),
        ("{}", ["--events", "loop"], "no loop"),
        ("{}", ["--events", "5:2"], "--events"),
        (json.dumps(scripted("ad", "async", [[0, 0], [1, 0]], "s0")), [], "steps[0]"),
    ],
    ids=range(11),
)
def test_bad_input_leaves_the_old_figure(tmp_path, content, flags, complaint):
    (tmp_path / "old.svg").write_text("old")
    done = askew("plot", "-", "--out", tmp_path / "old.svg", *flags, stdin=content, expect=2)
    assert complaint in done.stderr and "/proc" not in done.stderr
    assert (tmp_path / "old.svg").read_text() == "old"


def test_the_figure_never_replaces_data_and_a_failed_write_is_a_failure(tmp_path):
    for name in ("input.svg", "other.jsonl"):
        (tmp_path / name).write_text("{}")
        askew("plot", tmp_path / "input.svg", "--out", tmp_path / name, expect=2)
        assert (tmp_path / name).read_text() == "{}"
    assert "--out" in askew("plot", SD_PRINTED, expect=2).stderr
    askew("plot", SD_PRINTED, "--out", "/dev/full", expect=4)

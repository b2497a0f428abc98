"""askew plot --panel time, and the columns of timed sweeps in the other panels."""

import math
import random
import re
import statistics
from itertools import pairwise

import pytest
from harness import askew
from test_plot import SVG, SWEEP, axis_of, lines_in, plot, texts

BLUE, ORANGE = "#0072b2", "#e69f00"
NEVER = math.inf
DEADLOCK, LOST, TIME_LIMIT, BUDGET = "refuted,deadlock", "undecided,lost", "undecided,time-limit", "undecided,budget"


def rows(key, results, lag=""):
    """A result is a time to the goal, or the verdict and reason of a run that missed it."""
    return "".join(
        f"{key},{result},9,,{lag}\n" if isinstance(result, str) else f"{key},gathered,,9,{result},{lag}\n"
        for result in results
    )


def table(columns, *parts):
    return f"{columns},verdict,reason,cycles,goal_ms,lag_ms\n" + "".join(parts)


DELAYS = table(
    "phi,clock,delay.ms",
    rows("20,simulated,0", [40, 10.5, 30, 20]),
    rows("20,simulated,10", [50, 70, 60, LOST, 65]),
    rows("20,simulated,20", [80, TIME_LIMIT, 90, BUDGET, 85]),
    rows("20,simulated,30", [100, DEADLOCK, 110, LOST]),
    rows("20,simulated,40", [DEADLOCK] * 2),
)


def time_panel(figure):
    """The figure without the verdicts beside or below its first panel."""
    elements = list(figure)
    frames = [i for i, element in enumerate(elements) if element.tag == f"{SVG}rect" and element.get("fill") == "none"]
    end = next(i for i in range(frames[0], len(elements)) if elements[i].get("stroke") == "#e4e4e4")
    panel = figure.makeelement(figure.tag, {})
    panel.extend(elements[:end])
    return panel


def time_reader(panel):
    """From a height on the paper to a time."""
    frame = next(rect for rect in panel.iter(f"{SVG}rect") if rect.get("fill") == "none")
    y_of = axis_of(panel, "end", "y")
    return lambda y: NEVER if y < float(frame.get("y")) else y_of(y)


def quartiles(figure, color=BLUE):
    """The lower quartile, the median and the upper quartile of each point, as they are drawn."""
    panel = time_panel(figure)
    ms = time_reader(panel)
    ends = {}
    for path in panel.iter(f"{SVG}path"):
        if (path.get("stroke"), path.get("stroke-width")) == (color, "1"):
            x, low, high = map(float, re.match(r"M(\S+) (\S+?)L\S+ (\S+?)M", path.get("d")).groups())
            ends[x] = ms(low), ms(high)
    medians = lines_in(panel, color)[0]
    return [(ends.get(x, [NEVER])[0], ms(y), ends.get(x, [NEVER])[-1]) for x, y in medians]


def test_runs_that_miss_the_goal_count_as_infinitely_slow():
    figure = plot("-", "--panel", "time", stdin=DELAYS)
    expected = [(15.25, 25, 35), (60, 65, 70), (85, 90, NEVER), (105, NEVER, NEVER), (NEVER, NEVER, NEVER)]
    assert quartiles(figure) == [pytest.approx(point, abs=0.1) for point in expected]
    line = next(path for path in figure.iter(f"{SVG}path") if path.get("stroke-dasharray"))
    assert re.sub("[^ML]", "", line.get("d")) == "MLLML"  # nothing joins a time to never
    markers = [path.get("fill") for path in figure.iter(f"{SVG}path") if path.get("stroke-width") == "1.3"]
    assert markers == [BLUE] + ["#ffffff"] * 4
    assert {"never", "delay.ms", "time (ms)"} <= set(texts(figure))


def test_the_quartiles_are_those_of_the_rows():
    draw = random.Random(1)
    points = [
        [draw.choice([draw.uniform(20, 200)] * 3 + [LOST]) for _ in range(draw.randint(1, 30))] for _ in range(20)
    ]
    lines = "".join(rows(x, results) for x, results in enumerate(points)).splitlines(keepends=True)
    draw.shuffle(lines)
    ordered = [sorted(NEVER if result == LOST else result for result in results) for results in points]
    expected = [
        [(times[math.ceil(len(times) * share) - 1] + times[int(len(times) * share)]) / 2 for share in (0.25, 0.5, 0.75)]
        for times in ordered
    ]
    assert [median for _, median, _ in expected] == [statistics.median(times) for times in ordered]
    assert quartiles(plot("-", stdin=table("kill.count", *lines))) == [pytest.approx(q, abs=0.2) for q in expected]


def swatches(figure):
    """The colour of each verdict in the legend."""
    elements = list(figure)
    return {
        label.text: swatch.get("fill")
        for label, swatch in pairwise(elements)
        if label.tag == f"{SVG}text" and (swatch.get("width"), swatch.get("height")) == ("20.0", "10.0")
    }


def test_each_reason_has_its_own_share_and_keeps_its_colour():
    figure = plot("-", "--panel", "time", stdin=DELAYS)
    colors = swatches(figure)
    assert len(set(colors.values())) == len(colors) == 5
    heights = {
        name: sum(float(bar.get("height")) for bar in figure.iter(f"{SVG}rect") if bar.get("fill") == fill) - 10
        for name, fill in colors.items()
    }
    percent_over_all_bars = {name: round(500 * height / sum(heights.values())) for name, height in heights.items()}
    assert percent_over_all_bars == {
        "gathered": 100 + 80 + 60 + 50,
        "refuted (deadlock)": 25 + 100,
        "undecided (lost)": 20 + 25,
        "undecided (time-limit)": 20,
        "undecided (budget)": 20,
    }
    assert swatches(plot("-", "--where", "delay.ms=10.0", stdin=DELAYS)).items() < colors.items()


def test_a_timed_file_shows_times_unless_another_panel_is_named():
    whole = texts(plot("-", stdin=DELAYS))
    assert "Time to gather" in whole and "φ 20°" in whole[0] and whole[0].endswith("20 runs")
    assert {"Cycles to gather", "delay.ms"} <= set(texts(plot("-", "--panel", "cycles", stdin=DELAYS)))
    by_phi = texts(plot("-", "--panel", "cycles", "--against", "phi", stdin=DELAYS))
    assert {"delay.ms 0", "delay.ms 40"} <= set(by_phi)


def test_runs_under_the_virtual_clock_are_not_infinitely_slow():
    mixed = table("clock", rows("virtual", ["gathered,"] * 3), rows("simulated", [5]), rows("wall", [7], lag=20))
    assert "Cycles to gather" in texts(plot("-", stdin=mixed))
    words = texts(plot("-", "--panel", "time", stdin=mixed))
    assert {"virtual", "simulated", "wall", "Runs under the virtual clock have no times (3 of 5)."} <= set(words)
    assert "never" not in words and not any("*" in text for text in words)


def test_lag_is_marked_where_it_happened():
    late = table("clock,delay.ms", rows("wall,0", [5, 6], lag=3), rows("wall,9", [7], lag=31.5), rows("wall,9", [8]))
    figure = plot("-", "--panel", "time", stdin=late)
    marks = [float(text.get("x")) for text in figure.iter(f"{SVG}text") if text.text == "*"]
    assert marks == [lines_in(figure, BLUE)[0][1][0]]
    assert re.search(r"1 of 4 runs: lag_ms is above 20, and reaches 32", "".join(texts(figure)))
    assert "did not keep up" in askew("plot", "-", "--panel", "verdicts", "--out", "-", stdin=late, expect=0).stderr


def test_a_varied_rate_is_one_axis_though_it_has_two_columns():
    rates = table("fault_rate,drop.rate", *(rows(f"{rate},{rate}", [10 + rate]) for rate in (0, 0.25, 0.5)))
    assert len(quartiles(plot("-", stdin=rates))) == 3


def test_very_uneven_values_are_spread_out_in_order():
    figure = plot("-", stdin=table("delay.ms", *(rows(ms, [ms + 1]) for ms in (1000, 0, 10, 1, 100))))
    places, heights = zip(*lines_in(figure, BLUE)[0], strict=True)
    assert [b - a for a, b in pairwise(places)] == pytest.approx([places[1] - places[0]] * 4, abs=0.2)
    assert list(heights) == sorted(heights, reverse=True)
    assert {"delay.ms (not to scale)", "time (ms, log scale)"} <= set(texts(figure))


@pytest.mark.parametrize("results", [[0], [7], [1e12], [0, 1e12], [DEADLOCK]])
def test_a_single_value_is_drawn(results):
    figure = plot("-", "--panel", "time", stdin=table("phi,delay.ms", rows("20,5", results)))
    assert "delay.ms" in texts(figure) and len(lines_in(figure, BLUE)[0]) == 1
    assert ("never" in texts(figure)) == (results == [DEADLOCK])


def test_a_file_from_a_spreadsheet_or_from_a_running_sweep_plots_the_same(tmp_path):
    header, *lines = DELAYS.replace(",", ";").replace("10.5", "10,50").splitlines()
    saved = [f"No.;{header}", *(f"{number};{line}" for number, line in enumerate(reversed(lines)))]
    (tmp_path / "saved.csv").write_text("\r\n".join(saved), encoding="utf-16")
    expected = quartiles(plot("-", stdin=DELAYS))
    assert quartiles(plot(tmp_path / "saved.csv")) == expected
    assert quartiles(plot("-", stdin=DELAYS + "20,simulated,40,gath")) == [pytest.approx(q, abs=0.1) for q in expected]


def sweep(*flags):
    words = ["--clock", "simulated", "--fault", "delay:robot=0", "--seeds", 5, "--out", "-"]
    return askew("sweep", *words, *flags, expect=0).stdout


def test_names_are_titles_and_legends_and_stay_text():
    names = ["My <b>&\"é'</b>, fast", "=Slow 100%"]
    first, second = (sweep("--vary", "delay.ms=0,10", "--name", name) for name in names)
    assert texts(plot("-", "--panel", "time", stdin=first))[0] == names[0]
    both = plot("-", "--panel", "time", stdin=first + second)
    assert set(names) <= set(texts(both)) and quartiles(both, BLUE) == quartiles(both, ORANGE)
    assert texts(plot("-", "--where", f"name={names[1]}", stdin=first + second))[0].startswith(names[1])
    assert "\\documentclass" in askew("plot", "-", "--out", "-", "--format", "tex", stdin=second, expect=0).stdout


def test_long_names_on_the_x_axis_become_letters():
    names = [f"the experiment of day {day}" for day in range(3)]
    words = texts(plot("-", stdin=table("name", *(rows(name, [5]) for name in names))))
    assert {"A", "B", "C", f"A: {names[0]}; B: {names[1]}; C: {names[2]}"} <= set(words)


def test_further_varied_columns_make_series():
    content = sweep("--vary", "delay.ms=0,10,20", "--vary", "delay.jitter_ms=0,0.5", "--speed", "100")
    assert {"delay.ms", "delay.jitter_ms 0", "delay.jitter_ms 0.5"} <= set(texts(plot("-", stdin=content)))
    assert len(quartiles(plot("-", stdin=sweep("--vary", "delay.ms=5", "--speed", "100,200,300")))) == 3


@pytest.mark.parametrize(
    ("content", "complaint"),
    [
        (SWEEP, "has no times; sweep with --clock"),
        (table("clock", rows("virtual", ["gathered,"])), "has no times"),
        (table("delay.ms"), "has no rows"),
        (table("delay.ms", rows(0, [-1])), "line 2: goal_ms: -1 is out of range"),
        (table("delay.ms", rows(0, [1], lag="1e999")), "line 2: lag_ms"),
        (table("delay.ms", rows("slow", [1])), "line 2: delay.ms"),
        (
            table("delay.ms", rows(0, [1])) + table("drop.rate", rows(0, [1])),
            'line 3: this header has the column "drop',
        ),
    ],
    ids=range(7),
)
def test_bad_input_is_named(content, complaint):
    assert complaint in askew("plot", "-", "--panel", "time", "--out", "-", stdin=content, expect=2).stderr

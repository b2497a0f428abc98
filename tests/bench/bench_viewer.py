"""A long trace opens at once and scrubs smoothly, and its figure stays small."""

import random
import shutil
import statistics
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from importlib.util import find_spec
from pathlib import Path

from measure import cost_of, heading, report, start

# isort: split
from harness import ASKEW, ROOT, end
from scenarios import ENDLESS
from viewer_client import record, view

WANDERING = ["--algorithm", "cog", "--converge", "1e-300", "--fault", "byzantine"]
FRAME_MS = 1000 / 30

# Drags the slider to each event in turn, and waits until that is drawn.
SCRUB = """
    const [events, done] = arguments;
    const [slider, position] = ['scrub', 'position'].map(id => document.getElementById(id));
    (async () => {
        const times = [];
        for (const event of events) {
            const began = performance.now();
            await new Promise(resolve => {
                const watcher = new MutationObserver(() => resolve(watcher.disconnect()));
                watcher.observe(position, {childList: true});
                slider.value = event;
                slider.dispatchEvent(new Event('input'));
            });
            times.push(performance.now() - began);
            await new Promise(requestAnimationFrame);
        }
        done(times);
    })();"""


def write_trace(path, flags, events):
    """Gives the number of events, which is at least `events`."""
    record(path, *flags, "--engine", "inline", "--max-cycles", events // 3 + 100)
    with path.open() as lines:
        count = sum(1 for _ in lines)
    assert count >= events
    return count


def report_scrubbing(what, times_ms):
    slow = statistics.quantiles(times_ms, n=20)[-1]
    figure = f"median {statistics.median(times_ms):.1f} ms, 95% within {slow:.1f} ms"
    report(what, figure, "30 a second", slow < FRAME_MS)


def measure_daemon(path, moments):
    began = time.monotonic()
    site = view(start, path)
    try:
        site.outline()
        seconds = time.monotonic() - began
        report("daemon: from the command to the whole outline", f"{seconds:.2f} s")
        times_ms = []
        for at in moments:
            began = time.monotonic()
            site.scene(at)
            times_ms.append(1000 * (time.monotonic() - began))
        report_scrubbing("daemon: a scene at a random event", times_ms)
        measure_export(site)
    finally:
        end(site.process)


def measure_export(site):
    began = time.monotonic()
    waits = []
    with ThreadPoolExecutor(1) as pool:
        download = pool.submit(site.fetch, f"/api/runs/{site.run}/html")
        while not download.done():
            asked = time.monotonic()
            site.fetch("/api/viewer")
            waits.append(1000 * (time.monotonic() - asked))
            time.sleep(0.02)
    size = len(download.result()[2])
    report(
        "daemon: the HTML file", f"{size / 1e6:.1f} MB in {time.monotonic() - began:.1f} s", "under 10 MB", size < 1e7
    )
    report("daemon: another request meanwhile", f"median {statistics.median(waits):.1f} ms")


def measure_page(browser, path, events, moments):
    began = time.monotonic()
    site = view(start, path)
    try:
        browser.open(f"{site.url}/#event={events - 1}")
        browser.wait_for_text("#position", "^event")
        report("Chromium: from the command to the first picture", f"{time.monotonic() - began:.2f} s")
        browser.wait_for_text("#position", f"^event {events - 1} of")
        seconds = time.monotonic() - began
        report("Chromium: from the command to the last event drawn", f"{seconds:.2f} s", "under 2 s", seconds < 2)
        report_scrubbing(
            "Chromium: from the slider to the drawing", browser.driver.execute_async_script(SCRUB, moments)
        )
    finally:
        end(site.process)


def open_browser():
    if not (find_spec("selenium") and shutil.which("chromedriver")):
        return None
    sys.path.insert(0, str(ROOT / "tests" / "browser"))
    from chromium import Browser

    return Browser()


def measure_viewing(browser, path, what, flags):
    events = write_trace(path, flags, 100_000)
    moments = random.Random(1).sample(range(events - 1), 200)
    heading(f"Viewing a trace of {events:,} events: {what}")
    measure_daemon(path, moments)
    if browser:
        measure_page(browser, path, events, moments)
    else:
        report("Chromium", "not measured; it needs make/packages/ci-viewer.txt")


with tempfile.TemporaryDirectory() as folder:
    trace, figure = Path(folder) / "trace", Path(folder) / "figure.svg"
    browser = open_browser()
    try:
        measure_viewing(browser, trace, "two robots that wander", [*WANDERING, "--robots", 2, "--timing", "sequential"])
        measure_viewing(browser, trace, "a gap that falls to about 1e-10000", ENDLESS)
    finally:
        if browser:
            browser.driver.quit()

    heading("Plotting a million events")
    for robots in (2, 8):
        events = write_trace(trace, [*WANDERING, "--robots", robots], 1_000_000)
        cost = cost_of(ASKEW, "plot", trace, "--out", figure)
        size = figure.stat().st_size
        figures = f"{size / 1e6:.2f} MB, in {cost.cpu_seconds:.1f} s of CPU and {cost.peak_kb // 1024} MB of memory"
        report(f"{robots} Byzantine robots that wander, {events:,} events", figures, "under 2 MB", size < 2e6)

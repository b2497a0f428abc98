"""A timed run in the page. The tests set the page's clock by hand, so they do not depend on the machine's speed."""

import json

import pytest
from chromium import BLUE, centre_of, wait_for_event
from harness import askew, read_trace, wait_for
from selenium.webdriver import Keys
from viewer_client import record, serve, view

NAME = "<b id=x>slow</b>"
# After 100 ms of messages, both robots walk for 5 s and meet in the middle.
WALK = {
    "name": NAME,
    "algorithm": "midpoint",
    "timing": "fsync",
    "rigid": True,
    "robots": [{"at": [0, 0]}, {"at": [10, 0]}],
    "clock": "simulated",
    "speed": 1,
    "compute_ms": 0,
    "faults": [{"kind": "delay", "ms": 50}, {"kind": "pause", "robot": 1, "at_ms": 1000, "ms": 500}],
}


def play_for(page, ms):
    """Plays while the page's clock moves on by this much, and then pauses."""
    page.script("window.fakeMs ??= Math.ceil(performance.now()); window.reads = 0")
    page.script("performance.now = () => (reads++, fakeMs)")
    page.click("#play")
    wait_for(lambda: page.script("return reads") > 30)  # the player has noted when it began
    page.script("fakeMs += arguments[0]; reads = 0", ms)
    wait_for(lambda: page.script("return reads") > 30)
    page.click("#play")


@pytest.mark.parametrize("is_exported", [False, True])
def test_a_timed_run_plays_at_its_true_pace(page, start, tmp_path, is_exported):
    (tmp_path / "walk.json").write_text(json.dumps(WALK))
    if is_exported:
        askew("plot", tmp_path / "walk.json", "--out", tmp_path / "walk.html", expect=0)
    url = (tmp_path / "walk.html").as_uri() if is_exported else view(start, tmp_path / "walk.json").url + "/"
    page.open(f"{url}#run=file&event=0")
    page.wait_for_text("#times", "goal held from 5100 ms")
    assert page.text("#title") == NAME and page.script("return document.querySelector('#x')") is None
    page.wait_for_text("#time-legend", "fault: pause(.|\n)*message from the robot")

    places = []
    for speed, ms, shown in ("1×", 2000, "2.000"), ("0.25×", 4000, "3.000"), ("10×", 100, "4.000"):
        page.choose("#speed", speed)
        play_for(page, ms)
        page.wait_for_text("#now", f"^{shown} of")
        page.wait_for_text("#caption", "pause hits robot 1, for 500 ms")
        page.script("fakeMs += 1000")  # so that the camera comes to rest
        page.script("dispatchEvent(new Event('resize'))")
        places.append(centre_of(page, "#plane", BLUE)[0])
    assert places[0] < places[1] < places[2]

    page.press(Keys.HOME, Keys.ARROW_RIGHT)
    wait_for_event(page, 1)
    page.wait_for_text("#now", "^0.000 of")


def test_a_large_lag_is_a_warning(page, start, tmp_path):
    record(tmp_path / "trace", "--engine", "inline", scenario=json.dumps(WALK))
    lines = read_trace(tmp_path / "trace")
    lines[0]["scenario"]["clock"], lines[-1]["lag_ms"] = "wall", 250
    (tmp_path / "trace").write_text("".join(json.dumps(line) + "\n" for line in lines))
    page.open(view(start, tmp_path / "trace").url)
    page.wait_for_text("#warning", "did not keep up: a timer was 250 ms late")


def test_the_form_offers_time_only_under_a_timed_clock(page, start, tmp_path):
    def offered():
        source = "return [...document.querySelectorAll('#draft input, #draft select')]"
        page.usable("#start")
        return set(page.script(source + ".filter(each => each.checkVisibility()).map(each => each.id || each.name)"))

    site = serve(start, tmp_path)
    page.open(f"{site.url}/#new")
    page.choose("#add-fault", "delay by 0.3 s")
    page.wait_for_text("#fault-list", "delay")
    timed = {"move-ms", "robot-speed", "period-ms", "resend-ms", "max-ms", "at_ms", "until_ms", "jitter_ms"}
    untimed = offered()
    assert {"count", "direction"} <= untimed
    page.choose("#clock", "simulated: timed")
    assert offered() - untimed == timed | {"compute-ms", "restart-ms"}
    page.type("#compute-ms", "7")
    page.choose("#clock", "wall: watch it live")
    assert offered() - untimed == timed
    page.choose("#clock", "simulated: timed")
    for selector, text in ("#run-name", NAME), ("#resend-ms", "900"), ("[name=count]", "1"), ("[name=jitter_ms]", "5"):
        page.type(selector, text)
    page.choose("[name=direction]", "from robot")
    page.click("#start")
    page.wait_for_text("#times", "goal held from")
    page.wait_for_text("#runs", NAME)
    scenario = site.json("/api/runs/000001/scenario")
    assert (scenario["name"], scenario["resend_ms"], "compute_ms" in scenario) == (NAME, 900, False)
    assert [(fault["jitter_ms"], fault["direction"]) for fault in scenario["faults"]] == [(5, "from-robot")]

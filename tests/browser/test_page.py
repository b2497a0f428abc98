"""The viewer in a real browser, against real daemons and robots."""

import json
import os
import shlex
from urllib.parse import quote

import pytest
from chromium import APPROACH, BLUE, LAPTOP, ORANGE, PHONE, centre_of, pixels_of, wait_for_event
from harness import PYTHON, ROBOTD, end, free_port, wait_for
from scenarios import ENDLESS, scripted
from selenium.webdriver import Keys
from viewer_client import HOSTILE, SD_PRINTED, record, serve, view

MANUAL = {**scripted("approach", "async", [[0, 0], [4, 0]]), "adversary": "manual"}


def test_start_a_run_see_it_gather_and_scrub(page, start, tmp_path):
    site = serve(start, tmp_path)
    page.open(f"{site.url}/#new")
    page.wait_for_text("#robots", "local-0(.|\n)*local-1")
    page.choose("#algorithm", "ss")
    wait_for(lambda: page.find("#compass").get_attribute("value") == "static")
    page.type("#phi", "pi/4")
    page.click("#start")
    page.wait_for_text("#verdict", "gathered")
    page.wait_for_text("#setting", "ss, async, static compass, phi 45°")
    page.wait_for_text("#runs", "000001\\s+gathered")
    page.wait_for_text("#no-proof", "proves nothing")
    page.choose("#speed", "50/s")
    page.wait_for_text("#caption", "Verdict: gathered")
    page.wait_for_text("#position", "gap 0$")

    half = page.find("#scrub").size["width"] // 2
    page.drag("#scrub", (half - 5, 0), (7 - 2 * half, 0))
    page.wait_for_text("#caption", "starting positions")
    assert pixels_of(page, "#plane", APPROACH) and centre_of(page, "#plane", BLUE) != centre_of(page, "#plane", ORANGE)


def test_inject_a_fault_into_a_live_run(page, start, tmp_path):
    site = serve(start, tmp_path)
    page.open(f"{site.url}/#new")
    page.choose("#algorithm", "midpoint")
    page.choose("#timing", "sequential")
    page.choose("#clock", "wall: watch it live")
    page.click("#start")
    page.wait_for_text("#position", "^event [1-9]")
    assert page.text("#verdict") == "running"
    page.click("#inject")
    page.wait_for_text("#time-legend", "fault")
    # The legend shows a fault once it is added. A kill fires only at the next look, which a crash would prevent.
    wait_for(lambda: b'{"event":"fault"' in site.fetch("/api/runs/000001/trace")[2])
    page.choose("#fault-kind", "crash for good")
    page.choose("#fault-robot", "all")
    page.click("#inject")
    assert wait_for(lambda: site.json("/api/runs/000001").get("summary"))["faults"] == {"kill": 1, "crash": 2}
    page.wait_for_text("#verdict", "refuted")
    wait_for(lambda: page.text("#faults") == "")  # the verdict can come a poll before the status


def test_start_positions_are_drawn_in_the_space_beside_the_editor(page, start, tmp_path):
    page.open_without_frames(f"{serve(start, tmp_path).url}/#new")
    canvas = page.usable("#placement")
    assert canvas.get_property("height") == canvas.get_property("clientHeight")


def test_drag_a_start_and_fix_a_mistake(page, start, tmp_path):
    site = serve(start, tmp_path)
    page.open(f"{site.url}/#new")
    before = site.json("/api/viewer/preview", {"seed": 1})["scenario"]["robots"]
    page.drag("#placement", centre_of(page, "#placement", ORANGE), (120, 0))
    page.type("#delta", "-1")
    page.wait_for_text("#draft-error", "[Dd]elta")
    page.click("#start")
    page.type("#delta", "0.25")
    page.type("#seed", "18446744073709551615")
    page.click("#start")
    page.wait_for_text("#verdict", "gathered")
    (run,) = site.json("/api/runs")
    scenario = site.json(f"/api/runs/{run['id']}/scenario")
    first, (x, y) = (robot["at"] for robot in scenario["robots"])
    assert (first, scenario["delta"], scenario["seed"]) == (before[0]["at"], 0.25, "18446744073709551615")
    assert x > before[1]["at"][0] + 0.5 and y == pytest.approx(before[1]["at"][1], abs=0.05)


def test_a_run_started_right_after_a_change_has_the_change(page, start, tmp_path):
    site = serve(start, tmp_path)
    page.open(f"{site.url}/#new")
    at_once = "arguments[0].value = '0.5'; arguments[0].dispatchEvent(new Event('change')); arguments[1].click()"
    page.script(at_once, page.usable("#delta"), page.usable("#start"))
    page.wait_for_text("#verdict", "gathered")
    assert site.json("/api/runs/000001/scenario")["delta"] == 0.5


def test_an_example_loops_and_answers_to_keys_and_links(page, start, tmp_path):
    site = serve(start, tmp_path)
    page.open(f"{site.url}/#new")
    page.wait_for_text("#example", "sd-printed")
    page.choose("#example", "example: sd-printed-at-40")
    page.wait_for_text("#draft-note", "Outside")
    page.click("#start")
    page.wait_for_text("#verdict", "the loop closes")
    page.press("]]]")
    page.wait_for_text("#position", "loop, pass [2-9]")
    page.press(" ")
    page.wait_for_text("#play", "Play")
    for keys, event in [(Keys.END, 49), (Keys.ARROW_LEFT, 48), (Keys.HOME, 0), (Keys.ARROW_RIGHT * 7, 7)]:
        page.press(keys)
        wait_for_event(page, event)
    wait_for(lambda: page.driver.current_url.endswith("#run=000001&event=7"))
    page.open(page.driver.current_url)
    wait_for_event(page, 7)
    page.wait_for_text("#look", r"Robot 0's look at event 7(.|\n)*turned 40°(.|\n)*at 300°(.|\n)*at 340°")
    assert site.fetch(page.find("#get-trace").get_attribute("href").removeprefix(site.url))[2].count(b"\n") == 50


def test_play_the_adversary_by_hand(page, start, tmp_path):
    site = serve(start, tmp_path)
    page.open(f"{site.url}/#run={site.post_run(MANUAL)}")
    page.click("#step-look")
    wait_for_event(page, 1)
    wait_for(lambda: page.find("#step-fraction").is_enabled())
    assert not page.find("#step-look").is_enabled()
    page.type("#step-fraction", "0.001")
    page.click("#step-stop")
    page.wait_for_text("#step-error", "only after delta")
    assert ["400" in message for message in page.console()] == [True]
    page.type("#step-fraction", "1")
    for robot, step in ["0", "stop"], ["0", "look"], ["0", "stop"], ["1", "look"], ["1", "stop"]:
        page.choose("#step-robot", robot)
        page.click(f"#step-{step}")
    page.wait_for_text("#caption", "Verdict: gathered")


def test_no_step_is_offered_until_the_previous_scene_has_loaded(page, start, tmp_path):
    site = serve(start, tmp_path)
    page.open(f"{site.url}/#run={site.post_run(MANUAL)}")
    page.usable("#step-look")
    page.script(
        "const real = fetch; fetch = (to, how) => to.includes('/scene') ? new Promise(() => {}) : real(to, how)"
    )
    page.click("#step-look")
    page.usable("#undo")
    assert not page.find("#step-look").is_enabled()


def test_drag_the_adversarys_steps_and_undo_them(page, start, tmp_path):
    site = serve(start, tmp_path)
    page.open(f"{site.url}/#run={site.post_run({**MANUAL, 'compass': {'kind': 'dynamic', 'phi': 20}})}")

    page.wait_for_text("#step-hint", "up to 20°")
    robot = centre_of(page, "#plane", BLUE)
    page.drag("#plane", robot, (-40, -10))
    page.wait_for_text("#look-facts", "turned 20°")
    wait_for(lambda: page.find("#step-stop").is_enabled())
    page.drag("#plane", robot, (200, 0))
    page.wait_for_text("#caption", r"Robot 0 is \d\d% of the way")
    page.click("#undo")
    page.wait_for_text("#title", "000002")
    wait_for_event(page, 2)
    page.wait_for_text("#look-facts", "turned 20°")
    wait_for(lambda: [run["id"] for run in site.json("/api/runs")] == ["000002"])
    assert all("/000001" in message and "404" in message for message in page.console())  # polls can cross its removal


def test_take_the_adversarys_steps_with_a_finger(page, start, tmp_path):
    site = serve(start, tmp_path)
    page.resize(PHONE)
    page.open(f"{site.url}/#run={site.post_run({**MANUAL, 'compass': {'kind': 'dynamic', 'phi': 20}})}")
    page.wait_for_text("#step-hint", "up to 20°")
    robot = centre_of(page, "#plane", BLUE)
    page.swipe("#plane", robot, (-40, -40))
    page.wait_for_text("#look-facts", "turned 20°")
    wait_for(lambda: page.find("#step-stop").is_enabled())
    page.swipe("#plane", robot, (90, 0))
    page.wait_for_text("#caption", r"Robot 0 is \d\d% of the way")


def test_the_camera_follows_a_gap_over_a_thousand_orders_of_magnitude(page, start, tmp_path):
    robots = {"robots": [{"at": [0, 1e300]}, {"at": [1, 1e300]}], "adversary": "round-robin"}
    record(tmp_path / "run", *ENDLESS, "--engine", "inline", "--max-cycles", "5000", scenario=robots)
    page.open(view(start, tmp_path / "run").url + "/#event=14970")
    wait_for_event(page, 14970)
    page.choose("#speed", "50/s")
    page.click("#play")
    page.wait_for_text("#position", "event 15001 .* gap 7.08e-1506")
    wait_for(lambda: 150 < centre_of(page, "#plane", ORANGE)[0] - centre_of(page, "#plane", BLUE)[0] < 900)


def test_a_cut_off_trace_is_shown_with_a_notice(page, start, tmp_path):
    record(tmp_path / "whole", SD_PRINTED)
    (tmp_path / "cut").write_bytes((tmp_path / "whole").read_bytes()[:-700])
    page.open(view(start, tmp_path / "cut").url + "/#event=1000")
    page.wait_for_text("#notice", "cut off after event 4")
    page.wait_for_text("#position", r"event (4\d) of \1 ")
    assert page.text("#verdict") == "no verdict"


def test_a_lost_connection_is_shown_and_resumed(page, start, tmp_path):
    port = free_port()
    site = serve(start, tmp_path, port)
    page.open(f"{site.url}/#run={site.post_run(json.loads(SD_PRINTED.read_text()))}")
    page.wait_for_text("#verdict", "refuted")
    end(site.process)
    page.wait_for_text("#offline", "lost")
    page.press(Keys.END)
    serve(start, tmp_path, port)
    wait_for_event(page, 49)
    wait_for(lambda: page.text("#offline") == "")
    assert all("net::ERR_" in message or "503" in message for message in page.console())


def test_names_and_labels_stay_text(page, start, tmp_path):
    text, port = HOSTILE[:-1], free_port()
    site = serve(start, tmp_path, flags=["--robots", "0", "--listen", f"tcp://127.0.0.1:{port}"])
    program = f"import sys\nfor line in sys.stdin: print({json.dumps({'target': [0, 0], 'state': text})!r}, flush=True)"
    for name in (text, "plain"):
        command = f"{PYTHON} -c {shlex.quote(program)}"
        start(ROBOTD, "--connect", f"tcp://127.0.0.1:{port}", "--name", name, "--exec", command)
    page.open(f"{site.url}/#run={site.post_run({'algorithm': 'external', 'timing': 'fsync'})}")
    page.wait_for_text("#verdict", "deadlock")
    page.press(Keys.HOME, Keys.ARROW_RIGHT * 3)
    for selector in ("#caption", "#look-facts", "#robots"):
        wait_for(lambda selector=selector: text in page.text(selector))
    assert page.script("return document.getElementById('x')") is None


def test_the_token_is_asked_for_or_taken_from_the_address(page, start):
    token = "s3sam+é&/="
    site = view(start, SD_PRINTED, env={**os.environ, "ASKEW_TOKEN": token})
    page.open(site.url)
    page.wait_for_text("#login", "needs its token")
    page.find("#token").send_keys("wrong", Keys.ENTER)
    page.wait_for_text("#login-error", "refused")
    assert all("401" in message for message in page.console())
    page.type("#token", token)
    page.click("#login button")
    page.wait_for_text("#verdict", "refuted")
    assert site.fetch(page.find("#get-plot").get_attribute("href").removeprefix(site.url))[0] == 200

    page.script("sessionStorage.clear()")
    page.open(f"{site.url}/#token={quote(token, safe='')}&event=3")
    wait_for_event(page, 3)
    assert "token" not in page.driver.current_url


@pytest.mark.parametrize("size", [LAPTOP, PHONE])
def test_nothing_sticks_out_of_the_window(page, start, tmp_path, size):
    site = serve(start, tmp_path)
    page.resize(size)
    screens = {
        "": "#results",
        "new": "#algorithm-summary",
        "rules": "#ring-caption",
        f"run={site.post_run(MANUAL)}": "#step-hint",
    }
    for address, sign in screens.items():
        page.open(f"{site.url}/#{address}")
        page.wait_for_text(sign, r"\w")
        assert page.script("const root = document.documentElement; return root.scrollWidth - root.clientWidth") == 0

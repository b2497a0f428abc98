"""Writing rules, checking and proving them, and setting up runs with no JSON."""

import pytest
from chromium import APPROACH, BLUE, ORANGE, centre_of, pixels_of
from daemon_client import MANUAL, QUICK
from harness import wait_for
from selenium.webdriver import Keys
from viewer_client import serve

WRONG = "(90+phi, 270-phi]: approach\n(-90+phi, 90-phi]: wait\nelse: rotate(90+phi)"
YELLOW, RED = (255, 217, 26), (166, 58, 0)


def test_write_a_wrong_rule_see_it_refuted_watch_the_loop_fix_it_and_see_it_proved(page, start, tmp_path):
    site = serve(start, tmp_path)
    page.open(site.url)
    page.wait_for_text("#home", "Does your algorithm really gather")
    page.click("#new-rules")
    page.wait_for_text("#ring-caption", "rule 1")
    page.choose("#compass", "dynamic")
    page.type("#phi", "40")
    page.type("#rules", "# é\nelse: aproach")
    page.wait_for_text("#rules-error", "Line 2, column 7")
    assert page.text("#rules-backdrop mark") == "aproach"
    page.type("#rules", WRONG)
    page.wait_for_text("#ring-caption", r"rule 2, \(-90\+phi")
    assert page.text("#rules-error") == ""
    assert all(x < 0 for x, y in wait_for(lambda: pixels_of(page, "#ring", APPROACH)))

    page.click("#check")
    page.wait_for_text("#verdict", "refuted: the loop closes")
    page.wait_for_text("#story .present", "sees the other")
    page.choose("#speed", "50/s")
    page.wait_for_text("#position", "loop, pass [2-9]")

    page.click("#mend")
    page.wait_for_text("#job-verdict", "refuted")
    assert page.find("#rules").get_attribute("value") == WRONG
    page.find("#rules").send_keys(Keys.CONTROL, Keys.END, Keys.NULL, Keys.BACKSPACE * 4, "2*phi)")
    page.wait_for_text("#job-stale", "earlier")
    page.driver.refresh()
    page.wait_for_text("#ring-caption", "rule 2")
    page.click("#prove")
    page.wait_for_text("#job-verdict", "proved")
    assert page.text("#job-stale") == ""
    assert site.fetch(page.find("#get-certificate").get_attribute("href").removeprefix(site.url))[0] == 200

    page.script("sessionStorage.clear()")
    page.open(page.driver.current_url)
    wait_for(lambda: page.find("#rules").get_attribute("value").endswith("rotate(90+2*phi)"))
    page.wait_for_text("#job-verdict", "proved")


def test_the_first_page_gives_a_result_of_the_paper_with_one_click(page, start, tmp_path):
    site = serve(start, tmp_path)
    page.open(site.url)
    page.wait_for_text("#results", "Refute 45°")
    page.click("#results li:nth-child(2) button:last-child")
    page.wait_for_text("#verdict", "refuted")
    page.wait_for_text("#setting", "sd, ssync, dynamic compass, phi 45°")
    page.click(".brand")
    page.click("#results li:nth-child(2) button:first-child")
    page.wait_for_text("#job-verdict", "proved")
    assert page.find("#phi").get_attribute("value") == "0:44"


def test_visibility_goals_and_faults_need_no_json(page, start, tmp_path):
    site = serve(start, tmp_path)
    page.open(f"{site.url}/#new")
    page.choose("#algorithm", "go-to-centre")
    wait_for(lambda: page.find("#count").get_attribute("value") == "10")
    page.type("#count", "8")
    page.type("#visibility", "3")
    page.type("#converge", "0.01")
    page.click("#connected")
    page.choose("#add-fault", "crash for good")
    page.wait_for_text("#fault-list", "crash")
    page.type("#fault-list [name=at]", "5")
    page.click("#start")
    page.wait_for_text("#plane-legend", "see each other")
    scenario = site.json("/api/runs/000001/scenario")
    assert (scenario["visibility"], scenario["goal"], scenario["keep"]) == (3, {"converge": 0.01}, ["connected"])
    assert [(fault["kind"], fault["robot"], fault["at"]) for fault in scenario["faults"]] == [("crash", 0, 5)]
    page.wait_for_text("#pool-summary", "8 robots")
    assert page.text("#robots") == ""


def test_lights_are_seen_and_explained(page, start, tmp_path):
    site = serve(start, tmp_path)
    page.open(site.url)
    page.wait_for_text("#sights", "Lights")
    page.click("#sights li:first-child button")
    page.wait_for_text("#plane-legend", "light 0\\s+light 1")
    wait_for(lambda: len(pixels_of(page, "#plane", YELLOW)) > 200)


def test_rigid_moves_and_lc_atomic_reach_the_proof(page, start, tmp_path):
    site = serve(start, tmp_path)
    page.open(site.url)
    page.click("#new-rules")
    page.wait_for_text("#ring-caption", "rule 1")
    page.type("#rules", "else: half")
    page.choose("#timing", "fsync")
    page.click("#rigid")
    page.click("#prove")
    page.wait_for_text("#job-verdict", "proved")
    assert "fsync" in page.text("#job-setting") and "rigid moves" in page.text("#job-setting")
    page.choose("#timing", "lc-atomic")
    page.click("#prove")
    page.wait_for_text("#verdict", "refuted")
    assert "lc-atomic" in page.text("#setting") and "rigid moves" in page.text("#setting")


@pytest.mark.parametrize(
    ("kind", "body", "query", "prefix"), [("run", MANUAL, "", ""), ("check", QUICK, "?depth=16", "job-")]
)
def test_a_job_can_be_cancelled_and_then_deleted(page, start, tmp_path, kind, body, query, prefix):
    site = serve(start, tmp_path)
    job = site.json(f"/api/{kind}s{query}", body)["id"]
    page.open(f"{site.url}/#{kind}={job}")
    page.click(f"#{prefix}cancel")
    page.wait_for_text(f"#{prefix}verdict", "cancelled")
    page.confirm(f"#{prefix}delete", agrees=False)
    assert site.json(f"/api/{kind}s/{job}")["status"] == "cancelled"
    page.confirm(f"#{prefix}delete")
    page.wait_for_text("#runs", "None yet")
    assert site.fetch(f"/api/{kind}s/{job}")[0] == 404
    assert all("404" in message for message in page.console())  # a poll may have crossed the deletion


def test_a_collision_is_marked_where_it_happened(page, start, tmp_path):
    site = serve(start, tmp_path)
    site.play({"algorithm": "approach", "timing": "fsync", "rigid": True, "keep": ["apart"]})
    page.open(f"{site.url}/#run={site.run}&event=99")
    page.wait_for_text("#plane-legend", "robots 0 and 1 touch")
    first, second, mark = (centre_of(page, "#plane", color) for color in (BLUE, ORANGE, RED))
    assert mark == pytest.approx([(a + b) / 2 for a, b in zip(first, second, strict=True)], abs=8)

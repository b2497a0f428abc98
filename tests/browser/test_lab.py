"""Sweeps and live faults on the page."""

from harness import wait_for
from viewer_client import serve

STRANDED = '{"patience_ms": 3600000, "faults": [{"kind": "partition", "robot": 0, "ms": 3000000, "name": "<b>x"}]}'


def set_draft(page, text):
    page.driver.execute_script(
        "const json = document.getElementById('json'); json.value = arguments[0]; json.onchange();", text
    )


def test_start_a_sweep_and_see_its_figure_fill(page, start, tmp_path):
    page.open(f"{serve(start, tmp_path).url}/#new")
    page.wait_for_text("#robots", "local-0")
    set_draft(page, '{"clock": "simulated", "faults": [{"kind": "delay"}]}')
    page.click("#sweep-form summary")
    page.type("#sweep-vary", "delay.ms")
    page.click("#start-sweep")
    page.wait_for_text("#draft-error", "NAME = LIST")
    page.type("#sweep-vary", "delay.ms = 0, 10:20:10")
    page.type("#sweep-seeds", "300000")
    page.click("#start-sweep")
    page.wait_for_text("#sweep-setting", " of 900000 runs")
    first = wait_for(
        lambda: page.find("#sweep-figure").is_displayed() and page.find("#sweep-figure").get_attribute("src")
    )
    wait_for(lambda: page.find("#sweep-figure").get_attribute("src") != first)
    page.driver.refresh()
    page.wait_for_text("#sweep-status", "running")
    wait_for(lambda: page.find("#sweep-vary").get_attribute("value") == "delay.ms = 0,10:20:10")
    page.click("#sweep-cancel")
    page.wait_for_text("#sweep-status", "cancelled")
    page.wait_for_text("#runs", "sweep 000001\\s+cancelled")


def test_end_a_live_fault(page, start, tmp_path):
    page.open(f"{serve(start, tmp_path).url}/#new")
    page.wait_for_text("#robots", "local-0")
    set_draft(page, STRANDED)
    page.click("#start")
    page.wait_for_text("#live-faults", "partition on robot 0, ms 3000000, name <b>x")
    page.click("#live-faults button")
    page.wait_for_text("#verdict", "gathered")

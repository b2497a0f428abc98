"""Exported files in the programs that they are for: Chromium and LaTeX."""

import json
import subprocess

from chromium import BLUE, pixels_of, wait_for_event
from harness import askew, wait_for
from selenium.webdriver import Keys
from viewer_client import SD_PRINTED, record, relabel, serve


def typeset(path):
    """The text of the PDF, which must have one page."""
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", path.name]
    done = subprocess.run(command, cwd=path.parent, capture_output=True, text=True, errors="replace", check=False)
    assert done.returncode == 0 and "(1 page" in done.stdout.replace("\n", ""), done.stdout[-2000:]
    return subprocess.check_output(["pdftotext", "-raw", path.with_suffix(".pdf"), "-"], text=True)


def test_the_exported_page_plays_after_the_daemon_has_stopped(page, start, tmp_path):
    site = serve(start, tmp_path)
    site.play(json.loads(SD_PRINTED.read_text()))
    page.open(f"{site.url}/#run={site.run}")
    page.wait_for_text("#downloads", "HTML")
    link = page.find("#get-html").get_attribute("href")
    (tmp_path / "run.html").write_bytes(site.fetch(link.removeprefix(site.url))[2])
    page.open("about:blank")
    site.process.terminate()
    page.open((tmp_path / "run.html").as_uri())
    page.wait_for_text("#verdict", "the loop closes")
    page.press("]]]")
    page.wait_for_text("#position", "loop, pass [2-9]")
    page.press(Keys.HOME, Keys.ARROW_RIGHT * 7)
    wait_for_event(page, 7)
    page.wait_for_text("#look", r"Robot 0's look at event 7(.|\n)*turned 40°")
    assert wait_for(lambda: pixels_of(page, "#plane", BLUE))


def test_users_text_stays_text_in_a_part_of_a_run(page, tmp_path):
    text, trace = "</script><b id=x>", tmp_path / "<i id=y>&amp;"
    record(trace, SD_PRINTED)
    relabel(trace, text)
    askew("plot", trace, "--events", "3:20", "--out", tmp_path / "run.html", expect=0)
    page.open((tmp_path / "run.html").as_uri())
    page.wait_for_text("#notice", "events 3 to 20")
    page.press(Keys.HOME)
    wait_for_event(page, 3)
    assert text in page.text("#caption") and page.text("#title") == trace.name
    assert page.script("return document.querySelector('#x, #y')") is None


def test_tikz_compiles_alone_with_users_text_as_text(tmp_path):
    odd = "\\bye}%$&#^_~{ -- <|> é中"
    askew("sweep", "--phi", "0:20:10", "--seeds", "20", "--out", tmp_path / "runs.csv", expect=0)
    rows = (tmp_path / "runs.csv").read_text()
    (tmp_path / "runs.csv").write_text(rows.replace("async", odd))
    askew("plot", tmp_path / "runs.csv", "--out", tmp_path / "sweep.tex", expect=0)
    printed = typeset(tmp_path / "sweep.tex")
    assert "\\bye}%$&#^_~{" in printed and "<|>" in printed and "[U+4E2D]" in printed and "Cycles to gather" in printed


def test_tikz_of_the_time_panel_compiles(tmp_path):
    flags = ["--fault", "delay:robot=0", "--vary", "delay.ms=0,40,6000", "--name", "100% \\bye", "--seeds", "9"]
    askew("sweep", "--clock", "simulated", *flags, "--out", tmp_path / "runs.csv", expect=0)
    askew("plot", tmp_path / "runs.csv", "--panel", "time", "--out", tmp_path / "time.tex", expect=0)
    printed = typeset(tmp_path / "time.tex")
    assert all(words in printed for words in ("\\bye", "Time to gather", "never", "undecided (lost)"))


def test_tikz_compiles_within_a_paper(tmp_path):
    askew("plot", SD_PRINTED, "--out", tmp_path / "run.tex", expect=0)
    paper = r"\documentclass{article}\usepackage{tikz}\begin{document}Before\par\input{run}\par After\end{document}"
    (tmp_path / "paper.tex").write_text(paper)
    printed = typeset(tmp_path / "paper.tex")
    assert all(words in printed for words in ("Before", "Trajectories", "the loop closes", "After"))

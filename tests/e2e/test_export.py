"""askew plot's TikZ and HTML, as far as they can be judged with no LaTeX and no browser."""

import json
import re
from html.parser import HTMLParser

import pytest
from harness import SANITIZED, askew
from scenarios import ENDLESS
from viewer_client import HOSTILE, SD_PRINTED, record, relabel, serve, view


def plot(path, form, *flags):
    return askew("plot", path, "--out", "-", "--format", form, *flags, expect=0).stdout


class Page(HTMLParser):
    def __init__(self, source):
        super().__init__()
        self.links, self.ids, self.data = [], [], None
        self.feed(source)

    def handle_starttag(self, tag, attributes):
        self.links += [value for name, value in attributes if name in ("src", "href")]
        self.ids.append(dict(attributes).get("id"))

    def handle_data(self, data):
        if self.ids[-1:] == ["exported"] and not self.data:
            self.data = json.loads(data)


def test_tikz_has_every_shape_and_word_of_the_svg():
    svg, tikz = plot(SD_PRINTED, "svg"), plot(SD_PRINTED, "tex")
    assert tikz.count("\\node") == svg.count("<text") > 50
    assert tikz.count("\\path") == len(re.findall("<(path|rect|circle)", svg)) > 50
    line = re.search(r'stroke="#0072b2"[^>]*linejoin="round" d="([^"]*)', svg)[1]
    points = "--".join(f"({x},{y})" for x, y in re.findall(r"[ML](\S+) ([^ML]+)", line))
    assert points in re.sub(r"\s", "", tikz)


def test_users_text_is_escaped_in_html_and_tikz(tmp_path):
    record(tmp_path / "run", SD_PRINTED)
    relabel(tmp_path / "run", "\\x%}")
    assert "\\x" not in plot(tmp_path / "run", "tex").replace("\\expandafter", "")
    assert "\\char92}x{\\normalfont\\ttfamily\\char37}" in plot(tmp_path / "run", "tex")
    for text in (HOSTILE, "</script><b id=x>", "<!--<script>"):
        relabel(tmp_path / "run", text)
        source = plot(tmp_path / "run", "html")
        assert text not in source
        assert Page(source).data["scenes"][1]["look"]["answer"]["state"] == text


def test_the_page_needs_nothing_else_and_has_the_scenes_that_a_server_gives(start, tmp_path):
    askew("plot", SD_PRINTED, "--out", tmp_path / "run.HTML", expect=0)
    page, site = Page((tmp_path / "run.HTML").read_text()), view(start, SD_PRINTED)
    assert page.links and all(link.startswith(("data:", "#")) for link in page.links)
    assert page.data["outline"] == site.outline() and len(page.data["scenes"]) == 50
    for at in (1, 17, 49):
        served = site.scene(at, f"&from={at - 1}")
        assert all(page.data["scenes"][at][key] == served[key] for key in ("robots", "trail", "look", "sectors"))
    assert [event for scene in page.data["scenes"] for event in scene["events"]] == served["events"]


def test_the_daemon_exports_what_plot_does(start, tmp_path):
    site = serve(start, tmp_path)
    site.play(json.loads(SD_PRINTED.read_text()))
    assert site.fetch(f"/api/runs/{site.run}/tikz")[2].decode() == plot(SD_PRINTED, "tex")
    served = Page(site.fetch(f"/api/runs/{site.run}/html")[2].decode())
    assert served.data["scenes"] == Page(plot(SD_PRINTED, "html")).data["scenes"]
    assert site.fetch("/api/runs/999999/html")[0] == 404


@pytest.mark.skipif(SANITIZED, reason="slow, and the others take the same paths")
def test_a_long_run_stays_small_and_says_that_it_skips(tmp_path):
    record(tmp_path / "run", *ENDLESS, "--engine", "inline", "--max-cycles", "5000")
    done = askew("plot", tmp_path / "run", "--out", "-", "--format", "html", expect=0)
    moments = [scene["at"] for scene in Page(done.stdout).data["scenes"]]
    assert len(done.stdout) < 9 << 20 and "skips events" in done.stderr
    assert (
        moments[0] == 0 and moments[-1] > 15000 and max(b - a for a, b in zip(moments, moments[1:], strict=False)) < 20
    )
    part = Page(plot(tmp_path / "run", "html", "--events", "9000:9100"))
    assert [scene["at"] for scene in part.data["scenes"]] == list(range(9000, 9101))


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--out", "x.pdf"], ".svg, .tex or .html"),
        (["--out", "x.svg", "--format", "tex"], "the name of --out says svg"),
        (["--out", "-", "--format", "png"], "--format"),
        (["--out", "x.html", "--panel", "gap"], "--panel does not apply to a page"),
    ],
)
def test_a_wrong_format_is_refused(tmp_path, flags, cause):
    assert cause in askew("plot", SD_PRINTED, *flags, cwd=tmp_path, expect=2).stderr
    assert not list(tmp_path.iterdir())


def test_a_sweep_gives_tikz_and_no_page(tmp_path):
    askew("sweep", "--phi", "0:20:10", "--seeds", "3", "--out", tmp_path / "runs.csv", expect=0)
    assert "compass bound $\\varphi$" in plot(tmp_path / "runs.csv", "tex")
    assert (
        "a page plays a single run"
        in askew("plot", tmp_path / "runs.csv", "--out", tmp_path / "x.html", expect=2).stderr
    )

"""The README's commands run as written, and the manual's links resolve."""

import re
import subprocess

import pytest
from harness import BUILD, EXAMPLES, PYTHON, ROOT, askew

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text(), re.DOTALL)


def test_the_readmes_commands_exit_as_their_comments_say(tmp_path):
    (tmp_path / "build").symlink_to(BUILD)
    (tmp_path / "examples").symlink_to(EXAMPLES)
    setup, *tour = blocks(ROOT / "README.md", "sh")  # tests/docker/ runs the first
    assert re.findall(r"^make \w+ \w+", setup, re.MULTILINE) == ["make deps demo", "make deps test"]
    for command in "".join(tour).splitlines():
        stated = re.search(r"# exit (\d)", command)
        done = subprocess.run(command, shell=True, cwd=tmp_path, capture_output=True, text=True)
        assert done.returncode == (int(stated[1]) if stated else 0), (command, done.stderr)
    assert all((tmp_path / name).stat().st_size for name in ["run.svg", "runs.csv", "time.svg"])


def test_the_example_scenario_of_the_formats_page_runs():
    assert "kill 1" in askew("run", "-", stdin=blocks(ROOT / "docs" / "formats.md", "json")[0], expect=0).stdout


def test_the_example_judge_of_the_goals_page_judges(tmp_path):
    (tmp_path / "judge.py").write_text(blocks(ROOT / "docs" / "goals.md", "python")[0])
    assert "reached" in askew("run", "--judge", f"{PYTHON} judge.py", cwd=tmp_path, expect=0).stdout


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_and_anchors_resolve(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists() and (not anchor or anchor in anchors(target)), (path, anchor)
    assert page.parent == ROOT or f"(docs/{page.name})" in PAGES[0].read_text()

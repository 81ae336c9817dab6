"""The README and docs/: their examples run, and their links lead somewhere."""

import re
import shlex
import shutil
import subprocess
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest
from markdown_it import MarkdownIt

from svrp_core.cli.parsing import app

ROOT = Path(__file__).parents[1]
README, COMMANDS = ROOT / "README.md", ROOT / "docs" / "commands.md"
PAGES = sorted((ROOT / "docs").glob("*.md"))


def each(*pages):
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.name)


def tokens(page):
    return MarkdownIt("commonmark").enable("table").parse(page.read_text(encoding="utf-8"))


def examples(page, language):
    return [one.content for one in tokens(page) if one.type == "fence" and one.info == language]


def calls(page, program):
    """The arguments of each line of a shell example that starts the program."""
    lines = "".join(examples(page, "sh")).replace("\\\n", " ").splitlines()
    found = [shlex.split(re.sub(r"^(\w+=\S+ +)*", "", line), comments=True) for line in lines]
    return [words[1:] for words in found if words[:1] == [program]]


def links(page):
    parts = [part for token in tokens(page) for part in token.children or ()]
    return [link for part in parts if (link := part.attrGet("href") or part.attrGet("src"))]


def anchors(page):
    """As GitHub makes them from the headings."""
    found = tokens(page)
    titles = [found[at + 1].content for at, one in enumerate(found) if one.type == "heading_open"]
    return {re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles}


def resolves(page, link):
    parts = urlsplit(link)
    target = page.parent / unquote(parts.path) if parts.path else page
    return target.exists() and (not parts.fragment or unquote(parts.fragment) in anchors(target))


@each(README, COMMANDS)
def test_the_commands_run(svrp, page):
    """The bare `svrp` serves until it is stopped, so tests/serving runs that."""
    printed = {words[0]: svrp(*words).out for words in calls(page, "svrp") if words}
    assert "recommended" in printed["solve"]
    assert "Average cost" in printed["evaluate"]
    assert Path("plan.xlsx").stat().st_size


@each(README, COMMANDS)
def test_the_python_runs(page, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for example in examples(page, "python"):
        exec(example, {})
    assert "ci95" in capsys.readouterr().out
    assert "tanker-1" in Path("drivers.html").read_text(encoding="utf-8")


@pytest.mark.skipif(not shutil.which("make"), reason="needs make")
def test_the_readmes_targets_exist():
    targets = calls(README, "make")
    assert ["run"] in targets
    for words in targets:
        subprocess.run(["make", "--dry-run", *words], cwd=ROOT, check=True, capture_output=True)


def test_every_svrp_line_in_the_manual_is_understood():
    lines = [words for page in (README, *PAGES) for words in calls(page, "svrp")]
    assert len(lines) > 10
    for words in lines:
        app.parse_args(words, exit_on_error=False)


@each(README, *PAGES)
def test_every_link_and_anchor_resolves(page):
    own = [link for link in links(page) if not urlsplit(link).scheme]
    assert [link for link in own if not resolves(page, link)] == []


def test_the_readme_lists_every_page():
    rows = re.findall(r"(?m)^\| \[.*?\]\(docs/(.*?)\)", README.read_text(encoding="utf-8"))
    assert sorted(rows) == [page.name for page in PAGES]

"""The manual's examples run, and its links lead somewhere."""

import os
import re
import shlex
import shutil

import pytest

from tests.conftest import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
EXAMPLES = [
    pytest.param(kind, text, id=f"{page.stem}-{kind}")
    for page in PAGES
    for kind, text in re.findall(r"(?s)```(sh|python|toml)\n(.*?)```", page.read_text("utf-8"))
]


@pytest.mark.parametrize(("kind", "text"), EXAMPLES)
def test_example(kind, text, lexgp, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "data", tmp_path / "data")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(os, "cpu_count", lambda: 1)  # a sweep would start a Python for each core
    if kind == "python":
        assert "assert" in text
        exec(text, {})
        return
    if kind == "toml":
        (tmp_path / "example.toml").write_text(text, "utf-8")
        text = "lexgp solve example.toml"
    for line in text.splitlines():
        program, *arguments = shlex.split(line, comments=True)
        done = lexgp(*arguments)
        assert (program, done.returncode) == ("lexgp", 0), done.stderr


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / path if path else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text("utf-8"))
            assert anchor in [heading.lower().replace(" ", "-") for heading in headings]

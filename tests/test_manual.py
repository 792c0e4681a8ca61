"""Every Python and TOML example of the manual runs, in a folder with the record of `seaway demo`.

The guides take longer, so docs/tools/follow.py runs those.
"""

import re
import shutil

import pytest
from examples import DOCS, GUIDES, PAGES, ROOT, Reader, steps, write_demo_record
from surface import commands

from seaway.registry.catalogue import catalogue

QUICK = [page for page in PAGES if page not in GUIDES and steps(page)]


@pytest.fixture(scope="module")
def demo_folder(tmp_path_factory):
    write_demo_record(folder := tmp_path_factory.mktemp("demo"))
    return folder


@pytest.mark.parametrize("page", QUICK, ids=lambda page: page.name)
def test_the_examples_of_a_page_run_in_order(page, demo_folder, tmp_path, monkeypatch):
    shutil.copytree(demo_folder, tmp_path / "seaway-out")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(catalogue(), "entries", catalogue().entries)  # Undoes what a page registers.
    Reader(page).follow()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("```python\nprint('Hs', 8.25)\n```\n```output\nHs 8.52\n```", "quotes"),
        ("```python\nprint('Hs', 8.25)\n```\n```output\nHs 8.2\n```", "quotes"),
        ("![A figure](figures/none.png)", "draws none.png"),
    ],
)
def test_a_page_that_shows_what_its_examples_do_not_give_fails(text, message, tmp_path):
    (page := tmp_path / "page.md").write_text(text)
    with pytest.raises(AssertionError, match=message):
        Reader(page).follow()


def test_authors_find_every_kind_of_plugin():
    listed = re.findall(
        r"^\| `([\w-]+)` \|", (ROOT / "docs/plugin-kinds.md").read_text(encoding="utf-8"), re.M
    )
    assert {entry.kind for entry in catalogue().entries} <= set(listed)


def test_the_commands_that_pages_name_have_those_flags():
    flags = {
        name: {"--help", *(flag for item in command.params for flag in item.opts + item.secondary_opts)}
        for name, command in commands().items()
    }
    calls = [
        (page.name, name, flag)
        for page in PAGES
        for name, rest in re.findall(r"(?:^ *|`)seaway ([a-z-]+) ([^`\n]*)", page.read_text("utf-8"), re.M)
        for flag in re.findall(r"(?<= )--[a-z0-9-]+", f" {rest}")
        if name in flags  # A page may add a command of its own.
    ]
    assert len(calls) > 20
    assert [call for call in calls if call[2] not in flags[call[1]]] == []


def test_the_front_page_leads_to_every_page():
    index = (DOCS / "index.md").read_text(encoding="utf-8")
    names = [page.relative_to(DOCS).as_posix() for page in PAGES[1:]]
    assert [name for name in names if f"]({name})" not in index] == ["index.md"]


def test_each_figure_is_drawn_by_one_page():
    drawn = [step["figure"] for page in PAGES for step in steps(page) if step["figure"]]
    assert sorted(drawn) == sorted(path.name for path in DOCS.glob("figures/*"))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for name, anchor in re.findall(
        r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", page.read_text(encoding="utf-8")
    ):
        target = page.parent / (name or page.name)
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", text).lower().replace(" ", "-") for text in headings], (
                name
            )

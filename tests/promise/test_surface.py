"""A program written against a release keeps working in every later one."""

import json

import pytest
from notice_codes import advice, codes
from pages import pages
from surface import ROOT, breaks, broken_promises, pinned, surface


def test_what_was_promised_is_still_there():
    assert broken_promises(surface()) == []


def test_nothing_became_public_unnoticed():
    assert surface() == pinned(), "If it is worth keeping for good, run python tests/promise/update.py."


def test_the_reference_pages_are_current():
    stale = [name for name, text in pages().items() if (ROOT / "docs" / name).read_text("utf-8") != text]
    assert stale == [], "Run python tests/promise/update.py."


@pytest.mark.parametrize(
    ("new", "kept"),
    [
        ("x y=1 * a b=2 c=3", True),
        ("x y=1 z=0 * b=2 a=0", True),
        ("y=1 x * a b=2", False),
        ("x y=2 * a b=2", False),
        ("x * y=1 a b=2", False),
        ("x / y=1 * a b=2", False),
        ("x y=1 * a", False),
        ("x y=1 * a b", False),
        ("x y=1 * a b=2 c", False),
    ],
)
def test_the_rule_of_compatibility(new, kept):
    assert (not breaks(["x", "y=1", "*", "a", "b=2"], new.split())) == kept


def test_the_page_of_notices_has_every_code_that_was_stored_or_has_advice():
    stored = (json.loads(path.read_bytes()) for path in (ROOT / "tests/promise").rglob("results.json"))
    given = {notice["code"] for results in stored for notice in results.get("notices", ())}
    assert given and (given | advice().keys()) - codes().keys() <= {"general"}

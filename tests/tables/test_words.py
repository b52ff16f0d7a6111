"""The lists of words."""

import tomllib
from pathlib import Path

from relxl.tables import words
from relxl.tables.words import known


def lists_in(path):
    content = tomllib.loads(path.read_text("utf-8"))
    return {f"{part}.{entry}" for part in content for entry in content[part]}


def test_every_list_is_one_that_english_explains():
    folder = Path(words.__file__).parent
    english = lists_in(folder / "english.toml")
    for path in folder.glob("*.toml"):
        assert lists_in(path) <= english, path.name


def test_no_word_means_opposite_things_in_two_languages():
    failed = known("status.failed", "status.failed_here")
    working = known("status.censored", "status.suspended", "status.suspended_here")
    assert not failed & working and not known("status.yes") & known("status.no")
    assert not known("heading.start") & known("heading.end")
    assert not known("heading.failed") & known("heading.suspended")

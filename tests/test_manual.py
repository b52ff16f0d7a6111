"""The manual says what the product does."""

import doctest
import re
import shlex

import openpyxl
import pytest

from relxl import bundled
from relxl.cli.main import main
from relxl.udfs import FORMULAS
from relxl.udfs.questions import QUESTIONS
from tests.support import ROOT

DOCS = ROOT / "docs"


def test_the_python_examples_give_what_they_show(monkeypatch):
    monkeypatch.chdir(ROOT)
    failed, attempted = doctest.testfile(str(DOCS / "python.md"), module_relative=False)
    assert failed == 0 and attempted > 10


def test_a_question_leads_to_every_formula_and_help_groups_them_alike():
    _, *sections = (DOCS / "questions.md").read_text("utf-8").split("\n## ")
    named = {
        each.partition("\n")[0]: list(dict.fromkeys(re.findall(r"`([A-Z][A-Z_]+)`", each)))
        for each in sections
    }
    assert named == QUESTIONS
    assert sorted(name for names in named.values() for name in names) == sorted(FORMULAS)


@pytest.mark.parametrize(
    ("walk", "workbook"),
    [("weibull", "life-data"), ("warranty", "warranty"), ("accelerated", "accelerated")],
)
def test_what_a_walk_quotes_is_in_its_workbook(walk, workbook):
    quoted = re.findall(r"(?m)^> (.+)$", (DOCS / f"walks/{walk}.md").read_text("utf-8"))
    book = openpyxl.load_workbook(bundled.WORKBOOKS / f"{workbook}.xlsm", data_only=True)
    shown = "\n".join(str(cell) for sheet in book for row in sheet.values for cell in row)
    assert quoted and [line for line in quoted if line not in shown] == []


@pytest.mark.parametrize("walk", sorted(DOCS.glob("walks/*.md")), ids=lambda path: path.stem)
def test_a_walks_command_gives_the_number_that_it_quotes(walk, monkeypatch, capsys):
    text = walk.read_text("utf-8")
    (command,) = re.findall(r"(?m)^relxl (.+)$", text)
    headline = re.search(r"(?m)^> .*?(\d+,\d{3})", text)[1]
    monkeypatch.chdir(ROOT)
    with pytest.raises(SystemExit, match="0"):
        main(shlex.split(command))
    assert headline in capsys.readouterr().out

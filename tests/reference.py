"""docs/reference.md, from the declared formulas. `python -m tests.rebuild` writes it."""

from itertools import groupby

from relxl.tables.values import ErrorValue
from relxl.udfs import FORMULAS
from relxl.udfs.spelling import example
from tests.support import as_rows, example_arguments

INTRODUCTION = """# Formula reference

<!-- Generated from relxl/udfs by `python -m tests.rebuild`. -->

[Using the formulas](formulas.md) has the conventions. In the examples, `{1;2}` is a column, which
would usually be a range; `{1,2;3,4}` has two rows. Results are shown to six digits. Calc separates
arguments with `;` in many languages. The example data are Seo's, Kim, Choi and Jung's, or made up.
"""
MOST_ROWS = 8


def shown(cell):
    return (
        cell.value
        if isinstance(cell, ErrorValue)
        else cell
        if isinstance(cell, str)
        else f"{cell:.6g}"
    )


def table(header, rows):
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def result(formula):
    if formula.volatile:
        return "The result depends on what was calculated before."
    rows = [list(map(shown, row)) for row in as_rows(formula.show(example_arguments(formula)))]
    if formula.returns == "value":
        return "gives " + ", ".join(f"`{cell}`" for (cell,) in rows) + "."
    if formula.returns == "record":
        return table(["Field", "Value"], rows)
    more = f"\n\n({len(rows) - 1} rows in all.)" * (len(rows) - 1 > MOST_ROWS)
    return table(rows[0], rows[1 : MOST_ROWS + 1]) + more


def entry(formula):
    arguments = [[f"`{each.name}`", each.help] for each in formula.arguments]
    parts = [
        f"### {formula.name}",
        f"`{formula.signature}`",
        f"{formula.summary} {formula.details}".strip(),
        arguments and table(["Argument", "Meaning"], arguments),
        "field" in formula.names and "Fields: " + ", ".join(f"`{f}`" for f in formula.fields) + ".",
        f"```\n{example(formula)}\n```",
        result(formula),
    ]
    return "\n\n".join(filter(None, parts))


def reference():
    families = {name: list(group) for name, group in groupby(FORMULAS.values(), lambda f: f.family)}
    links = [
        [name, ", ".join(f"[{f.name}](#{f.name.lower()})" for f in each)]
        for name, each in families.items()
    ]
    sections = (f"## {name}\n\n" + "\n\n".join(map(entry, each)) for name, each in families.items())
    return (
        "\n\n".join([INTRODUCTION.strip(), table(["Family", "Formulas"], links), *sections]) + "\n"
    )

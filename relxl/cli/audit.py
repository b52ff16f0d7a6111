"""relxl audit."""

import json
from decimal import ROUND_CEILING, Context
from functools import partial
from pathlib import Path
from typing import Any

import click

from relxl.cells.tables import Value, to_value
from relxl.cli import terminal
from relxl.cli.reading import option_value, read, reading_options
from relxl.cli.writing import check_output
from relxl.engine import checks
from relxl.engine.core.notices import Notices
from relxl.engine.errors import InputError, NoAnswer
from relxl.engine.index import doubts
from relxl.engine.index.lots import check_lot_count, judge_lot
from relxl.engine.index.verdict import Terms
from relxl.engine.words import counted
from relxl.saving import save
from relxl.tables.lives.schema import LifeSchema
from relxl.tables.values import describe


@click.command()
@click.argument("file", type=Path)
@click.option("--shape", required=True, metavar="NUMBER|fit", help="The Weibull shape.")
@click.option("--limit", required=True, metavar="TIME", help="The life that units should reach.")
@click.option("--required", metavar="INDEX", help="The least index that a lot must show.")
@click.option("--max-failing", metavar="FRACTION", help="Or the most that may fail by the limit.")
@click.option("--confidence", default="0.95", metavar="LEVEL", help="One-sided. Default 0.95.")
@click.option("--ended-by", metavar="time|failure", help="What ended the tests, if you know.")
@click.option("-o", "--output", type=Path, help="Write the workbook: .xlsx, or .xlsm with buttons.")
@click.option("--values", is_flag=True, help="Write it without formulas, to open anywhere.")
@click.option("--json", "as_json", is_flag=True, help="Print the results as JSON.")
@click.option("--force", is_flag=True, help="Replace an existing workbook.")
@reading_options
def audit(
    file: Path,
    shape: str,
    limit: str,
    required: str | None,
    max_failing: str | None,
    confidence: str,
    ended_by: str | None,
    output: Path | None,
    values: bool,
    as_json: bool,
    force: bool,
    **reading: object,
) -> None:
    """Judge each lot in a file of lifetimes."""
    terms = _terms(shape, limit, required, max_failing, confidence, ended_by)
    if values and output is None:
        raise InputError("--values shapes the workbook, so it needs -o FILE")
    buttons = output is not None and check_output(output, file, force=force, values=values)
    data = read(file, reading, LifeSchema("relxl audit"))
    found = data.lots
    check_lot_count(len(found), terms.shape)
    lots = terminal.progress(found.items(), "Judging", len(found))
    results = {lot: judge_lot(each.to_life_data("relxl audit"), terms) for lot, each in lots}
    if not any(each["verdict"] for each in results.values()):
        lot, first = next(iter(results.items()))
        fix = (
            " Give --shape a number."
            if terms.shape == "fit" and "ended_by" not in first["warning"]
            else ""
        )
        raise NoAnswer(f"lot {describe(lot)}: {first['warning']}{fix}")
    if output is not None:
        from relxl.templates import audit as template  # slow to import, and often not needed
        from relxl.templates.book import Options

        content = template.build(Options(buttons, values, terminal.progress), data, terms)
        save(output, content, replace=force)

    terminal.say(data.report, aside=as_json)
    if as_json:
        rows = [{"lot": lot} | each for lot, each in results.items()]
        print(json.dumps([_as_json(row, data.notices) for row in rows], indent=2))
    else:
        _print(terms, results, data.time_unit)
    if output is not None:
        terminal.say(f"Wrote {output}", aside=as_json)


def _terms(
    shape: str,
    limit: str,
    required: str | None,
    max_failing: str | None,
    confidence: str,
    ended_by: str | None,
) -> Terms:
    """Each option is read as the same argument of LPI_TEST would be."""
    if (required is None) == (max_failing is None):
        raise InputError("give one of --required and --max-failing")
    value = partial(option_value, "LPI_TEST")
    option = "--required" if max_failing is None else "--max-failing"
    terms = Terms(
        value("shape", "--shape", shape),
        value("limit", "--limit", limit),
        value("required", option, required or max_failing),
        value("confidence", "--confidence", confidence),
        "index" if max_failing is None else "fraction",
        None if ended_by is None else value("ended_by", "--ended-by", ended_by),
    )
    if max_failing is not None:
        checks.probability(**{option: terms.required})
    terms.check()
    return terms


def _print(terms: Terms, results: dict[str, dict[str, Any]], unit: str) -> None:
    wanted = f"an index of at least {terms.required:g} at"
    if terms.required_as == "fraction":
        wanted = f"at most {100 * terms.required:g}% failing by"
    shape = "fitted to each lot" if terms.shape == "fit" else f"{terms.shape:g}"
    terminal.say(
        f"Required: {wanted} {terms.limit:,.12g}, with {100 * terms.confidence:g}% confidence. "
        f"Weibull shape {shape}.\n"
    )
    titles = "Lot", "Units", "Failures", "Shape", "Index", "Lower bound", "Failing", "At most"
    rows = (
        [
            lot,
            f"{each['units']:,}",
            f"{each['failures']:,}",
            _shown(each["shape"], ".3g"),
            _shown(each["mle"], ".3f"),
            _shown(each["lower"], ".3f"),
            _percent(each["fraction_failing"]),
            _percent(each["fraction_upper"]),
            each["verdict"] or "none",
        ]
        for lot, each in results.items()
    )
    terminal.table([*titles, "Verdict"], rows, right=range(1, len(titles)))
    for lot, each in results.items():
        if notes := f"{_advice(each, unit)} {each['warning']}".strip():
            terminal.say(f"Lot {describe(lot)}: {notes}")


def _shown(number: float | None, form: str) -> str:
    return "-" if number is None else format(number, form)


def _percent(fraction: float | None) -> str:
    return "-" if fraction is None else f"{100 * fraction:.3g}%"


def _advice(result: dict[str, Any], unit: str) -> str:
    """The further test that would likely settle an inconclusive lot."""
    if result["verdict"] != "inconclusive" or result["limit_p_value"] < doubts.LEVEL:
        return ""
    ways = []
    if (more := result["more_units"]) is not None:
        time = _rounded_up(result["more_units_time"], unit)
        ways.append(f"test {counted(more, 'more unit')} for {time}")
    if result["more_time"] is not None:
        left, time = result["units"] - result["failures"], _rounded_up(result["more_time"], unit)
        ways.append(f"run the {counted(left, 'unfailed unit')} {time} more")
    if not ways:
        return "No practical test would settle it."
    condition = "To settle it, " if result["failures"] else "To settle it if none fails, "
    return f"{condition}{', or '.join(ways)}."


def _rounded_up(time: float, unit: str) -> str:
    """To three figures. A shorter test than the one calculated might not settle it."""
    rounded = Context(prec=3, rounding=ROUND_CEILING).create_decimal(f"{time:.12g}")
    return f"{float(rounded):,.12g} {unit}".rstrip()


def _as_json(row: dict[str, Any], notices: Notices) -> dict[str, Value]:
    warning = " ".join([notices, row["warning"]]).strip()
    return {name: to_value(value) for name, value in (row | {"warning": warning}).items()}

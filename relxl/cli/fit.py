"""relxl fit."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import click
import numpy as np

from relxl.cells.tables import label, record_of, records_of, warned
from relxl.cli import accelerated, findings, terminal
from relxl.cli.estimates import print_estimates, sentences
from relxl.cli.reading import option_value, read, reading_options
from relxl.cli.writing import check_output
from relxl.engine import checks, limits
from relxl.engine.cautions import poor_fit_of
from relxl.engine.core.lifetimes import Lifetimes
from relxl.engine.core.notices import Notice, Notices
from relxl.engine.errors import InputError, NoAnswer
from relxl.engine.fitting import summary
from relxl.engine.fitting.bounds import Bounds, Choice
from relxl.engine.fitting.distributions import named
from relxl.engine.fitting.mle import maximum_likelihood
from relxl.engine.groups.modes import life_modes
from relxl.engine.models import results as models
from relxl.engine.models.catalogue import AnyName, base_of, is_plain
from relxl.engine.words import counted
from relxl.saving import save
from relxl.tables.lives.schema import LifeReading, LifeSchema
from relxl.tables.values import describe, to_number

_Result = dict[str, Any]


class _Request(NamedTuple):
    model: AnyName
    confidence: float
    bounds: Choice
    ages: Sequence[float]


@click.command()
@click.argument("file", type=Path)
@click.option(
    "--model",
    default="weibull",
    metavar="NAME",
    help="A distribution, or a model such as weibull3, weibull-defective, weibull-mixture or "
    "weibull-modes. Default weibull.",
)
@click.option("--by", metavar="COLUMN", help="Fit each group in this column, and compare them.")
@click.option("--at", multiple=True, metavar="AGE", help="Give the reliability here. Repeatable.")
@click.option("--confidence", default="0.95", metavar="LEVEL", help="Two-sided. Default 0.95.")
@click.option(
    "--bounds",
    metavar="KIND",
    help="calibrated, likelihood or fisher. Default: the best that the data have.",
)
@click.option("-o", "--output", type=Path, help="Write the workbook: .xlsx, or .xlsm with buttons.")
@click.option("--json", "as_json", is_flag=True, help="Print the results as JSON.")
@click.option("--force", is_flag=True, help="Replace an existing workbook.")
@accelerated.stress_options
@reading_options
def fit(
    file: Path,
    model: str,
    by: str | None,
    at: tuple[str, ...],
    confidence: str,
    bounds: str | None,
    output: Path | None,
    as_json: bool,
    force: bool,
    **reading: object,
) -> None:
    """Fit a life distribution to a file of lifetimes."""
    request = _request(model, confidence, bounds, at)
    buttons = output is not None and check_output(output, file, force=force)
    if (stresses := accelerated.stresses_from(reading, complete=True)) is not None:
        if by is not None:
            raise InputError("--by cannot go with --stress; fit each group from a file of its own")
        asked = accelerated.Request(request.model, request.confidence, bounds, request.ages)
        source = stresses.read(file, reading)
        accelerated.fit(source, stresses, asked, output, buttons, as_json=as_json, force=force)
        return
    lifetimes = _read(file, reading, by, request)
    is_grouped = "lot" in lifetimes.data.columns
    groups = lifetimes.lots
    # As in a formula: overflow on the way to a result is normal.
    with np.errstate(all="ignore"):
        results = _fit_each(groups, request, lifetimes.notices.each if as_json else ())
        comparison = findings.comparison(groups, request.model, request.confidence)
    if output is not None:
        from relxl.templates.book import Options  # slow to import, and often not needed
        from relxl.templates.catalogue import TEMPLATES

        options = Options(buttons, progress=terminal.progress, entered=_as_entered(request))
        save(output, TEMPLATES["life-data"](options, lifetimes), replace=force)

    terminal.say(lifetimes.report, aside=as_json)
    if as_json:
        shared = {"comparison": " ".join(comparison)} if comparison else {}
        print(json.dumps([result | shared for result in results], indent=2))
    else:
        for result in results:
            _print(result, request, lifetimes.time_unit, is_grouped=is_grouped)
        if comparison:
            terminal.say("\n" + "\n".join(comparison))
    if output is not None:
        pooled = ", in which the groups are pooled" if len(groups) > 1 else ""
        terminal.say(f"Wrote {output}{pooled}", aside=as_json)


def _request(model: str, confidence: str, bounds: str | None, at: Sequence[str]) -> _Request:
    ages = []
    for text in at:
        if (age := to_number(text)) is None or age < 0:
            raise InputError(f"--at is {describe(text)}; it must be an age of 0 or more")
        ages.append(age)
    request = _Request(
        option_value("LIFE_FIT", "distribution", "--model", model),
        option_value("LIFE_FIT", "confidence", "--confidence", confidence),
        "best" if bounds is None else option_value("LIFE_FIT", "bounds", "--bounds", bounds),
        ages,
    )
    checks.probability(**{"--confidence": request.confidence})
    return request


def _as_entered(request: _Request) -> dict[str, object]:
    """The request as the workbook's inputs."""
    ages = {f"age_{number}": age for number, age in enumerate(request.ages, 1)}
    bounds = {} if request.bounds == "best" else {"bounds": request.bounds}
    return {"distribution": request.model, "confidence": request.confidence, **ages, **bounds}


def _read(file: Path, reading: dict[str, Any], by: str | None, request: _Request) -> LifeReading:
    is_wide = reading["layout"] == "wide"
    if by is not None and reading["lot_column"] not in (None, by):
        raise InputError("--by and --lot-column name different columns; give one of them")
    if by is not None and not is_wide:
        reading = reading | {"lot_column": by}
    schema = LifeSchema(
        "relxl fit",
        intervals=True,
        entry_ages=True,
        lots=is_wide or reading["lot_column"] is not None,
        zero=not base_of(request.model).on_logs,
    )
    return read(file, reading, schema)


def _fit_each(
    groups: dict[str, Lifetimes], request: _Request, warnings: Sequence[Notice]
) -> list[_Result]:
    """A group that cannot be fitted has its size and the reason, and does not stop the others."""
    if len(groups) > limits.FITTED_LOTS:
        raise InputError(f"--by gives {len(groups):,} groups; the limit is {limits.FITTED_LOTS:,}")
    fits, reasons = {}, {}
    for group, data in terminal.progress(groups.items(), "Fitting", len(groups)):
        try:
            fits[group] = _fit(data, request, warnings)
        except NoAnswer as reason:
            reasons[group] = reason
    if not fits:
        group, first = next(iter(reasons.items()))
        raise NoAnswer(f"group {describe(group)}: {first}" if len(groups) > 1 else first)
    undefined = dict.fromkeys(next(iter(fits.values())))
    for group, why in reasons.items():
        size = {"units": groups[group].units, "failures": groups[group].failures}
        fits[group] = (
            undefined
            | size
            | {"warning": Notices([*warnings, Notice("no-fit", f"No fit: {why}.")])}
        )
    return [{"group": group} | fits[group] for group in groups]


def _fit(data: Lifetimes, request: _Request, warnings: Sequence[Notice]) -> _Result:
    model, confidence, kind, ages = request
    result: _Result = {}
    if is_plain(model):
        result |= record_of(
            warned(summary.life_fit(data, model, "mle", confidence, kind), warnings)
        )
        bounds = Bounds(maximum_likelihood(data, named(model)), confidence, kind)
        result["bounds"] = bounds.kind
        at_ages = summary.reliabilities(bounds, ages, data.longest) if ages else None
    else:
        result |= record_of(warned(models.model_fit(data, model, confidence, kind), warnings))
        at_ages = models.reliabilities(data, model, ages, confidence, kind) if ages else None
    if model.endswith("-modes"):
        result["modes"] = records_of(life_modes(data, base_of(model).name, confidence, kind))
    if poor_fit_of(model) in result["warning"]:
        result["warning"] += " " + findings.suggestion(data)
    if at_ages is not None:
        result["reliability"] = records_of(at_ages)
    return result


def _print(result: _Result, request: _Request, unit: str, *, is_grouped: bool) -> None:
    units, failures = result["units"], result["failures"]
    terminal.say(
        "\n"
        + (f"Group {describe(result['group'])}: " if is_grouped else "")
        + f"{request.model.capitalize()} fit to {counted(units, 'unit')}, "
        + f"{failures:,} failed"
        + (f", in {unit}." if unit else ".")
    )
    if result["loglik"] is not None:
        print_estimates(_rows(result), result, request.confidence)
    if result.get("modes"):
        findings.print_modes(result["modes"])
    for note in _warnings(result):
        terminal.say(note)


def _warnings(result: _Result) -> list[str]:
    """The fit's, a sentence to a line, and then what each age adds to them."""
    shared = sentences(result["warning"])
    own = [
        f"At {terminal.number(each['age'])}: {sentence}"
        for each in result.get("reliability") or ()
        for sentence in sentences(each["warning"])
        if sentence not in shared
    ]
    return shared + own


def _rows(result: _Result) -> list[list[object]]:
    bounded = [name for name in result if f"{name}_lower" in result]
    # A model's own parameters come last among the fields, but belong with the other parameters.
    bounded.sort(key=lambda name: name in ("b10", "mean"))
    return [
        [label(name), *(result.get(f"{name}{end}", "") for end in ("", "_lower", "_upper"))]
        for name in dict.fromkeys([*bounded, "mean", "median"])
    ]

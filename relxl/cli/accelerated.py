"""relxl fit --stress: an accelerated test from a file."""

import json
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import click
import numpy as np

from relxl.cells.accelerated import relation_called
from relxl.cells.tables import record_of, records_of, warned
from relxl.cli import terminal
from relxl.cli.estimates import print_estimates, sentences
from relxl.cli.reading import choices_of, option_value
from relxl.engine import cautions, limits
from relxl.engine.accelerated import levels, summary
from relxl.engine.accelerated.experiment import Experiment
from relxl.engine.accelerated.relations import RELATIONS, Relation
from relxl.engine.core.notices import Notice
from relxl.engine.errors import InputError
from relxl.saving import save
from relxl.tables.lives.file import read_stressed_file
from relxl.tables.lives.schema import ONLY_LOT, LifeReading
from relxl.tables.values import describe, printable, to_fraction

_Command = TypeVar("_Command", bound=Callable[..., object])
_Result = dict[str, Any]
_ENDS = "", "_lower", "_upper"


class Stresses(NamedTuple):
    """What the options say of each stress. Any of the three may be empty."""

    columns: Sequence[str]
    relations: list[Relation]
    use: list[float]

    def as_entered(self) -> dict[str, object]:
        relations = {f"relation_{n}": each.name for n, each in enumerate(self.relations, 1)}
        return relations | {f"use_{n}": value for n, value in enumerate(self.use, 1)}

    def read(self, file: Path, reading: dict[str, Any]) -> LifeReading:
        choices = choices_of(reading)
        return read_stressed_file(file, self.columns, self.relations, choices, terminal.progress)


class Request(NamedTuple):
    model: str
    confidence: float
    bounds: str | None
    ages: Sequence[float]


def stress_options(command: _Command) -> _Command:
    laws = ", ".join(RELATIONS)
    for flag, metavar, text in (
        ("--use", "VALUE", "That stress in service."),
        ("--relation", "LAW", f"That stress's law: {laws}."),
        ("--stress", "COLUMN", "A stress of an accelerated test. Repeat all three for each."),
    ):
        command = click.option(flag, multiple=True, metavar=metavar, help=text)(command)
    return command


def stresses_from(options: dict[str, Any], *, complete: bool) -> Stresses | None:
    """Takes the three options out of `options`. None if none of them was given."""
    columns, laws, uses = (options.pop(name) for name in ("stress", "relation", "use"))
    if not (columns or laws or uses):
        return None
    laws = [law.strip() for given in laws for law in given.split(",")]
    for flag, given in ("--relation", laws), ("--use", uses):
        if len(given) != len(columns) and (complete or given):
            raise InputError(
                f"--stress is given {_times(len(columns))} and {flag} {_times(len(given))}; write "
                "--stress COLUMN --relation LAW --use VALUE for each stress, as in --relation "
                '"arrhenius C"'
            )
    if len(columns) > limits.STRESSES:
        raise InputError(f"--stress is given {len(columns)} times; the limit is {limits.STRESSES}")
    values = []
    for text in uses:
        if (value := to_fraction(text)) is None:
            raise InputError(f"--use is {describe(text)}; it must be a number, without its unit")
        values.append(value)
    return Stresses(columns, list(map(relation_called, laws)), values)


def fit(
    source: LifeReading,
    stresses: Stresses,
    request: Request,
    output: Path | None,
    buttons: bool,
    *,
    as_json: bool,
    force: bool,
) -> None:
    model = option_value("ALT_FIT", "distribution", "--model", request.model)
    bounds = option_value("ALT_FIT", "bounds", "--bounds", request.bounds or "calibrated")
    columns = list(source.data.columns.values())
    experiment = Experiment.of(source.data, columns, stresses.relations, stresses.use)
    # As in a formula: overflow on the way to a result is normal.
    with np.errstate(all="ignore"):
        analysis = summary.Analysis(experiment, model, request.confidence, bounds)
        result = _result(analysis, request.ages, source.notices.each if as_json else ())
    if output is not None:
        from relxl.templates import accelerated  # slow to import, and often not needed
        from relxl.templates.book import Options

        entered = {"distribution": model, "confidence": request.confidence, "bounds": bounds}
        entered |= {
            f"age_{n}": age for n, age in enumerate(request.ages, 1)
        } | stresses.as_entered()
        options = Options(buttons, progress=terminal.progress, entered=entered)
        save(output, accelerated.build(options, source), replace=force)

    terminal.say(source.report, aside=as_json)
    if as_json:
        print(json.dumps([{"group": ONLY_LOT} | result], indent=2))
    else:
        _print(result, source, stresses, f"{model.capitalize()} fit", request.confidence)
    if output is not None:
        terminal.say(f"Wrote {output}", aside=as_json)


def _result(
    analysis: summary.Analysis, ages: Sequence[float], warnings: Sequence[Notice]
) -> _Result:
    result: _Result = record_of(warned(summary.accelerated_fit(analysis), warnings))
    result["bounds"] = analysis.bounds.kind
    if len(analysis.experiment.levels) <= limits.LEVELS:
        result["levels"] = records_of(levels.levels(analysis))
    if ages:
        result["reliability"] = records_of(summary.reliabilities(analysis, ages))
    return result


def _times(count: int) -> str:
    return {0: "not at all", 1: "once", 2: "twice"}.get(count, f"{count} times")


def _print(
    result: _Result, source: LifeReading, stresses: Stresses, title: str, confidence: float
) -> None:
    names = [each.name or f"stress {n}" for n, each in enumerate(source.stresses, 1)]
    in_use = ", ".join(f"{name} {value:g}" for name, value in zip(names, stresses.use, strict=True))
    terminal.say(
        f"\n{title} to {result['units']:,} units, {result['failures']:,} failed"
        + (f", in {source.time_unit}" if source.time_unit else "")
        + f". In use: {in_use}."
    )
    titles = {"b10": "B10 in use", "median": "Median in use", "shape": "Shape", "sigma": "Sigma"}
    for number, (name, relation) in enumerate(zip(names, stresses.relations, strict=True), 1):
        in_ev = " (eV)" if relation.unit else ""
        titles[f"effect_{number}"] = f"{name}: {relation.effect_name}{in_ev}"
    rows = [[titles[f], *(result[f + end] for end in _ENDS)] for f in titles if f in result]
    print_estimates(rows, result, confidence)
    terminal.say("")
    if "levels" in result:
        fields = [f"stress_{number}" for number in range(1, len(names) + 1)]
        fields += ["units", "failures", "own_median", "model_median", "factor"]
        headings = [*names, "Units", "Failed", "Own median", "By the relation", "Factor"]
        cells = ([terminal.number(each[field]) for field in fields] for each in result["levels"])
        terminal.table(list(map(printable, headings)), cells, right=range(len(headings)))
    for check, field in ("one shape", "same_shape"), ("the relation", "linearity"):
        p_value = result[f"{field}_p_value"]
        outcome = "these data allow none" if p_value is None else f"p = {p_value:.3g}"
        terminal.say(f"Check of {check}: {outcome}.")
    for sentence in sentences(result["warning"]):
        terminal.say(sentence)
    for each in result.get("reliability", ()):
        if each["warning"].startswith((cautions.FAR_PAST, cautions.FAR_BEFORE)):
            terminal.say(f"At {terminal.number(each['age'])}: {each['warning'].split('.')[0]}.")

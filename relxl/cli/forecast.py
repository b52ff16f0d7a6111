"""relxl forecast."""

import datetime
import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import click

from relxl.cells.tables import record_of, records_of
from relxl.cli import terminal
from relxl.cli.forecast_report import print_report
from relxl.cli.lists import list_options, read_lists
from relxl.cli.reading import option_value
from relxl.cli.writing import check_output
from relxl.engine import checks, limits
from relxl.engine.claims import fitted, history, lots
from relxl.engine.claims import forecast as predictions
from relxl.engine.claims.analysis import Analysis, merged
from relxl.engine.claims.months import day_name
from relxl.engine.claims.records import check_warranty
from relxl.engine.errors import InputError, NoAnswer
from relxl.engine.fitting.bounds import Choice
from relxl.engine.fitting.distributions import Name
from relxl.saving import save
from relxl.tables.claims.listing import Listing
from relxl.tables.claims.read import read_records
from relxl.tables.claims.tidy import tidy_rows
from relxl.tables.ranges import Range


class _Request(NamedTuple):
    warranty: float
    horizon: int
    unit_cost: float | None
    model: Name
    confidence: float
    bounds: Choice


@click.command()
@click.argument("shipments", type=Path)
@click.argument("claims", type=Path)
@click.option(
    "--cutoff", required=True, metavar="DATE", help="The claims are complete to this day."
)
@click.option("--warranty", required=True, metavar="MONTHS", help="The warranty's length.")
@click.option("--horizon", default="12", metavar="MONTHS", help="Months to forecast. Default 12.")
@click.option("--unit-cost", metavar="X", help="The cost of one claim.")
@click.option("--skip-unmatched", is_flag=True, help="Leave out claims that fit no shipment.")
@click.option(
    "--model", default="weibull", metavar="NAME", help="The distribution; Weibull if none."
)
@click.option("--confidence", default="0.95", metavar="LEVEL", help="Two-sided. Default 0.95.")
@click.option("--bounds", metavar="KIND", help="Of the fit. The best kind if none.")
@click.option("-o", "--output", type=Path, help="Write the workbook: .xlsx, or .xlsm with buttons.")
@click.option("--json", "as_json", is_flag=True, help="Print the results as JSON.")
@click.option("--force", is_flag=True, help="Replace an existing workbook.")
@list_options
def forecast(
    shipments: Path,
    claims: Path,
    cutoff: str,
    skip_unmatched: bool,
    output: Path | None,
    as_json: bool,
    force: bool,
    **options: Any,
) -> None:
    """Forecast warranty claims and their cost, from lists of shipments and claims."""
    request = _request(options)
    if output is not None:
        _check_workbook(output, (shipments, claims), request, force=force)
    lists = read_lists(shipments, claims, options)
    reading = read_records(*lists, Range.of("--cutoff", cutoff), skip=skip_unmatched)
    results = _results(reading.analysis(request.warranty, request.model), request)
    if output is not None:
        entered = _entered(lists, results, skip=skip_unmatched) | {"records_title": claims.stem}
        _write_workbook(output, entered, force=force)

    terminal.say(reading.report, aside=as_json)
    if as_json:
        print(json.dumps(results, indent=2))
    else:
        print_report(results)
    if output is not None:
        terminal.say(f"Wrote {output}", aside=as_json)


def _request(options: dict[str, Any]) -> _Request:
    def read(formula: str, argument: str, name: str) -> Any:
        text = options[name.replace("-", "_")]
        return None if text is None else option_value(formula, argument, f"--{name}", text)

    request = _Request(
        read("CLAIMS_RESERVE", "warranty_months", "warranty"),
        read("CLAIMS_FORECAST", "horizon", "horizon"),
        read("CLAIMS_FORECAST", "unit_cost", "unit-cost"),
        read("CLAIMS_FIT", "distribution", "model"),
        read("CLAIMS_FIT", "confidence", "confidence"),
        read("CLAIMS_FIT", "bounds", "bounds") or "best",
    )
    check_warranty(request.warranty, "--warranty")
    checks.whole(1, limits.PERIODS, **{"--horizon": request.horizon})
    checks.not_negative(**{"--unit-cost": request.unit_cost or 0})
    checks.probability(**{"--confidence": request.confidence})
    return request


def _results(analysis: Analysis, request: _Request) -> dict[str, Any]:
    cost, confidence = request.unit_cost, request.confidence
    future = predictions.forecast(analysis, request.horizon, cost, confidence)
    reserve = predictions.reserve(analysis, cost, confidence)
    try:
        backtest = records_of(predictions.backtest(analysis, confidence=confidence))
    except NoAnswer:
        backtest = []
    return {
        "cutoff": day_name(analysis.records.cutoff),
        **request._asdict(),
        "warning": merged([future.warning[-1], reserve.warning]),
        "forecast": records_of(future),
        "reserve": record_of(reserve),
        "fit": record_of(fitted.life_fit(analysis, confidence, request.bounds)),
        "backtest": backtest,
        "lots": records_of(lots.judge(analysis)),
        "history": records_of(history.history(analysis)),
    }


def _check_workbook(output: Path, files: Sequence[Path], request: _Request, *, force: bool) -> None:
    for file in files:
        check_output(output, file, force=force)
    if request.horizon > limits.WORKBOOK_HORIZON:
        raise InputError(
            f"--horizon is {request.horizon}; the workbook forecasts at most "
            f"{limits.WORKBOOK_HORIZON} months"
        )


def _entered(lists: Sequence[Listing], results: dict[str, Any], *, skip: bool) -> dict[str, Any]:
    """What stands in the workbook's inputs."""
    same = "warranty", "horizon", "unit_cost", "confidence"
    return {f"records_{name}": results[name] for name in same} | {
        "shipment_list": tidy_rows(lists[0]),
        "claim_list": tidy_rows(lists[1]),
        "records_cutoff": datetime.date.fromisoformat(results["cutoff"]),
        "records_distribution": results["model"],
        "records_unmatched": "skip" if skip else "refuse",
        "bounds": "calibrated" if results["bounds"] == "best" else results["bounds"],
    }


def _write_workbook(output: Path, entered: dict[str, Any], *, force: bool) -> None:
    from relxl.templates.book import Options  # slow to import, and often not needed
    from relxl.templates.catalogue import TEMPLATES

    buttons = output.suffix.lower() == ".xlsm"
    options = Options(buttons, progress=terminal.progress, entered=entered)
    save(output, TEMPLATES["warranty"](options, None), replace=force)

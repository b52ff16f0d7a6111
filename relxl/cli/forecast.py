"""relxl forecast."""

import datetime
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any

import click

from relxl.cells.blocks import AlreadyRead
from relxl.cli import forecast_report, printer
from relxl.cli.formulas import Row, calculate
from relxl.cli.lists import list_options, read_lists
from relxl.cli.reading import option_value
from relxl.cli.writing import check_output, output_options, write_workbook
from relxl.engine import checks, limits
from relxl.engine.claims.months import day_name
from relxl.engine.claims.records import check_warranty
from relxl.engine.core.notices import Notices
from relxl.engine.errors import InputError, NoAnswer
from relxl.tables.claims.listing import Listing
from relxl.tables.claims.read import ClaimsReading, read_records
from relxl.tables.claims.tidy import tidy_rows
from relxl.tables.ranges import Range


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
@output_options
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
    results = _results(reading, request)
    if output is not None:
        entered = _entered(lists, results, skip=skip_unmatched) | {"records_title": claims.stem}
        write_workbook("warranty", output, None, entered, force=force)
    show = partial(forecast_report.show, results)
    printer.publish(reading.report, results, show, output, as_json)


def _request(options: dict[str, Any]) -> Row:
    def read(formula: str, argument: str, name: str) -> Any:
        text = options[name.replace("-", "_")]
        return None if text is None else option_value(formula, argument, f"--{name}", text)

    request = {
        "warranty": read("CLAIMS_RESERVE", "warranty_months", "warranty"),
        "horizon": read("CLAIMS_FORECAST", "horizon", "horizon"),
        "unit_cost": read("CLAIMS_FORECAST", "unit_cost", "unit-cost"),
        "model": read("CLAIMS_FIT", "distribution", "model"),
        "confidence": read("CLAIMS_FIT", "confidence", "confidence"),
        "bounds": read("CLAIMS_FIT", "bounds", "bounds"),
    }
    check_warranty(request["warranty"], "--warranty")
    checks.whole(1, limits.PERIODS, **{"--horizon": request["horizon"]})
    checks.not_negative(**{"--unit-cost": request["unit_cost"] or 0})
    checks.probability(**{"--confidence": request["confidence"]})
    return request


def _results(reading: ClaimsReading, request: Row) -> Row:
    lists = dict.fromkeys(("shipments", "claims", "cutoff"), AlreadyRead.holding(reading))
    fitted: Row = lists | {"warranty_months": request["warranty"], "distribution": request["model"]}
    bounded = fitted | {"confidence": request["confidence"]}
    costed = bounded | {"unit_cost": request["unit_cost"]}
    future = calculate("CLAIMS_FORECAST", horizon=request["horizon"], **costed)
    reserve = calculate("CLAIMS_RESERVE", **costed)
    try:
        backtest = calculate("CLAIMS_BACKTEST", **bounded)
    except NoAnswer:
        backtest = []
    return {
        "cutoff": day_name(reading.records.cutoff),
        **request,
        "bounds": request["bounds"] or "best",
        "warning": Notices([*future[-1]["warning"].each, *reserve["warning"].each]),
        "forecast": future,
        "reserve": reserve,
        "fit": calculate("CLAIMS_FIT", bounds=request["bounds"], **bounded),
        "backtest": backtest,
        "lots": calculate("CLAIMS_LOTS", **fitted),
        "history": calculate("CLAIMS_HISTORY", **fitted),
    }


def _check_workbook(output: Path, files: Sequence[Path], request: Row, *, force: bool) -> None:
    for file in files:
        check_output(output, file, force=force)
    if request["horizon"] > limits.WORKBOOK_HORIZON:
        raise InputError(
            f"--horizon is {request['horizon']}; the workbook forecasts at most "
            f"{limits.WORKBOOK_HORIZON} months"
        )


def _entered(lists: Sequence[Listing], results: Row, *, skip: bool) -> Row:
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

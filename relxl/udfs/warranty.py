"""Warranty data with partial reporting."""

from collections.abc import Sequence
from typing import Annotated, Literal

from relxl.cells.kinds import Fraction
from relxl.cells.life import read_life
from relxl.cells.nevada import read_chart
from relxl.engine.core.distributions import named
from relxl.engine.inference.estimate import BoundsMethod, Kind
from relxl.engine.results import tables
from relxl.engine.warranty import estimates, iterations, nevada, studies
from relxl.engine.warranty.field import FieldData
from relxl.tables.ranges import Range
from relxl.udfs.common import Confidence, Counts, Distribution, Fractions
from relxl.udfs.declare import formula
from relxl.udfs.examples import KIM, NEVADA

Reported = Annotated[Range, "The age of each reported failure."]
Sold = Annotated[int, "Units sold, whether they failed or not."]
WarrantyEnd = Annotated[float, "The age up to which every failure is reported."]
AnalysisTime = Annotated[float, "The units' age at the analysis."]
Start = Annotated[Fraction, "The reporting probability that the iteration starts from."]
ReportProbs = Annotated[Sequence[float], "The reporting probabilities to try."]
ReportProb = Annotated[
    Fraction | Literal["fit"],
    'The chance that a failure after the warranty is reported, or "fit" to estimate it.',
]
ChartReportProb = Annotated[
    Fraction | Literal["fit"] | None,
    'The chance that a failure after the warranty is reported, or "fit". If omitted it is 1, or 0 '
    "when the chart has no return past the warranty.",
]
BoundsKind = Annotated[
    Kind | None,
    "The kind of two-sided bounds; Fisher's if omitted. Calibrated gives the best, likelihood.",
]
Shipped = Annotated[Range, "Units shipped in each period, one lot to a row."]
Returns = Annotated[Range, "Returns, a row for each lot. Row i starts in column i, at age 1."]
WarrantyPeriods = Annotated[int | None, "The warranty's length in periods. Omit it for no end."]
Convention = Annotated[
    nevada.Convention, "Whether a return at age a failed between a - 1 and a, or at a."
]


def _read(
    times: Range,
    units: int,
    warranty_end: float,
    analysis_time: float,
    counts: Range | None,
    distribution: str = "lognormal",
) -> FieldData:
    failures = read_life(
        times,
        None,
        counts,
        allow_zero=not named(distribution).on_logs,
        plain=True,
        failures_only=True,
    )
    return FieldData.of(failures, units, warranty_end, analysis_time)


def _record(
    solution: estimates.Solution, confidence: float, bounds: Kind | None
) -> estimates.WarrantyFit:
    return estimates.warranty_fit(
        solution.estimate, BoundsMethod(confidence, bounds, default="fisher")
    )


@formula(KIM | {"report_prob": 0.5})
def LOGNORM_WARRANTY_MLE(
    times: Reported,
    units: Sold,
    warranty_end: WarrantyEnd,
    analysis_time: AnalysisTime,
    report_prob: Fraction,
    counts: Counts = None,
    confidence: Confidence = 0.95,
    *,
    bounds: BoundsKind = None,
) -> estimates.WarrantyFit:
    """Lognormal life from field data, when the reporting probability is known.

    Args:
        report_prob: The chance that a failure after the warranty is reported.
    """
    data = _read(times, units, warranty_end, analysis_time, counts)
    return _record(estimates.solve(data, "lognormal", report_prob), confidence, bounds)


@formula(KIM)
def LOGNORM_WARRANTY_EM(
    times: Reported,
    units: Sold,
    warranty_end: WarrantyEnd,
    analysis_time: AnalysisTime,
    counts: Counts = None,
    confidence: Confidence = 0.95,
    start: Start = 0.7,
    *,
    bounds: BoundsKind = None,
) -> estimates.WarrantyFit:
    """Lognormal life and the reporting probability from field data, by maximum likelihood.

    The result is the highest point that EM can converge to, whatever the start.
    """
    data = _read(times, units, warranty_end, analysis_time, counts)
    return _record(estimates.solve(data, start=start), confidence, bounds)


@formula(KIM)
def LOGNORM_WARRANTY_PMF(
    times: Reported,
    units: Sold,
    warranty_end: WarrantyEnd,
    analysis_time: AnalysisTime,
    counts: Counts = None,
    confidence: Confidence = 0.95,
    start: Start = 0.7,
    *,
    bounds: BoundsKind = None,
) -> estimates.WarrantyFit:
    """Lognormal life and the reporting probability from field data, by the binomial estimator."""
    data = _read(times, units, warranty_end, analysis_time, counts)
    return _record(estimates.solve_binomial(data, start), confidence, bounds)


@formula(KIM)
def WARRANTY_TRACE(
    times: Reported,
    units: Sold,
    warranty_end: WarrantyEnd,
    analysis_time: AnalysisTime,
    counts: Counts = None,
    method: iterations.Method = "em",
    start: Start = 0.7,
) -> studies.Trace:
    """The lognormal estimates at each step of the iteration. The last row is the answer.

    Args:
        method: EM, or the binomial estimator.
    """
    return studies.trace(_read(times, units, warranty_end, analysis_time, counts), method, start)


@formula(KIM)
def WARRANTY_PROFILE(
    times: Reported,
    units: Sold,
    warranty_end: WarrantyEnd,
    analysis_time: AnalysisTime,
    counts: Counts = None,
    report_probs: ReportProbs = studies.REPORT_PROBS,
) -> studies.Profile:
    """The lognormal fit at each of several reporting probabilities."""
    return studies.profile(_read(times, units, warranty_end, analysis_time, counts), report_probs)


@formula(
    {"mu": 5.3, "sigma": 0.5, "units": 100, "warranty_end": 150, "analysis_time": 300}
    | {"report_probs": [0.3, 0.9], "runs": 50}
)
def WARRANTY_SIMULATE(
    mu: float,
    sigma: float,
    units: Sold,
    warranty_end: WarrantyEnd,
    analysis_time: AnalysisTime,
    report_probs: ReportProbs = studies.REPORT_PROBS[:-1],
    runs: int = 200,
) -> studies.Study:
    """Bias and mean squared error of the lognormal estimates, by seeded simulation.

    A sample with too few failures to fit is left out; the runs column counts the others.

    Args:
        mu: The true mean of ln t.
        sigma: The true standard deviation of ln t.
        runs: Samples at each reporting probability.
    """
    return studies.simulate(mu, sigma, units, warranty_end, analysis_time, report_probs, runs)


@formula(KIM | {"distribution": "weibull"})
def WARRANTY_FIT(
    times: Reported,
    units: Sold,
    warranty_end: WarrantyEnd,
    analysis_time: AnalysisTime,
    distribution: Distribution = "lognormal",
    report_prob: ReportProb = "fit",
    counts: Counts = None,
    confidence: Confidence = 0.95,
    *,
    bounds: BoundsKind = None,
) -> estimates.WarrantyFit:
    """A Weibull or other fit to warranty field data, with known or estimated reporting."""
    data = _read(times, units, warranty_end, analysis_time, counts, distribution)
    return _record(estimates.solve(data, distribution, report_prob), confidence, bounds)


@formula({"fractions": [0.01, 0.1]} | KIM)
def WARRANTY_QUANTILE(
    fractions: Fractions,
    times: Reported,
    units: Sold,
    warranty_end: WarrantyEnd,
    analysis_time: AnalysisTime,
    distribution: Distribution = "lognormal",
    report_prob: ReportProb = "fit",
    counts: Counts = None,
    confidence: Confidence = 0.95,
    *,
    bounds: BoundsKind = None,
) -> tables.Quantiles:
    """B-lives from field data, with two-sided bounds."""
    data = _read(times, units, warranty_end, analysis_time, counts, distribution)
    solution = estimates.solve(data, distribution, report_prob)
    return tables.quantiles(
        solution.estimate, fractions, BoundsMethod(confidence, bounds, default="fisher")
    )


@formula(NEVADA)
def NEVADA_FIT(
    shipped: Shipped,
    returns: Returns,
    distribution: Distribution = "weibull",
    warranty_periods: WarrantyPeriods = None,
    report_prob: ChartReportProb = None,
    convention: Convention = "interval",
    confidence: Confidence = 0.95,
    *,
    bounds: BoundsKind = None,
) -> estimates.WarrantyFit:
    """A Weibull or other fit, in periods, to a Nevada chart of shipments and warranty returns."""
    chart = read_chart(shipped, returns, warranty_periods, report_prob)
    return _record(
        nevada.fit_chart(chart, distribution, report_prob, convention), confidence, bounds
    )


@formula(NEVADA | {"horizon": 3, "unit_cost": 85})
def NEVADA_FORECAST(
    shipped: Shipped,
    returns: Returns,
    horizon: int,
    distribution: Distribution = "weibull",
    warranty_periods: WarrantyPeriods = None,
    report_prob: ChartReportProb = None,
    convention: Convention = "interval",
    unit_cost: float | None = None,
    confidence: Confidence = 0.95,
) -> nevada.Forecast:
    """Forecast warranty returns and their cost from a Nevada chart, with a two-sided interval.

    Lots listed past the chart's last column are future shipments, and join the forecast in turn.

    Args:
        horizon: Periods to forecast.
        unit_cost: The cost of one claim.
    """
    chart = read_chart(shipped, returns, warranty_periods, report_prob)
    solution = nevada.fit_chart(chart, distribution, report_prob, convention)
    notices = solution.estimate.notices
    return nevada.forecast(chart, solution.fit, horizon, unit_cost, confidence, notices)

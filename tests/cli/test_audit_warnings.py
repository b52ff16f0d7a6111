"""What `relxl audit` is told of a test's end, and what it tells of its doubts."""

import json

from tests.cli.conftest import assert_refused
from tests.engine.index.test_verdicts import DOG_LEG

TERMS = ["--shape", "2", "--limit", "300", "--max-failing", "4%"]


def lifetimes(tmp_path, *rows):
    path = tmp_path / "lot.csv"
    path.write_text("\n".join(["Hours,Status,Count", *rows]))
    return path


def test_ended_by_settles_a_doubtful_pass(relxl, tmp_path):
    failures = (f"{time},F,1" for time in (410, 520, 760, 905, 1120))
    path = lifetimes(tmp_path, *failures, "1120,S,15")
    assert "only if the last failure ended" in " ".join(relxl("audit", path, *TERMS).stdout.split())
    (timed,) = json.loads(relxl("audit", path, *TERMS, "--ended-by", "time", "--json").stdout)
    assert (timed["verdict"], timed["warning"]) == ("inconclusive", "")
    assert_refused(relxl("audit", path, *TERMS, "--ended-by", "soon"), "--ended-by")


def test_a_contradicted_pass_gets_its_reason_and_no_advice_to_test_more(relxl, tmp_path):
    path = lifetimes(tmp_path, *(f"{time:.0f},F,1" for time in DOG_LEG))
    printed = " ".join(relxl("audit", path, *TERMS).stdout.split())
    assert "inconclusive" in printed and "failed by the limit" in printed and "badly" in printed
    assert "settle" not in printed

"""Read a file of lifetimes."""

from dataclasses import dataclass
from pathlib import Path

from relxl.cells.columns.choices import Choices
from relxl.cells.files.grid import Progress, quietly
from relxl.cells.files.source import naming, read_table
from relxl.cells.life import plain_lots
from relxl.cells.samples.headings import NAMES
from relxl.cells.samples.need import Need
from relxl.cells.samples.read import read_sample
from relxl.engine.core.lifetimes import Lifetimes
from relxl.engine.data import LifeData


@dataclass(frozen=True)
class LifeFile:
    """What was read from a file of lifetimes."""

    lots: dict[str, LifeData]
    """Each lot's failures and suspensions. Empty where there are intervals or entry ages."""
    time_unit: str
    """From the header or the cells; empty when they give none."""
    account: str
    """What was read and what was not, for people, with the warnings."""
    data: Lifetimes | None = None
    """Every row, whatever its kind. The columns "lot" and "mode" are there if the file has them."""
    warnings: tuple[str, ...] = ()


def read_lifetimes(
    path: Path,
    choices: Choices | None = None,
    progress: Progress = quietly,
    need: Need | None = None,
) -> LifeFile:
    """By default the need is for failures and suspensions, lot by lot."""
    need = need or Need()
    with naming(path):
        sample = read_sample(read_table(path, NAMES, choices or Choices(), progress), need)
    data, lots = sample.data, {}
    if data.is_plain:
        lots = plain_lots(data)
    account = "\n".join([sample.account, *sample.warnings])
    return LifeFile(lots, sample.time_unit, account, data, sample.warnings)

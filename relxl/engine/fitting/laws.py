"""The released names of `core.laws`."""

from relxl.engine.core.laws import (
    LOGISTIC,
    NORMAL,
    SEV,
    Law,
    Logistic,
    Normal,
    SmallestExtremeValue,
)

__all__ = ["LOGISTIC", "NORMAL", "SEV", "Law", "Logistic", "Normal", "SmallestExtremeValue"]

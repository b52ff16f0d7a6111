"""Wording that messages share."""


def counted(count: int, noun: str) -> str:
    """As in "1 failure" and "1,200 failures"."""
    return f"1 {noun}" if count == 1 else f"{count:,} {noun}s"


def p_value(p: float) -> str:
    """As in "p = 0.043" and "p < 0.001"."""
    return "p < 0.001" if p < 0.001 else f"p = {p:.3f}"

"""Life-data formulas for spreadsheets. `call` runs one from Python; `relxl.engine` is typed."""

from typing import Any

from relxl.engine.errors import InputError

__all__ = ["InputError", "call"]
__version__ = "0.3.0"


def call(formula: str, /, *args: object, **kwargs: object) -> Any:
    """Calculate a formula from what cells hold, and return what the cells would show.

    The result is a number, text or a list of rows. A refusal raises `InputError`.
    """
    # Imported here so that the engine can be used without loading every formula.
    import relxl.udfs

    return relxl.udfs.find(formula).call(*args, **kwargs)

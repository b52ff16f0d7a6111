"""Where the VBA source, the workbooks and the example data are, in a wheel or a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).parent
_ROOT = _PACKAGE / "_bundled" if (_PACKAGE / "_bundled").is_dir() else _PACKAGE.parent

VBA = _ROOT / "vba"
WORKBOOKS = _ROOT / "workbooks"
DATA = WORKBOOKS / "data"


def workbook_names() -> list[str]:
    """Of the built templates, without a spreadsheet's lock files."""
    return sorted(path.stem for path in WORKBOOKS.glob("[!~.]*.xlsm"))

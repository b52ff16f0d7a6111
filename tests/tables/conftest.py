import pytest

from relxl.tables.columns.choices import Choices
from relxl.tables.lives.file import read_lifetimes
from relxl.tables.lives.schema import LifeSchema

ANYTHING = LifeSchema(intervals=True, entry_ages=True)


@pytest.fixture(scope="session")
def read_file(tmp_path_factory):
    path = tmp_path_factory.mktemp("files") / "data"

    def read(content, columns=None, schema=ANYTHING, **choices):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_lifetimes(path, Choices(columns or {}, **choices), schema=schema)

    return read


def units_of(lifetimes):
    """Each unit's (lower, upper), in order."""
    data = lifetimes.data
    rows = zip(data.lower.tolist(), data.upper.tolist(), data.counts.tolist(), strict=True)
    return sorted((lower, upper) for lower, upper, count in rows for _ in range(int(count)))

"""All that is known of a workbook: how it is laid out, filled and carried over."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from relxl.engine.errors import InputError
from relxl.tables.lives.schema import LifeReading, LifeSchema
from relxl.templates.kit.book import Book, Options


@dataclass(frozen=True)
class Template:
    name: str
    """For `relxl new`, and of its file in workbooks/."""
    title: str
    """Stored in that file, where the menus read it."""
    lay_out: Callable[[Book], bytes]
    marker: str
    """A named cell that no other template has, by which a filled workbook is recognised."""
    sheets: Mapping[int, tuple[str, ...]]
    """The sheets that each format added. In a filled workbook, any other is the user's own."""
    entries_of: Callable[[LifeReading], dict[str, Any]] | None = None
    """A file of lifetimes as what stands in the inputs."""
    schema: LifeSchema | None = None
    """What it asks of that file, if not just failures and suspensions by lot."""
    takes_stresses: bool = False
    """Whether `relxl new` takes --stress, --relation and --use for it."""
    renamed: Mapping[str, str] = field(default_factory=dict)
    """Today's name of each input that had another in an earlier format."""

    def build(self, options: Options, data: LifeReading | None = None) -> bytes:
        """With no data and nothing entered, the workbook holds its example."""
        if data is not None:
            if self.entries_of is None:
                raise InputError(
                    f"the {self.name} takes no --data, other than an earlier {self.name}"
                )
            options = options.with_entered(self.entries_of(data))
        return self.lay_out(Book(self.title, options))

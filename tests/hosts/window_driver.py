"""What window.py asks of the view, which only UNO can tell. It changes no cell."""

import runpy
import sys
from pathlib import Path

_HERE = Path(__file__).parent
_UNO_DRIVER = runpy.run_path(str(_HERE / "uno_driver.py"))
Driver, properties = _UNO_DRIVER["Driver"], _UNO_DRIVER["properties"]


class View(Driver):
    def follow(self, url):
        """Take the open document at this address."""
        (self.document,) = (each for each in self.desktop.Components if url == each.URL)

    def open_without_macros(self, path):
        options = properties(MacroExecutionMode=0)
        self.document = self.desktop.loadComponentFromURL(Path(path).as_uri(), "_blank", 0, options)

    def select(self, where):
        """As a click on the sheet's tab, and then on the cell."""
        cells, controller = self.cells(where), self.document.CurrentController
        controller.setActiveSheet(cells.Spreadsheet)
        controller.select(cells)
        if cells.Rows.Count == cells.Columns.Count == 1:
            controller.select(self.document.createInstance("com.sun.star.sheet.SheetCellRanges"))

    def wait_until_idle(self):
        """Until Calc has taken every key and drawn the window."""
        self.services.createInstance("com.sun.star.awt.Toolkit").processEventsToIdle()


if __name__ == "__main__":
    runpy.run_path(str(_HERE / "serving.py"))["serve"](View(sys.argv[1]))

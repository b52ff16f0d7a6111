"""What the menu's commands show to the user."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import uno
from com.sun.star.awt.MessageBoxButtons import BUTTONS_OK
from com.sun.star.awt.MessageBoxType import INFOBOX
from com.sun.star.awt.PosSize import POS

# In a dialog's own units: a quarter of a letter across, and an eighth of a line down.
_WIDTH, _MARGIN, _LINE, _BUTTON = 300, 8, 9, (50, 14)
_LETTERS_A_LINE = 78
_OK, _CANCEL = 1, 2  # com.sun.star.awt.PushButtonType


def tell(document: Any, message: str) -> None:
    window = document.CurrentController.Frame.ContainerWindow
    box = window.Toolkit.createMessageBox(window, INFOBOX, BUTTONS_OK, "relxl", message)
    box.execute()
    box.dispose()


@contextmanager
def busy(document: Any, text: str) -> Iterator[None]:
    indicator = document.CurrentController.Frame.createStatusIndicator()
    indicator.start(text, 1)
    try:
        yield
    finally:
        indicator.end()


def choose_one(document: Any, title: str, text: str, choices: Sequence[str]) -> int | None:
    """The place of the choice, of which the first is the default. None for Cancel."""
    services = uno.getComponentContext().ServiceManager
    dialog = services.createInstance("com.sun.star.awt.UnoControlDialog")
    dialog.setModel(services.createInstance("com.sun.star.awt.UnoControlDialogModel"))
    model, inner = dialog.Model, _WIDTH - 2 * _MARGIN

    def add(kind: str, box: tuple[int, int, int, int], **settings: object) -> Any:
        control = model.createInstance(f"com.sun.star.awt.UnoControl{kind}Model")
        control.PositionX, control.PositionY, control.Width, control.Height = box
        for name, value in settings.items():
            setattr(control, name, value)
        model.insertByName(f"control {len(model.ElementNames)}", control)
        return control

    lines = sum(len(textwrap.wrap(line, _LETTERS_A_LINE)) or 1 for line in text.split("\n"))
    top = _MARGIN + lines * _LINE
    add("FixedText", (_MARGIN, _MARGIN, inner, top), Label=text, MultiLine=True, NoLabel=True)
    top += _MARGIN
    add("FixedLine", (_MARGIN, top, inner, _LINE), Label="Open it in a new workbook")
    options = []
    for place, choice in enumerate(choices):
        top += _LINE + 3
        box = (2 * _MARGIN, top, inner - _MARGIN, _LINE + 1)
        options.append(add("RadioButton", box, Label=choice, State=int(place == 0)))
    top += _LINE + _MARGIN
    step = _BUTTON[0] + _MARGIN
    add("Button", (_WIDTH - 2 * step, top, *_BUTTON), PushButtonType=_OK, DefaultButton=True)
    add("Button", (_WIDTH - step, top, *_BUTTON), PushButtonType=_CANCEL)
    model.Title, model.Width, model.Height = title, _WIDTH, top + _BUTTON[1] + _MARGIN

    window = document.CurrentController.Frame.ContainerWindow
    dialog.createPeer(window.Toolkit, window)
    outer, own = window.PosSize, dialog.PosSize
    dialog.setPosSize((outer.Width - own.Width) // 2, (outer.Height - own.Height) // 2, 0, 0, POS)
    try:
        return [each.State for each in options].index(1) if dialog.execute() else None
    finally:
        dialog.dispose()

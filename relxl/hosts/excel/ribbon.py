"""The relxl tab. vba/addin/Ribbon.bas has what its buttons do."""

from xml.sax.saxutils import quoteattr

from relxl.hosts import menu

_IMAGES = {
    "WholeTable": "TableInsertExcel",
    "Why": "ErrorChecking",
    "RepairLinks": "FileLinksToFiles",
    "SelfTest": "CalculateNow",
    "Help": "Help",
}


def ribbon() -> str:
    label, tip = menu.ANALYSE
    analyse = _button(
        "RelxlAnalyseButton", "RelxlAnalyse", label, "ChartTypeXYScatterInsertGallery", tip
    )
    templates = "".join(
        _button(f"relxl-{name}", "RelxlNew", title, "FileNew", "Open a fresh copy.", name)
        for name, title in menu.templates().items()
    )
    tools = "".join(
        _button(f"Relxl{name}Button", f"Relxl{name}", label, _IMAGES[name], tip)
        for name, (label, tip) in menu.COMMANDS.items()
    )
    return (
        '<customUI xmlns="http://schemas.microsoft.com/office/2009/07/customui">'
        '<ribbon><tabs><tab id="relxlTab" label="relxl">'
        f'<group id="relxlStart" label="Your data">{analyse}</group>'
        f'<group id="relxlNew" label="{menu.NEW_WORKBOOK}">{templates}</group>'
        f'<group id="relxlTools" label="Formulas">{tools}</group>'
        "</tab></tabs></ribbon></customUI>"
    )


def _button(name: str, action: str, label: str, image: str, tip: str, tag: str = "") -> str:
    attributes = {"id": name, "label": label, "imageMso": image, "size": "large"}
    attributes |= {"supertip": tip, "onAction": action, "tag": tag}
    listed = " ".join(f"{key}={quoteattr(value)}" for key, value in attributes.items() if value)
    return f"<button {listed}/>"

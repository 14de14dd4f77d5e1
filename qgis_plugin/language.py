"""Words in the language of QGIS's locale, and in the dialog's terms."""

from __future__ import annotations

from qgis.core import QgsApplication

from smzgeo.language import Text, say, speaking
from smzgeo.options.commands import COMMANDS
from smzgeo.options.declared import OPTIONS, options_of
from smzgeo.options.naming import Labels
from smzgeo.options.option import Option

LOCAL_GRID = Text("Local site grid")
# A point's or an extent's own widget also says which coordinate system it is in.
IN_THE_WIDGET_OF = {"extent_crs": "extent", "at_crs": "at"}


def language() -> str:
    # The window's own language, which `qgis --lang` can change; qgis_process has only the locale.
    return "ru" if (QgsApplication.instance().translation() or QgsApplication.locale()).startswith("ru") else "en"


def label_of(option: Option, command: str) -> Text:
    if option.kind == "out":
        return Text("Output file") if COMMANDS[command].formats else Text("Output folder")
    return option.label


class DialogLabels(Labels):
    """Options as one algorithm's dialog labels them."""

    def __init__(self, command: str) -> None:
        self._command = command
        self._options = {**OPTIONS, **{option.name: option for option in options_of(command)}}

    def option(self, name: str, value: str | None) -> str:
        if (name, value) == ("crs", "local") and self._command in self._options["crs"].commands:
            return say("“{name}”", name=LOCAL_GRID)
        option = self._options[IN_THE_WIDGET_OF.get(name, name)]
        label = say("“{name}”", name=label_of(option, self._command))
        if value is None:
            return label
        return f"{label}: {option.choices.get(value, value) if option.kind in ('choice', 'code') else value}"


def shown(text: Text, command: str = "map") -> str:
    with speaking(language(), DialogLabels(command)):
        return str(text)

"""Words in the language of QGIS's locale, and in the dialog's terms."""

from __future__ import annotations

from qgis.core import QgsApplication

from smzgeo.language import Text, speaking
from smzgeo.options.naming import Labels


def language() -> str:
    # The window's own language, which `qgis --lang` can change; qgis_process has only the locale.
    return "ru" if (QgsApplication.instance().translation() or QgsApplication.locale()).startswith("ru") else "en"


def shown(text: Text) -> str:
    with speaking(language(), Labels()):
        return str(text)

"""Words in the language of QGIS's locale, and in the dialog's terms."""

from __future__ import annotations

import re

from qgis.core import QgsApplication

from smzgeo.feedback import Text
from smzgeo.options.declared import OPTIONS


def language() -> str:
    # The window's own language, which `qgis --lang` can change; qgis_process has only the locale.
    return "ru" if (QgsApplication.instance().translation() or QgsApplication.locale()).startswith("ru") else "en"


def say(text: Text) -> str:
    return text.get(language())


def in_dialog_terms(message: str) -> str:
    """The engine's messages name flags; add what each is called in the dialog."""
    named = [name.replace("-", "_") for name in re.findall(r"(?<![\w-])--([a-z][a-z0-9-]*)", message)]
    known = [f"{OPTIONS[name].flag} = “{say(OPTIONS[name].label)}”" for name in dict.fromkeys(named) if name in OPTIONS]
    return f"{message} ({say(Text('In the dialog', 'В диалоге'))}: {'; '.join(known)}.)" if known else message

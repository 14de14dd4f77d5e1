"""An equation of `findings.formulas` as Word's own mathematics."""

from __future__ import annotations

import re

from ...formats.tables.writers import xml_text
from ..findings.formulas import localised

NAMESPACE = 'xmlns:m="http://schemas.openxmlformats.org/officeDocument/2006/math"'
_DIGITS = str.maketrans("₀₁₂", "012")
_PART = re.compile(
    r"(?P<base>\(\[[^]]*]\)|[^\W₀-₂]+)\^\{(?P<power>[^}]*)}"
    r"|\((?P<bracketed>\[[^]]*])\)"
    r"|\[(?P<over>[^|]*)\|(?P<under>[^]]*)]"
    r"|(?P<symbol>[A-Za-z]+)(?P<index>[₀-₂])"
)


def _text(text: str) -> str:
    look = '<m:rPr><m:nor/></m:rPr><w:rPr><w:rFonts w:ascii="Cambria Math" w:hAnsi="Cambria Math"/></w:rPr>'
    return f'<m:r>{look}<m:t xml:space="preserve">{xml_text(text)}</m:t></m:r>' if text else ""


def _element(kind: str, **parts: str) -> str:
    return f"<m:{kind}>{''.join(f'<m:{name}>{_parts(part)}</m:{name}>' for name, part in parts.items())}</m:{kind}>"


def _parts(equation: str) -> str:
    xml, start = "", 0
    for found in _PART.finditer(equation):
        xml, start = xml + _text(equation[start : found.start()]), found.end()
        if found["base"]:
            xml += _element("sSup", e=found["base"], sup=found["power"])
        elif found["bracketed"]:
            xml += _element("d", e=found["bracketed"])
        elif found["over"]:
            xml += _element("f", num=found["over"], den=found["under"])
        else:
            xml += _element("sSub", e=found["symbol"], sub=found["index"].translate(_DIGITS))
    return xml + _text(equation[start:])


def as_math(equation: str) -> str:
    return f"<m:oMath {NAMESPACE}>{_parts(localised(equation))}</m:oMath>"

"""QGIS's XML and its expressions. Users' text passes through here, and stays text."""

from __future__ import annotations

from collections.abc import Mapping

from ...formats.tables.writers import xml_text
from ...geo.backend import Crs

DOCTYPE = "<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>\n"
VERSION = "3.22.0"


def tag(element: str, /, *children: str, **attributes: object) -> str:
    """`children` are XML already. An attribute whose name is a keyword ends in an underscore."""
    listed = "".join(f' {name.rstrip("_")}="{_attribute(value)}"' for name, value in attributes.items())
    return f"<{element}{listed}>{''.join(children)}</{element}>" if children else f"<{element}{listed}/>"


def _attribute(value: object) -> str:
    return xml_text(int(value) if isinstance(value, bool) else value).replace("\n", "&#10;")


def text_tag(element: str, text: object, **attributes: object) -> str:
    return tag(element, xml_text(text), **attributes)


def settings(values: Mapping[str, object]) -> str:
    options = (tag("Option", type="QString", name=name, value=value) for name, value in values.items())
    return tag("Option", *options, type="Map")


def colour(code: str, opacity: float = 1.0) -> str:
    """
    >>> colour("#ff8000", 0.5)
    '255,128,0,128'
    """
    red, green, blue, alpha = [*bytes.fromhex(code[1:]), 255][:4]
    return f"{red},{green},{blue},{round(alpha * opacity)}"


def crs_tag(crs: Crs) -> str:
    return tag(
        "spatialrefsys", text_tag("wkt", crs.wkt), text_tag("authid", crs.code), text_tag("description", crs.name)
    )


def quoted(text: str) -> str:
    """Text within an expression.

    >>> print(quoted("O'Neil"))
    'O''Neil'
    """
    return "'" + text.replace("\\", "\\\\").replace("'", "''") + "'"


def field(name: str) -> str:
    """A field within an expression."""
    return '"' + name.replace('"', '""') + '"'


def literal(text: str) -> str:
    """Text for a layout's label or a map tip, where QGIS would evaluate [% … %] and replace $CURRENT_DATE."""
    return text.replace("[%", "[% '[' %]%").replace("$CURRENT_DATE", "$\u2060CURRENT_DATE")

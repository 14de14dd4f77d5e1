"""A layer's fields as its reader sees them: titled, rounded, and in a tip under the pointer."""

from __future__ import annotations

import csv
import sqlite3
from collections.abc import Sequence
from contextlib import closing
from pathlib import Path
from typing import Any

from ...formats.tables.writers import xml_text
from ...language import voice
from ...options.columns import COLUMNS, INTENSITIES
from .markup import field, literal, quoted, settings, tag, text_tag

_UNDER_THE_POINTER = "raster_value(@layer, 1, @layer_cursor_point)"


def query(path: Path, statement: str) -> list[tuple[Any, ...]]:
    """From a GeoPackage of ours; {table} stands for its one layer."""
    if not path.stat().st_size:
        return []
    with closing(sqlite3.connect(path)) as database:
        (table,) = database.execute("select table_name from gpkg_contents").fetchone()
        return database.execute(statement.replace("{table}", field(table))).fetchall()


def names_in(path: Path) -> list[str]:
    if path.suffix.lower() == ".gpkg":
        return [name for _, name, *_ in query(path, "pragma table_info({table})")]
    if path.suffix.lower() == ".csv":
        with path.open(encoding="utf-8-sig", newline="") as file:
            return next(csv.reader(file), [])
    return []


def rounded(value: str, name: str) -> str:
    """An expression that writes a column's number. An intensity is never rounded up into the next class."""
    if name in INTENSITIES:
        value = f"min({value}, floor({value} + 0.5) + 0.49)"
    written = f"format_number(to_real({value}), {COLUMNS[name].digits}, 'en')"
    return f"replace({written}, array(',', '.'), array('', {quoted(',' if voice().lang == 'ru' else '.')}))"


def _as_html(name: str) -> str:
    """An expression for a field's value, which may be a user's text."""
    return f"replace(replace(to_string({field(name)}), '&', '&amp;'), '<', '&lt;')"


def _tip_row(name: str, heading: str) -> str:
    value = _as_html(name) if COLUMNS[name].digits is None else rounded(field(name), name)
    start = quoted(f'<tr><td>{xml_text(heading)}</td><td align="right"><b>')
    return f"[% coalesce({start} || nullif({value}, '') || '</b></td></tr>', '') %]"


def _rounding(name: str) -> str:
    config = settings({"Precision": COLUMNS[name].digits, "Style": "SpinBox", "AllowNull": "true"})
    return tag("field", tag("editWidget", tag("config", config), type="Range"), name=name)


def described(names: Sequence[str], in_tip: Sequence[str] = (), title: str = "", **headings: str) -> str:
    """For the columns among `names`. `title` is the field that heads the tip; `headings` replace the usual ones."""
    headings = {**{name: COLUMNS[name].heading for name in names if name in COLUMNS}, **headings}
    known = [name for name in names if name in COLUMNS]
    parts = [
        tag("aliases", *(tag("alias", field=name, index=-1, name=headings[name]) for name in known)),
        tag("fieldConfiguration", *(_rounding(name) for name in known if COLUMNS[name].digits is not None)),
    ]
    rows = "".join(_tip_row(name, headings[name]) for name in in_tip if name in known)
    if title and "%]" not in title:  # which would end the expression early
        parts.append(text_tag("previewExpression", field(title)))
        rows = f'<tr><th colspan="2" align="left">[% {_as_html(title)} %]</th></tr>{rows}'
    if rows:
        parts.append(text_tag("mapTip", f'<table style="white-space:nowrap">{rows}</table>', enabled=1))
    return "".join(parts)


def _raster_tip(title: str, value: str) -> str:
    """QGIS shows it from 3.30."""
    return text_tag("mapTip", f"{literal(xml_text(title))}: <b>[% {value} %]</b>", enabled=1)


def raster_tip(name: str, title: str) -> str:
    return _raster_tip(title, rounded(_UNDER_THE_POINTER, name))


def class_tip(title: str, names: Sequence[str]) -> str:
    return _raster_tip(title, f"array_get(array({', '.join(map(quoted, names))}), {_UNDER_THE_POINTER} - 1)")

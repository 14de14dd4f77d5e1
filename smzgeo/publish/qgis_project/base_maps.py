"""The user's base maps as layers of the project. They stay where they are, and are named by a relative path."""

from __future__ import annotations

import os
from pathlib import Path

from ...mapping.basemap import BaseLayer
from . import symbols
from .layers import Layer
from .markup import field
from .symbols import Symbol

_INK = "#404040"
_GEOMETRY_TYPES = {"point": "Point", "line": "LineString", "polygon": "Polygon"}
_SYMBOLS = {
    "point": Symbol("marker", [symbols.marker(0.7, _INK, _INK, 0.1)]),
    "line": Symbol("line", [symbols.line(_INK, 0.2)]),
    "polygon": Symbol("fill", [symbols.area("#dcdcdc", _INK, 0.15)]),
}


def _path_from(folder: Path, path: Path) -> str:
    try:
        return "./" + Path(os.path.relpath(path.resolve(), folder.resolve())).as_posix()
    except ValueError:  # on another drive
        return path.resolve().as_posix()


def base_layer(base: BaseLayer, path: Path, out: Path, is_mixed: bool) -> Layer:
    """`is_mixed` if its layer also holds other kinds of geometry, as a DXF does."""
    source = _path_from(out, path)
    if base.kind == "raster":
        return Layer(source, base.name, base.kind, "")  # QGIS knows best how to show its bands
    if base.sublayer:
        source += f"|layername={base.sublayer}"
    if is_mixed:
        source += f"|geometrytype={_GEOMETRY_TYPES[base.kind]}"
    if base.hidden:
        names = ", ".join("'" + name.replace("'", "''") + "'" for name in base.hidden)
        source += f"|subset=Layer NOT IN ({names})"
    style = symbols.single(_SYMBOLS[base.kind])
    if base.label_field:
        style += symbols.plan_labels(field(base.label_field), base.kind, _INK)
    return Layer(source, base.name, base.kind, style)

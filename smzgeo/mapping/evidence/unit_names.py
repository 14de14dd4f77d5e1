"""What a geological layer calls its units, and which of them are water."""

from __future__ import annotations

import html
import re
from collections.abc import Mapping, Sequence
from pathlib import Path

from ...errors import InputError, listing
from ...formats.tables import cells
from ...formats.tables.sheet import Cell
from ...language import Text

_LIKELY_FIELDS = (
    "unit|units|geounit|geology|geol|lithology|litho|formation|геология|литология|грунт|игэ|индекс|отложения|таксон",
    "name|unit_name|class|type|название|наименование|тип|класс",
)
_NEVER_A_UNIT = re.compile(r"(?i)(f?id|objectid|ogc_fid|gid|shape_.*|area|perimeter|площадь|периметр)$")
_WATER = re.compile(
    "waters?|waterbod(y|ies)|sea|ocean|lakes?|rivers?|reservoirs?|ponds?|estuary|lagoon|harbou?r|вод[аы]|водоемы?|"
    "водотоки?|водн(ые|ый|ая)|акватори[яи]|море|океан|озер[оа]|рек[аи]|пруды?|водохранилищ[еа]|залив|гидрография"
)
_BESIDE_WATER = re.compile("open|surface|inland|body|bodies|area|and|or|и|объекты?|поверхность|открытая")
_NAMED_WATER = re.compile(r"(р\.|оз\.|вдхр\.|[Рр]ека |[Оо]зеро )\s*[А-ЯЁ][а-яё-]+")
_MOST_SIDECAR_BYTES = 5_000_000


def is_water(name: str) -> bool:
    """Only if the name says nothing else: a river terrace is land.

    >>> [is_water(name) for name in ("Open water", "р. Амур", "river terrace", "водно-ледниковые пески")]
    [True, True, False, False]
    """
    words = re.findall(r"[^\W\d_]+", name.casefold().replace("ё", "е"))
    telling = [word for word in words if not _BESIDE_WATER.fullmatch(word)]
    return bool(telling and all(map(_WATER.fullmatch, telling))) or bool(_NAMED_WATER.fullmatch(name.strip()))


def unit_name(cell: Cell) -> str:
    if cell is None or cell != cell:
        return ""
    return cells.text(cell) if isinstance(cell, float) else " ".join(str(cell).split())


def unit_field(attributes: Mapping[str, Sequence[Cell]], asked: str, layer: str) -> str:
    """The field asked for; else the only one that could name units, or the one that is called so."""
    by_folded = {name.casefold(): name for name in attributes}
    if asked:
        if asked.casefold() not in by_folded:
            message = Text("{layer}: has no field “{field}” for {--covariate-field}. Its fields are: {known}.")
            raise InputError(message.format(layer=layer, field=asked, known=listing(list(attributes), 30)))
        return asked if asked in attributes else by_folded[asked.casefold()]
    filled = [name for name, column in attributes.items() if any(map(unit_name, column))]
    possible = [name for name in filled if not _NEVER_A_UNIT.match(name)] or filled
    if not possible:
        raise InputError(Text("{layer}: its polygons have no field that could name their units.", layer=layer))
    texts = [name for name in possible if any(isinstance(cell, str) for cell in attributes[name])]
    by_name = ([name for name in possible if re.fullmatch(words, name.casefold())] for words in _LIKELY_FIELDS)
    for candidates in (possible, *by_name, texts):
        if len(candidates) == 1:
            return candidates[0]
    message = Text("{layer}: which field names the units? Give {--covariate-field}, one of: {known}.")
    raise InputError(message.format(layer=layer, known=listing(possible, 30)))


def _text_of(path: Path) -> str:
    if not path.is_file() or path.stat().st_size > _MOST_SIDECAR_BYTES:
        return ""
    data = path.read_bytes()
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        return data.decode("cp1251", "replace")


def _from_attribute_table(xml: str) -> dict[str, str]:
    types = re.findall(r"(?s)<FieldDefn\b.*?<Type[^>]*>(\d)</Type>", xml)
    if "2" not in types:  # no column of text
        return {}
    rows = (re.findall(r"<F\s*/>|<F>([^<]*)</F>", row) for row in re.findall(r"(?s)<Row\b.*?</Row>", xml))
    return {row[0]: row[types.index("2")] for row in rows if len(row) == len(types)}


def _from_style(xml: str) -> dict[str, str]:
    entries = (dict(re.findall(r'(\w+)="([^"]*)"', tag)) for tag in re.findall(r"<paletteEntry\b[^>]*>", xml))
    return {entry.get("value", ""): entry.get("label", "") for entry in entries}


def class_names(raster: Path) -> tuple[dict[float, str], Path | None]:
    """By code, from GDAL's category names or attribute table, or from a QGIS style beside it; and that file."""
    for path in (raster, raster.with_name(raster.name + ".aux.xml"), raster.with_suffix(".qml")):
        xml = _text_of(path) if path.suffix.lower() in (".vrt", ".xml", ".qml") else ""
        categories = re.findall(r"<Category\s*/>|<Category>([^<]*)</Category>", xml)
        found = (
            dict(zip(map(str, range(len(categories))), categories)) or _from_attribute_table(xml) or _from_style(xml)
        )
        coded = ((cells.number(code), html.unescape(name).strip()) for code, name in found.items())
        if names := {code: name for code, name in coded if code is not None and name and cells.number(name) != code}:
            return names, path
    return {}, None

"""The blank workbook that a surveyor fills in."""

from __future__ import annotations

from pathlib import Path

from ..feedback import Text
from ..formats.tables.writers import write_xlsx

_ID, _SOIL = Text("Borehole", "Скважина"), Text("Soil code", "ИГЭ")
_PROPERTIES = [Text("Vs, m/s", "Vs, м/с"), Text("Density, t/m3", "Плотность, т/м3")]
_SHEETS = {
    Text("Boreholes", "Скважины"): [
        _ID,
        Text("Northing, m", "X (север), м"),
        Text("Easting, m", "Y (восток), м"),
        Text("Water depth, m", "Глубина УГВ, м"),
    ],
    Text("Layers", "Слои"): [_ID, Text("Top, m", "Кровля, м"), Text("Bottom, m", "Подошва, м"), _SOIL, *_PROPERTIES],
    Text("Soils", "ИГЭ"): [
        _SOIL,
        *_PROPERTIES,
        Text("Deformation modulus, MPa", "Модуль деформации, МПа"),
        Text("UCS, MPa", "Прочность на сжатие, МПа"),
        Text("Curves", "Кривые"),
    ],
}
_NOTES = [
    Text("How to fill in this workbook", "Как заполнять эту книгу"),
    Text(
        "Boreholes: one row a borehole. The water depth is optional. Name the coordinate system when you run smzgeo.",
        "Скважины: одна строка на скважину. УГВ необязателен. Систему координат укажите при запуске smzgeo.",
    ),
    Text(
        "Layers: one row a layer, with depths below the surface, from 0 and without gaps. "
        "Leave the last bottom empty if that layer goes on downwards.",
        "Слои: одна строка на слой, глубины от поверхности, с 0 и без пропусков. "
        "Если последний слой продолжается вниз, оставьте его подошву пустой.",
    ),
    Text(
        "Give each layer its Vs and density, or a soil code. A value on the layer outranks the soil's.",
        "Для слоя укажите Vs и плотность либо номер ИГЭ. Значение в слое важнее значения в ИГЭ.",
    ),
    Text(
        "Soils: needed only with codes. Without Vs, give the deformation modulus of a soil or the strength of a rock.",
        "ИГЭ: лист нужен, только если указаны номера. Нет Vs — укажите модуль деформации грунта или прочность породы.",
    ),
    Text(
        "Curves are optional, for strong motion: clay, sand, rock, darendeli or linear.",
        "Кривые необязательны и нужны для сильных воздействий: clay, sand, rock, darendeli или linear.",
    ),
]


def write_template(path: Path, lang: str) -> None:
    sheets = {name.get(lang): [[title.get(lang) for title in titles]] for name, titles in _SHEETS.items()}
    sheets[Text("Read me", "Инструкция").get(lang)] = [[note.get(lang)] for note in _NOTES]
    write_xlsx(path, sheets, [_ID.get(lang), _SOIL.get(lang)])

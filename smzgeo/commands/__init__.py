"""Each command from start to finish, on whichever back end it is given."""

from __future__ import annotations

import importlib
from collections.abc import Mapping
from typing import Any, NamedTuple

from ..feedback import Feedback, Text
from ..geo.backend import Backend
from ..options.arguments import parse
from .results import Result


class Command(NamedTuple):
    title: Text
    help: Text
    formats: tuple[str, ...] | None = ()  # of --out: endings of a file, () for a folder, None if it writes nothing


COMMANDS = {
    "map": Command(
        Text("Microzonation maps", "Карты микрорайонирования"),
        Text(
            "Makes continuous maps of site intensity, site coefficients and accelerations, with their uncertainty, "
            "from boreholes and regional hazard. It also writes zones, a QGIS project, a report and a map sheet.",
            "Строит по скважинам и региональной опасности непрерывные карты интенсивности, грунтовых коэффициентов и "
            "ускорений с оценкой погрешности. Создаёт также зоны, проект QGIS, отчёт и лист карты.",
        ),
    ),
    "points": Command(
        Text("Borehole table", "Таблица по скважинам"),
        Text(
            "Computes each borehole's rigidity, site coefficients, increments, intensity and accelerations, with "
            "no maps.",
            "Рассчитывает для каждой скважины жёсткость, грунтовые коэффициенты, приращения, интенсивность и "
            "ускорения.",
        ),
        (".gpkg", ".csv", ".xlsx"),
    ),
    "check": Command(
        Text("Check boreholes", "Проверка скважин"),
        Text(
            "Shows how the boreholes were understood (sheets, columns, units, encoding, coordinates) and every "
            "problem.",
            "Показывает, как прочитаны скважины (листы, столбцы, единицы, кодировка, координаты), и все ошибки в них.",
        ),
        None,
    ),
    "spectrum": Command(
        Text("Design spectrum at a place", "Расчётный спектр в точке"),
        Text(
            "Gives the continuous design spectrum at a place on a finished map, beside the stepped NEHRP and SP "
            "14 ones.",
            "Даёт непрерывный расчётный спектр в точке готовой карты рядом со ступенчатыми спектрами NEHRP и СП 14.",
        ),
        (".png", ".csv"),
    ),
    "response": Command(
        Text("Site response to accelerograms", "Реакция грунта на акселерограммы"),
        Text(
            "Runs linear or equivalent-linear analysis of every borehole under each record: surface motion, "
            "5 % response spectra and strain with depth.",
            "Выполняет линейный или эквивалентный линейный расчёт каждой скважины на каждую запись: движение "
            "поверхности, спектры реакции при затухании 5 % и деформации по глубине.",
        ),
    ),
    "demo": Command(
        Text("Demo: a synthetic town", "Пример: синтетический город"),
        Text(
            "Maps the bundled synthetic town from start to finish. It needs no input.",
            "Строит карты для встроенного синтетического города. Исходные данные не нужны.",
        ),
    ),
    "template": Command(
        Text("Blank workbook", "Шаблон книги Excel"),
        Text(
            "Writes a blank workbook with sheets for boreholes, layers and soils.",
            "Создаёт пустую книгу с листами для скважин, слоёв и ИГЭ.",
        ),
        (".xlsx",),
    ),
}


def run(
    command: str, given: Mapping[str, Any], backend: Backend, feedback: Feedback, stamp: Mapping[str, Any] | None = None
) -> Result:
    """The one way in, for Python, the command line, batches and QGIS. The numerical libraries load only now.

    `stamp` is added to run.json.
    """
    options = parse(command, given)
    import numpy as np

    from ..geo.sources import Sources

    # NaN is how missing values travel; numpy would remark on them on stderr, which QGIS may not have.
    with Sources(backend, feedback, stamp) as sources, np.errstate(invalid="ignore"):
        return importlib.import_module(f".{command}", __name__).run(options, sources)

"""Every output map, declared once. File names, metadata, styles, QGIS outputs and the docs derive from this list."""

from __future__ import annotations

from typing import NamedTuple

from ..feedback import Text


class Map(NamedTuple):
    name: str
    title: Text
    unit: Text
    style: str  # a colour ramp of publish.colours
    digits: int = 2
    needs: str = ""  # "logs" or "motion"


_POINTS, _G, _RATIO = Text("MSK-64 points", "баллы MSK-64"), Text("g", "g"), Text("ratio", "безразм.")

MAPS = {
    each.name: each
    for each in (
        Map("intensity", Text("Site intensity", "Интенсивность на площадке"), _POINTS, "intensity"),
        Map("delta_i", Text("Intensity increment ΔI", "Приращение интенсивности ΔI"), _POINTS, "increment"),
        Map("delta_i_std", Text("Standard deviation of ΔI", "Стандартное отклонение ΔI"), _POINTS, "uncertainty"),
        Map(
            "p_higher_class",
            Text("Chance of half a point or more above OSR", "Вероятность превышения ОСР на полбалла и более"),
            Text("probability", "вероятность"),
            "chance",
        ),
        Map("pga", Text("Peak acceleration by Fa", "Пиковое ускорение по Fa"), _G, "shaking", 3),
        Map("pga_sp14", Text("Peak acceleration by intensity", "Пиковое ускорение по баллам"), _G, "shaking", 3),
        Map(
            "sa_short", Text("Short-period spectral acceleration", "Спектральное ускорение на плато"), _G, "shaking", 3
        ),
        Map("sa_1s", Text("Spectral acceleration at 1 s", "Спектральное ускорение на 1 с"), _G, "shaking", 3),
        Map("fa", Text("Site coefficient Fa", "Грунтовый коэффициент Fa"), _RATIO, "shaking"),
        Map("fv", Text("Site coefficient Fv", "Грунтовый коэффициент Fv"), _RATIO, "shaking"),
        Map("rigidity", Text("Seismic rigidity", "Сейсмическая жёсткость"), Text("t/(m²·s)", "т/(м²·с)"), "soil", 0),
        Map(
            "rigidity_lg_std",
            Text("Standard deviation of lg rigidity", "Стандартное отклонение lg жёсткости"),
            Text("lg units", "ед. lg"),
            "uncertainty",
            3,
        ),
        Map("vs30", Text("Mean shear-wave velocity Vs30", "Средняя скорость Vs30"), Text("m/s", "м/с"), "soil", 0),
        Map("f0", Text("Fundamental frequency", "Основная резонансная частота"), Text("Hz", "Гц"), "soil", 2, "logs"),
        *(
            Map(
                f"amp_{band}",
                Text(f"Spectral amplification, {band} s", f"Спектральное усиление, {band.replace('.', ',')} с"),
                _RATIO,
                "shaking",
                needs="motion",
            )
            for band in ("0.1-0.5", "0.4-0.8", "0.7-1.1")
        ),
    )
}
AMPLIFICATIONS = [name for name, each in MAPS.items() if each.needs == "motion"]

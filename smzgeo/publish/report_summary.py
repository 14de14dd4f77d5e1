"""The report's opening: the finding, in a planner's words."""

from __future__ import annotations

import math

import numpy as np
from scipy.spatial import cKDTree

from ..geo.places import lattice
from ..mapping.surfaces import FLAT_REASONS
from .findings import Findings
from .markup import Html, joined, table, tag


def _range(findings: Findings, least: float, greatest: float, digits: int = 1) -> str:
    low, high = findings.number(least, digits), findings.number(greatest, digits)
    return low if low == high else findings.say(f"{low} to {high}", f"от {low} до {high}")


def _finding(findings: Findings) -> list[Html]:
    say, statistics, areas = findings.say, findings.rendering.statistics, findings.rendering.areas
    site, regional = statistics["intensity"], statistics["osr_intensity"]
    span = _range(findings, site.least, site.greatest)
    whole = _range(findings, math.floor(site.least + 0.5), math.floor(site.greatest + 0.5), 0)
    osr = _range(findings, regional.least, regional.greatest)
    source = say("The regional map gives", "По региональной карте ОСР —")
    if not findings.points.hazard.is_intensity:
        source = say("The regional acceleration corresponds to", "Региональному ускорению соответствует интенсивность")
    lines = [
        tag(
            "p",
            say(
                f"Expected shaking is {span} points on the MSK-64 scale.",
                f"Ожидаемая интенсивность — {span} балла по шкале MSK-64.",
            ),
            class_="lead",
        ),
        tag(
            "p",
            say(
                f"In whole points that is {whole}, over {findings.area(findings.zoned_area)}. {source} {osr} on "
                f"average soil. One point more means twice the acceleration.",
                f"В целых баллах — {whole}, на площади {findings.area(findings.zoned_area)}. {source} {osr} для "
                f"средних грунтов. Каждый следующий балл — вдвое большее ускорение.",
            ),
        ),
    ]
    worse, much = areas["above_osr"], areas["half_point_above_osr"]
    text = say(
        "Nowhere does the map show worse ground than average.", "Грунтов хуже средних карта нигде не показывает."
    )
    if worse:
        text = say(
            f"The map shows worse ground than the regional figure assumes on {findings.share(worse)} of the area, "
            f"and by half a point or more on {findings.share(much)} ({findings.area(much)}).",
            f"По карте грунты хуже, чем принято в региональной оценке, на {findings.share(worse)} площади, а на "
            f"полбалла и более — на {findings.share(much)} ({findings.area(much)}).",
        )
    above = findings.points.values["intensity"] - findings.points.values["osr_intensity"]
    if soft := int(np.sum((above >= 0.5) & findings.points.mapped)):
        text += say(
            f" Boreholes that found ground half a point or more worse: {soft}.",
            f" Скважин, вскрывших грунты хуже на полбалла и более: {soft}.",
        )
    lines.append(tag("p", text))
    if envelope := findings.points.envelope():
        measured = _range(findings, envelope["intensity_min"], envelope["intensity_max"])
        on_map = findings.rendering.coverage.holds(findings.points.places) & findings.points.mapped
        smoothed = np.any(above[on_map] > statistics["above_osr"].greatest + 0.05)
        lines.append(
            tag(
                "p",
                say(
                    f"The boreholes themselves ({envelope['boreholes']}) give {measured}. The highest, which "
                    f"governs, is borehole ",
                    f"Сами скважины ({envelope['boreholes']}) дают {measured}. Определяющая, с наибольшим "
                    f"значением, — скважина ",
                ),
                tag("b", envelope["governing_borehole"]),
                ".",
                say(
                    " The map smooths the extremes: near a borehole, take the higher of the two.",
                    " Карта сглаживает крайние значения: вблизи скважины берите большее из двух значений.",
                )
                if smoothed
                else None,
            )
        )
    return lines + [tag("p", caution, class_="caution") for caution in findings.cautions]


def _typical_distance(findings: Findings) -> float:
    grid, preview, surfaces = findings.rendering.grid, findings.rendering.preview, findings.rendering.surfaces
    rows, columns = preview.maps["intensity"].shape
    x, y = ((np.arange(count) * preview.stride + 0.5) * grid.resolution for count in (columns, rows))
    cells = lattice(grid.left + x, grid.top - y)[np.isfinite(preview.maps["delta_i"]).ravel()]
    return float(np.median(cKDTree(surfaces.leading.xy).query(cells[:: 1 + len(cells) // 20_000])[0]))


def _trust(findings: Findings) -> Html:
    say, scores, surfaces = findings.say, findings.validation, findings.rendering.surfaces
    lines = []
    if flat := surfaces.leading.flat:
        why = FLAT_REASONS[flat].get(findings.options.lang)
        lines.append(
            say(f"The soil is mapped as uniform, because {why}.", f"Грунт на карте принят однородным, так как {why}.")
        )
    if scores:
        own, mean = findings.number(scores.rmse), findings.number(scores.rmse_of_mean)
        lines.append(
            say(
                f"Each borehole was hidden in turn and predicted from the rest. The typical miss was {own} of a point; "
                f"simply taking the average of the boreholes misses by {mean}.",
                f"Каждую скважину по очереди скрывали и предсказывали по остальным. Типичная ошибка — {own} балла; "
                f"простое среднее по скважинам ошибается на {mean}.",
            )
        )
    if np.isfinite(findings.margin):
        margin, distance = findings.number(findings.margin), findings.distance(_typical_distance(findings))
        lines.append(
            say(
                f"A typical place is {distance} from the nearest borehole. A new borehole there would be within "
                f"±{margin} of a point of the map nine times in ten.",
                f"Типичная точка карты лежит в {distance} от ближайшей скважины. Новая скважина там в девяти "
                f"случаях из десяти отклонится от карты не более чем на ±{margin} балла.",
            )
        )
    if findings.unsupported_share:
        share = findings.share(findings.unsupported_share * findings.zoned_area)
        lines.append(
            say(
                f"On {share} of the area, hatched on the map, the boreholes are far away or little more is known than "
                f"their average.",
                f"На {share} площади (штриховка на карте) скважины далеко или известно немногим больше среднего по "
                f"ним.",
            )
        )
    lines.append(
        say(
            "These figures cover only the interpolation between boreholes, not errors in the regional hazard or the "
            "formulas.",
            "Эти оценки учитывают только интерполяцию между скважинами, но не погрешности региональной опасности и "
            "формул.",
        )
    )
    heading = tag("h3", say("How far can it be trusted?", "Насколько карте можно доверять?"))
    verdict = tag("p", tag("b", findings.verdict))
    return tag("div", heading, verdict, *(tag("p", line) for line in lines), class_=f"trust {findings.reliability}")


def summary(findings: Findings) -> Html:
    say = findings.say
    rows = [
        [
            joined(tag("i", style=f"background:{band.colour}"), band.label),
            findings.area(band.area),
            findings.share(band.area),
        ]
        for band in findings.bands
    ]
    zones = table([say("Zone, points", "Зона, баллы"), say("Area", "Площадь"), say("Share", "Доля")], rows, "zones")
    return tag("section", tag("div", *_finding(findings), _trust(findings)), zones, class_="summary")

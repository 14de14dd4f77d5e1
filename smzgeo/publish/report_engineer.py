"""The report's second half: what an engineer needs in order to check the map."""

from __future__ import annotations

import numpy as np

from ..errors import listing
from ..mapping.surfaces import title
from ..options.declared import OPTIONS, options_of
from ..options.flags import FLAGS
from ..store.record import stored_options
from . import charts
from .findings import METHODS, Findings
from .markup import Html, bullets, joined, table, tag

_MOST_ROWS = 2000
_TABLE_DIGITS = {
    **{"x": 0, "y": 0, "depth": 1, "vs30": 0, "rigidity": 0, "f0": 2, "b": 2, "osr_intensity": 2, "fa": 2, "fv": 2},
    **{"delta_i_rigidity": 2, "delta_i_impedance": 2, "delta_i_direct": 2, "intensity": 2, "pga": 3, "pga_sp14": 3},
}


def _spread(findings: Findings, values: np.ndarray, digits: int) -> list[str]:
    known = values[np.isfinite(values)]
    return [findings.number(value, digits) for value in np.quantile(known, [0, 0.5, 1])] if len(known) else ["—"] * 3


def _comparisons(findings: Findings) -> Html:
    say, values, lang = findings.say, findings.points.values, findings.options.lang
    extremes = [say("Least", "Мин."), say("Median", "Медиана"), say("Greatest", "Макс.")]
    methods = [
        [
            tag("b", text.get(lang)) if name == findings.options.method else text.get(lang),
            *_spread(findings, values["osr_intensity"] - (name == "direct") + values[f"delta_i_{name}"], 2),
        ]
        for name, text in METHODS.items()
    ]
    routes = [
        [say("By Fa (pga), g", "По Fa (pga), g"), *_spread(findings, values["pga"], 3)],
        [say("By intensity (pga_sp14), g", "По баллам (pga_sp14), g"), *_spread(findings, values["pga_sp14"], 3)],
        [
            say("The second over the first", "Отношение второго к первому"),
            *_spread(findings, values["pga_sp14"] / values["pga"], 2),
        ],
    ]
    first = tag(
        "div",
        tag("h3", say("The increment methods side by side", "Сравнение методов приращения")),
        tag(
            "p",
            say(
                "Site intensity at the boreholes. The map uses the method in bold.",
                "Интенсивность в скважинах. Карта построена методом, выделенным жирным.",
            ),
        ),
        table([say("Method", "Метод"), *extremes], methods),
        tag("img", src=charts.methods(findings), alt=say("Increments against rigidity", "Приращения и жёсткость")),
    )
    second = tag(
        "div",
        tag("h3", say("Two routes to acceleration", "Два пути к ускорению")),
        tag(
            "p",
            say(
                "They disagree. Gusev (2002) argues that halving the acceleration for rock, as the route by Fa does "
                "from an OSR intensity, understates loads about twofold.",
                "Они расходятся. По Гусеву (2002), уменьшение ускорения вдвое для скалы, как при расчёте по Fa от "
                "балльности ОСР, занижает нагрузки примерно вдвое.",
            ),
        ),
        table(["PGA", *extremes], routes),
        tag("img", src=charts.accelerations(findings), alt=say("The two accelerations", "Два ускорения")),
    )
    return tag("div", first, second, class_="pair")


def _interpolation(findings: Findings) -> Html:
    say, number = findings.say, findings.number
    rows = []
    for name, surface in findings.rendering.surfaces.fitted.items():
        model, scores = surface.covariance, surface.validation.scores() if surface.validation else None
        kind = say("constant", "константа") if surface.flat else model.family if model else "idw"
        reach = findings.distance(model.range) if model and model.sill else "—"
        if model and model.anisotropy > 1:
            reach += f" × {findings.distance(model.range / model.anisotropy)}, {model.azimuth:.0f}°"
        errors = [number(scores[key], 3) for key in ("rmse", "rmse_of_mean")] if scores else ["—"] * 2
        rows.append(
            [
                title(name).get(findings.options.lang) + ("" if name in ("delta_i_direct", "groundwater") else " (lg)"),
                len(surface.xy),
                kind,
                reach,
                number(model.nugget / model.variance) if model else "—",
                ", ".join(each["name"] for each in surface.covariates if each["used"]) or "—",
                *errors,
                f"{100 * scores['inside_90']:.0f} %" if scores else "—",
            ]
        )
    header = say(
        "Surface|Boreholes|Model|Range|Nugget share|Covariates|RMSE|RMSE of the mean|Inside 90 % interval",
        "Поверхность|Скважин|Модель|Радиус|Доля самородка|Ковариаты|СКО|СКО среднего|Внутри 90 % интервала",
    )
    parts = [
        tag("h3", say("Interpolation and its check", "Интерполяция и её проверка")),
        table(header.split("|"), rows),
    ]
    if scores_in_points := findings.validation:
        radius = findings.distance(scores_in_points.radius)
        note = say(
            f"Each borehole is left out together with any within {radius} of it. The model is fitted once, to all "
            f"of them.",
            f"Каждая скважина исключается вместе с соседями ближе {radius}. Модель подбирается один раз, по всем "
            f"скважинам.",
        )
        plots = (
            tag("img", src=charts.variogram(findings), alt=say("Variogram", "Вариограмма")),
            tag("img", src=charts.validation(findings), alt=say("Validation", "Перекрёстная проверка")),
        )
        parts += [tag("p", note), tag("div", *plots, class_="pair")]
    return joined(*parts)


def _boreholes(findings: Findings) -> Html:
    say, points = findings.say, findings.points
    order = np.argsort(-np.nan_to_num(points.values["intensity"]), kind="stable")[:_MOST_ROWS]
    rows = (
        [
            points.boreholes[index].id[:80],
            *(findings.number(points.values[name][index], digits) for name, digits in _TABLE_DIGITS.items()),
            ", ".join(points.boreholes[index].flags),
        ]
        for index in order
    )
    note = say(
        f"{len(order)} of {len(points.boreholes)}, the highest intensity first; boreholes.csv has every row and "
        f"column. Lengths in m, Vs30 in m/s, rigidity in t/(m²·s), f0 in Hz, accelerations in g. delta_i_direct counts "
        "from rock.",
        f"{len(order)} из {len(points.boreholes)}, по убыванию интенсивности; все строки и столбцы — в boreholes.csv. "
        "x — восток, y — север, depth — глубина (м), vs30 (м/с), rigidity — жёсткость (т/(м²·с)), f0 (Гц), "
        "delta_i — приращения (direct — к скале), intensity — интенсивность, pga — ускорения (g).",
    )
    return joined(
        tag("h3", say("Boreholes", "Скважины")), tag("p", note), table(["id", *_TABLE_DIGITS, "flags"], rows, "long")
    )


def _assumptions(findings: Findings) -> Html:
    say, lang = findings.say, findings.options.lang
    carriers = findings.points.flag_carriers()
    flagged = [[flag, FLAGS[flag].get(lang), len(names), listing(names, 12)] for flag, names in carriers.items()]
    warnings = [text.get(lang) for text in findings.sources.feedback.warnings if text.en.split(":")[0] not in FLAGS]
    header = [say("Flag", "Пометка"), say("Meaning", "Значение"), say("Count", "Число"), say("Boreholes", "Скважины")]
    return joined(
        tag("h3", say("Assumptions and flags", "Допущения и пометки")),
        table(header, flagged, "prose")
        if flagged
        else tag("p", say("No borehole is flagged.", "Скважин с пометками нет.")),
        bullets(warnings),
    )


def _formulas(findings: Findings) -> list[str]:
    say, options, plain = findings.say, findings.options, findings.plain
    reference, bedrock = plain(options.reference_rigidity), plain(options.bedrock_rigidity)
    at_seven = plain(0.1 if options.conversion == "sp14" else 0.2)
    rock = (
        say("On rock: ", "На скале: ")
        + f"A = {at_seven}·2^(I − 7) g, I = I(OSR) − 1; Ss = {plain(2.5)}·A, S1 = {plain(0.4)}·Ss."
    )
    if not findings.points.hazard.is_intensity:
        rock += say(
            " The OSR intensity was derived from the acceleration given.",
            " Балльность ОСР получена из заданного ускорения.",
        )
    reduction = say("derived by smzgeo from the NEHRP tables", "выведены в smzgeo из таблиц NEHRP")
    if options.linear or options.k_table:
        reduction = "= 1" if options.linear else say("from the user's table", "по таблице пользователя")
    factor = "·2/3" * options.two_thirds
    return [
        say(
            f"Rigidity R is mean density times travel-time mean Vs, to {plain(options.depth)} m.",
            f"Жёсткость R — средняя плотность, умноженная на среднюю по времени пробега Vs, до "
            f"{plain(options.depth)} м.",
        ),
        rock,
        f"lg Fa = {plain(options.fa_intercept)} − {plain(options.fa_slope)}·lg R; "
        f"lg Fv = {plain(options.fv_intercept)} − {plain(options.fv_slope)}·lg R"
        + say(
            f", after Aleshin 2018; times the reductions Ka and Kv {reduction}.",
            f" (по Алешину, 2018), с множителями нелинейности Ka и Kv: {reduction}.",
        ),
        f"sa_short = Ss·Fa{factor}; sa_1s = S1·Fv{factor}; pga = {plain(0.4)}·sa_short; pga_sp14 = "
        f"{plain(0.1)}·2^(I − 7). "
        + say("Importance factor: ", "Коэффициент ответственности: ")
        + f"{plain(options.importance)}.",
        f"rigidity: ΔI = {plain(1.67)}·lg({reference} / R)"
        + f" + {plain(options.groundwater_k)}·exp(−{plain(0.04)}·h²)" * options.groundwater
        + ".",
        f"impedance: ΔI = log₂(({bedrock} + {reference}) / ({bedrock} + R)).",
        f"direct: ΔI = {plain(options.direct_factor)}·lg(b·R₀ / (R₁ + R₀))"
        + say(
            f", added to the intensity on rock. Unless given, b comes from one sine cycle of {plain(options.pulse)} s; "
            "the default pulse was fitted to 12 Khabarovsk wells, and b depends strongly on it.",
            f", добавляется к интенсивности на скале. Если b не задан, он получен для одного периода синусоиды "
            f"{plain(options.pulse)} с; импульс по умолчанию подобран по 12 скважинам Хабаровска, и b сильно от "
            f"него зависит.",
        ),
        say(
            "The formulas follow published papers. They are not certified against SP 14.13330 or SP 283.1325800.",
            "Формулы взяты из публикаций. Соответствие СП 14.13330 и СП 283.1325800 не удостоверяется.",
        ),
    ]


def _shown(value: object, findings: Findings) -> str:
    if isinstance(value, dict):
        return "; ".join(f"{name} = {_shown(each, findings)}" for name, each in value.items())
    if isinstance(value, list):
        return ", ".join(_shown(each, findings) for each in value)
    return findings.say("yes", "да") if value is True else f"{value:.10g}" if isinstance(value, float) else str(value)


def _inputs(findings: Findings) -> Html:
    say, options = findings.say, findings.options
    files = [
        [OPTIONS[each["role"]].label.get(options.lang), each["name"], each["sha256"][:16]]
        for each in findings.sources.inputs
    ]
    roles = {each["role"] for each in findings.sources.inputs}
    stored = stored_options("map", options)
    for option in options_of("map"):
        value = getattr(options, option.name)
        if option.name not in {*roles, "out", "overwrite", "quiet", "lang", "title"} and value != option.default:
            files.append([option.label.get(options.lang), _shown(stored[option.name], findings)[:200], ""])
    return joined(
        tag("h3", say("Inputs, and options not at their defaults", "Исходные данные и изменённые параметры")),
        table([say("Input", "Данные"), say("Value", "Значение"), "SHA-256"], files, "prose"),
        tag("h3", say("Formulas", "Формулы")),
        bullets(_formulas(findings)),
    )


def engineer(findings: Findings) -> Html:
    parts = (_comparisons, _interpolation, _boreholes, _assumptions, _inputs)
    return tag(
        "section", tag("h2", findings.say("For the engineer", "Для инженера")), *(part(findings) for part in parts)
    )

"""The report's second half: what an engineer needs in order to check the map."""

from __future__ import annotations

import numpy as np

from ..errors import listing
from ..language import say
from ..options.declared import OPTIONS, options_of
from ..options.flags import FLAGS
from ..store.record import stored_options
from . import charts
from .findings import Findings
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
    values = findings.run.values
    extremes = [say("Least"), say("Median"), say("Greatest")]
    methods = [
        [
            tag("b", method.title) if method.name == findings.run.method.name else method.title,
            *_spread(findings, values["osr_intensity"] + method.reference_offset + values[method.column], 2),
        ]
        for method in findings.run.methods
    ]
    routes = [
        [say("By Fa (pga), g"), *_spread(findings, values["pga"], 3)],
        [say("By intensity (pga_sp14), g"), *_spread(findings, values["pga_sp14"], 3)],
        [
            say("The second over the first"),
            *_spread(findings, values["pga_sp14"] / values["pga"], 2),
        ],
    ]
    first = tag(
        "div",
        tag("h3", say("The increment methods side by side")),
        tag(
            "p",
            say("Site intensity at the boreholes. The map uses the method in bold."),
        ),
        table([say("Method"), *extremes], methods),
        tag("img", src=charts.methods(findings), alt=say("Increments against rigidity")),
    )
    second = tag(
        "div",
        tag("h3", say("Two routes to acceleration")),
        tag(
            "p",
            say(
                "They disagree. Gusev (2002) argues that halving the acceleration for rock, as the route by Fa does "
                "from an OSR intensity, understates loads about twofold."
            ),
        ),
        table(["PGA", *extremes], routes),
        tag("img", src=charts.accelerations(findings), alt=say("The two accelerations")),
    )
    return tag("div", first, second, class_="pair")


def _interpolation(findings: Findings) -> Html:
    number = findings.number
    rows = []
    for quantity, surface in findings.run.surfaces.items():
        model, scores = surface.covariance, surface.validation.scores() if surface.validation else None
        kind = say("constant") if surface.flat else model.family if model else "idw"
        reach = findings.distance(model.range) if model and model.sill else "—"
        if model and model.anisotropy > 1:
            reach += f" × {findings.distance(model.range / model.anisotropy)}, {model.azimuth:.0f}°"
        errors = [number(scores[key], 3) for key in ("rmse", "rmse_of_mean")] if scores else ["—"] * 2
        rows.append(
            [
                f"{quantity.title} (lg)" if quantity.logarithmic else quantity.title,
                len(surface.xy),
                kind,
                reach,
                number(model.nugget / model.variance) if model else "—",
                ", ".join(each["name"] for each in surface.covariates if each["used"]) or "—",
                *errors,
                f"{100 * scores['inside_90']:.0f} %" if scores else "—",
            ]
        )
    header = say("Surface|Boreholes|Model|Range|Nugget share|Covariates|RMSE|RMSE of the mean|Inside 90 % interval")
    parts = [
        tag("h3", say("Interpolation and its check")),
        table(header.split("|"), rows),
    ]
    if scores_in_points := findings.validation:
        radius = findings.distance(scores_in_points.radius)
        note = say(
            "Each borehole is left out together with any within {radius} of it. The model is fitted once, to all "
            "of them.",
            radius=radius,
        )
        plots = (
            tag("img", src=charts.variogram(findings), alt=say("Variogram")),
            tag("img", src=charts.validation(findings), alt=say("Validation")),
        )
        parts += [tag("p", note), tag("div", *plots, class_="pair")]
    return joined(*parts)


def _boreholes(findings: Findings) -> Html:
    points = findings.run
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
        "{order} of {boreholes}, the highest intensity first; boreholes.csv has every row and column. Lengths "
        "in m, Vs30 in m/s, rigidity in t/(m²·s), f0 in Hz, accelerations in g. delta_i_direct counts from "
        "rock.",
        order=len(order),
        boreholes=len(points.boreholes),
    )
    return joined(tag("h3", say("Boreholes")), tag("p", note), table(["id", *_TABLE_DIGITS, "flags"], rows, "long"))


def _assumptions(findings: Findings) -> Html:
    lang = findings.options.lang
    carriers = findings.run.flagged
    flagged = [[flag, FLAGS[flag].get(lang), len(names), listing(names, 12)] for flag, names in carriers.items()]
    warnings = [text.get(lang) for text in findings.run.warnings if "flag" not in text.values]
    header = [say("Flag"), say("Meaning"), say("Count"), say("Boreholes")]
    return joined(
        tag("h3", say("Assumptions and flags")),
        table(header, flagged, "prose") if flagged else tag("p", say("No borehole is flagged.")),
        bullets(warnings),
    )


def _formulas(findings: Findings) -> list[str]:
    options, plain = findings.options, findings.plain
    at_seven = plain(0.1 if options.conversion == "sp14" else 0.2)
    rock = say("On rock: ") + f"A = {at_seven}·2^(I − 7) g, I = I(OSR) − 1; Ss = {plain(2.5)}·A, S1 = {plain(0.4)}·Ss."
    if not findings.run.hazard_is_intensity:
        rock += say(" The OSR intensity was derived from the acceleration given.")
    reduction = say("derived by smzgeo from the NEHRP tables")
    if options.linear or options.k_table:
        reduction = "= 1" if options.linear else say("from the user's table")
    factor = "·2/3" * options.two_thirds
    return [
        say("Rigidity R is mean density times travel-time mean Vs, to {depth} m.", depth=plain(options.depth)),
        rock,
        f"lg Fa = {plain(options.fa_intercept)} − {plain(options.fa_slope)}·lg R; "
        f"lg Fv = {plain(options.fv_intercept)} − {plain(options.fv_slope)}·lg R"
        + say(", after Aleshin 2018; times the reductions Ka and Kv {reduction}.", reduction=reduction),
        f"sa_short = Ss·Fa{factor}; sa_1s = S1·Fv{factor}; pga = {plain(0.4)}·sa_short; pga_sp14 = "
        f"{plain(0.1)}·2^(I − 7). " + say("Importance factor: ") + f"{plain(options.importance)}.",
        *(f"{method.name}: {method.formula}" for method in findings.run.methods),
        say("The formulas follow published papers. They are not certified against SP 14.13330 or SP 283.1325800."),
    ]


def _shown(value: object, findings: Findings) -> str:
    if isinstance(value, dict):
        return "; ".join(f"{name} = {_shown(each, findings)}" for name, each in value.items())
    if isinstance(value, list):
        return ", ".join(_shown(each, findings) for each in value)
    return say("yes") if value is True else f"{value:.10g}" if isinstance(value, float) else str(value)


def _inputs(findings: Findings) -> Html:
    options = findings.options
    files = [
        [OPTIONS[each["role"]].label.get(options.lang), each["name"], each["sha256"][:16]]
        for each in findings.run.inputs
    ]
    roles = {each["role"] for each in findings.run.inputs}
    stored = stored_options("map", options)
    for option in options_of("map"):
        value = getattr(options, option.name)
        if option.name not in {*roles, "out", "overwrite", "quiet", "lang", "title"} and value != option.default:
            files.append([option.label.get(options.lang), _shown(stored[option.name], findings)[:200], ""])
    return joined(
        tag("h3", say("Inputs, and options not at their defaults")),
        table([say("Input"), say("Value"), "SHA-256"], files, "prose"),
        tag("h3", say("Formulas")),
        bullets(_formulas(findings)),
    )


def engineer(findings: Findings) -> Html:
    parts = (_comparisons, _interpolation, _boreholes, _assumptions, _inputs)
    return tag("section", tag("h2", say("For the engineer")), *(part(findings) for part in parts))

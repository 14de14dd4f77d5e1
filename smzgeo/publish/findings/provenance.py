"""What went into a run and what it assumed: boreholes, flags, warnings, inputs and formulas."""

from __future__ import annotations

import numpy as np

from ...errors import listing
from ...language import Capitalised, say
from ...options.columns import COLUMNS
from ...options.declared import OPTIONS, options_of
from ...options.flags import FLAGS
from ...store.record import stored_options
from .run import Findings
from .words import Table, intensity_number, number

_MOST_BOREHOLES = 2000
_NOT_LISTED = {"out", "overwrite", "quiet", "lang", "title", "about"}


def borehole_table(
    findings: Findings, names: list[str], most: int = _MOST_BOREHOLES, with_flags: bool = False
) -> Table:
    """These columns, where some borehole has a value in them. The highest on the main map come first."""
    run = findings.run
    names = [name for name in names if name in run.values and np.isfinite(run.values[name]).any()]
    order = np.argsort(-findings.at_boreholes(findings.main_map), kind="stable")[:most]
    columns = [[run.boreholes[index].id[:80] for index in order]]
    for name in names:
        write = intensity_number if name == "intensity" else number
        columns.append([write(value, COLUMNS[name].digits or 0) for value in run.values[name][order].tolist()])
    header = [findings.map_title(name) if name == "delta_i" else COLUMNS[name].heading for name in ("id", *names)]
    text_columns = [0]
    if with_flags and run.flagged:
        text_columns.append(len(columns))
        header.append(COLUMNS["flags"].heading)
        columns.append([", ".join(run.boreholes[index].flags) for index in order])
    notes = []
    if len(order) < len(run.boreholes):
        notes.append(say("Shown: the first {shown} of {total}.", shown=len(order), total=len(run.boreholes)))
    return Table(say("Boreholes"), header, list(zip(*columns)), notes, text_columns)


def flags(findings: Findings) -> Table:
    rows = [
        [str(Capitalised(FLAGS[flag])), flag, str(len(names)), str(listing([name[:80] for name in names], 12))]
        for flag, names in findings.run.flagged.items()
    ]
    header = [say("What it means"), say("Flag"), say("Count"), say("Boreholes")]
    notes = [] if rows else [say("No borehole is flagged.")]
    return Table(say("Assumptions and flags"), header, rows, notes, text_columns=(0, 1, 3))


def warnings(findings: Findings) -> list[str]:
    """Those that are not about a flag."""
    return [str(text) for text in findings.run.warnings if "flag" not in text.values]


def _shown(value: object) -> str:
    if isinstance(value, dict):
        return "; ".join(f"{name} = {_shown(each)}" for name, each in value.items())
    if isinstance(value, list):
        return ", ".join(map(_shown, value))
    if value is True:
        return say("yes")
    return f"{value:.10g}" if isinstance(value, float) else str(value)


def inputs(findings: Findings) -> Table:
    options, files = findings.options, findings.run.inputs
    rows = [[str(OPTIONS[each["role"]].label), each["name"], each["sha256"][:16]] for each in files]
    listed, stored = _NOT_LISTED | {each["role"] for each in files}, stored_options("map", options)
    for option in options_of("map"):
        if option.name not in listed and getattr(options, option.name) != option.default:
            value = stored[option.name]
            shown = option.choices[value] if option.kind == "choice" else _shown(value)
            rows.append([str(option.label), str(shown)[:200], ""])
    header = [say("Input"), say("Value"), "SHA-256"]
    return Table(say("Inputs, and options not at their defaults"), header, rows, text_columns=(0, 1, 2))


def _coefficient_formulas(findings: Findings) -> list[str]:
    options = findings.options
    lines = [
        say("Rigidity R is mean density times travel-time mean Vs, to {depth:g} m.", depth=options.depth),
    ]
    at_seven = 0.1 if options.conversion == "sp14" else 0.2
    if findings.run.hazard_is_intensity:
        rock = say("On rock: A = {a:g}·2^(I − 7) g, where I = I(OSR) − 1; Ss = 2.5·A, S1 = 0.4·Ss.", a=at_seven)
    else:
        rock = say("The OSR intensity is derived from the hazard given: 0.4·Ss = {a:g}·2^(I(OSR) − 8) g.", a=at_seven)
    coefficients = say(
        "lg Fa = {fa_intercept:g} − {fa_slope:g}·lg R; lg Fv = {fv_intercept:g} − {fv_slope:g}·lg R, after "
        "Aleshin 2018.",
        fa_intercept=options.fa_intercept,
        fa_slope=options.fa_slope,
        fv_intercept=options.fv_intercept,
        fv_slope=options.fv_slope,
    )
    if options.linear:
        reduction = say("They are not reduced for strong shaking.")
    elif options.k_table:
        reduction = say("They are multiplied by the reductions Ka and Kv of the user's table.")
    else:
        reduction = say("They are multiplied by the reductions Ka and Kv, derived by smzgeo from the NEHRP tables.")
    spectrum = say(
        "By Fa: Sa(short) = Ss·Fa{factor}; Sa(1 s) = S1·Fv{factor}; PGA = 0.4·Sa(short).",
        factor="·2/3" if options.two_thirds else "",
    )
    return [*lines, rock, f"{coefficients} {reduction}", spectrum]


def formulas(findings: Findings) -> list[str]:
    if not findings.has_intensity:
        return []
    return [
        *(f"{Capitalised(method.title)}: {method.formula}" for method in findings.run.methods),
        *(_coefficient_formulas(findings) if "fa" in findings.run.preview.maps else []),
        say("By intensity: PGA = 0.1·2^(I − 7) g."),
        say("Accelerations include an importance factor of {factor:g}.", factor=findings.options.importance),
        say("The formulas follow published papers. They are not certified against SP 14.13330 or SP 283.1325800."),
    ]

"""What went into a run and what it assumed: boreholes, flags, warnings, inputs and formulas."""

from __future__ import annotations

import numpy as np

from ...errors import listing
from ...language import Capitalised, say
from ...mapping.block_pass import MEANINGS
from ...options.declared import OPTIONS, options_of
from ...options.flags import FLAGS
from ...sites.hazard.hazard_map import rock_pga_at
from ...sites.methods.base import NO_WATER
from ...store.record import stored_options
from .run import Findings
from .table import Column, Table

_NOT_LISTED = {"out", "overwrite", "quiet", "lang", "title", "about"}


def flags(findings: Findings) -> Table:
    flagged = {flag: names for flag, names in findings.run.flagged.items() if findings.speaks_of(flag)}
    carriers = [str(listing([name[:80] for name in names], 12)) for names in flagged.values()]
    columns = [
        Column("meaning", say("What it means"), [str(Capitalised(FLAGS[flag])) for flag in flagged], is_prose=True),
        Column("flag", say("Flag"), list(flagged), is_prose=True),
        Column("count", say("Count"), [len(names) for names in flagged.values()], 0),
        Column("boreholes", say("Boreholes"), carriers, is_prose=True),
    ]
    return Table(say("Assumptions and flags"), columns, [] if flagged else [say("No borehole is flagged.")])


def warnings(findings: Findings) -> list[str]:
    """Those that are not about a flag, nor said in the conclusion."""
    run, left_out = findings.run, [meaning for name, meaning in MEANINGS.items() if not findings.speaks_of(name)]
    others = (text for text in run.warnings if "flag" not in text.values and text not in run.remarks)
    return [str(text) for text in others if text.values.get("meaning") not in left_out]


def _shown(value: object) -> str:
    if isinstance(value, dict):
        return "; ".join(f"{name} = {_shown(each)}" for name, each in value.items())
    if isinstance(value, list):
        return ", ".join(map(_shown, value))
    if value is True:
        return say("yes")
    return f"{value:.10g}" if isinstance(value, float) else str(value)


def _label(option: str, findings: Findings) -> str:
    if findings.has_intensity or not option.startswith("osr"):
        return str(OPTIONS[option].label)
    return f"{say('Regional intensity')} {option[4:].upper()}".strip()


def inputs(findings: Findings) -> Table:
    options, files = findings.options, findings.run.inputs
    rows = [[_label(each["role"], findings), each["name"], each["sha256"][:16]] for each in files]
    listed, stored = _NOT_LISTED | {each["role"] for each in files}, stored_options("map", options)
    for option in options_of("map"):
        if option.name not in listed and getattr(options, option.name) != option.default:
            value = stored[option.name]
            shown = option.choices[value] if option.kind in ("choice", "code") else _shown(value)
            rows.append([_label(option.name, findings), str(shown)[:200], ""])
    header = [say("Input"), say("Value"), "SHA-256"]
    return Table.of_rows(say("Inputs, and options not at their defaults"), header, rows, text_columns=(0, 1, 2))


def _coefficient_formulas(findings: Findings) -> list[str]:
    options = findings.options
    lines = [
        say("Rigidity R is mean density times travel-time mean Vs, to {depth:g} m.", depth=options.depth),
    ]
    at_seven = float(rock_pga_at(np.array(8), options.conversion))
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
    """Those that come before the code's."""
    run, options = findings.run, findings.options
    if not findings.has_load:
        return []
    if findings.has_intensity:
        return [
            *(f"{Capitalised(method.title)}: {method.formula}" for method in run.methods),
            *(_coefficient_formulas(findings) if "fa" in findings.maps else []),
            say("By intensity: PGA = 0.1·2^(I − 7) g."),
        ]
    lines = [say("Vs30 is the travel-time mean of Vs over the top 30 m.")]
    if run.hazard_is_intensity:
        at_eight = float(rock_pga_at(np.array(8), options.conversion))
        lines.append(say("The hazard was given as an intensity I. The PGA on rock is {a:g}·2^(I − 8) g.", a=at_eight))
    if options.ss is None:
        return [*lines, say("On rock, Ss is 2.5 times the PGA, and S1 is 0.4·Ss.")]
    return [*lines, say("The PGA on rock is 0.4·Ss.")]


def not_certified(findings: Findings) -> str:
    if findings.has_intensity:
        return say(
            "The formulas follow published papers. They are not certified against SP 14.13330 or SP 283.1325800."
        )
    return say("The load follows the tables printed here. It is no certificate of compliance with a norm.")


def water(findings: Findings) -> str:
    """Whether the load counts it."""
    return str(findings.run.method.on_water if findings.by_intensity else NO_WATER)

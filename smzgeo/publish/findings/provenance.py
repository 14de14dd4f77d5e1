"""What went into a run and what it assumed: flags, warnings and inputs."""

from __future__ import annotations

from ...errors import listing
from ...language import Capitalised, say
from ...mapping.block_pass import MEANINGS
from ...options.declared import OPTIONS, options_of
from ...options.flags import FLAGS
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
    return Table(
        say("Assumptions and flags"), columns, [] if flagged else [say("Nothing had to be assumed at any borehole.")]
    )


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


def not_certified(findings: Findings) -> str:
    if findings.has_intensity:
        return say(
            "The formulas follow published papers. They are not certified against SP 14.13330 or SP 283.1325800."
        )
    return say("The load follows the tables printed here. It is no certificate of compliance with a norm.")


def water(findings: Findings) -> str:
    """Whether the load counts it."""
    return str(findings.run.method.on_water if findings.by_intensity else NO_WATER)

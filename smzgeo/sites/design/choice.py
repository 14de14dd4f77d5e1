"""Which code a run follows."""

from __future__ import annotations

import difflib
from dataclasses import replace
from pathlib import Path

from ...errors import InputError
from ...formats.tables.encoding import decode
from ...formats.tables.files import read_bytes
from ...geo.sources import Sources
from ...language import Text
from ...options.declared import Options
from ...options.groups.design import CODES
from ...seismic.codes.code import Code
from ...seismic.codes.files import built_in, built_in_text, checked
from ...toml import parsed_toml

_LARGEST_FILE = 1_000_000
_AS_LATIN = str.maketrans("АВСДЕІ", "ABCDEI")  # as typed on a Russian keyboard


def usual_code(options: Options, has_velocities: bool) -> str:
    """The continuous one needs both a hazard in accelerations and the soil's Vs."""
    is_intensity = any(each is not None for each in (options.osr, options.osr_a, options.osr_b, options.osr_c))
    return "continuous" if has_velocities and not is_intensity else "sp14"


def code_named(name: str, sources: Sources) -> Code:
    """A built-in one, or the file at this path."""
    if name in CODES:
        return Code(name, built_in(name), built_in_text(name))
    path = Path(name)
    if not path.is_file():
        close = difflib.get_close_matches(name.casefold(), CODES, 1)
        hint = Text("Did you mean {close}?", close=close[0]) if close else ""
        message = Text("{--code}: “{name}” is no file, and is not one of {known}. {hint}")
        raise InputError(message.format(name=name, known=", ".join(CODES), hint=hint))
    text = decode(read_bytes(path, _LARGEST_FILE), None, path.name)[0].replace("\r\n", "\n")
    sources.note("code", name)
    return Code(path.name, checked(parsed_toml(text, path.name), path.name), text)


def _class_named(given: str, code: Code) -> str:
    by_capitals = {name.upper(): name for name in code.classes}
    typed = given.strip().upper()
    readings = [typed, typed.translate(_AS_LATIN), {"1": "I", "2": "II", "3": "III", "4": "IV"}.get(typed)]
    if known := [by_capitals[each] for each in readings if each in by_capitals]:
        return known[0]
    message = Text("{--site-class}: “{name}” is not a class of {code}. There are: {known}.")
    raise InputError(message.format(name=given, code=code.title, known=", ".join(code.classes)))


def as_run(code: Code, options: Options) -> Code:
    """With a run's factors, and the class that it is at best."""
    least = _class_named(options.site_class, code) if options.site_class else None
    return replace(code, importance=options.importance, two_thirds=options.two_thirds, least_class=least)


def code_for(options: Options, sources: Sources, has_velocities: bool) -> Code:
    code = as_run(code_named(options.code or usual_code(options, has_velocities), sources), options)
    if not (has_velocities or code.by_intensity or (code.least_class and code.rule != "by_rigidity")):
        message = Text("{code} needs the soil's Vs or rigidity, and no borehole has either. Give {--code:sp14}.")
        raise InputError(message.format(code=code.title))
    return code

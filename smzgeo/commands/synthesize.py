"""A set of accelerograms that match the spectrum adopted at a place on a map, that of the hazard, or a table's."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..errors import InputError
from ..geo.places import Places
from ..geo.sources import Sources
from ..language import Mention, Plural, Text
from ..mapping.finished import FinishedMap
from ..options.declared import Options
from ..publish.motion import synthesis_files
from ..response.synthesis.record_set import DURATION, RecordSet
from ..response.synthesis.target import Target, design_target
from ..seismic.codes.code import Code, Ground
from ..sites.design import remarks
from ..sites.design.adoption import load_for_record
from ..sites.design.choice import code_for
from ..sites.hazard import Hazard, HazardMap, hazard_is_given, uniform_hazard
from ..sites.strong_motion.records import make_records, unmet_rules
from ..sites.strong_motion.target_table import read_target
from ..store.record import RECORD, new_record
from ..store.staging import staged_folder
from .results import Result


def _require_one_target(options: Options) -> None:
    if [hazard_is_given(options), bool(options.spectrum), bool(options.result)].count(True) != 1:
        raise InputError(
            Text(
                "Give one target: a hazard ({--osr}, {--pga}, or {--ss} and {--s1}); a table ({--spectrum}); or a "
                "finished map with {--at}."
            )
        )
    if options.result and not options.at:
        raise InputError(Text("A finished map needs {--at}: the place whose spectrum is to be matched."))


class _Wanted(NamedTuple):
    target: Target
    words: Text  # what it is
    code: Code
    found: dict[str, Any] = {}  # for run.json


def _hazard(options: Options, sources: Sources) -> Hazard:
    if hazard := uniform_hazard(options, sources):
        return hazard
    if not options.at or options.at_crs is None:
        raise InputError(Text("A hazard map needs {--at} and {--at-crs}: the place at which to read it."))
    crs = sources.crs(options.at_crs, Mention("at_crs"))
    hazard = HazardMap(options, sources, crs).at(Places(np.array([options.at]), crs, sources.backend))
    if np.isnan(hazard.ss[0]):
        raise InputError(Text("{--at}: the hazard map has no value there. Give east first, and check {--at-crs}."))
    return hazard


def _of_hazard(options: Options, sources: Sources) -> _Wanted:
    """The rock's own spectrum; or a code's, for the ground that is named or that the hazard is given for."""
    hazard, code = _hazard(options, sources), code_for(options, sources, has_velocities=True)
    code = replace(code, least_class=code.least_class or code.tables["hazard_class"])
    if code.rule == "by_rigidity" and options.site_class:
        message = Text("{code} has no spectrum by class. Give another {--code}, or a finished map.", code=code.title)
        raise InputError(message)
    if code.rule == "by_rigidity" or not (options.code or options.site_class):
        target = design_target(float(hazard.ss[0]), float(hazard.s1[0]), options.long_period)
        return _Wanted(target, synthesis_files.ON_ROCK, code)
    ground = Ground._make([hazard.ss, hazard.s1, hazard.osr_intensity, *np.full((5, 1), np.nan)])
    load = code.with_long_period(options.long_period).loads(ground)[0]
    if code.by_intensity:
        sources.feedback.warn(Text("With no survey the intensity is taken as given, with no increment for the soil."))
    for text in remarks.on_range(code, load.intensity):
        sources.feedback.warn(text)
    words = Text(
        "The target follows {code}, with no survey: {load}.", code=code.title, load=remarks.in_words(load, code)
    )
    return _Wanted(load.spectrum, words, code, {"code": code.tables})


def _of_map(options: Options, sources: Sources) -> _Wanted:
    place = FinishedMap(options, sources)
    words = Text("The target is the adopted spectrum. {place}", place=place.in_words())
    if not place.follows_own_code:
        words = Text("The target is not the spectrum that the map adopts. {place}", place=place.in_words())
    found = {"code": place.code.tables, "load": load_for_record(place.load, place.adoption)}
    return _Wanted(place.load.spectrum, words, place.code, found)


def _of_table(file: str, options: Options, sources: Sources) -> _Wanted:
    if options.site_class or (options.code and not options.three_components):
        sources.feedback.warn(Text("The table is the target, so {--code} and {--site-class} do not change it."))
    code = code_for(replace(options, site_class=None), sources, has_velocities=True)
    words = Text("The target is the table {file}.", file=Path(file).name)
    return _Wanted(read_target(file, options.hazard_unit, sources), words, code)


def _wanted(options: Options, sources: Sources) -> _Wanted:
    if options.spectrum:
        return _of_table(options.spectrum, options, sources)
    return _of_map(options, sources) if options.result else _of_hazard(options, sources)


def _in_words(made: RecordSet) -> Text:
    if not made.met:
        return unmet_rules(made)
    blanks = {"pga": float(made.target(np.array(0.0))), "misfit": 100 * made.rms_misfit}
    if made.vertical_ratio:
        return Plural(
            "{n} set of three components meets every rule, for a target PGA of {pga:.3f} g, and {ratio:g} of that "
            "vertically. The RMS misfit is {misfit:.1f} %.",
            "{n} sets of three components meet every rule, for a target PGA of {pga:.3f} g, and {ratio:g} of that "
            "vertically. The RMS misfit is {misfit:.1f} %.",
            n=int(made.is_vertical.sum()),
        ).format(ratio=made.vertical_ratio, **blanks)
    return Plural(
        "{n} accelerogram meets every rule, for a target PGA of {pga:.3f} g. The RMS misfit is {misfit:.1f} %.",
        "{n} accelerograms meet every rule, for a target PGA of {pga:.3f} g. The RMS misfit is {misfit:.1f} %.",
        n=len(made.records),
    ).format(**blanks)


def run(options: Options, sources: Sources) -> Result:
    out, feedback = Path(str(options.out)), sources.feedback
    _require_one_target(options)
    if options.result and Path(options.result).resolve() == out.resolve():
        raise InputError(Text("{out}: is the map that is being read. Choose another {--out}.", out=out))
    with staged_folder(out, options.overwrite, feedback) as staging:
        target, words, code, found = _wanted(options, sources)
        staging.claim(synthesis_files.TABLES, sources.paths)
        ratio = code.vertical_ratio if options.three_components else None
        if ratio and not code.tables["vertical"]["checked"]:
            text = Text("The vertical spectrum is taken as {ratio:g} of the horizontal. Check that against your norm.")
            feedback.warn(text.format(ratio=ratio))

        feedback.stage(Text("Making accelerograms"), 0.0, 0.85)
        made = make_records(target, options.count, options.seed, feedback, options.duration or DURATION, ratio)

        feedback.stage(Text("Plotting"), 0.85, 1.0)
        synthesis_files.write_record_set(staging.new, made, words, feedback)
        record = new_record("synthesize", options, sources, {"synthetic": synthesis_files.for_record(made), **found})
        staging.commit(record)
    files = {name: out / name for name in (*record["files"], RECORD)}
    return Result(out, files, synthesis_files.fit_table(made), record, f"{words}\n{_in_words(made)}")

"""A set of accelerograms that match the spectrum of the rock hazard, of a table, or of a place on a finished map."""

from __future__ import annotations

from pathlib import Path

import numpy as np

from ..errors import InputError
from ..geo.places import Places
from ..geo.sources import Sources
from ..language import Mention, Plural, Text
from ..options.declared import Options
from ..publish.motion import synthesis_files
from ..response.synthesis.record_set import DURATION, RecordSet
from ..response.synthesis.target import Target, design_target
from ..sites.hazard import HazardMap, hazard_is_given, uniform_hazard
from ..sites.strong_motion.records import make_records, unmet_rules
from ..sites.strong_motion.target_table import read_target
from ..store.record import RECORD, new_record, read_record
from ..store.staging import staged_folder
from .results import Result
from .spectrum import values_at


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


def _of_hazard(options: Options, sources: Sources) -> Target:
    hazard = uniform_hazard(options, sources)
    if hazard is None:
        if not options.at or options.at_crs is None:
            raise InputError(Text("A hazard map needs {--at} and {--at-crs}: the place at which to read it."))
        crs = sources.crs(options.at_crs, Mention("at_crs"))
        hazard = HazardMap(options, sources, crs).at(Places(np.array([options.at]), crs, sources.backend))
        if np.isnan(hazard.ss[0]):
            raise InputError(Text("{--at}: the hazard map has no value there. Give east first, and check {--at-crs}."))
    return design_target(float(hazard.ss[0]), float(hazard.s1[0]), options.long_period)


def _of_map(folder: Path, options: Options, sources: Sources) -> Target:
    values = values_at(folder, read_record(folder), ("sa_short", "sa_1s"), options, sources)
    return design_target(values["sa_short"], values["sa_1s"], options.long_period)


def _target(options: Options, sources: Sources) -> Target:
    if options.spectrum:
        return read_target(options.spectrum, options.hazard_unit, sources)
    if options.result:
        return _of_map(Path(options.result), options, sources)
    return _of_hazard(options, sources)


def _in_words(made: RecordSet) -> Text:
    if not made.met:
        return unmet_rules(made)
    return Plural(
        "{n} accelerogram meets every rule, for a target PGA of {pga:.3f} g. The RMS misfit is {misfit:.1f} %.",
        "{n} accelerograms meet every rule, for a target PGA of {pga:.3f} g. The RMS misfit is {misfit:.1f} %.",
        n=len(made.records),
        pga=float(made.target(np.array(0.0))),
        misfit=100 * made.rms_misfit,
    )


def run(options: Options, sources: Sources) -> Result:
    out, feedback = Path(str(options.out)), sources.feedback
    _require_one_target(options)
    if options.result and Path(options.result).resolve() == out.resolve():
        raise InputError(Text("{out}: is the map that is being read. Choose another {--out}.", out=out))
    with staged_folder(out, options.overwrite) as staging:
        target = _target(options, sources)
        staging.claim(synthesis_files.TABLES, sources.paths)

        feedback.stage(Text("Making accelerograms"), 0.0, 0.85)
        made = make_records(target, options.count, options.seed, feedback, options.duration or DURATION)

        feedback.stage(Text("Plotting"), 0.85, 1.0)
        synthesis_files.write_record_set(staging.new, made, feedback)
        record = new_record("synthesize", options, sources, {"synthetic": synthesis_files.for_record(made)})
        staging.commit(record)
    files = {name: out / name for name in (*record["files"], RECORD)}
    return Result(out, files, synthesis_files.fit_table(made), record, str(_in_words(made)))

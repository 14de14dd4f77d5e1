"""Every borehole under each accelerogram, given or synthetic."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

import numpy as np

from ..arrays import Array, floats
from ..errors import InputError
from ..geo.sources import Sources
from ..language import Joined, Plural, Text
from ..options import flags
from ..options.declared import OPTIONS, Options
from ..publish.motion import response_files, synthesis_files
from ..seismic.hazard import rock_spectrum
from ..sites import boreholes
from ..sites.design import remarks
from ..sites.design.adoption import Adoption, load_for_record, sharing_of
from ..sites.design.choice import code_for
from ..sites.effects import read_reductions
from ..sites.hazard import Hazard, HazardMap, hazard_is_given, uniform_hazard
from ..sites.rating import Rating
from ..sites.strong_motion.study import Study
from ..store.record import RECORD, new_record
from ..store.staging import staged_folder
from .results import Result

_METRES_A_DEGREE = 111_000


def _require_one_input(options: Options) -> None:
    if not options.has_records:
        raise InputError(Text("No accelerograms are given. Give {--motion}, or {--synthetic:7} with a hazard."))
    if hazard_is_given(options) and options.scale_pga:
        raise InputError(Text("Both a hazard and {--scale-pga} say how strong the records are. Give one of them."))
    if options.synthetic and not (hazard_is_given(options) or options.scale_pga):
        raise InputError(Text("{--synthetic} needs a hazard to match: {--osr}, {--pga}, or {--ss} and {--s1}."))
    if options.records_are_within and (options.synthetic or hazard_is_given(options)):
        raise InputError(
            Text(
                "{option} is for motion recorded at depth; a hazard and synthetic records describe a rock outcrop.",
                option=OPTIONS["within_depth" if options.within_depth else "within"].mention,
            )
        )


def _read_site(options: Options, sources: Sources) -> tuple[boreholes.Reading, Hazard | None]:
    """The boreholes and the hazard at each. Only a hazard that varies with place needs their coordinates."""
    if not hazard_is_given(options):
        return boreholes.read(options, sources, placed=False), None
    if uniform := uniform_hazard(options, sources):
        reading = boreholes.read(options, sources, placed=False)
        return reading, Hazard(*(np.repeat(values, len(reading.boreholes)) for values in uniform))
    reading = boreholes.read(options, sources)
    places = reading.places(sources.backend)
    return reading, HazardMap(options, sources, places.crs).at(places)


def _hazard_of(study: Study, reading: boreholes.Reading, options: Options) -> Hazard:
    """The records stand for it where none is given."""
    return Hazard.on_rock(*rock_spectrum(np.full(len(reading.boreholes), study.rock_pga)), options.conversion)


def _rough_places(reading: boreholes.Reading, sources: Sources) -> Array:
    """In metres. They only tell one site from a territory, for which no coordinate system is needed."""
    if reading.placement:
        return reading.places(sources.backend).xy
    given = [each.given for each in reading.boreholes]
    xy = floats([[each.get("x", each.get("lon", np.nan)), each.get("y", each.get("lat", np.nan))] for each in given])
    are_degrees = np.abs(xy).max() <= 360 and np.ptp(xy, axis=0).max() < 5
    return xy * _METRES_A_DEGREE if are_degrees else xy


def _rated(reading: boreholes.Reading, hazard: Hazard, options: Options, sources: Sources) -> tuple[Rating, Adoption]:
    """As `map` would. The flags that this raises are about its tables, so they go onto copies."""
    copies = [replace(each, flags=[]) for each in reading.boreholes]
    code = code_for(options, sources, has_velocities=True)
    rating = Rating(copies, hazard, code, read_reductions(options, sources), options, sources.feedback)
    counted = _rough_places(reading, sources)[rating.counted], rating.ground.take(rating.counted)
    return rating, Adoption(code, *counted, sharing_of(*counted))


def _flag_carriers(reading: boreholes.Reading, study: Study) -> dict[str, list[str]]:
    solved = {each.borehole.id: [*each.borehole.flags, *each.flags] for each in study.responses}
    return flags.carriers(
        (borehole.id, solved.get(borehole.id, ["no_hazard" if borehole.profile else "no_log"]))
        for borehole in reading.boreholes
    )


def _range_of(peaks: list[float]) -> Text:
    if len(peaks) == 1:
        return Text("Surface PGA: {pga:.3g} g.", pga=peaks[0])
    return Plural(
        "Surface PGA over {n} analysis: {least:.3g} to {greatest:.3g} g.",
        "Surface PGA over {n} analyses: {least:.3g} to {greatest:.3g} g.",
        n=len(peaks),
        least=min(peaks),
        greatest=max(peaks),
    )


def _in_words(study: Study) -> Text:
    peaks = [outcome.pga_surface for response in study.responses for outcome in response.outcomes]
    site = study.summary
    top = site.spectra.sa_mean.argmax()
    spectrum = Text(
        "The site's mean spectrum peaks at {sa:.3f} g at {period:.2f} s.",
        sa=site.spectra.sa_mean[top],
        period=site.periods[top],
    )
    lines = [_range_of(peaks), spectrum]
    for index, depth in enumerate(study.shaking.analysis.depths):
        greatest = max(each.response.at_depth[index].pga for response in study.responses for each in response.outcomes)
        lines.append(Text("At {depth:g} m the greatest PGA is {pga:.3g} g.", depth=depth, pga=greatest))
    return Joined("\n", [Joined(" ", lines), Joined(" ", site.method)])


def run(options: Options, sources: Sources) -> Result:
    out, feedback = Path(str(options.out)), sources.feedback
    _require_one_input(options)
    with staged_folder(out, options.overwrite, sources.feedback) as staging:
        reading, hazard = _read_site(options, sources)
        study = Study(reading.boreholes, hazard, options, sources)
        rating, adoption = _rated(reading, hazard or _hazard_of(study, reading, options), options, sources)
        study.compare_with(rating, adoption)
        staging.claim(response_files.TABLES, sources.paths)

        if options.synthetic:
            feedback.stage(Text("Making accelerograms"), 0.1, 0.2)
            study.make_synthetic_records()

        feedback.stage(Text("Strong motion"), 0.2 if options.synthetic else 0.1, 0.8)
        files = response_files.ResponseFiles(staging.new, study, (b.id for b in reading.boreholes if b.profile))
        study.run(strongest=options.plots, loops=options.plots > 0, receive=files.write_accelerograms)
        table = files.write_tables()
        carriers = _flag_carriers(reading, study)
        flags.announce(carriers, feedback)
        has_load = study.summary.spectra.sa_adopted is not None
        for text in [*rating.remarks(adoption), *study.remarks()] if has_load else []:
            feedback.warn(text)

        found: dict[str, object] = {
            "boreholes": len(study.responses),
            "flags": {flag: len(names) for flag, names in carriers.items()},
            "without_log": carriers.get("no_log", []),
            "skipped": [str(problem) for problem in reading.problems],
        }
        if has_load:
            found.update(code=rating.code.tables, load=load_for_record(rating.envelope(adoption.site), adoption))
        if made := study.shaking.synthetic:
            synthesis_files.write_record_set(
                staging.new / "synthetic", made, synthesis_files.ON_ROCK, feedback, plot=options.plots > 0
            )
            found["synthetic"] = synthesis_files.for_record(made)
        if options.plots:
            feedback.stage(Text("Plotting"), 0.8, 1.0)
            files.write_plots(study.strongest)
        record = new_record("response", options, sources, found)
        staging.commit(record)
    lines = (
        [remarks.adopted(rating.envelope(adoption.site), rating.code, adoption.site is not None)] if has_load else []
    )
    words = "\n".join(map(str, [*lines, _in_words(study)]))
    return Result(out, {name: out / name for name in (*record["files"], RECORD)}, table, record, words)

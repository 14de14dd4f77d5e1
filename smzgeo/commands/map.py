"""The main job: boreholes and hazard in, maps and the planners' files out."""

from __future__ import annotations

from pathlib import Path

from ..formats.tables.writers import write_csv
from ..geo.sources import Sources, label
from ..mapping import findings, planning
from ..mapping.block_pass import BlockPass
from ..mapping.evidence.covariates import read_covariates
from ..mapping.evidence.gathered import Evidence
from ..mapping.evidence.indirect import gather
from ..mapping.evidence.indirect_files import read_indirect
from ..mapping.extras import Extras
from ..mapping.geotiffs import write_geotiffs
from ..mapping.grid import Coverage
from ..mapping.progress import Schedule
from ..mapping.surfaces import Surfaces
from ..options.declared import Options
from ..seismic.loads import tabulated_periods
from ..sites import borehole_values, boreholes
from ..store.record import RECORD, new_record
from ..store.staging import staged_folder
from .points import borehole_findings, in_words
from .results import Result

_TABLES = ("boreholes.csv", "boreholes.gpkg")
_SPECTRUM = "design_spectrum.csv"


def run(options: Options, sources: Sources) -> Result:
    borehole_values.check_hazard_options(options)
    out, feedback = Path(str(options.out)), sources.feedback
    with staged_folder(out, options.overwrite, sources.feedback) as staging:
        # Every input is opened first, so that a slip is refused before the work.
        reading = boreholes.read(options, sources, strays_are_faults=not planning.area_is_given(options))
        places = reading.places(sources.backend)
        coverage = Coverage(places.xy, places.crs, options, sources)
        indirect = read_indirect(reading, coverage, options, sources)
        layers = read_covariates(options, reading.places(sources.backend), sources)
        extras = Extras(options, coverage, sources)
        sites = borehole_values.evaluate(reading, options, sources, coverage)
        evidence = Evidence(sites, layers, gather(sites, indirect, label(options.boreholes), feedback))

        plan = planning.choose_maps(evidence, options, feedback)
        planning.tie_to_boreholes(coverage, evidence, plan, feedback)
        extras.fit_to(plan, sites.adoption)
        files = [*(f"{name}.tif" for name in plan.written), *_TABLES, *extras.files]
        if has_load := "pga_adopted" in (*plan.written, *plan.shown):
            files.append(_SPECTRUM)
        if plan.shown:
            from ..publish import deliverables, summary

            files += deliverables.file_names(plan.written, options)
        staging.claim(files, sources.paths, plan.scratch_bytes(coverage.grid))
        schedule = Schedule(evidence, plan, coverage.grid, feedback)

        surfaces = Surfaces(evidence, {*plan.written, *plan.shown, *extras.maps}, coverage, options, schedule)

        schedule.begin_computing()
        cells = BlockPass(coverage, surfaces, plan, options.zone_step, staging.scratch)
        cells.run(feedback, extras.collectors)
        extras.write(surfaces, staging.new)

        schedule.begin_writing()
        write_geotiffs(cells, sources, staging.new)
        for name in _TABLES:
            sites.write(staging.new / name, sources.backend)
        if has_load:
            period = tabulated_periods(cells.load)
            write_csv(staging.new / _SPECTRUM, ["period", "sa_adopted"], zip(period, cells.load.spectrum(period)))
        if sites.amplification:
            from ..publish.motion.response_folder import write_response_folder

            write_response_folder(staging.new, sites.amplification.study, plots=bool(plan.shown))
        if plan.shown:
            schedule.begin_publishing()
            run_summary = summary.summarise(cells, extras, reading, options, sources)
            deliverables.publish(run_summary, staging.new, feedback)

        feedback.check()
        found = {**borehole_findings(reading, sites, cells.load), **findings.for_record(cells), **extras.for_record()}
        record = new_record("map", options, sources, found)
        staging.commit(record)
    lines = in_words(sites, cells.load) if plan.has_intensity else []
    words = "\n".join(map(str, [*lines, findings.score_in_words(surfaces), *surfaces.gains]))
    return Result(out, {name: out / name for name in (*record["files"], RECORD)}, sites.table, record, words)

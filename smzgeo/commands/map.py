"""The main job: boreholes and hazard in, maps and the planners' files out."""

from __future__ import annotations

from pathlib import Path

from ..geo.sources import Sources
from ..language import Text
from ..mapping import findings, planning
from ..mapping.block_pass import BlockPass
from ..mapping.geotiffs import write_geotiffs
from ..mapping.grid import Coverage
from ..mapping.surfaces import Surfaces
from ..options.declared import Options
from ..sites import borehole_values, boreholes
from ..sites.hazard import hazard_names
from ..store.record import RECORD, new_record
from ..store.staging import staged_folder
from .points import borehole_findings, envelope_in_words
from .results import Result

_TABLES = ("boreholes.csv", "boreholes.gpkg")


def run(options: Options, sources: Sources) -> Result:
    from ..publish import deliverables
    from ..publish.summary import summarise

    hazard_names(options)
    out, feedback = Path(str(options.out)), sources.feedback
    with staged_folder(out, options.overwrite) as staging:
        reading = boreholes.read(options, sources, strays_are_faults=not planning.area_is_given(options))
        places = reading.places(sources.backend)
        coverage = Coverage(places.xy, places.crs, options, sources)  # first, so that a slip here is refused at once
        sites = borehole_values.evaluate(reading, options, sources)

        plan = planning.choose_maps(sites, options)
        planning.tie_to_boreholes(coverage, sites, feedback)
        surfaces = Surfaces(sites, {*plan.written, *plan.shown}, coverage, options, sources)
        files = [*(f"{name}.tif" for name in plan.written), *_TABLES]
        if plan.shown:
            files += deliverables.file_names(plan.written, options)
        staging.claim(files, sources.paths, plan.scratch_bytes(coverage.grid))

        feedback.stage(Text("Computing the maps"), 0.3, 0.75)
        cells = BlockPass(coverage, surfaces, plan.written, plan.shown, staging.scratch)
        cells.run(feedback)

        feedback.stage(Text("Writing the maps"), 0.75, 0.88)
        write_geotiffs(cells, sources, staging.new)
        for name in _TABLES:
            sites.write(staging.new / name, sources.backend)
        if plan.shown:
            feedback.stage(Text("Zones, project and report"), 0.88, 1.0)
            deliverables.publish(summarise(cells, reading.placement, options, sources), staging.new, feedback)

        feedback.check()
        found = {**borehole_findings(reading, sites), **findings.for_record(cells)}
        record = new_record("map", options, sources, found)
        staging.commit(record)
    summary = f"{envelope_in_words(sites)}\n{findings.score_in_words(surfaces)}"
    return Result(out, {name: out / name for name in (*record["files"], RECORD)}, sites.table, record, summary)

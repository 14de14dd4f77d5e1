"""The per-borehole table alone."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from ..geo.sources import Sources
from ..language import Plural, Text
from ..options.commands import COMMANDS
from ..options.declared import Options
from ..sites import borehole_values, boreholes
from ..sites.borehole_values import BoreholeValues
from ..sites.evidence import outliers
from ..store.record import new_record
from ..store.staging import require_free, staged_file
from .results import Result


def borehole_findings(reading: boreholes.Reading, sites: BoreholeValues) -> dict[str, Any]:
    """For run.json."""
    envelope = sites.envelope()
    return {
        "crs": {"name": sites.crs.name, "code": sites.crs.code or None, "wkt": sites.crs.wkt},
        "return_period": sites.hazard.return_period,
        "boreholes": len(sites.boreholes),
        "envelope": envelope._asdict() if envelope else None,
        "flags": {flag: len(names) for flag, names in sites.flag_carriers().items()},
        "skipped": [str(problem) for problem in reading.problems],
    }


def envelope_in_words(sites: BoreholeValues) -> Text:
    envelope = sites.envelope()
    if not envelope and sites.mapped.any():
        return Text("The survey gives no intensity: that needs velocities or measured increments.")
    if not envelope:
        return Text("No borehole is deep enough to rate the site.")
    return Plural(
        "Intensity at {n} borehole: {least:.2f} to {greatest:.2f}; {governing} governs.",
        "Intensity at {n} boreholes: {least:.2f} to {greatest:.2f}; {governing} governs.",
        n=envelope.boreholes,
        least=envelope.intensity_min,
        greatest=envelope.intensity_max,
        governing=envelope.governing_borehole,
    )


def run(options: Options, sources: Sources) -> Result:
    borehole_values.check_hazard_options(options)
    out = Path(options.out) if options.out else None
    if out:
        require_free(out, options.overwrite, COMMANDS["points"].formats)
    reading = boreholes.read(options, sources)
    sites = borehole_values.evaluate(reading, options, sources)
    outliers.screen(sites, sources.feedback)
    if out:
        with staged_file(out, sources.paths) as path:
            sites.write(path, sources.backend)
    record = new_record("points", options, sources, borehole_findings(reading, sites))
    where = Text("Coordinates are in {crs}.", crs=sites.crs)
    return Result(out, {out.name: out} if out else {}, sites.table, record, f"{envelope_in_words(sites)}\n{where}")

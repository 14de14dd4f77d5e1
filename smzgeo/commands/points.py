"""The per-borehole table alone."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np

from ..geo.sources import Sources
from ..language import LANGUAGES, Plural, Text
from ..options.commands import COMMANDS
from ..options.declared import Options
from ..seismic.hazard import kept_in_class
from ..seismic.loads import Load
from ..sites import borehole_values, boreholes
from ..sites.borehole_values import BoreholeValues
from ..sites.design import remarks
from ..sites.design.adoption import load_for_record
from ..sites.evidence import outliers
from ..store.record import new_record
from ..store.staging import require_free, staged_file
from .results import Result


def borehole_findings(reading: boreholes.Reading, sites: BoreholeValues, load: Load) -> dict[str, Any]:
    """For run.json."""
    envelope, has_load = sites.envelope(), np.isfinite(load.pga)
    said = [{lang: text.format(advice="").get(lang).strip() for lang in LANGUAGES} for text in sites.remarks]
    return {
        "code": sites.code.tables if has_load else None,
        "load": {**load_for_record(load, sites.adoption), "remarks": said} if has_load else None,
        "crs": {"name": sites.crs.name, "code": sites.crs.code or None, "wkt": sites.crs.wkt},
        "return_period": sites.hazard.return_period,
        "boreholes": len(sites.boreholes),
        "envelope": envelope._asdict() if envelope else None,
        "flags": {flag: len(names) for flag, names in sites.flag_carriers().items()},
        "skipped": [str(problem) for problem in reading.problems],
    }


def _envelope_in_words(sites: BoreholeValues) -> Text:
    envelope = sites.envelope()
    if not envelope and sites.mapped.any():
        return Text("The survey gives no intensity: that needs velocities or measured increments.")
    if not envelope:
        return Text("No borehole is deep enough to rate the site.")
    return Plural(
        "Intensity at {n} borehole: {least:.2f} to {greatest:.2f}; {governing} governs.",
        "Intensity at {n} boreholes: {least:.2f} to {greatest:.2f}; {governing} governs.",
        n=envelope.boreholes,
        least=kept_in_class(envelope.intensity_min),
        greatest=kept_in_class(envelope.intensity_max),
        governing=envelope.governing_borehole,
    )


def in_words(sites: BoreholeValues, load: Load) -> list[Text]:
    if np.isnan(load.pga):
        return [_envelope_in_words(sites)]
    adopted = remarks.adopted(load, sites.code, sites.adoption.sharing.single_site)
    return [adopted, _envelope_in_words(sites)] if sites.code.shows_intensity else [adopted]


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
    record = new_record("points", options, sources, borehole_findings(reading, sites, sites.load))
    where = Text("Coordinates are in {crs}.", crs=sites.crs)
    words = "\n".join(map(str, [*in_words(sites, sites.load), where]))
    return Result(out, {out.name: out} if out else {}, sites.table, record, words)

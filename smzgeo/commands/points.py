"""The per-borehole table alone."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from ..feedback import Text
from ..geo.sources import Sources
from ..options.declared import Options
from ..sites import borehole_values, boreholes
from ..sites.hazard import hazard_names
from ..store.record import new_record
from ..store.staging import require_free, staged_file
from . import COMMANDS
from .results import Result


def findings(reading: boreholes.Reading, table: borehole_values.Points) -> dict[str, Any]:
    return {
        "crs": {"name": table.crs.name, "code": table.crs.code or None, "wkt": table.crs.wkt},
        "return_period": table.hazard.return_period,
        "boreholes": len(table.boreholes),
        "envelope": table.envelope(),
        "flags": {flag: len(names) for flag, names in table.flag_carriers().items()},
        "skipped": [str(problem) for problem in reading.problems],
    }


def envelope_in_words(table: borehole_values.Points, lang: str) -> str:
    envelope = table.envelope()
    if not envelope:
        return Text("No borehole is deep enough to rate the site.", "Нет скважин достаточной глубины.").get(lang)
    return (
        Text(
            "Intensity at {boreholes} boreholes: {intensity_min:.2f} to {intensity_max:.2f}; {governing_borehole} "
            "governs.",
            "Интенсивность в скважинах ({boreholes}): от {intensity_min:.2f} до {intensity_max:.2f}; "
            "определяющая — {governing_borehole}.",
        )
        .format(**envelope)
        .get(lang)
    )


def run(options: Options, sources: Sources) -> Result:
    hazard_names(options)
    out = Path(options.out) if options.out else None
    if out:
        require_free(out, options.overwrite, COMMANDS["points"].formats or ())
    reading = boreholes.read(options, sources)
    table = borehole_values.evaluate(reading, options, sources)
    if out:
        with staged_file(out, sources.paths) as path:
            table.write(path, sources.backend)
    record = new_record("points", options, sources, findings(reading, table))
    where = Text("Coordinates are in {crs}.", "Координаты в системе {crs}.").format(crs=table.crs).get(options.lang)
    summary = f"{envelope_in_words(table, options.lang)}\n{where}"
    return Result(out, {out.name: out} if out else {}, table.table, record, summary)

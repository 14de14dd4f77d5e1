"""Linear and equivalent-linear analysis of every borehole under each accelerogram."""

from __future__ import annotations

import heapq
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import numpy as np

from ..errors import Cancelled, InputError
from ..feedback import Feedback
from ..formats.tables.writers import write_csv
from ..geo.sources import Sources
from ..language import Mention, Text
from ..options import flags
from ..options.declared import Options
from ..response.oscillator import PERIODS, duration_factor
from ..sites import boreholes
from ..sites.strong_motion import Outcome, Shaking
from ..store.record import RECORD, new_record
from ..store.staging import staged_folder
from .results import Result

_TABLES = {
    "response.csv": (
        "id",
        "motion",
        "pga_input",
        "pga_surface",
        "max_strain",
        "converged",
        "dynamic_coefficient",
        "flags",
    ),
    "spectra.csv": ("id", "motion", "period", "sa_input", "sa_surface", "delta_lg_sa", "dynamic_coefficient"),
    "strain.csv": ("id", "motion", "depth", "max_strain", "modulus_ratio", "damping"),
}


def _file_names(names: Iterable[str]) -> dict[str, str]:
    """A name for each that is safe on every file system, and distinct whatever the case."""
    safe: dict[str, str] = {}
    taken: set[str] = {"all", "con", "prn", "aux", "nul", *(f"{port}{n}" for port in ("com", "lpt") for n in range(10))}
    for name in names:
        stem = candidate = re.sub(r"[^\w-]+", "_", name)[:50]
        if candidate.casefold() in taken:
            candidate = f"{stem}~{len(safe) + 1}"
        taken.add(candidate.casefold())
        safe[name] = candidate
    return safe


def _write_accelerogram(path: Path, outcome: Outcome) -> None:
    surface = outcome.response.surface
    pairs = np.column_stack([np.arange(len(surface)) * outcome.motion.time_step, surface])
    path.write_text("time_s,acceleration_g\n" + "%.8g,%.6g\n" * len(surface) % tuple(pairs.ravel().tolist()), "ascii")


def _spectra_rows(kept: list[Outcome]) -> Iterator[tuple[Any, ...]]:
    for outcome in kept:
        surface = outcome.sa_surface
        columns = (
            PERIODS,
            outcome.sa_input,
            surface,
            np.log10(surface / outcome.sa_input),
            surface / outcome.pga_surface,
        )
        for row in zip(*(column.tolist() for column in columns)):
            yield (outcome.borehole.id, outcome.motion.name, *row)


def _strain_rows(kept: list[Outcome]) -> Iterator[tuple[Any, ...]]:
    for outcome in kept:
        response = outcome.response
        for row in zip(response.depth, response.strain, response.modulus_ratio, response.damping):
            yield (outcome.borehole.id, outcome.motion.name, *row)


def _plot(folder: Path, kept: list[Outcome], chosen: dict[str, list[Outcome]], lang: str, feedback: Feedback) -> None:
    from ..publish import response_plots as charts

    feedback.stage(Text("Plotting"), 0.8, 1.0)
    try:
        spectra = np.array([outcome.sa_surface for outcome in kept])
        charts.response_overview(folder / "all.png", spectra, np.log10(spectra / [o.sa_input for o in kept]), lang)
        for done, (name, outcomes) in enumerate(chosen.items(), start=1):
            charts.borehole_response(folder / f"{name}.png", outcomes, lang)
            feedback.advance(done / len(chosen))
    except (Cancelled, OSError):
        raise
    except Exception as error:
        feedback.warn(
            Text(
                "The plots could not be made ({error}); the tables are kept. They need the Python package matplotlib."
            ).format(error=error)
        )


def run(options: Options, sources: Sources) -> Result:
    out, feedback = Path(str(options.out)), sources.feedback
    if not options.motion:
        raise InputError(Text("Not given, but needed: {option}.", option=Mention("motion")))
    with staged_folder(out, options.overwrite) as staging:
        reading = boreholes.read(options, sources, placed=False)
        shaking = Shaking(reading.boreholes, options, sources, scaled=bool(options.scale_pga))
        staging.claim(list(_TABLES), sources.paths)
        logged = [borehole for borehole in reading.boreholes if borehole.profile]
        holes, records = _file_names(b.id for b in logged), _file_names(motion.name for motion in shaking.motions)
        correction = duration_factor(PERIODS, options.duration) if options.duration else 1.0
        marked = ["duration_corrected"] * bool(options.duration)
        (staging.new / "accelerograms").mkdir()
        kept: list[Outcome] = []
        strongest: list[tuple[float, int, list[Outcome]]] = []
        feedback.stage(Text("Strong motion"), 0.05, 0.8)
        for outcomes in shaking.outcomes([(borehole, options.scale_pga) for borehole in logged]):
            outcomes = [
                outcome._replace(sa_surface=outcome.sa_surface * correction, flags=outcome.flags + marked)
                for outcome in outcomes
            ]
            for outcome in outcomes:
                name = f"{holes[outcome.borehole.id]}.{records[outcome.motion.name]}.csv"
                _write_accelerogram(staging.new / "accelerograms" / name, outcome)
                kept.append(outcome.without_series())
            heapq.heappush(strongest, (max(outcome.pga_surface for outcome in outcomes), len(kept), outcomes))
            if len(strongest) > options.plots:
                heapq.heappop(strongest)

        rows: list[tuple[Any, ...]] = [
            (
                o.borehole.id,
                o.motion.name,
                o.motion.pga,
                o.pga_surface,
                o.response.max_strain,
                o.response.converged,
                float(o.sa_surface.max() / o.pga_surface),
                ";".join([*o.borehole.flags, *o.flags]),
            )
            for o in kept
        ]
        for (name, header), body in zip(_TABLES.items(), (rows, _spectra_rows(kept), _strain_rows(kept))):
            write_csv(staging.new / name, header, body)
        unlogged = [(borehole.id, ["no_log"]) for borehole in reading.boreholes if not borehole.profile]
        carriers = flags.carriers([*((o.borehole.id, [*o.borehole.flags, *o.flags]) for o in kept), *unlogged])
        flags.announce(carriers, feedback)
        if options.plots:
            chosen = {holes[outcomes[0].borehole.id]: outcomes for _, _, outcomes in strongest}
            _plot(staging.new / "plots", kept, chosen, options.lang, feedback)
        found = {
            "boreholes": len(logged),
            "flags": {flag: len(names) for flag, names in carriers.items()},
            "without_log": carriers.get("no_log", []),
            "skipped": [str(problem) for problem in reading.problems],
        }
        record = new_record("response", options, sources, found)
        staging.commit(record)
    summary = Text("Surface PGA over {n} analyses: {least:.3f} to {greatest:.3f} g.").format(
        n=len(kept), least=min(row[3] for row in rows), greatest=max(row[3] for row in rows)
    )
    table = dict(zip(_TABLES["response.csv"], map(list, zip(*rows))))
    return Result(
        out, {name: out / name for name in (*record["files"], RECORD)}, table, record, summary.get(options.lang)
    )

"""The main job: boreholes and hazard in, maps and the planners' files out."""

from __future__ import annotations

import importlib.util
import shutil
from pathlib import Path
from typing import Any

import numpy as np

from ..errors import Cancelled, InputError
from ..feedback import Text
from ..geo.sources import Sources
from ..mapping import rasters
from ..mapping.block_pass import Rendering
from ..mapping.grid import Coverage
from ..mapping.surfaces import Surfaces
from ..options.declared import Options
from ..options.maps import MAPS
from ..sites import borehole_values, boreholes
from ..sites.hazard import hazard_names
from ..store.record import RECORD, new_record
from ..store.staging import staged_folder
from ..version import __version__
from .points import envelope_in_words, findings
from .results import Result

_TABLES = ("boreholes.csv", "boreholes.gpkg")
_FOR_PLANNERS = ("zones.gpkg", "zones.qml", "boreholes.qml", "project.qgs", "report.html", "map.pdf")


def _possible(table: borehole_values.Points, options: Options) -> list[str]:
    """The maps that these boreholes allow."""
    if not table.mapped.any():
        raise InputError(
            f"Every log stops in soil above {options.min_depth:g} m, so none can be mapped. See --min-depth."
        )
    possible = [
        name
        for name, each in MAPS.items()
        if not each.needs or (name in table.values and np.isfinite(table.values[name][table.mapped]).any())
    ]
    for name in options.maps:
        if name not in possible:
            need = "layered logs with a resonance" if MAPS[name].needs == "logs" else "--motion"
            raise InputError(f"--maps {name}: this map needs {need}.")
    return possible


def _follow(coverage: Coverage, table: borehole_values.Points, options: Options, sources: Sources) -> None:
    """Tie the map's reach to the boreholes that its intensity rests on."""
    used = table.mapped & np.isfinite(table.values["delta_i"])
    if not used.any():
        raise InputError("--method direct: every layered log is shallower than --min-depth.")
    coverage.follow(table.places.xy[used])
    if outside := int(np.sum(used & ~coverage.holds(table.places))):
        sources.feedback.warn(
            Text(
                "Boreholes outside the mapped area: {count}. They inform the map, and count in the envelope.",
                "Скважин вне карты: {count}. Они учтены в интерполяции и в огибающей.",
            ).format(count=outside)
        )


def _write_rasters(rendering: Rendering, options: Options, sources: Sources, folder: Path) -> None:
    direct = options.method == "direct"
    tags = {
        "TIFFTAG_SOFTWARE": f"smzgeo {__version__}",
        "METHOD": options.method,
        "REFERENCE_GROUND": "rock, R >= 2000 t/(m2 s), at the OSR intensity less 1"
        if direct
        else f"average soil, R = {options.reference_rigidity:g} t/(m2 s), at the OSR intensity",
        "RETURN_PERIOD_YEARS": f"{years:g}"
        if (years := rendering.surfaces.points.hazard.return_period)
        else "not stated",
    }
    for done, (name, scratch) in enumerate(rendering.rasters.items(), start=1):
        title, unit = MAPS[name].title.get(options.lang), MAPS[name].unit.en
        rasters.finish(scratch, folder / f"{name}.tif", title, unit, tags, rendering.statistics[name], sources.backend)
        sources.feedback.advance(done / len(rendering.rasters))


def _publish(rendering: Rendering, options: Options, sources: Sources, folder: Path) -> None:
    """Write the planners' files. A failure here costs that file, not the maps."""
    from ..publish import map_sheet, qgis_styles, report, zones
    from ..publish.findings import Findings

    feedback = sources.feedback
    found = Findings(options, rendering.surfaces.points, rendering, sources)
    steps = {
        "zones.gpkg": zones.write_zones,
        "*.qml": qgis_styles.write_styles,
        "project.qgs": qgis_styles.write_project,
    }
    if importlib.util.find_spec("matplotlib"):
        steps.update({"map.pdf": map_sheet.write_sheet, "report.html": report.write_report})
    else:
        feedback.warn(
            Text(
                "The report and the map sheet were not made: install the Python package matplotlib.",
                "Отчёт и лист карты не созданы: установите пакет Python matplotlib.",
            )
        )
    for done, (name, write) in enumerate(steps.items(), start=1):
        try:
            write(found, folder)
        except Cancelled:
            raise
        except Exception as error:
            # A full disk is another matter: the earlier result must not give way to a lesser one.
            if isinstance(error, OSError) and (error.errno or shutil.disk_usage(folder).free < 10_000_000):
                raise
            for path in folder.glob(name):
                path.unlink()
            feedback.warn(
                Text(
                    "{name} could not be made ({error}); the maps are kept.",
                    "Не удалось создать {name} ({error}); карты сохранены.",
                ).format(name=name, error=f"{type(error).__name__}: {error}")
            )
        feedback.advance(done / len(steps))


def _map_findings(rendering: Rendering) -> dict[str, Any]:
    grid, surfaces = rendering.grid, rendering.surfaces
    models = {name: surface.describe() for name, surface in surfaces.fitted.items()}
    return {
        "grid": {
            "extent": grid.bounds,
            "resolution": grid.resolution,
            "width": grid.width,
            "height": grid.height,
            "max_distance": rendering.coverage.max_distance,
        },
        "validation": {name: model.pop("validation") for name, model in models.items()},
        "models": models,
        "maps": {name: rendering.statistics[name].summary() for name in rendering.rasters},
        "areas_m2": rendering.areas,
    }


def _score_in_words(rendering: Rendering, lang: str) -> str:
    surfaces = rendering.surfaces
    in_points = surfaces.wet or surfaces.main != "rigidity"
    scores = surfaces.in_points if in_points else surfaces.leading.validation
    if not scores:
        return Text("The map could not be scored.", "Проверить карту не на чем.").get(lang)
    text = Text(
        "Leave-one-out error in {of}: {own:.3f}, against {mean:.3f} for the plain mean.",
        "Ошибка перекрёстной проверки по {of}: {own:.3f}; у простого среднего {mean:.3f}.",
    )
    return text.format(of="ΔI" if in_points else "lg R", own=scores.rmse, mean=scores.rmse_of_mean).get(lang)


def run(options: Options, sources: Sources) -> Result:
    hazard_names(options)
    out, feedback = Path(options.out), sources.feedback
    with staged_folder(out, options.overwrite) as staging:
        bounded = any(each is not None for each in (options.extent, options.boundary, options.max_distance))
        reading = boreholes.read(options, sources, strays_are_faults=not bounded)
        places = reading.places(sources.backend)
        coverage = Coverage(places.xy, places.crs, options, sources)  # first, so that a slip here is refused at once
        table = borehole_values.evaluate(reading, options, sources)
        possible = _possible(table, options)
        _follow(coverage, table, options, sources)
        written = [name for name in possible if name in (options.maps or possible)]
        shown = [] if options.no_report else possible
        files = [*(f"{name}.tif" for name in written), *_TABLES]
        files += [*_FOR_PLANNERS, *(f"{name}.qml" for name in written)] if shown else []
        surfaces = Surfaces(table, {*written, *shown}, coverage, options, sources)
        cells = coverage.grid.width * coverage.grid.height
        staging.claim(files, sources.paths, cells * (4 * len(written) + 8))

        feedback.stage(Text("Computing the maps", "Расчёт карт"), 0.3, 0.75)
        rendering = Rendering(coverage, surfaces, written, shown, staging.scratch)
        rendering.run(feedback)
        feedback.stage(Text("Writing the maps", "Запись карт"), 0.75, 0.88)
        _write_rasters(rendering, options, sources, staging.new)
        for name in _TABLES:
            table.write(staging.new / name, sources.backend)
        if shown:
            feedback.stage(Text("Zones, project and report", "Зоны, проект и отчёт"), 0.88, 1.0)
            _publish(rendering, options, sources, staging.new)
        feedback.check()
        record = new_record("map", options, sources, {**findings(reading, table), **_map_findings(rendering)})
        staging.commit(record)
    summary = f"{envelope_in_words(table, options.lang)}\n{_score_in_words(rendering, options.lang)}"
    return Result(out, {name: out / name for name in (*record["files"], RECORD)}, table.table, record, summary)

"""The finished maps as GeoTIFF files, with the metadata that says what each holds."""

from __future__ import annotations

from pathlib import Path

from ..geo.sources import Sources
from ..options.maps import MAPS
from ..version import __version__
from . import rasters
from .block_pass import BlockPass
from .quantities import QUANTITIES
from .quantities.load import OfLoad


def write_geotiffs(cells: BlockPass, sources: Sources, folder: Path) -> None:
    sites = cells.surfaces.sites
    years = sites.hazard.return_period
    tags = {
        "TIFFTAG_SOFTWARE": f"smzgeo {__version__}",
        "METHOD": sites.method.name,
        "REFERENCE_GROUND": sites.method.reference_ground,
        "RETURN_PERIOD_YEARS": f"{years:g}" if years else "not stated",
    }
    for done, (name, scratch) in enumerate(cells.rasters.items(), start=1):
        note, unit = cells.surfaces.notes.get(name), MAPS[name].unit.get("en")
        own = {**tags, "NOTE": note.text.get("en")} if note else tags
        title = str(note.title if note and note.title else MAPS[name].title)
        if isinstance(QUANTITIES[name], OfLoad):
            own = {**own, "CODE": sites.code.title.get("en")}
        if name == "site_class":
            own["CLASSES"] = ", ".join(f"{number}={each}" for number, each in enumerate(sites.code.classes, start=1))
        rasters.finish(scratch, folder / f"{name}.tif", title, unit, own, cells.statistics[name], sources.backend)
        sources.feedback.advance(done / len(cells.rasters))

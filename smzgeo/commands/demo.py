"""The bundled synthetic town, start to finish."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

from ..geo.sources import Sources
from ..language import Text
from ..options.declared import Options
from . import map as map_command
from .results import Result


def town_folder() -> Path:
    """Inside the package once it is built; under sample_layers in a checkout."""
    package = Path(__file__).parents[1]
    return package / "town" if (package / "town").is_dir() else package.parent / "sample_layers" / "town"


def run(options: Options, sources: Sources) -> Result:
    town = town_folder()
    demo = replace(
        options,
        boreholes=str(town / "boreholes.csv"),
        crs="EPSG:32648",
        osr_a=str(town / "osr-a.tif"),
        osr_b=str(town / "osr-b.tif"),
        osr_c=str(town / "osr-c.tif"),
        return_period=1000.0,
        boundary=str(town / "boundary.geojson"),
        title=Text("a synthetic town").get(options.lang),
        out=options.out or "smzgeo-demo",
    )
    return map_command.run(demo, sources)

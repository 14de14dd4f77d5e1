"""The bundled examples, start to finish: a synthetic town, and a single site."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

from ..geo.sources import Sources
from ..language import say, voice
from ..options.declared import Options
from . import map as map_command
from .results import Result


def _folder(name: str) -> Path:
    """Inside the package once it is built; under sample_layers in a checkout."""
    package = Path(__file__).parents[1]
    return package / name if (package / name).is_dir() else package.parent / "sample_layers" / name


def _town(options: Options) -> Options:
    town, named = _folder("town"), ".ru" if voice().lang == "ru" else ""
    return replace(
        options,
        boreholes=str(town / f"boreholes{named}.csv"),
        crs="EPSG:32648",
        osr_a=str(town / "osr-a.tif"),
        osr_b=str(town / "osr-b.tif"),
        osr_c=str(town / "osr-c.tif"),
        return_period=1000.0,
        boundary=str(town / "boundary.geojson"),
        covariate_classes=(str(town / f"geology{named}.geojson"),),
        indirect=(str(town / "soundings.csv"), str(town / "microtremor.csv")),
        basemap=(str(town / f"streets{named}.geojson"),),
        parcels=str(town / f"parcels{named}.geojson"),
        suggest=5,
        title=say("a synthetic town"),
        about={"osr_edition": say("synthetic maps")},
    )


def _site(options: Options) -> Options:
    """The logs, hazard and method of Aleshin, Pogrebchenko and Nikitin 2025."""
    return replace(
        options,
        boreholes=str(_folder("khabarovsk") / "layers.csv"),
        crs="EPSG:28423",
        osr_a=6.0,
        osr_b=6.0,
        osr_c=7.0,
        return_period=1000.0,
        method="direct",
        title=say("a site in Khabarovsk (real logs at made-up coordinates)"),
        about={"osr_edition": say("OSR-2015")},
    )


def run(options: Options, sources: Sources) -> Result:
    example = {"town": _town, "site": _site}[options.example]
    return map_command.run(example(replace(options, out=options.out or "smzgeo-demo")), sources)

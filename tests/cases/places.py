"""Coordinate systems and paths as they come from a Russian survey office."""

from pathlib import Path

import numpy as np
import rasterio
from helpers import write_raster

from .builders import GK, HEADER, MSK, SITE, case, hazard, located, logs, rows, table, wells, zoned, zones

WITHOUT_SHIFT = MSK.replace("+towgs84=23.57,-140.95,-79.8,0,0.35,0.79,-0.22 ", "")


def zones_in(crs, name):
    zones([7, 9]).to_crs(crs).to_file(name)
    return name


def msk_shapefile(**keywords):
    """The wells in an МСК, whose shift the .prj loses, and zones in degrees."""
    wells(4326).to_crs(MSK).to_file("wells.shp")
    return {"boreholes": "wells.shp", "layers": logs(), "osr": zones_in(4326, "zones.gpkg"), **keywords}


def msk_table(**keywords):
    places = wells(4326).to_crs(MSK).set_index("id").geometry
    body = [[name, places[name].x, places[name].y, *rest] for name, _, _, *rest in rows()]
    return table(body, ["id", "easting", "northing", *HEADER[3:]], **{"crs": MSK, **keywords})


def in_cp1251(path, old, new):
    Path(path).write_bytes(Path(path).read_bytes().replace(old.encode(), new.encode("cp1251"), 1))


@case(osr=(7, 9))
def zones_whose_prj_lost_the_shift():
    return msk_table(osr=zones_in(MSK, "zones.shp"))


@case(osr=(7, 9))
def zones_whose_prj_lost_the_shift_and_results_in_utm():
    return msk_table(osr=zones_in(MSK, "zones.shp"), out_crs="EPSG:32653")


@case(osr=(7, 9))
def wells_whose_prj_lost_the_shift_that_the_zones_keep():
    return msk_shapefile(osr=zones_in(MSK, "msk.gpkg"))


@case(osr=(7, 9))
def a_shift_supplied_for_a_shapefile():
    return msk_shapefile(crs=MSK)


@case(osr=(8, 8), warning="no datum shift is known for their coordinate system.*--crs")
def wells_with_no_known_shift():
    return msk_shapefile(osr=write_raster("h.tif", [[8]], SITE))


@case(osr=(8, 8), warning=r"zones\.shp: may lie 100 m or more out of place, since no datum shift")
def zones_with_no_known_shift():
    return zoned(zones([8, 8]).to_crs(MSK), "zones.shp")


@case(osr=(8, 8), warning="The results: may lie 100 m")
def results_on_another_datum_with_no_known_shift():
    return msk_table(crs=WITHOUT_SHIFT, out_crs=GK)


@case(osr=(7, 9))
def a_prj_in_cp1251():
    given = msk_shapefile(osr=zones_in(MSK, "zones.shp"))
    for name in ("wells.prj", "zones.prj"):
        in_cp1251(name, "unknown", "МСК-27 зона 2")
    return given


@case(osr=(8, 8))
def a_bands_unit_in_cp1251():
    with rasterio.open(write_raster("h.tif", [[98.0665]], SITE), "r+") as raster:
        raster.descriptions = ["123456789012"]
    in_cp1251("h.tif", "123456789012", "Карта, см/с2")
    return hazard(pga="h.tif")


@case(osr=(7, 9))
def an_exclamation_mark_in_a_path():
    wells().to_file("wells.shp")
    zones_in(4326, "zones.gpkg")
    Path("!Проекты").mkdir()
    for file in [*Path().glob("wells.*"), Path("zones.gpkg")]:
        file.rename(f"!Проекты/срочно!{file.name}")
    return {"boreholes": "!Проекты/срочно!wells.shp", "layers": logs(), "osr": "!Проекты/срочно!zones.gpkg"}


def across_a_continent(**keywords):
    body = [[f"w{n}", lon, 47 + 5 * (n % 3), 300] for n, lon in enumerate(np.linspace(40, 145, 8))]
    return table(body, ["id", "lon", "lat", "vs30"], crs=None, **keywords)


@case(warning="too wide for one UTM zone.*laea", vs30=[300] * 8)
def a_survey_over_many_utm_zones():
    return across_a_continent()


@case(warning="too wide for WGS 84 / UTM zone 46N.*--out-crs", vs30=[300] * 8)
def a_survey_too_wide_for_the_crs_asked_for():
    return across_a_continent(out_crs="EPSG:32646")


@case(osr=(7, 9), warning="x is north, as the longitudes and latitudes")
def degrees_beside_x_and_y_tell_their_order():
    given = msk_table(osr=zones_in(4326, "zones.gpkg"))
    plane = [line.split(",") for line in Path(given["boreholes"]).read_text().splitlines()[1:]]
    body = [
        [name, north, east, *rest, *degrees[1:3]] for (name, east, north, *rest), degrees in zip(plane, located(4326))
    ]
    return {**given, **table(body, [*HEADER, "lon", "lat"], crs=MSK)}

"""Hazard in forms that must be read."""

import numpy as np
import rasterio
from helpers import write_raster

from .builders import CASES, EDGE, HALVES, SITE, case, hazard, table, zoned, zones


def with_unit(path, unit):
    with rasterio.open(path, "r+") as raster:
        raster.units = [unit]
    return path


def tagged(path):
    with rasterio.open(path, "r+") as raster:
        raster.update_tags(UNITS="m/s^2, 10 % in 50 years")
    return path


NOWHERE = np.nan
HAZARDS = {  # the OSR intensity west and east of the edge
    "roman and starred zones": (lambda: zoned(zones(["VIII", "9*"]).to_crs(3857)), (8, 9)),
    "a decimal comma in a shapefile": (lambda: zoned(zones(["7,5", "8"]).to_crs(32653), "zones.shp"), (7.5, 8)),
    "three maps in one layer": (
        lambda: zoned(
            zones([0, 0], A=[6, 8], B=[6, 8], C=[7, 8]),
            osr=None,
            return_period=1000,
            **dict.fromkeys(["osr_a", "osr_b", "osr_c"], "zones.gpkg"),
        ),
        (6.1906, 8),
    ),
    "two cells of osr": (lambda: hazard(osr=write_raster("h.tif", np.uint8([[7, 9]]), HALVES)), (7, 9)),
    "outside an untagged raster": (lambda: hazard(osr=write_raster("h.tif", [[8]], (135, 48, EDGE, 49))), (8, NOWHERE)),
    "nodata beside a valid pga": (
        lambda: hazard(pga=write_raster("h.tif", [[0.1, -1]], HALVES, nodata=-1)),
        (8, NOWHERE),
    ),
    "scale and offset": (
        lambda: hazard(osr=write_raster("h.tif", np.int16([[20, 30]]), HALVES, scale=0.1, offset=5)),
        (7, 8),
    ),
    "longitudes past 180": (
        lambda: hazard(osr=write_raster("h.tif", [[7, 9]], (HALVES[0] - 360, 48, HALVES[2] - 360, 49))),
        (7, 9),
    ),
    "zeros beside a valid pga": (lambda: hazard(pga=write_raster("h.tif", [[0.1, 0]], HALVES)), (8, NOWHERE)),
    "a band in metres a second squared": (
        lambda: hazard(pga=with_unit(write_raster("h.tif", [[0.980665]], SITE), "m s-2")),
        (8, 8),
    ),
    "a unit inside a field's name": (
        lambda: zoned(zones([0.980665] * 2).rename(columns={"балл": "PGA_ms2_475"}), osr=None, pga="zones.gpkg"),
        (8, 8),
    ),
    "a comma in a field's name": (
        lambda: zoned(
            zones([0, 0], **{"PGA, м/с2": [0.980665] * 2}), osr=None, pga="zones.gpkg", hazard_field="PGA, м/с2"
        ),
        (8, 8),
    ),
    "a unit in a raster's tags": (lambda: hazard(pga=tagged(write_raster("h.tif", [[0.980665]], SITE))), (8, 8)),
    "pga in gals": (lambda: hazard(pga=196.133, hazard_unit="cm/s2"), (9, 9)),
    "ss and s1": (lambda: hazard(ss=0.5, s1=0.3), (9, 9)),
}
for _name, (_build, _osr) in HAZARDS.items():
    CASES[_name.replace(" ", "_")] = (_build, {"osr": _osr})


@case(id=["w", "e"], osr_intensity=[7, 9])
def across_the_180th_meridian():
    body = [["w", 179.99, 66, 300], ["e", -179.99, 66, 400]]
    return table(body, ["id", "lon", "lat", "vs30"], crs=None, osr=write_raster("h.tif", [[7, 9]], (179, 65, 181, 67)))


@case(warning="If it is in m/s2", osr=(12, 12))
def an_extreme_pga():
    return hazard(pga=1.6)


@case(warning="has a colour table", osr=(8, 8))
def a_raster_with_a_palette():
    with rasterio.open(write_raster("h.tif", np.uint8([[8]]), SITE), "r+") as raster:
        raster.write_colormap(1, {8: (255, 0, 0, 255)})
    return hazard(osr="h.tif")

"""Hazard in forms that must be read."""

import geopandas as gpd
import numpy as np
import rasterio
from helpers import write_raster, write_rows

from .builders import CASES, EDGE, GK, HALVES, SITE, case, hazard, table, workbook, zoned, zones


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


def with_palette(cells, **keywords):
    with rasterio.open(write_raster("h.tif", np.uint8(cells), SITE), "r+") as raster:
        raster.write_colormap(1, {number: (number, 0, 0, 255) for number in range(256)})
    return hazard(**keywords)


@case(error="numbers of colours, as in a scanned map")
def a_scanned_map_whose_colour_at_the_site_could_be_an_intensity():
    return with_palette([[1, 40], [8, 8], [8, 8], [8, 8]], osr="h.tif")


@case(error="numbers of colours")
def a_palette_as_acceleration():
    return with_palette([[1]], pga="h.tif")


@case(error="feature 1: “-” in “балл” is not an intensity.*less than 6 points")
def a_dash_as_the_intensity():
    return zoned(zones(["-", "-"]))


@case(warning="feature 2: “—” in “балл” is not an intensity", osr=(7, NOWHERE))
def a_dash_in_one_zone():
    return zoned(zones(["7", "—"]))


@case(warning="0.2 %g is 0.002 g, far too weak.*in g already", osr=(2.3561, 2.3561))
def g_called_per_cent():
    return hazard(pga=0.2, hazard_unit="%g")


@case(warning="far too weak.*converted to g twice", osr=(2.3561, 2.3561))
def a_tiny_pga():
    return hazard(pga=write_raster("h.tif", [[0.002]], SITE))


@case(warning="intensity of 4 is far too weak", osr=(3, 4))
def zone_numbers_as_intensity():
    return zoned(zones([3, 4]))


@case(warning="--ss and --s1 exchanged", osr=(8, 8))
def ss_and_s1_exchanged():
    return hazard(ss=0.25, s1=0.6)


@case(warning="in the same unit", osr=(11, 11))
def ss_and_s1_in_different_units():
    return hazard(ss=2, s1=0.08)


@case(warning="states no unit, and was read in g: up to 0.8 g", osr=(11, 11))
def a_pga_with_no_unit_that_may_be_in_metres():
    return hazard(pga=write_raster("h.tif", [[0.8]], SITE))


@case(warning="states the unit m/s2, but was read in g", osr=(10, 10))
def a_unit_that_contradicts_the_bands():
    return hazard(pga=with_unit(write_raster("h.tif", [[0.4]], SITE), "m/s2"), hazard_unit="g")


# Tables of points. The wells' edge runs halfway between two columns of nodes, or two towns.
NODES = [(EDGE + east, 48.45 + north, east < 0) for east in (-0.15, -0.05, 0.05) for north in (-0.1, 0, 0.1)]
TOWNS = [
    ["Западный", 48.47, EDGE - 0.02, "7**", "8*", ">9"],
    ["Восточный", 48.47, EDGE + 0.02, "VIII", "9", "10"],
    ["Дальний", 49.9, 136.3, "-", "<6", "7"],
]


def towns(*more, **keywords):
    write_rows("towns.csv", [["name", "lat", "lon", "A", "B", "C"], *TOWNS, *more])
    return hazard(**keywords)


@case(osr=(7, 9))
def a_grid_of_intensity_with_a_corner_missing():
    body = [[lon, lat, 7 if is_west else 9] for lon, lat, is_west in NODES[1:]]
    return hazard(osr=write_rows("grid.csv", [["lon", "lat", "балл"], *body[::-1]]))


@case(osr=(8, 8))
def a_grid_with_its_unit_in_the_title():
    body = [[f"{lat:.4f}".replace(".", ","), f"{lon:.4f}".replace(".", ","), "98,0665"] for lon, lat, _ in NODES]
    lines = [["Ускорения на скале, см/с2"], ["Широта", "Долгота", "PGA"], *body]
    return hazard(pga=write_rows("grid.csv", lines, "cp1251", ";"))


@case(osr=(7, 9), warning="with x to the north")
def a_grid_with_no_header_and_latitude_first():
    return hazard(osr=write_rows("grid.txt", [[lat, lon, 7 if west else 9] for lon, lat, west in NODES], delimiter=" "))


@case(osr=(8, 8), warning="EPSG:28423\\), with x to the north")
def a_grid_in_the_surveys_own_coordinates():
    body = [[5_370_000 + north, 23_503_000 + east, 0.1] for north in (0, 2000) for east in (0, 2000)]
    return hazard(pga=write_rows("grid.csv", [["X", "Y", "PGA"], *body]))


@case(osr=(8, 9), warning=r"(?=.*Западный \(1\.\d km away\): 8)(?=.*Восточный \(1\.\d km away\): 9)")
def settlements():
    return towns(osr_b="towns.csv")


@case(osr=(7, 8))
def settlements_in_a_workbook_laid_out_as_the_osr_list():
    header = [
        ["Список населённых пунктов"],
        ["Наименование", "Широта", "Долгота", "Карты ОСР-2015"],
        ["", "", "", "А", "В", "С"],
    ]
    workbook("list.xlsx", {"Список": [*header, ["Хабаровский край"], *TOWNS, ["* с учётом грунтов"]]})
    return hazard(osr_a="list.xlsx")


@case(osr=(8, 9), warning="Западный")
def settlements_as_a_layer_of_points():
    names, lat, lon, _, intensity, _ = zip(*TOWNS)
    layer = gpd.GeoDataFrame({"нп": names, "балл": intensity}, geometry=gpd.points_from_xy(lon, lat), crs=4326)
    return zoned(layer.to_crs(GK), "towns.shp")


@case(error="towns.csv, row 2: “>9” in “C” is not one definite value")
def the_nearest_settlement_has_no_definite_value():
    return towns(osr_c="towns.csv")


@case(error="row 2 and .*row 5 give different values at one place")
def a_settlement_listed_twice():
    return towns([*TOWNS[0][:3], 6, 6, 7], osr_b="towns.csv")


@case(error=r"the nearest point, Дальний, is 1\d\d km away")
def every_settlement_is_far():
    return hazard(osr=write_rows("towns.csv", [["name", "lat", "lon", "osr"], [*TOWNS[2][:3], 7]]))


@case(error="row 5: “135; 48,4б” is not a pair of coordinates")
def a_settlement_with_a_mistyped_latitude():
    return towns(["Опечатка", "48,4б", 135, 7, 8, 9], osr_b="towns.csv")


@case(error="holds no zones and no points")
def a_list_with_no_coordinates():
    return hazard(osr=write_rows("towns.csv", [["name", "osr"], ["Западный", 8]]))

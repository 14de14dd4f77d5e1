"""Inputs that must be refused, each with words of its message."""

import datetime

from helpers import write_raster, write_rows

from .builders import (
    CASES,
    HEADER,
    SITE,
    changed,
    hazard,
    located,
    logs,
    one_log,
    rows,
    table,
    two_versions,
    wells,
    workbook,
    zoned,
    zones,
)


def by_depths(*edits):
    return table(
        changed(*edits, body=rows("id", "x", "y", "top", "bottom", "vs")), ["id", "x", "y", "top", "bottom", "vs"]
    )


def numbered_points():
    wells()[:3].assign(id=[1, 2, 3], Name=["2", "3", "1"]).to_file("w.gpkg")
    body = [[n, 30, 100 * n] for n in (1, 2, 3)]
    return {"boreholes": "w.gpkg", "layers": write_rows("l.csv", [["Скважина", "thickness", "vs"], *body])}


REFUSALS = {
    "a forgotten bottom": (
        lambda: one_log(["bottom", "vs"], [5, 200], ["", 300], [30, 600]),
        "row 3.*open-ended layer that is not the last",
    ),
    "feet in a title": (lambda: table(rows(), before=[["Depths in feet"]]), "--unit vs=ft/s"),
    "h that only grows": (lambda: one_log(["H, м", "vs"], *([h, 200] for h in (5, 10, 15, 20))), "only grows"),
    "h as the collar": (
        lambda: one_log(["H, м", "Глубина", "vs"], [102, 5, 200], [102, 10, 300]),
        "disagrees with the depths",
    ),
    "a bare h that never changes": (lambda: one_log(["H", "vs"], [102, 200], [102, 300]), "like the collar's height"),
    "h in even steps": (lambda: one_log(["h", "vs"], *([h, 200] for h in range(2, 32, 2))), "only grows"),
    "elevations with no word for them": (
        lambda: one_log(["Подошва", "vs"], [96, 200], [88, 300], [68, 600]),
        "like an elevation",
    ),
    "a counter that joins logs to the wrong points": (numbered_points, "could be id: “id” and “Name”"),
    "the kind of hole as id": (
        lambda: table([["скв.", *row] for row in rows()], ["Выработка", "№", *HEADER[1:]]),
        "holds the kind of hole",
    ),
    "soil properties with no code": (
        lambda: {
            **one_log(["soil", "thickness"], [1, 30]),
            "soils": write_rows("s.csv", [["soil", "vs"], [1, 300], ["", 180]]),
        },
        "s.csv, row 3: properties with no soil code",
    ),
    "totals with no label": (
        lambda: table([["a", 0, 0, 4, 2, 200], ["", "", "", 6, 2, 300], ["", "", "", 10, 2, 250]], crs="local"),
        "row 4.*a row of totals",
    ),
    "fractions under a per cent sign": (
        lambda: one_log(["thickness", "vs", "damping, %"], [30, 200, 0.05]),
        "--unit damping=fraction",
    ),
    "specific weight with no unit": (
        lambda: one_log(["thickness", "vs", "Удельный вес"], [30, 200, 2.7]),
        "density of the particles",
    ),
    "names cut to the same ten letters": (
        lambda: one_log(["thickness", "vs", "Плотность", "Плотност_1"], [30, 200, 1.5, 1.9]),
        "two columns could be density",
    ),
    "a row counter as id": (lambda: table([[n + 1, *row[1:]] for n, row in enumerate(rows())]), "only counts the rows"),
    "minutes in their own column": (
        lambda: table([["a", 48, 28, 135, 3, 300]], ["id", "lat", "min", "lon", "min", "vs30"], crs=None),
        "minutes in another column",
    ),
    "the field of another map": (
        lambda: zoned(zones([7, 8]).rename(columns={"балл": "OSR_C"}), osr=None, osr_a="zones.gpkg"),
        "--hazard-field",
    ),
    "a gap and an overlap": (
        lambda: by_depths((1, 3, "2.2"), (4, 3, "3")),
        r"(?s)row 3.*a gap between 2 and 2.2.*row 6.*an overlap",
    ),
    "no crs": (lambda: table(rows(), crs=None), "has no CRS.*--crs"),
    "an unknown crs": (lambda: table(rows(), crs="EPSG:99999"), "unknown coordinate system"),
    "metres as degrees": (lambda: table(rows(), crs="EPSG:4326"), "not degrees, as WGS 84"),
    "degrees as metres": (lambda: table(located("EPSG:4326")), "look like degrees, but Pulkovo"),
    "the wrong zone": (lambda: table(rows(), crs="EPSG:28407"), "outside the area of Pulkovo"),
    "degrees for the results": (lambda: table(rows(), out_crs="EPSG:4326"), "--out-crs.*EPSG:32653"),
    "two versions of a sheet": (two_versions, "several sheets.*--sheet"),
    "two columns of vs": (
        lambda: table([[*r, "1"] for r in rows()], [*HEADER, "Vs, m/s"]),
        "two columns could be vs.*--column",
    ),
    "half in feet": (lambda: table(rows(), [*HEADER[:3], "thickness, ft", "density", "vs"]), "--unit vs=ft/s"),
    "a unit that the values deny": (lambda: table(rows(), [*HEADER[:5], "vs, km/s"]), "265 km/s is not physical"),
    "mixed units": (lambda: table(changed((4, 5, "0.21"))), "row 6.*not physical"),
    "depth beside soil codes": (
        lambda: table(rows("id", "x", "y", "soil", "top", "vs"), ["id", "x", "y", "ИГЭ", "Глубина", "vs"]),
        "cannot tell what “Глубина” means.*--column",
    ),
    "a repeated log": (lambda: table([*changed((2, 3, "30")), *changed((2, 3, "30"))[:3]]), "row 84.*rows stand apart"),
    "an unquoted decimal comma": (
        lambda: table([[*row[:4], "1", "93", row[5]] for row in rows()]),
        "7 cells under 6 headers",
    ),
    "a date for a number": (
        lambda: workbook("w.xlsx", {"a": [HEADER, *changed((1, 3, datetime.date(2024, 5, 2)))]}),
        r"row 3.*2024-05-02 \(a date\)",
    ),
    "a formula with no value": (
        lambda: workbook("w.xlsx", {"a": [HEADER, *changed((2, 3, "=1+1"))]}),
        "row 4.*never calculated",
    ),
    "an unknown soil": (
        lambda: table(
            [["a", 0, 0, "4b", 5]],
            ["id", "x", "y", "soil", "h"],
            crs="local",
            soils=write_rows("s.csv", [["soil", "vs"], ["4в", 190]]),
        ),
        "soil “4b” is not in s.csv",
    ),
    "layers of no borehole": (
        lambda: table(rows("id", "x", "y")[3:], HEADER[:3], layers=logs()),
        "borehole 103: no coordinates",
    ),
    "no velocity column": (lambda: table(rows(), [*HEADER[:5], "Speed"]), "Not recognised: “Speed”.*--column"),
    "an empty file": (lambda: table([], []), "empty"),
    "no such file": (lambda: {"boreholes": "absent.csv"}, "absent.csv: no such file"),
    "no hazard": (hazard, "No hazard"),
    "two hazards": (lambda: hazard(osr=8, pga=0.1), "More than one hazard"),
    "intensity as pga": (lambda: hazard(pga=8), "probably an intensity"),
    "gals as g": (lambda: hazard(pga=write_raster("h.tif", [[98.0]], SITE)), "probably cm/s2"),
    "pga as intensity": (lambda: hazard(osr=0.2), "use --pga"),
    "a return period far too short": (lambda: hazard(osr_a=6, osr_c=9, return_period=10), "outside 3 to 12"),
    "no return period": (lambda: hazard(osr_a=7, osr_b=8), "--return-period"),
    "a hazard elsewhere": (lambda: hazard(osr=write_raster("h.tif", [[8]], (30, 50, 31, 51))), "does not overlap"),
    "a raster with no crs": (
        lambda: hazard(osr=write_raster("h.tif", [[8]], SITE, None)),
        "has no CRS.*gdal_translate -a_srs",
    ),
    "an indefinite intensity": (lambda: zoned(zones(["<6", "7"])), "“<6”"),
    "two fields of hazard": (
        lambda: zoned(zones([7, 8], other=[8, 9]).rename(columns={"балл": "one"})),
        "--hazard-field: one, other",
    ),
}
for _name, (_build, _error) in REFUSALS.items():
    CASES[_name.replace(" ", "_")] = (_build, {"error": _error})

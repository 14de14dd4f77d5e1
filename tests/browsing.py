"""What a planner sees and does on report.html."""

import numpy as np
from helpers import read_map, sample

from smzgeo.publish import colours


def vs30_colour(result, x, y):
    path = result.files["vs30.tif"]
    stops = colours.stops("soil", np.nanmin(read_map(path)), np.nanmax(read_map(path)))
    return colours.colour_at(stops, sample(path, [(x, y)])[0])


def find(page, east, north, system=None):
    if system:
        page.select_option("#system", label=system)
    page.fill("#east", east)
    page.fill("#north", north)
    page.press("#north", "Enter")
    return page.inner_text("#place")


def found_cell(page):
    return [float(page.get_attribute("#place", f"data-{axis}")) for axis in "xy"]


def find_parcel(page, text):
    page.fill("#parcel", text)
    page.press("#parcel", "Enter")
    return page.inner_text("#place")


def extract_of(page, folder, pdf):
    page.click("#open-extract")
    for paper in ("Letter", "A4"):
        page.pdf(path=folder / "extract.pdf", format=paper)
        assert pdf(folder / "extract.pdf").info["Pages"] == "1"
    rows = page.locator("#extract-spectrum tr").all_inner_texts()[1:]
    return pdf(folder / "extract.pdf").text, np.array([row.replace(",", ".").split() for row in rows], float).T

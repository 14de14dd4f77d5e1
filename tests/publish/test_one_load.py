"""One class, one PGA and one spectrum: read back out of every file, and compared with `norms`. QGIS has its own."""

import re
from xml.etree import ElementTree

import docx
import ezdxf
import geopandas as gpd
import norms
import numpy as np
import openpyxl
import pytest
import shapely
from browsing import extract_of, find, find_parcel
from helpers import column, read_map, rows_of, sample, write_record
from norms import SITE, SOUTH, TERRITORY, WEST

import smzgeo
from smzgeo.response.oscillator import Oscillators

PRINTED = 0.00056  # half the last digit of a figure in g, and the page's packing
OF_A_BIN = 0.005  # by which an envelope of continuous spectra may lie above the exact one, near a corner


def flat(text):
    return " ".join(text.split())


class Run:
    def __init__(self, survey, code, folder):
        self.survey, self.code, self.folder, self.is_site = survey, code, folder, survey is SITE
        self.given = {**survey.write(folder), **norms.hazard_for(code), "code": code, "quiet": True}
        self.result = smzgeo.microzonate(**self.given, out=folder / "out")
        self.files = self.result.files
        self.classes = ["I", "II", "III", "IV"] if code == "sp14" else list("ABCDE")
        self.own = {name: norms.load(code, [survey.ground(name)]) for name in survey.boreholes}
        vs = [vs for _, _, vs in survey.boreholes.values()]
        if not self.is_site:  # the map holds all that lies between its extremes
            mapped = read_map(self.files["vs30.tif"])
            vs = np.geomspace(min(*vs, mapped.min()), max(*vs, mapped.max()), 400)
        self.whole = norms.load(code, [(norms.DENSITY * each, each) for each in vs])

    def within(self, west, south, east, north):
        """The expected load of a box of cells, from the maps of the soil alone."""
        if self.is_site:
            return self.whole
        step = self.survey.cell
        xy = [
            (WEST + x, SOUTH + y)
            for x in np.arange(west + step / 2, east, step)
            for y in np.arange(south + step / 2, north, step)
        ]
        return norms.load(self.code, zip(sample(self.files["rigidity.tif"], xy), sample(self.files["vs30.tif"], xy)))

    def is_sa(self, found, expected, periods, printed=0.0):
        wanted, above = expected.sa(periods), OF_A_BIN * (self.code == "continuous" and not self.is_site)
        return (
            (wanted * (1 - above / 5 - 1e-5) - printed <= found) & (found <= wanted * (1 + above + 1e-5) + printed)
        ).all()

    def says(self, text, expected):
        """As a headline words it."""
        pattern = (
            r"(\d+) points, soil category (\w+), PGA ([\d.]+) g"
            if self.code == "sp14"
            else r"()site class (\w), Vs30 \d+ m/s, PGA ([\d.]+) g"
        )
        points, name, pga = re.search(pattern, flat(text)).groups()
        is_same = name == expected.site_class and self.is_sa(float(pga), expected, [0], PRINTED)
        return is_same and points in ("", str(expected.points))

    def holds(self, row, expected):
        classes = row["intensity_class"], row["site_class"]
        return classes == (expected.points, expected.site_class) and self.is_sa(row["pga_adopted"], expected, [0])


def read_rasters_and_layers(run, place, here):
    files = run.files
    assert run.is_sa(sample(files["pga_adopted.tif"], [place])[0], here, [0])
    assert run.classes[int(sample(files["site_class.tif"], [place])[0]) - 1] == here.site_class
    assert run.is_sa(read_map(files["pga_adopted.tif"]).max(), run.whole, [0])
    spectrum = rows_of(files["design_spectrum.csv"])
    assert run.is_sa(column(spectrum, "sa_adopted"), run.whole, column(spectrum, "period"))

    boreholes = gpd.read_file(files["boreholes.gpkg"])
    assert all(run.holds(row, run.own[row["id"]]) for _, row in boreholes.iterrows())
    assert [row["site_class"] for row in rows_of(files["boreholes.csv"])] == list(boreholes.site_class)
    for _, parcel in gpd.read_file(files["parcels.gpkg"]).iterrows():
        assert run.holds(parcel, run.within(*run.survey.parcels[parcel["number"]]))
    for name in ("zones", "classes", "site_classes"):
        zones = gpd.read_file(files[f"{name}.gpkg"])
        assert run.holds(zones[["intensity_class", "site_class", "pga_adopted"]].max(), run.whole)
        assert not run.is_site or all(run.holds(row, run.whole) for _, row in zones.iterrows())
        stood_in = gpd.sjoin(boreholes, zones, lsuffix="own", rsuffix="zone")
        assert len(stood_in) >= len(boreholes)
        for field in ("intensity_class", "site_class", "pga_adopted"):
            assert (stood_in[f"{field}_zone"] >= stood_in[f"{field}_own"]).all(), (name, field)
    # A finer zone holds one class, and the greatest PGA of its cells.
    zones = gpd.read_file(files["zones.gpkg"])
    zone = zones[zones.contains(shapely.Point(place))].iloc[0]
    assert (zone.intensity_class, zone.site_class) == (
        here.points,
        here.site_class,
    ) and zone.pga_adopted >= here.pga - 1e-6


def read_word(run):
    document = docx.Document(run.files["report.docx"])
    texts = [paragraph.text for paragraph in document.paragraphs]
    conclusion = " ".join(texts[len(texts) - texts[::-1].index("Conclusion") :])
    assert run.says(conclusion, run.whole) and run.says(" ".join(texts), run.whole)
    tables = [[[cell.text for cell in row.cells] for row in table.rows] for table in document.tables]
    spectrum = next(table for table in tables if table[0][:2] == ["Period, s", "Adopted spectral acceleration, g"])
    period, sa = np.array([row[:2] for row in spectrum[1:]], float).T
    assert run.is_sa(sa, run.whole, period, PRINTED)
    header, *parcels = next(table for table in tables if table[0][0] == "Parcel")
    for row in parcels:
        expected = run.within(*run.survey.parcels[row[0]])
        assert expected.site_class in row and (run.code != "sp14" or row[1] == str(expected.points))
        assert run.is_sa(float(row[header.index("Adopted PGA, g")]), expected, [0], PRINTED)
    return " ".join([*texts, *(cell for table in tables for row in table for cell in row)])


def read_sheet_and_drawing(run, pdf):
    sheet = pdf(run.files["map.pdf"]).text
    period, sa = (
        np.array(each.split(), float) for each in re.search(r"T, s ([\d. ]+) Sa, g ([\d. ]+) ", sheet).groups()
    )
    assert run.says(sheet, run.whole) and run.is_sa(sa, run.whole, period, PRINTED)
    labels = (item.get("labelText", "") for item in ElementTree.parse(run.files["project.qgs"]).iter("LayoutItem"))
    assert run.says(" ".join(labels), run.whole)

    drawing = ezdxf.readfile(run.files["zones.dxf"]).modelspace()
    notes = " ".join(text.dxf.text for text in drawing.query('TEXT[layer=="SMZ_NOTES"]'))
    period, sa = np.array(re.findall(r"([\d.]+) — (\d\.\d+)", notes), float).T
    assert run.says(notes, run.whole) and run.is_sa(sa, run.whole, period, PRINTED)
    drawn = {text.dxf.text for text in drawing.query('TEXT[layer=="SMZ_ZONE_LABELS"]')}
    worst = str(run.whole.points) if run.code == "sp14" else run.whole.site_class
    assert max(drawn) == worst and (len(drawn) == 1) == run.is_site
    return sheet


def read_workbook(run):
    book = openpyxl.load_workbook(run.files["tables.xlsx"])
    sheets = {sheet.title: [[cell.value for cell in row] for row in sheet.rows] for sheet in book}
    header, row = sheets[book.sheetnames[0]]
    assert run.whole.site_class in row and run.is_sa(row[header.index("Adopted PGA, g")], run.whole, [0])
    period, sa = np.array([row[:2] for row in sheets["Spectrum"][1:]], float).T
    assert run.is_sa(sa, run.whole, period)
    fields = ("intensity_class", "site_class", "pga_adopted")
    assert all(run.holds(dict(zip(fields, row[1:])), run.own[row[0]]) for row in sheets["Boreholes"][1:])
    for row in sheets["Parcels"][1:]:
        assert run.holds(dict(zip(fields, row[1:])), run.within(*run.survey.parcels[row[0]]))
    assert run.holds(dict(zip(fields, map(max, zip(*(row[:3] for row in sheets["Zones"][1:]))))), run.whole)


def read_page(run, page, place, here, pdf):
    def shows(text, expected):
        name, pga = re.search(r"(?:category|class): (\w+).*?Adopted PGA: ([\d.]+) g", flat(text)).groups()
        has_points = run.code != "sp14" or f"whole points: {expected.points}" in text
        return has_points and name == expected.site_class and run.is_sa(float(pga), expected, [0], PRINTED)

    assert run.says(page.locator(".lead").first.inner_text(), run.whole)
    texts = [page.inner_text("main")]
    for choose, expected in (
        (lambda: find(page, *map(str, place)), here),
        (lambda: find_parcel(page, "wide"), run.within(*run.survey.parcels["wide"])),
    ):
        assert shows(choose(), expected)
        extract, (period, sa) = extract_of(page, run.folder, pdf)
        assert shows(extract, expected) and run.is_sa(
            sa, expected, period, PRINTED + 0.001 * (run.code == "continuous")
        )
        assert "comparison" not in extract
        texts.append(extract)
        page.click("#back")
    return " ".join(texts)


def read_other_commands(run, place, here):
    spectrum = smzgeo.spectrum(run.result.out, place, quiet=True)
    assert run.says(spectrum.summary, here) and run.is_sa(spectrum.table["sa_adopted"], here, spectrum.table["period"])

    made = smzgeo.synthesize(run.result.out, at=place, count=1, out=run.folder / "records", quiet=True)
    assert run.says(made.summary, here) and "The target is the adopted spectrum" in made.summary
    record, periods = rows_of(made.files["accelerograms/synthetic-1.csv"]), np.array([0.05, 0.1, 0.3, 0.7, 1, 3])
    acceleration = column(record, "acceleration_g")
    measured = Oscillators(len(acceleration), 0.005, periods).spectrum(acceleration)
    assert np.append(abs(acceleration).max(), measured) == pytest.approx(here.sa([0, *periods]), rel=0.08)

    given = {name: each for name, each in run.given.items() if name not in ("extent", "resolution", "parcels")}
    points = smzgeo.points(**given)
    assert points.table["pga_adopted"] == pytest.approx([each.pga for each in run.own.values()])
    motion = write_record(run.folder / "record.txt")
    response = smzgeo.site_response(**given, motion=motion, plots=0, max_iterations=2, out=run.folder / "response")
    rows = rows_of(response.files["borehole_spectra.csv"])
    for name, own in run.own.items():
        of_one = [row for row in rows if row["id"] == name]
        assert run.is_sa(column(of_one, "sa_adopted"), run.whole if run.is_site else own, column(of_one, "period"))


@pytest.mark.parametrize("code", norms.CODES)
@pytest.mark.parametrize("survey", [SITE, TERRITORY], ids=["site", "territory"])
def test_every_file_gives_the_same_load(survey, code, tmp_path, opened, pdf):
    run = Run(survey, code, tmp_path)
    west, south, _, _ = survey.parcels["small"]
    place = WEST + west + survey.cell / 2, SOUTH + south + survey.cell / 2
    here = run.within(west, south, west + survey.cell, south + survey.cell)
    # Or a file could pass by giving the wrong one of these.
    assert run.is_site or abs(here.sa([1])[0] / run.whole.sa([1])[0] - 1) > 0.1

    read_rasters_and_layers(run, place, here)
    read_workbook(run)
    texts = [read_word(run), read_sheet_and_drawing(run, pdf), read_page(run, opened(run.result), place, here, pdf)]
    read_other_commands(run, place, here)
    mentions = [re.findall(r".{0,40}(?:MSK|OSR).{0,40}", text) for text in texts]
    assert all(mentions) if code == "sp14" else code == "continuous" or mentions == [[]] * 3

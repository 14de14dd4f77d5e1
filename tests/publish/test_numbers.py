"""The reports as a reviewer reads them: each number is worked out again from the inputs, or from the report alone."""

import math
import re
import zipfile

import docx
import ezdxf
import numpy as np
import published
import pytest
from browsing import extract_of, find
from helpers import ROOT, column, read_map, rows_of, sample, write_points, write_rows

import smzgeo
from smzgeo.mapping.basemap.linework import VectorPlan
from smzgeo.options.flags import FLAGS
from smzgeo.seismic.codes.files import built_in

WEST, SOUTH = 450_000, 5_790_000
SOILS = {"1": (170, 1.7, 480), "2": (420, 2.0, 1100), "3": (1000, 2.4, 2300)}  # Vs, density, Vp


class Report:
    def __init__(self, result):
        self.result, self.document = result, docx.Document(result.files["report.docx"])
        with zipfile.ZipFile(result.files["report.docx"]) as file:
            self.xml, self.settings = (file.read(f"word/{name}.xml").decode() for name in ("document", "settings"))
        self.body = " ".join(each.text for each in self.document.paragraphs if each.style.name != "Caption")
        self.body = self.body.replace("\xa0", " ")
        self.captions = [each.text for each in self.document.paragraphs if each.style.name == "Caption"]

    def tables(self, title):
        titles = [each for each in self.captions if each.startswith(("Table", "Таблица"))]
        for caption, table in zip(titles, self.document.tables):
            if title in caption:
                header, *rows = ([cell.text.replace("−", "-") for cell in row.cells] for row in table.rows)
                yield [dict(zip(header, row)) for row in rows]

    def table(self, title):
        return next(self.tables(title))


def numbers(text):
    return [float(each) for each in re.findall(r"-?\d+\.?\d*", text)]


def worked_out(text, **values):
    for written, python in (("·", "*"), ("^", "**"), (";", ","), ("log₂", "log2"), ("∞", "inf"), ("lg(", "log10(")):
        text = text.replace(written, python)
    return eval(re.sub(r"lg (\d+)", r"log10(\1)", text), {**vars(math), "max": max, **values})


def logs(folder, places):
    rows = [["id", "easting", "northing", "soil", "thickness", "vs", "density", "vp", "water_depth"]]
    for number, (x, y) in enumerate(places):
        for code, thickness in zip(SOILS, (round(3 + x / 130 + number % 3, 1), 9, "")):
            rows.append([f"B{number}", WEST + x, SOUTH + y, code, thickness, *SOILS[code], 3])
    return write_rows(folder / "logs.csv", rows)


@pytest.fixture(scope="module")
def survey(tmp_path_factory):
    folder = tmp_path_factory.mktemp("survey")
    path = logs(folder, [(400 * (n % 6), 500 * (n // 6)) for n in range(24)])
    options = {"osr_a": 7, "osr_b": 8, "osr_c": 9, "return_period": 1000, "importance": 1.2, "zone_step": 0.4}
    return Report(smzgeo.microzonate(path, crs=32648, resolution=20, out=folder / "out", quiet=True, **options))


def check_the_worked_borehole(report):
    """Gives its results, by quantity."""
    steps = report.table("to its load")
    for step in steps:
        if re.match(r"[\d(]", step["Working"]):
            last_digit = 10.0 ** -len(step["Result"].partition(".")[2])
            assert worked_out(step["Working"]) == pytest.approx(float(step["Result"]), rel=0.008, abs=1.1 * last_digit)
    workings = " ".join(step["Working"] for step in steps)
    for layers in report.tables(" down to "):
        thickness, vs, density = (column(layers, name) for name in ("h, m", "Vs, m/s", "Density, t/m³"))
        assert f"{np.sum(thickness / vs):.5f}" in workings
        assert f"Σ(ρ·h) = {thickness @ density:.2f}" in report.body
    return {step["Quantity"]: step["Result"] for step in steps}


def test_the_governing_borehole_follows_from_the_report_alone(survey):
    results = check_the_worked_borehole(survey)
    maps, (layers,) = survey.table("OSR maps at"), survey.tables(" down to ")
    initial = np.polyval(np.polyfit(column(maps, "lg Tr"), column(maps, "Intensity, points"), 1), 3)
    line = re.search(r"I₀ = (\S+ \+ \S+·lg 1000) = (\d\.\d\d)", survey.body.replace("−", "-"))
    assert worked_out(line[1]) == pytest.approx(initial, abs=0.005) == float(line[2])
    thickness = column(layers, "h, m")
    rigidity = thickness @ column(layers, "Density, t/m³") / np.sum(thickness / column(layers, "Vs, m/s"))
    intensity = initial + 1.67 * math.log10(655 / rigidity)
    pga = 1.2 * 0.1 * 2 ** (max(intensity, round(intensity)) - 7)
    assert float(results["Intensity I, points"]) == pytest.approx(intensity, abs=0.006)
    assert (results["Soil category"], results["TB; TC, s"]) == ("III", "0.100; 0.800")
    assert [float(results[name]) for name in ("PGA, g", "Sa at 1 s, g")] == pytest.approx(
        [pga, pga * 5**0.5], abs=0.001
    )
    assert f"to {intensity:.1f} points" in survey.body and {row["Vp, m/s"] for row in layers} == {"480", "1100", "2300"}


@pytest.mark.parametrize(
    "options",
    [
        {"osr": 7, "method": "direct", "conversion": "gusev"},
        {"osr": 8, "groundwater": True, "depth": 20},
        {"pga": 0.3, "method": "impedance", "two_thirds": True, "importance": 1.3},
        {"ss": 0.6, "s1": 0.3, "code": "nehrp"},
        {"pga": 0.2, "code": "ec8-2"},
    ],
)
def test_each_method_and_code_is_worked_through(tmp_path, only, options):
    only("report.docx")
    path = logs(tmp_path, [(0, 0), (900, 0), (0, 300)])
    result = smzgeo.microzonate(path, crs=32648, resolution=50, out=tmp_path / "out", quiet=True, **options)
    results = check_the_worked_borehole(Report(result))
    pga, (start, end) = float(results["PGA, g"]), numbers(results["TB; TC, s"])
    assert pga == pytest.approx(max(result.table["pga_adopted"]), abs=0.0005) and 0.04 < start < end < 1.5
    assert float(results["Sa on the plateau, g"]) == pytest.approx(2.5 * pga, abs=0.002)


def test_the_tables_agree_with_the_inputs_and_the_maps(survey):
    files, table = survey.result.files, survey.result.table
    for soil in survey.table("Soils of the site"):
        vs, density, vp = SOILS[soil["Soil code"]]
        shown = [soil[name] for name in ("Mean Vs, m/s", "Seismic rigidity, t/(m²·s)", "Vp, m/s", "Source of Vs")]
        assert shown == [str(vs), f"{vs * density:.0f}", str(vp), "measured"]
    catalogue = survey.table("The boreholes")
    for heading, name in (("Easting, m", "x"), ("Northing, m", "y"), ("Depth to water, m", "water_depth")):
        assert column(catalogue, heading) == pytest.approx(table[name], abs=0.05)

    classes, hectares = read_map(files["site_class.tif"]), 400 / 1e4
    for zone in survey.table("Zones of site classes"):
        cells = classes == ["I", "II", "III", "IV"].index(zone["Soil category"]) + 1
        assert numbers(zone["Area"])[0] == pytest.approx(cells.sum() * hectares, rel=0.005)
        assert numbers(zone["Share"])[0] == pytest.approx(100 * cells.sum() / np.isfinite(classes).sum(), abs=0.51)
    ranges = {row["Map"]: row for row in survey.table("maps and their ranges")}
    for title, name in (("Adopted PGA, g", "pga_adopted"), ("Site coefficient Fv", "fv")):
        cells = read_map(files[f"{name}.tif"])
        found = [float(ranges[title][each]) for each in ("Least", "Mean", "Greatest")]
        assert found == pytest.approx([np.nanmin(cells), np.nanmean(cells), np.nanmax(cells)], abs=0.0051)

    by_method = [column(survey.table("side by side"), name) for name in ("Least", "Greatest")]
    increments = np.array([table[f"delta_i_{name}"] for name in ("rigidity", "impedance", "direct")]) - [[0], [0], [1]]
    assert np.array(by_method) == pytest.approx(np.array([increments.min(axis=1), increments.max(axis=1)]), abs=0.0051)
    *_, by_fa = survey.table("other routes")
    assert float(by_fa["Greatest"]) == pytest.approx(max(table["pga"]), abs=0.00051)
    ka = {row["R, t/(m²·s)"]: row["150"] for row in survey.table("Ka and Kv")}
    assert ka["Ka, Ss = 0.5 g"] == f"{1.7 / 2.5:.2f}" and ka["Kv, S1 = 0.3 g"] == f"{2.8 / 3.5:.2f}"


def printed_equations(report):
    """Each as Python, by its left-hand side."""

    def python(node):
        parts = [python(child) for child in node if not child.tag.endswith("Pr")]
        forms = {"f": "({})/({})", "sSup": "{}**({})", "d": "({})", "t": node.text}
        return (forms.get(node.tag.rpartition("}")[2]) or "{}" * len(parts)).format(*parts)

    found = {}
    for node in report.document.element.body.iter("{*}oMath"):
        for equation in python(node).replace("−", "-").replace("lg R", "lg(R)").split(";  "):
            left, right = equation.split(" = ")
            found.setdefault(left, []).append(right)
    return found


def test_the_printed_equations_give_the_printed_results(survey):
    equations, table = printed_equations(survey), survey.result.table
    own = {symbol: table[name][0] for symbol, name in (("R", "rigidity"), ("Ka", "ka"), ("Kv", "kv"), ("b", "b"))}
    own.update(R0=table["base_rigidity"][0], R1=table["design_rigidity"][0], I0=table["osr_intensity"][0], w=3)
    for left, names in {
        "Fa": ["fa"],
        "Fv": ["fv"],
        "ΔI": ["delta_i_rigidity", "delta_i_impedance", "delta_i_direct"],
        "Iw": ["intensity_with_water"],
    }.items():
        assert [worked_out(each, **own) for each in equations[left]] == pytest.approx([table[n][0] for n in names])
    spectrum = {float(period): float(sa) for period, sa, *_ in map(dict.values, survey.table("adopted spectrum"))}
    for period, equation in zip((0.05, 0.5, 2), equations["β"]):
        beta = worked_out(equation, T=period, TB=0.1, TC=0.8)
        assert beta == pytest.approx(spectrum[period] / spectrum[0], rel=0.005)
    rock = worked_out(equations["A"][0], **own)
    assert {row["Quantity"]: row["Value"] for row in survey.table("Initial seismicity")}[
        "Ss on rock at the boreholes, g"
    ] == f"{2.5 * rock:.3f}"


def test_the_logs_distances_and_shares(survey, pdf):
    files, logged = survey.result.files, rows_of(survey.result.out.parent / "logs.csv")
    thickest = max(float(row["thickness"]) for row in logged if row["soil"] == "1")
    assert survey.table("Soils of the site")[0]["Greatest thickness, m"] == f"{thickest:.1f}"
    first = [(row["Top, m"], row["Bottom, m"]) for row in survey.table("layers of each log")[:3]]
    assert first == [("0.0", "3.0"), ("3.0", "12.0"), ("12.0", "—")]
    # On a grid of 400 by 500 m, with a rim.
    assert 170 < float(re.search(r"typical place is (\d+) m", survey.body)[1]) < 260
    model = survey.result.record["models"]["rigidity"]
    length, unit = re.match(r"([\d.]+)\s(k?m)", survey.table("Interpolation and its check")[0]["Range"]).groups()
    assert float(length) * (1000 if unit == "km" else 1) == pytest.approx(model["covariance"]["range"], rel=0.05)
    zones = re.findall(r"Zone \d, ([\d.]+) ha \((\d+) %\)", pdf(files["map.pdf"]).text)
    areas, shares = np.array(zones, float).T
    assert len(zones) > 1 and shares == pytest.approx(100 * areas / areas.sum(), abs=0.7)


def test_the_errors_and_intervals(survey, opened, pdf):
    result = survey.result
    own, of_mean = numbers(re.search(r"typical miss was.*?misses by [\d.]+\d", survey.body)[0])
    increments = np.array(result.table["delta_i"])
    assert of_mean == pytest.approx(increments.std() * 24 / 23, abs=0.0051)
    scored = survey.table("Interpolation and its check")[0]
    in_lg = numbers(re.search(r"error in lg R: [\d.]+", result.summary)[0])[0]
    assert float(scored["RMSE"]) == in_lg and own == pytest.approx(1.67 * in_lg, abs=0.006)
    margin = 1.645 * np.nanmedian(read_map(result.files["delta_i_std.tif"]))
    for text in (survey.body, pdf(result.files["map.pdf"]).text):
        assert float(re.search(r"±([\d.]+)", text)[1]) == pytest.approx(margin, abs=0.0051)
        assert "miss by about a point, one time in ten" in text


def test_the_pages_interval_and_its_word_on_soft_ground(tmp_path, opened, pdf, only):
    only("report.html")
    xy = np.random.default_rng(1).uniform(0, 3000, (14, 2))
    points = write_points(tmp_path / "p.csv", xy, [120, 400] * 7)
    result = smzgeo.microzonate(points, crs=32648, osr=7, resolution=50, out=tmp_path / "out", quiet=True)
    page, place = opened(result), (WEST + 1525, SOUTH + 1525)
    low, high = numbers(re.search(r"between [\d.]+ and [\d.]+\d", find(page, *map(str, place)))[0])
    intensity, spread = (sample(result.files[f"{name}.tif"], [place])[0] for name in ("intensity", "delta_i_std"))
    assert spread > 0.2 and [low, high] == pytest.approx(intensity + 1.645 * spread * np.array([-1, 1]), abs=0.06)
    assert "may itself fail" in extract_of(page, tmp_path, pdf)[0]


def test_the_sheets_scale_bar_and_grid_are_true_to_its_scale(survey, pdf):
    sheet = pdf(survey.result.files["map.pdf"])
    metres_per_mm = int(re.search(r"1:(\d+ ?\d+)", sheet.text)[1].replace(" ", "")) / 1000
    words = sheet.words
    unit = next(box for word, box in words if word in ("m", "km") and box[0] < 150 and box[1] > 250)
    zero, half, _, name = sorted(
        (box[0] + box[2], word) for word, box in words if abs(box[1] - unit[1]) < 0.5 and box[0] < 150
    )
    assert (half[0] - zero[0]) / 2 * metres_per_mm == pytest.approx(
        float(half[1]) * (1000 if name[1] == "km" else 1), rel=0.02
    )
    eastings = sorted((float(word), box[0]) for word, box in words if re.fullmatch(r"4[45]\d{4}", word))
    assert np.polyfit(*np.transpose(eastings)[::-1], 1)[0] == pytest.approx(metres_per_mm, rel=0.005)


def test_steps_of_intensity_are_cut_at_the_classes(survey):
    import geopandas as gpd

    zones, intensity = gpd.read_file(survey.result.files["zones.gpkg"]), read_map(survey.result.files["intensity.tif"])
    assert len({np.floor(each + 0.5) for each in zones.intensity_min}) > 1
    assert (np.floor(zones.intensity_min + 0.5) == np.floor(zones.intensity_max + 0.499)).all()
    for (least, greatest), parts in zones.groupby(["intensity_min", "intensity_max"]):
        assert parts.area_m2.sum() == 400 * np.sum((intensity >= least) & (intensity < greatest))


@pytest.mark.parametrize("lang", ["en", "ru"])
def test_it_is_in_an_engineers_words(lang, request):
    report = Report(request.getfixturevalue("demo" if lang == "en" else "site"))
    text = re.sub(r"<w:instrText.*?</w:instrText>|<[^>]+>", " ", report.xml)
    assert not re.findall(
        r"\w\.(?:csv|tif|gpkg|xlsx|html|pdf|geojson|json)\b|\(\+\d|--\w|[a-z]_[a-z]|[0-9a-f]{16}", text
    )
    assert not [flag for flag in FLAGS if "_" in flag and flag in text]
    words = {"en": ("Table", "Figure", "Equation"), "ru": ("Таблица", "Рисунок", "Формула")}[lang]
    assert set(re.findall(r"SEQ (\S+)", report.xml)) == set(words)
    cited, marked = (set(re.findall(rf"{mark}_Ref((?:Table|Figure)\d+)", report.xml)) for mark in ("REF ", 'name="'))
    assert cited == marked and len(cited) == len(report.captions) > 20
    assert report.xml.count("<m:oMath") == report.xml.count(f"SEQ {words[2]}") > 10 and "<m:f>" in report.xml
    assert report.xml.count("<w:tblHeader/>") == len(report.document.tables)
    assert re.search(r'compatibilityMode"[^>]*w:val="15"', report.settings)
    assert report.document.core_properties.created.year >= 2025


def test_the_demos_report_counts_its_evidence_truly(demo):
    report = Report(demo)
    assert "give only a lower bound: 16; other soundings that do: 80" in report.body
    assert "measured f0 is above that bound at: S4, S43" in report.body
    soft = np.sum(np.subtract(demo.table["intensity"], demo.table["osr_intensity"]) >= 0.5)
    assert f"{soft} boreholes found ground half a point" in report.body
    parcels = column(report.table("parcels of greatest load"), "Adopted PGA, g")
    assert parcels[0] == 0.4 and (np.diff(parcels) <= 0).all()
    for row in report.table("Fundamental frequency"):
        measured, computed, ratio = numbers(" ".join(list(row.values())[1:]))
        assert ratio == pytest.approx(computed / measured, abs=0.011)
    assert all(any(title in each for each in report.captions) for title in ("— Soil category", "— Depth to rock"))
    with zipfile.ZipFile(demo.files["tables.xlsx"]) as file:
        assert b"<bookViews>" in file.read("xl/workbook.xml")


def test_a_site_has_the_standards_title_block_and_the_papers_five_wells_without_rock(site, pdf):
    boxes = dict(pdf(site.files["map.pdf"]).words)
    centres = [boxes[word][::2].mean() for word in ("Изм.", "Кол.уч.", "Подп.", "Дата", "Стадия", "Листов")]
    assert centres == pytest.approx(415 - 185 + np.array([5, 15, 47.5, 60, 142.5, 175]), abs=0.5)
    assert (
        sum(
            "rock_assumed" in flags
            for flags in smzgeo.points(ROOT / "sample_layers" / "khabarovsk" / "layers.csv", crs=28423, osr=7).table[
                "flags"
            ]
        )
        == 5
    )


def test_a_log_left_out_of_the_map_leads_no_table(tmp_path, only, pdf):
    only("report.docx", "map.pdf")
    rows = [["id", "easting", "northing", "thickness", "vs", "density"], ["thin", WEST + 50, SOUTH + 50, 4, 110, 1.6]]
    rows += [[f"B{n}", WEST + 100 * (n % 2), SOUTH + 100 * (n // 2), 30, 300 + 30 * n, 1.9] for n in range(4)]
    result = smzgeo.microzonate(
        write_rows(tmp_path / "w.csv", rows), crs=32648, osr=8, resolution=10, out=tmp_path / "o", quiet=True
    )
    report, sheet = Report(result), pdf(result.files["map.pdf"]).text
    for title in ("Seismic properties", "Increments by each", "Loads at the"):
        assert [row["Borehole"] for row in report.table(title)] == ["B0", "B1", "B2", "B3", "(thin)"]
    for name, intensity, pga in list(zip(*(result.table[name] for name in ("id", "intensity", "pga_adopted"))))[1:]:
        assert f"{name} {intensity:.2f} II {pga:.3f}" in sheet
    assert all("these found worse ground: thin" in text for text in (report.body, sheet))


@pytest.mark.parametrize("level", range(5))
def test_nehrps_coefficients_with_the_importance_and_two_thirds(tmp_path, level):
    ss, s1 = published.NEHRP_SS[level], published.NEHRP_S1[level]
    options = {"ss": ss, "s1": s1, "importance": 1.25, "two_thirds": True, "code": "nehrp", "quiet": True}
    xy = [(WEST + 3000 * n, SOUTH + 3000 * (n % 2)) for n in range(5)]
    points = write_points(
        tmp_path / "p.csv",
        np.subtract(xy, [WEST, SOUTH]),
        [4000, 2200, 1000, 460, 240],
        vs30=[2000, 1000, 500, 250, 150],
    )
    result = smzgeo.microzonate(points, crs=32648, resolution=100, no_report=True, out=tmp_path / "o", **options)
    assert result.table["s1"] == pytest.approx([1.25 * s1] * 5)
    assert result.table["sa_1s"] == pytest.approx(np.array(result.table["fv"]) * s1 * 1.25 * 2 / 3)
    for name, fa, fv in zip("ABCDE", published.NEHRP_FA, published.NEHRP_FV):
        table = built_in("nehrp")["by_coefficients"]
        assert (table["fa"][name][level], table["fv"][name][level]) == (fa[level], fv[level])
    smzgeo.spectrum(tmp_path / "o", at=xy[4], out=tmp_path / "s.csv", quiet=True)
    spectrum = rows_of(tmp_path / "s.csv")
    for name in ("sa_adopted", "sa_nehrp"):
        at_two = np.interp(2, column(spectrum, "period"), column(spectrum, name))
        assert at_two == pytest.approx(published.NEHRP_FV[4][level] * s1 * 1.25 / 3, rel=0.002)


def test_a_drawings_hidden_layers_are_not_printed(tmp_path, monkeypatch, only):
    only("map.pdf", "project.qgs")
    drawing = ezdxf.new("R2010")
    for number, name in enumerate(("Видимый", "Замороженный", "off")):
        layer = drawing.layers.add(name)
        (layer.on, layer.freeze, layer.off)[number]()
        drawing.modelspace().add_line((WEST, SOUTH + 20 * number), (WEST + 90, SOUTH + 20 * number), {"layer": name})
    drawing.saveas(tmp_path / "plan.dxf")
    drawn, within = [], VectorPlan.within
    monkeypatch.setattr(VectorPlan, "within", lambda *given: drawn.append(found := within(*given)) or found)
    path = logs(tmp_path, [(0, 0), (100, 0), (0, 100)])
    result = smzgeo.microzonate(
        path, crs=32648, osr=8, resolution=10, basemap=tmp_path / "plan.dxf", out=tmp_path / "o", quiet=True
    )
    assert [line[0, 1] for line in drawn[-1].lines] == [SOUTH]
    assert "NOT IN ('Замороженный', 'off')" in result.files["project.qgs"].read_text("utf-8").replace("&#x27;", "'")

"""What holds across the cases: advice works, clean files stay quiet, and the page shows what was understood."""

import re
import shlex
from html.parser import HTMLParser

import pytest
from cases import CASES, GK, keywords_of
from cases.four_logs import CATALOGUE, PLAIN, VS30, book, edited, text, typed
from cases.layouts import IN_CM
from cases.slips import feet_beside_pounds, swapped_velocities
from helpers import KHABAROVSK, ROOT, SHARED, TOWN, needs_shared

import smzgeo
from smzgeo import limits
from smzgeo.api.running import run
from smzgeo.feedback import Feedback
from smzgeo.geo.sources import Sources
from smzgeo.gis import PythonBackend
from smzgeo.options.arguments import parse
from smzgeo.options.naming import Flags
from smzgeo.sites import boreholes
from smzgeo.survey import join


@pytest.fixture(autouse=True)
def in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def first_advice(message):
    """The first run of --column and --unit options, as a user would paste it."""
    words = shlex.split(re.search(r"""(--(column|unit) ("[^"]+"|[^\s,;]*[^\s,;.]) ?)+""", message)[0])
    advice = {}
    for flag, value in zip(words[::2], words[1::2]):
        advice.setdefault(flag[2:], []).append(value)
    return advice


@pytest.mark.parametrize(
    "build",
    [
        feet_beside_pounds,
        swapped_velocities,
        lambda: text([["Данные в см"], *typed(**IN_CM)]),
        lambda: text(typed(h=lambda each: each["bottom"])),
        lambda: text(typed(titles={"h": "H, м"}, h=lambda each: each["bottom"])),
        lambda: text(typed("id north east bottom vs", titles={"bottom": "Глубина"})),
        lambda: text(typed("id north east n bottom vs", titles={"bottom": "Глубина"})),
        lambda: text(typed("id north east collar z_bottom vs", titles={"z_bottom": "Отметка, м"})),
        lambda: text(typed(f"{PLAIN} Vs", Vs=lambda each: 500)),
    ],
)
def test_following_the_advice_gives_the_right_numbers(build):
    given = {**build(), "osr": 8, "quiet": True}
    try:
        message = "\n".join(run("points", given, Flags()).warnings)
    except smzgeo.InputError as error:
        message = str(error)
    result = run("points", {**given, **first_advice(message)}, Flags())
    assert result.table["vs30"] == pytest.approx(VS30)


@pytest.mark.parametrize(
    "name",
    [
        "heading_rows",
        "a_sheet_for_each_borehole",
        "a_file_for_each_borehole",
        "layers_across_the_columns",
        "logs_side_by_side",
        "elevations_of_bottoms",
        "intervals_in_words",
        "vp_and_elevations_that_agree",
        "units_in_the_next_column",
    ],
)
def test_ordinary_layouts_bring_no_warning(name):
    assert not CASES[name][1]["warning"]
    given = {key: value for key, value in keywords_of(name).items() if key != "osr"}
    assert smzgeo.check(**given, quiet=True).warnings == []


def test_the_samples_bring_no_warning():
    assert (
        smzgeo.check(KHABAROVSK, soils=ROOT / "sample_layers" / "khabarovsk" / "soils.csv", crs=GK, quiet=True).warnings
        == []
    )
    assert smzgeo.check(TOWN / "boreholes.csv", crs=32648, quiet=True).warnings == []


def test_layers_that_thicken_with_depth_are_not_taken_for_depths():
    logs = {"1": (1.5, 4.5, 9, 17), "2": (2.2, 7.8, 22)}
    rows = ([*CATALOGUE[int(name)], h, 100 + 20 * h] for name, log in logs.items() for h in log)
    assert smzgeo.check(**text([[*CATALOGUE[0], "H", "Vs"], *rows]), quiet=True).warnings == []


@needs_shared
@pytest.mark.parametrize(
    ("file", "column"), [("layers.csv", None), ("as-published.csv", ["id=VelName", "bottom=Depth"])]
)
def test_no_measured_profile_of_san_francisco_is_doubted(file, column):
    result = smzgeo.check(SHARED / "sf-bay" / file, column=column, quiet=True)
    assert result.record["doubts"] == [] and len(result.table["id"]) == 210
    assert [warning.split()[0] for warning in result.warnings] == ["Longitude", "Some"]


def test_new_columns_reach_the_boreholes_and_still_come_out():
    listed = [
        [*CATALOGUE[0], "elevation", "f0", "uncertainty"],
        [*CATALOGUE[1], 101.5, 2.5, 0.1],
        [*CATALOGUE[2], 99, 4, ""],
    ]
    soils = [["ИГЭ", "Наименование", "Vs", "Ip, д.е.", "OCR"], ["2а", "Глина", 200, 0.25, 2]]
    given = book(Каталог=listed, Слои=[["id", "ИГЭ", "h", "Vp", "OCR"], [1, "2a", 30, 1500, 4]], ИГЭ=soils)
    logged, station = boreholes.read(parse("check", given), Sources(PythonBackend(), Feedback())).boreholes
    layer = logged.profile[0]
    assert (layer.plasticity_index, layer.ocr, layer.vp, layer.soil, layer.soil_name) == (25, 4, 1500, "2a", "Глина")
    assert (logged.uncertainty, logged.given["elevation"], station.given["f0"], station.profile) == (0.1, 101.5, 4, [])
    assert smzgeo.points(**given, osr=8, quiet=True).table["elevation"].tolist() == [101.5, 99]


def test_stations_with_no_sound_result_are_named_and_left_out():
    rows = [
        ["a", 0, 0, 2, "true", ""],
        ["b", 9, 0, 3, "false", ""],
        ["c", 0, 9, "", "true", ""],
        ["d", "", "", 1, "true", "no_position"],
    ]
    result = smzgeo.check(
        **text([["id", "easting", "northing", "f0", "clear", "flags"], *rows], crs="local"), quiet=True
    )
    assert result.table["id"] == ["a"] and not result.record["problems"]
    assert "not reliable: b." in result.warnings[0] and "no position: c, d." in result.warnings[1]


def test_too_many_boreholes_are_refused_before_their_layers_are_read(monkeypatch):
    monkeypatch.setattr(limits, "BOREHOLES", 3)
    monkeypatch.setattr(join, "Measurements", None)
    with pytest.raises(smzgeo.InputError, match="limit of 3 boreholes"):
        smzgeo.check(**text(typed()), quiet=True)


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.words = [], ""
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes).get("class")))

    def handle_data(self, data):
        self.words += data + "\n"


@pytest.mark.parametrize(
    ("lang", "gap"), [("en", "Row 7: a gap between 3.6 and 4.2 m"), ("ru", "Строка 7: пропуск в разрезе от 3,6")]
)
def test_the_page_draws_every_log_beside_its_problems(lang, gap):
    rows = typed(
        "id north east top bottom vs W",
        id=lambda each: each["id"].replace("4", "<script>"),
        W=lambda each: each["n"] / 7,
    )
    given = text([*edited(rows, (1, 5, 1800), (6, 3, 4.2)), ["Итого", "", "", "", 131]])
    result = smzgeo.check(**given, out="logs.html", lang=lang, quiet=True)
    page = Page(result.files["logs.html"])
    assert [kind for tag, kind in page.tags if tag == "div" and kind and kind.startswith("card ")] == [
        "card problem",
        "card doubt",
        "card ",
        "card ",
    ]
    assert (
        page.tags.count(("svg", None)) == 4
        and ("path", "band doubt") in page.tags
        and ("script", None) not in page.tags
    )
    assert all(words in page.words for words in (gap, "Итого | 131", "<script>", "10–22", "W"))
    with pytest.raises(smzgeo.InputError):
        smzgeo.check(**given, out="logs.html", quiet=True)

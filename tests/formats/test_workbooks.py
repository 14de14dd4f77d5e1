"""Our readers against what other programs write and read: XlsxWriter, LibreOffice, openpyxl and odfpy."""

import datetime
import math
import random
import re
import shutil
import subprocess
import zipfile

import openpyxl
import pandas as pd
import pytest
import xlsxwriter
from helpers import unavailable

from smzgeo import InputError
from smzgeo.feedback import Feedback
from smzgeo.formats.tables import cells
from smzgeo.formats.tables.files import is_spreadsheet, read_sheets
from smzgeo.formats.tables.sheet import Merged
from smzgeo.formats.tables.writers import Layout, write_xlsx
from smzgeo.survey.headers import quantity_named

SAVED = ["in.xlsx", "xlsx/in.xlsx", "ods/in.ods", "xls/in.xls"]  # by XlsxWriter, and again by LibreOffice
WORDS = ["Скв. 1", "a&b <c>", 'say "x"', "007", "1-2", "ρ, г/см³", "two\nlines", "=1+1", "a  b", "_x0041_", "日本"]


def read(path, feedback=None):
    return read_sheets(path, None, feedback or Feedback(), quantity_named)


def random_table(seed):
    rng = random.Random(seed)
    kinds = [lambda: None, lambda: rng.choice(WORDS), lambda: rng.randint(-9, 10**9), lambda: rng.lognormvariate(0, 3)]
    rows = [[rng.choice(kinds)() for _ in range(rng.randint(0, 30))] for _ in range(120)]
    return [["id"], *rows, *[[2.5] * 9] * 4]  # ods counts repeated rows and cells


def write_appearances(book):
    page = book.add_worksheet("seen")
    raised, lowered = (book.add_format({"font_script": script}) for script in (1, 2))
    struck, bold = book.add_format({"font_strikeout": True}), book.add_format({"bold": True})
    page.write_row("A1", ["id", "old", "h"])
    page.write_rich_string("D1", "г/см", raised, "3")
    page.write_rich_string("E1", "Vs", lowered, "30")
    page.set_column("B:B", None, None, {"hidden": True})
    page.merge_range("A2:A5", "first", bold)  # its own row is hidden
    for row in range(1, 5):
        page.write_row(row, 1, [99, row, 1.8])
    page.set_row(1, None, None, {"hidden": True})
    page.write_row("C4", [3, 1.8], struck)
    page.write_rich_string("C6", "180", raised, "1")
    page.write_rich_string("D6", struck, "180", bold, " 200")
    page.write("E6", 5, struck)
    page.write_rich_string("F6", "1", bold, "80")
    page.write_rich_string("G6", "48", raised, "0", "30'")
    codes = ['0" см"', "0%", '0.00," км/с"', "000", "d-mmm", "h:mm", "#,##0.00_);(#,##0.00)", ";;;", "0.0E+00"]
    for column, (code, value) in enumerate(zip(codes, [250, 0.05, 1800, 7, 45414, 0.5, -1800, 9, 1234]), start=2):
        page.write(6, column, value, book.add_format({"num_format": code}))
    page.write_formula("C8", "=1/0", None, "#DIV/0!")
    page.write_formula("D8", "=2*3", None, 6)
    page.write_formula("E8", '=IF(1>2,1,"")', None, "")
    page.write_formula("F8", '="a"&"b"', book.add_format({"num_format": "@"}), "ab")
    page.write_comment("D8", "a comment")
    page.insert_textbox("C3", "check this")
    page.merge_range("C9:D9", 4, bold)
    page.write("D9", 5)
    book.add_worksheet("secret").hide()
    book.worksheets()[-1].write("A1", "vs")


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    folder = tmp_path_factory.mktemp("saved")
    with xlsxwriter.Workbook(folder / "in.xlsx", {"strings_to_formulas": False}) as book:
        page = book.add_worksheet("random")
        for number, row in enumerate(random_table(0)):
            page.write_row(number, 0, row)
        write_appearances(book)
    write_xlsx(folder / "ours.xlsx", {"random": random_table(0)})
    if not shutil.which("soffice"):
        unavailable("LibreOffice is not installed")
    office = ["soffice", f"-env:UserInstallation={(folder / 'profile').as_uri()}", "--headless", "--convert-to"]
    for kind, more in (("xlsx", ["ours.xlsx"]), ("ods", []), ("xls", [])):
        subprocess.run([*office, kind, "--outdir", kind, "in.xlsx", *more], cwd=folder, check=True, capture_output=True)
    return folder


def by_address(rows):
    def plain(cell):
        return " ".join(cell.split()) if isinstance(cell, str) else float(f"{cell:.11g}")

    return {(row, at): plain(cell) for row, each in rows for at, cell in enumerate(each) if cell not in (None, "")}


@pytest.mark.parametrize("name", [*SAVED, "ours.xlsx", "xlsx/ours.xlsx"])
def test_a_random_table_comes_back_as_it_does_from_another_parser(saved, name):
    sheet = read(saved / name)[0]
    ours = by_address(sheet.rows)
    assert ours == by_address(enumerate(random_table(0), start=1)) and len(ours) > 1000 and not sheet.cautions
    table = pd.read_excel(saved / name, header=None, dtype=object, keep_default_na=False).values.tolist()
    theirs = by_address(enumerate(table, start=1))
    # They leave an escape undone, and join lines.
    assert {ours[at] for at in ours if ours[at] != theirs[at]} <= {"_x0041_", "two lines"} and len(theirs) == len(ours)


@pytest.mark.parametrize("name", SAVED)
def test_what_the_eye_sees(saved, name):
    feedback = Feedback()
    _, sheet, secret = read(saved / name, feedback)
    rows = dict(sheet.rows)
    assert secret.hidden and not secret.rows and list(rows) == [1, 3, 5, 6, 7, 8, 9]
    assert rows[1] == ["id", None, "h", "г/см³", "Vs30"]
    assert (rows[3], rows[5]) == (["first", None, 2, 1.8], ["first", None, 4, 1.8])
    assert [isinstance(rows[number][0], Merged) for number in (3, 5)] == [False, True]
    assert [cells.number(cell) for cell in rows[6][2:6]] == [180, 200, None, 180] and cells.angle(rows[6][6]) == 48.5
    assert [(cell, cells.format_unit(cell)) for cell in rows[7][2:6]] == [
        (250, "см"),
        (0.05, "%"),
        (1.8, "км/с"),
        ("007", ""),
    ]
    assert rows[7][6].startswith("2024-05-02") and cells.is_date(rows[7][6]) and cells.is_date(rows[7][7])
    assert rows[7][8:] == [-1800, None, 1234] and not any(map(cells.format_unit, rows[7][8:]))
    assert cells.is_error(rows[8][2]) and rows[8][3] == 6 and rows[9] == [None, None, 4]
    assert rows[8][5] == "ab" or (name.endswith(".xls") and cells.is_error(rows[8][5]))  # LibreOffice may store 0
    assert feedback.warnings == sheet.cautions
    assert [str(each).partition("”: ")[2].partition(". ")[0] for each in sheet.cautions] == [
        "1 hidden or filtered row was left out: 2",
        "1 hidden column was left out: B",
        "1 struck-out row was left out: 4.",
        "what is struck out was not read, in D6, E6.",
        "values that a merged cell or a number format hides were not read, in J7, D9.",
        "text boxes lie over the cells, and were not read: “check this”.",
        "a raised mark beside a number is taken as a footnote, not as a digit, in C6 (180¹).",
    ]


def mutated(data, rng):
    """One tag, attribute or value taken out, doubled or spoilt."""
    found = rng.choice(list(re.finditer(rng.choice([rb"<[^<>]+>", rb' [\w:-]+="[^"]*"', rb'(?<=[">])[\w.]+']), data)))
    new = rng.choice(
        [b"", found[0] * 2, b"-1", b"0", b"99999999999", b"1e999", b"nan", b"XFE1", b"A0", b"\xff", b"true"]
    )
    return data[: found.start()] + new + data[found.end() :]


@pytest.mark.parametrize("name", SAVED)
def test_damage_gives_the_right_rows_or_a_refusal(saved, name, tmp_path):
    rng, sound = random.Random(1), (saved / name).read_bytes()
    right, refused = [sheet.rows for sheet in read(saved / name)], 0
    for trial in range(40):
        at = rng.randrange(len(sound))
        (tmp_path / "w").write_bytes(sound[:at] + (rng.randbytes(3) + sound[at + 3 :] if trial % 4 else b""))
        try:
            rows = [sheet.rows for sheet in read(tmp_path / "w")]
        except InputError as error:
            refused += 1
            assert str(error).isprintable()
        else:
            assert rows == right or name.endswith(".xls")  # which has no checksums
    assert refused > 5


@pytest.mark.parametrize("name", SAVED[:3])
def test_spoilt_xml_gives_rows_or_a_refusal(saved, name, tmp_path):
    rng, refused = random.Random(2), 0
    with zipfile.ZipFile(saved / name) as archive:
        parts = {part: archive.read(part) for part in archive.namelist()}
    for part in parts:  # the random table would only dilute the damage
        parts[part] = re.sub(rb'(?s)<table:table table:name="random".*?</table:table>', b"", parts[part])
    parts["xl/worksheets/sheet1.xml"] = b'<worksheet a="1"/>'
    read_parts = [part for part in parts if re.search(r"content.xml|styles.xml|sheet2|Strings|workbook|drawing1", part)]
    for _ in range(150):
        chosen = rng.choice(read_parts)
        with zipfile.ZipFile(tmp_path / "w", "w") as archive:
            for part, data in parts.items():
                archive.writestr(part, mutated(data, rng) if part == chosen else data)
        try:
            sheets = read(tmp_path / "w")
        except InputError:
            refused += 1
        else:
            values = [cell for sheet in sheets for row in sheet.rows for cell in row.cells if cell is not None]
            assert all(isinstance(cell, str) or not math.isnan(cell) for cell in values)
    assert 20 < refused < 140


def test_spoilt_text_gives_rows_or_a_refusal(tmp_path):
    rng, sound = random.Random(3), 'Скв;Vs, м/с;h\r\n"a;1";180;2,5\r\nб;200;"3"\r\n' * 5
    for _ in range(300):
        data = bytearray(sound.encode(rng.choice(["utf-8", "cp1251", "utf-16"])))
        for _ in range(3):
            at = rng.randrange(len(data))
            data[at : at + rng.randrange(3)] = rng.choice([b'"', b"\r", b"\n", b"\0", b";", b"", rng.randbytes(2)])
        (tmp_path / "w").write_bytes(data)
        try:
            numbers = [row.number for row in read(tmp_path / "w")[0].rows]
        except InputError as error:
            assert str(error).startswith("w")
        else:
            assert numbers == sorted(set(numbers))


@pytest.mark.parametrize(
    ("text", "first"),
    [
        ("ID, Old Easting, New Northing, Vs30\n1,2,3,4\n5,6,7,\n", ["1", "2", "3", "4"]),
        ("ID, Old Easting, New Northing, Vs30\n1, 2, 3, 4\n5, 6, 7, 8\n", ["1", "2", "3", "4"]),
        ("Borehole id,Layer top depth,Mean vs\nOld Town 1,2,3\nOld Town 2,6,7\n", ["Old Town 1", "2", "3"]),
        ("id x y vs\n1 2,5 3,5 4\n5 6,5 7,5 8\n", ["1", "2,5", "3,5", "4"]),
        ("id  Vs, м/с  Мощность, м\nСкв 1  180,5  2,5\nСкв 2  200,5  3,5\n", ["Скв 1", "180,5", "2,5"]),
    ],
)
def test_spaces_in_a_header_do_not_pass_for_the_delimiter(text, first, tmp_path):
    (tmp_path / "w.csv").write_text(text, "utf-8")
    assert read(tmp_path / "w.csv")[0].rows[1].cells == first


def test_a_table_is_known_by_what_it_holds(tmp_path):
    write_xlsx(tmp_path / "w.bak", {"a": [["id"]]})
    others = {"w.xyz": b"x y vs\n1 2 3\n", "w.tab": b"x\ty\n", "m.tab": b"!table\n", "g.json": b" {}", "d.gpkg": b"S\0"}
    for name, data in others.items():
        (tmp_path / name).write_bytes(data)
    with zipfile.ZipFile(tmp_path / "shapes.zip", "w") as archive:
        archive.writestr("a.shp", "")
    assert {path.name for path in tmp_path.iterdir() if is_spreadsheet(path)} == {"w.bak", "w.xyz", "w.tab"}


def test_a_title_page_is_not_worth_a_warning(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "w.xlsx") as book:
        book.add_worksheet().write_row(0, 0, ["id", "vs"])
        title = book.add_worksheet()
        title.write("A1", "Отчёт")
        title.insert_textbox("B2", "Утверждаю")
    feedback = Feedback()
    assert read(tmp_path / "w.xlsx", feedback)[1].cautions and not feedback.warnings


def test_the_writers_layout_as_openpyxl_reads_it(tmp_path):
    rows = [["id", "ΔI", "ok"], ["=007", 0.126, True], ["1-2", float("nan"), None]]
    long = "Ведомость: скважины/слои и их свойства"
    write_xlsx(tmp_path / "w.xlsx", {"a": rows, long: rows}, layouts={"a": Layout([7], [None, "0.00"], "Title")})
    book = openpyxl.load_workbook(tmp_path / "w.xlsx")
    page = book["a"]
    assert list(page.values)[1:] == [("id", "ΔI", "ok"), ("=007", 0.126, True), ("1-2", None, None)]
    assert (page["A1"].value, page.freeze_panes, page["A2"].font.b) == ("Title", "A3", True)
    assert (page["A3"].data_type, page["B3"].number_format, page.column_dimensions["A"].width) == ("s", "0.00", 7)
    assert book.sheetnames[1] == "Ведомость  скважины слои и их с"


def test_dates_as_openpyxl_writes_them(tmp_path):
    book = openpyxl.Workbook(iso_dates=True)
    book.active.append([datetime.date(2024, 5, 2), datetime.time(2, 5), 45414])
    book.save(tmp_path / "w.xlsx")
    assert list(map(cells.is_date, read(tmp_path / "w.xlsx")[0].rows[0].cells)) == [True, True, False]

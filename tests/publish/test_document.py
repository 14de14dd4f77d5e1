"""report.docx, read back with python-docx and laid out by LibreOffice."""

import re
import shutil
import subprocess
import zipfile

import docx
import pytest
from helpers import KHABAROVSK, unavailable, write_points, write_rows

import smzgeo

TRICKY = "</w:t>&<b>{x}$a_b$"


def made(folder, boreholes=KHABAROVSK, **options):
    given = {"crs": 28423, "osr": 8, "resolution": 4, "quiet": True, **options}
    result = smzgeo.microzonate(boreholes, out=folder / "out", **given)
    assert "report.docx" in result.files, result.warnings
    return result, docx.Document(result.files["report.docx"])


def styled(document, style):
    return [paragraph.text for paragraph in document.paragraphs if paragraph.style.name == style]


def chapter(document, title):
    texts = [paragraph.text for paragraph in document.paragraphs]
    start = len(texts) - 1 - texts[::-1].index(title)
    return " ".join(texts[start:]).replace("\xa0", " ")


def blanks(document):
    return [run.text for paragraph in document.paragraphs for run in paragraph.runs if run.font.highlight_color]


def table_with(document, heading):
    rows = ([[cell.text for cell in row.cells] for row in table.rows] for table in document.tables)
    return next(table for table in rows if heading in table[0])


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    return made(tmp_path_factory.mktemp("site"), about={"customer": "Synthetic Ltd"}, title="Plant")


def test_it_has_real_headings_tables_and_captions(site):
    _, document = site
    assert styled(document, "Heading 1") == [
        *("Introduction", "Initial seismicity", "Data", "Ground conditions", "Intensity increments", "Maps"),
        *("Design load", "Checks", "Limits", "Conclusion", "Sources"),
    ]
    captions = styled(document, "Caption")
    for kind, count in (("Table", len(document.tables)), ("Figure", len(document.inline_shapes))):
        numbers = [int(caption.split()[1]) for caption in captions if caption.startswith(kind)]
        assert count > 4 and numbers == list(range(1, count + 1))
    assert any("Section from borehole" in caption for caption in captions)


def test_every_log_is_printed_with_the_tables_numbers(site):
    result, document = site
    drawn = " ".join(caption for caption in styled(document, "Caption") if "Columns and Vs" in caption)
    assert set(result.table["id"]) <= set(re.findall(r"\d+", drawn))
    rows = table_with(document, "ΔI by impedance, points")[1:]
    expected = dict(zip(result.table["id"], result.table["intensity"]))
    assert {row[0]: float(row[-1]) for row in rows} == pytest.approx(expected, abs=0.01)


def test_it_prints_the_codes_tables_with_a_blank_for_those_not_checked(site):
    _, document = site
    assert table_with(document, "IV")[1:] == [
        ["Rigidity, t/(m²·s)", ">\xa01500", "≥\xa0350, ≤\xa01500", "≥\xa0200, <\xa0350", "<\xa0200"],
        ["Vs30, m/s", ">\xa0700", "≥\xa0250, ≤\xa0700", "≥\xa0150, <\xa0250", "<\xa0150"],
        ["TB, s", "0.1", "0.1", "0.1", "0.1"],
        ["TC, s", "0.4", "0.4", "0.8", "0.8"],
    ]
    confirmed = [row[2] for row in table_with(document, "Compared with the source")[1:]]
    assert confirmed == ["[to be confirmed by the author]"] * 2 + ["yes"] * 2


def test_what_only_the_author_knows_is_a_marked_blank(site):
    _, document = site
    assert {"[Organisation]", "[Author]", "[OSR edition]"} <= set(blanks(document))
    assert "[Customer]" not in blanks(document) and "Customer: Synthetic Ltd" in styled(document, "Normal")
    assert not document.core_properties.author


def test_russian_throughout_and_the_users_text_stays_text(tmp_path):
    rows = [["id", "easting", "northing", "soil", "thickness", "vs"]]
    for number in range(6):
        place = [TRICKY + str(number), 450_000 + 30 * number, 5_790_000 + 20 * (number % 2)]
        rows += [[*place, TRICKY, 4 + 2 * number, 200], [*place, "2", "inf", 1100]]
    logs = write_rows(tmp_path / "logs.csv", rows)
    _, document = made(tmp_path, logs, crs=32648, lang="ru", title=TRICKY)
    assert TRICKY in styled(document, "Subtitle") and table_with(document, "Число скважин")[1][0] == TRICKY
    cells = [cell.text for table in document.tables for row in table.rows for cell in row.cells]
    text = " ".join([*cells, *(paragraph.text for paragraph in document.paragraphs)])
    assert not re.findall(r"\b(?:the|of|and|points|borehole)\b", text, re.IGNORECASE)


def test_a_large_survey_is_summarised_and_points_need_no_logs(tmp_path):
    rows = [["id", "easting", "northing", "thickness", "vs"]]
    rows += [[n, 450_000 + n % 20 * 90, 5_790_000 + n // 20 * 90, 30, 200 + n] for n in range(300)]
    _, document = made(tmp_path, write_rows(tmp_path / "logs.csv", rows), crs=32648, resolution=30)
    *others, catalogue = sorted(len(table.rows) for table in document.tables)
    assert max(others) <= 31 and catalogue == 201 and len(document.inline_shapes) < 10
    points = write_points(tmp_path / "points.csv", [(0, 0), (900, 0), (0, 900)], [400, 500, 900])
    _, document = made(tmp_path, points, crs=32648, resolution=30, overwrite=True)
    assert "The logs" not in styled(document, "Heading 2") and "Conclusion" in styled(document, "Heading 1")


def test_libreoffice_lays_it_out_with_the_numbers_of_the_contents(site, tmp_path):
    if not shutil.which("soffice") or not shutil.which("pdftotext"):
        unavailable("LibreOffice or poppler-utils is not installed")
    path = site[0].files["report.docx"]
    assert zipfile.ZipFile(path).testzip() is None
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    subprocess.run(["soffice", profile, "--headless", "--convert-to", "pdf", "--outdir", tmp_path, path], check=True)
    lines = subprocess.check_output(["pdftotext", "-layout", tmp_path / "report.pdf", "-"], text=True).splitlines()
    lines = [" ".join(line.split()) for line in lines]
    assert [lines.count(entry) for entry in styled(site[1], "toc 1")] == [2] * 11

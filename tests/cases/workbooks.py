"""Workbooks that store something other than what they show, or that are valid in unusual ways."""

import re
import struct
import zipfile
from html import escape

import xlsxwriter
import xlwt

from .builders import CASES, GK, HEADER, rows

KINDS = ("xlsx", "xls", "ods")
STRUCK, RAISED = "struck", "raised"


class Marked:
    """A cell of runs, each a text and its look; or a number with one look."""

    def __init__(self, *runs):
        self.runs = runs


def typed():
    return [HEADER, *([name, *(cell if cell == "inf" else float(cell) for cell in rest)] for name, *rest in rows())]


def _xlsx(name, body, hidden_row, hidden_column):
    with xlsxwriter.Workbook(name) as book:
        page = book.add_worksheet("a")
        looks = {None: {}, STRUCK: {"font_strikeout": True}, RAISED: {"font_script": 1}}
        looks = {look: book.add_format(properties) for look, properties in looks.items()}
        for r, c, cell in ((r, c, cell) for r, row in enumerate(body) for c, cell in enumerate(row)):
            runs = cell.runs if isinstance(cell, Marked) else [(cell, None)]
            if len(runs) > 1:
                page.write_rich_string(r, c, *(part for text, look in runs for part in (looks[look], text)))
            else:
                page.write(r, c, runs[0][0], looks[runs[0][1]])
        if hidden_row is not None:
            page.set_row(hidden_row, None, None, {"hidden": True})
        if hidden_column is not None:
            page.set_column(hidden_column, hidden_column, None, None, {"hidden": True})


def _xls(name, body, hidden_row, hidden_column):
    book = xlwt.Workbook()
    page = book.add_sheet("a")
    looks = {None: "bold off", STRUCK: "struck_out on", RAISED: "escapement superscript"}
    styles = {look: xlwt.easyxf(f"font: {font}") for look, font in looks.items()}
    for r, c, cell in ((r, c, cell) for r, row in enumerate(body) for c, cell in enumerate(row)):
        runs = cell.runs if isinstance(cell, Marked) else [(cell, None)]
        if len(runs) > 1:
            page.write_rich_text(r, c, [(text, styles[look].font) for text, look in runs])
        else:
            page.write(r, c, runs[0][0], styles[runs[0][1]])
    if hidden_row is not None:
        page.row(hidden_row).hidden = True
    if hidden_column is not None:
        page.col(hidden_column).hidden = True
    book.save(name)


def _ods_cell(cell):
    runs = cell.runs if isinstance(cell, Marked) else [(cell, None)]
    if isinstance(number := runs[0][0], float):
        return f'<table:table-cell table:style-name="{runs[0][1]}" office:value-type="float" office:value="{number}"/>'
    spans = "".join(f'<text:span text:style-name="{look}">{escape(text)}</text:span>' for text, look in runs)
    return f'<table:table-cell office:value-type="string"><text:p>{spans}</text:p></table:table-cell>'


def _ods(name, body, hidden_row, hidden_column):
    def visibility(is_hidden, how):
        return f'table:visibility="{how if is_hidden else "visible"}"'

    looks = {STRUCK: 'style:text-line-through-style="solid"', RAISED: 'style:text-position="33% 58%"'}
    parts = [f'<style:style style:name="{k}"><style:text-properties {v}/></style:style>' for k, v in looks.items()]
    parts.append('<table:table table:name="a">')
    parts += [f"<table:table-column {visibility(c == hidden_column, 'collapse')}/>" for c in range(len(body[0]))]
    for r, row in enumerate(body):
        parts += [
            f"<table:table-row {visibility(r == hidden_row, 'filter')}>",
            *map(_ods_cell, row),
            "</table:table-row>",
        ]
    with zipfile.ZipFile(name, "w") as archive:
        archive.writestr(
            "content.xml", f"<office:document-content>{''.join(parts)}</table:table></office:document-content>"
        )


def saved(kind, body, hidden_row=None, hidden_column=None):
    {"xlsx": _xlsx, "xls": _xls, "ods": _ods}[kind](f"w.{kind}", body, hidden_row, hidden_column)
    return {"boreholes": f"w.{kind}", "crs": GK}


def register(name, build, error=None, warning=None):
    CASES[name] = (build, {"error": error, "warning": warning, "osr": None, "columns": {}})


def in_each_kind(warning):
    def decorate(build):
        for kind in KINDS:
            register(f"{build.__name__}_in_{kind}", lambda kind=kind: build(kind), warning=warning)

    return decorate


@in_each_kind("1 hidden or filtered row was left out: 3")
def a_hidden_row(kind):
    body = typed()
    body.insert(2, [*body[2][:5], 999.0])
    return saved(kind, body, hidden_row=2)


@in_each_kind("1 hidden column was left out: F")
def a_hidden_column(kind):
    return saved(kind, [[*row[:5], 999.0 if n else "vs", row[5]] for n, row in enumerate(typed())], hidden_column=5)


@in_each_kind("1 struck-out row was left out: 3")
def a_struck_out_row(kind):
    body = typed()
    body.insert(2, [Marked((cell, STRUCK)) for cell in [*body[2][:5], 999.0]])
    return saved(kind, body)


@in_each_kind("what is struck out was not read, in F2")
def a_value_corrected_in_its_cell(kind):
    body = typed()
    body[1][5] = Marked(("1", STRUCK), (f"{body[1][5]:g}", None))
    return saved(kind, body)


@in_each_kind(r"footnote, not as a digit, in F2 \(\d+¹\)")
def a_raised_footnote(kind):
    body = typed()
    body[0] = [*HEADER[:4], Marked(("Плотность, г/см", None), ("3", RAISED)), "vs"]
    body[1][5] = Marked((f"{body[1][5]:g}", None), ("1", RAISED))
    return saved(kind, body)


def a_typed_footnote():
    lines = [",".join(row) for row in [HEADER, *rows()]]
    lines[1] += "²"
    with open("w.csv", "w", encoding="utf-8") as file:
        file.write("\n".join(lines))
    return {"boreholes": "w.csv", "crs": GK}


def repacked(rename=str, **edits):
    """The clean workbook, with (pattern, replacement) applied to the parts whose names hold the keywords."""
    saved("xlsx", typed())
    with zipfile.ZipFile("w.xlsx") as old, zipfile.ZipFile("odd.xlsx", "w") as new:
        for name in old.namelist():
            text = old.read(name).decode()
            for word, (pattern, replacement) in edits.items():
                if word in name:
                    text, count = re.subn(pattern, replacement, text)
                    assert count
            entry = zipfile.ZipInfo()
            entry.filename = rename(name)
            new.writestr(entry, text)
    return {"boreholes": "odd.xlsx", "crs": GK}


VALID = {
    "parts_in_another_case": {"rename": str.title},
    "backslashes_in_the_zip": {"rename": lambda name: name.replace("/", "\\")},
    "inline_values_twice": {
        "sheet1": (r'(<c r="D\d+"[^>t]*)><v>([^<]+)</v>', r'\1 t="inlineStr"><v>\2</v><is><t>\2</t></is>')
    },
    "phonetic_runs": {"Strings": (r"</t></si>", '</t><rPh sb="0" eb="1"><t>9</t></rPh></si>')},
    "cells_without_addresses": {"sheet1": (r' r="\w+"', "")},
    "rows_out_of_order": {"sheet1": (r'(<row r="2".*?</row>)(.*)(</sheetData>)', r"\2\1\3")},
    "prefixed_elements": {"sheet1": (r"<(/?)(?=\w)", r"<\1x:")},
    "absolute_targets": {"workbook.xml.rels": (r'Target="', 'Target="/xl/')},
    "strings_left_out_of_the_relationships": {"workbook.xml.rels": (r"<[^<>]*sharedStrings[^<>]*>", "")},
}


def formulas_in_xls():
    """xlwt calculates nothing, so each result is written into the file afterwards."""
    body = typed()
    results = [row[5] for row in body[1:]]
    for row in body[1:]:
        row[5] = xlwt.Formula(f"{row[5]:g}+0")
    given = saved("xls", body)
    with open("w.xls", "rb") as file:
        data = re.sub(rb"\x03\0{5}\xff\xff", lambda _: struct.pack("<d", results.pop(0)), file.read())
    with open("w.xls", "wb") as file:
        file.write(data)
    assert not results
    return given


def uncalculated(kind):
    body = typed()
    body[2][4] = xlwt.Formula("1+0.8") if kind == "xls" else "=1+0.8"
    return saved(kind, body)


register("a_typed_footnote", a_typed_footnote, warning="footnote, not as a digit, in F2")
register("formulas_in_xls", formulas_in_xls)
for each in ("xlsx", "xls"):
    register(f"a_formula_never_calculated_in_{each}", lambda each=each: uncalculated(each), error="row 3.*never calc")
for each, how in VALID.items():
    register(f"xlsx_with_{each}", lambda how=how: repacked(**how))

"""The libraries in the plugin's ZIP work on their own, and hold nothing that the plugin repository refuses."""

import runpy
import subprocess
import sys
import zipfile

import xlwt
from helpers import ROOT

SCRIPT = """
import sys
sys.modules.update(xlrd=None, docx=None, typing_extensions=None)  # as in a QGIS without them
from pathlib import Path
from smzgeo_qgis.smzgeo.bundled import docx, threadpoolctl, tomli
from smzgeo_qgis.smzgeo.feedback import Feedback
from smzgeo_qgis.smzgeo.formats.tables.files import read_sheets

import numpy
assert tomli.loads("a.b = 1") == {"a": {"b": 1}}
assert threadpoolctl.ThreadpoolController().select(user_api="blas").info()
document = docx.Document()
document.add_table(1, 1).cell(0, 0).text = "written"
document.sections[0].footer.add_paragraph("1")
document.save("d.docx")
(sheet,) = read_sheets(Path("w.xls"), None, Feedback(), str)
print(docx.Document("d.docx").tables[0].cell(0, 0).text, sheet.rows[0].cells)
"""


def test_the_bundled_libraries(tmp_path):
    runpy.run_path(str(ROOT / "scripts" / "build_plugin.py"))["build"](tmp_path / "plugin.zip")
    barred_uses = runpy.run_path(str(ROOT / "scripts" / "bundle.py"))["barred_uses"]
    assert list(barred_uses(b"import pickle\neval('1')")) == ["pickle", "eval"]
    with zipfile.ZipFile(tmp_path / "plugin.zip") as archive:
        archive.extractall(tmp_path)
        names = archive.namelist()
        assert not [name for name in names if name.endswith(".py") and list(barred_uses(archive.read(name)))]
    assert {
        f"smzgeo_qgis/smzgeo/bundled/{package}/LICENSE" for package in ("xlrd", "docx", "threadpoolctl", "tomli")
    } <= set(names)
    book = xlwt.Workbook()
    book.add_sheet("a").write(0, 1, 2.5)
    book.save(tmp_path / "w.xls")
    done = subprocess.run([sys.executable, "-c", SCRIPT], cwd=tmp_path, capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("written [None, 2.5]\n", "")

"""A file that the user has changed is never lost to --overwrite."""

import json
import os
import shutil
import sqlite3
from contextlib import closing

from helpers import KHABAROVSK, ROOT

import smzgeo


def change(path):
    if path.suffix == ".gpkg":
        with closing(sqlite3.connect(path)) as database, database:
            database.execute("create table notes (said text)")
    else:
        path.write_bytes(path.read_bytes()[:-1] + b"!")  # of the same size
    return path.read_bytes()


def test_edited_files_survive_overwriting_and_others_do_not_pile_up(tmp_path):
    given = {"crs": 28423, "osr": 8, "resolution": 20, "out": tmp_path, "overwrite": True, "no_report": True}
    smzgeo.microzonate(KHABAROVSK, **given)
    edited = {name: change(tmp_path / name) for name in ("boreholes.csv", "boreholes.gpkg")}
    os.utime(tmp_path / "fa.tif", (2e9, 2e9))  # touched, and the same
    second = smzgeo.microzonate(KHABAROVSK, **given)
    again = change(tmp_path / "boreholes.csv")
    third = smzgeo.microzonate(KHABAROVSK, **given)
    assert {path.name: path.read_bytes() for path in tmp_path.glob("*edited*")} == {
        "boreholes.edited.csv": edited["boreholes.csv"],
        "boreholes.edited.gpkg": edited["boreholes.gpkg"],
        "boreholes.edited-2.csv": again,
    }
    assert "kept as boreholes.edited.gpkg" in second.warnings[-1] and not any("edited" in name for name in third.files)
    assert "boreholes.edited-2.csv" in json.loads((tmp_path / "run.json").read_text("utf-8"))["warnings"][-1]


def test_an_edit_of_an_earlier_releases_result_survives_too(tmp_path):
    out = shutil.copytree(ROOT / "tests" / "stored" / "95d2b7e" / "result", tmp_path / "out")
    for path in out.iterdir():
        os.utime(path, (1e9, 1e9))
    edited = change(out / "boreholes.csv")
    smzgeo.microzonate(KHABAROVSK, crs=28423, osr=8, resolution=20, no_report=True, out=out, overwrite=True)
    assert {path.name: path.read_bytes() for path in out.glob("*edited*")} == {"boreholes.edited.csv": edited}

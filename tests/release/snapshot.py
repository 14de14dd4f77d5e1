"""What a release promises, as plain data. Run as a script on a release's checkout, this records it.

PYTHONPATH=CHECKOUT:tests python tests/release/snapshot.py tests/release/COMMIT
"""

import inspect
import json
import re
import sys
import tempfile
from pathlib import Path

import numpy as np
from helpers import KHABAROVSK, ROOT, TOWN, cli, map_town, read_map, rows_of, write_record

import smzgeo

COMMANDS = ("map", "points", "check", "spectrum", "response", "synthesize", "hv", "ratio", "demo", "template", "batch")


def signatures():
    functions = {name: getattr(smzgeo, name) for name in smzgeo.__all__}
    return {
        name: [
            [each.name, each.kind.name, None if each.default is each.empty else repr(each.default)]
            for each in inspect.signature(function).parameters.values()
        ]
        if inspect.isfunction(function)
        else None
        for name, function in functions.items()
    }


def flags(command):
    return sorted(set(re.findall(r"(?m)^  (?:-h, )?(--[a-z0-9-]+)", cli(command, "--help", cwd=TOWN).stdout)))


def _numbers(values):
    return [float(f"{value:.9g}") if np.isfinite(value) else None for value in values]


def _table(path):
    rows = rows_of(path)
    columns = {name: [row[name] for row in rows] for name in rows[0]}
    for name, cells in columns.items():
        if name != "id" and all(re.fullmatch(r"[-+\d.e]*", cell) for cell in cells) and name != "flags":
            columns[name] = _numbers(float(cell or "nan") for cell in cells)
    return columns


def _fields(path):
    import pyogrio

    return pyogrio.read_info(path)["fields"].tolist()


def _described(result):
    files = result.files
    rasters = {name: read_map(path) for name, path in files.items() if name.endswith(".tif")}
    return {
        "files": sorted(files),
        "record": sorted(result.record),
        "defaults": {name: value for name, value in result.record["options"].items() if _is_no_path(value)},
        "fields": {name: _fields(path) for name, path in files.items() if name.endswith(".gpkg")},
        "tables": {name: _table(path) for name, path in files.items() if name.endswith(".csv") and "/" not in name},
        "shapes": {name: list(cells.shape) for name, cells in rasters.items()},
        "cells": {name: _numbers(cells.ravel()[:: cells.size // 60 | 1]) for name, cells in rasters.items()},
    }


def _khabarovsk(out, **more):
    return smzgeo.microzonate(KHABAROVSK, crs=28423, osr=6.2, out=out, no_report=True, quiet=True, **more)


def _is_no_path(value):
    return not any(isinstance(each, str) for each in (value if isinstance(value, list) else [value]))


def _response(out):
    motion = write_record(out.with_name("record.txt"))
    options = {"scale_pga": 0.1, "plots": 1, "solver": "equivalent-linear"}
    return smzgeo.site_response(KHABAROVSK, motion=motion, out=out, quiet=True, **options)


def _hv(out):
    survey = ROOT / "sample_layers" / "microtremor"
    return smzgeo.hv(survey / "noise" / "P1.mseed", out=out, quiet=True)


RUNS = {
    "demo": lambda out: map_town(out, title=None),
    "demo-idw": lambda out: map_town(out, title=None, interpolator="idw", no_report=True, resolution=50),
    "khabarovsk-rigidity": _khabarovsk,
    "khabarovsk-impedance": lambda out: _khabarovsk(out, method="impedance"),
    "khabarovsk-direct": lambda out: _khabarovsk(out, method="direct"),
    "response": _response,
    "town": lambda out: smzgeo.demo(out, quiet=True),
    "khabarovsk-pga": lambda out: smzgeo.microzonate(KHABAROVSK, crs=28423, pga=0.3, out=out, quiet=True),
    "synthesize": lambda out: smzgeo.synthesize(osr=8, count=2, out=out, quiet=True),
    "hv": _hv,
}


def numbers(run, folder):
    return _described(RUNS[run](Path(folder) / run))


if __name__ == "__main__":
    target = Path(sys.argv[1])
    interface = {"python": signatures(), "flags": {command: flags(command) for command in COMMANDS}}
    (target / "interface.json").write_text(json.dumps(interface, indent=1) + "\n")
    with tempfile.TemporaryDirectory() as scratch:
        for name in RUNS:
            (target / f"{name}.json").write_text(json.dumps(numbers(name, scratch)) + "\n")

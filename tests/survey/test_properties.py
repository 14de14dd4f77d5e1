"""Seeded: any valid survey in any form reads back the same, and any bytes end in our own error."""

import io
import random
import zipfile
from pathlib import Path

import numpy as np
import pytest
from cases import HEADER, rows, workbook
from helpers import write_rows

import smzgeo

SPELLINGS = {
    "id": ["id", "Скважина", "№ скв.", "BOREHOLE", "Номер выработки"],
    "x": ["Easting", "Y (восток), м", "восток"],
    "y": ["Northing", "X (север), м", "север"],
    "thickness": ["thickness_m", "Мощность слоя, м", "h"],
    "top": ["From (m)", "Кровля, м", "top"],
    "bottom": ["To (m)", "Глубина подошвы, м", "bottom"],
}
UNITS = {
    "vs": [("Vs", 1), ("Vs, км/с", 1e-3), ("Скорость поперечных волн, м/с", 1)],
    "density": [("density", 1), ("Плотность, кг/м3", 1000), ("Unit weight (kN/m3)", 9.80665)],
}


def random_survey(rng):
    survey = {}
    for number in rng.sample(range(1, 999), rng.randint(1, 6)):
        log = [
            (rng.randint(1, 150) / 10, rng.randint(80, 1900), rng.randint(140, 260) / 100)
            for _ in range(rng.randint(1, 6))
        ]
        place = 450_000 + rng.randint(0, 9000) / 10, 5_790_000 + rng.randint(0, 9000) / 10
        survey[rng.choice(["{}", "С-{}", "0{}", "BH {}a"]).format(number)] = place, log, rng.random() < 0.5
    return survey


def in_random_form(survey, rng):
    extent = rng.choice([["thickness"], ["top", "bottom"], ["bottom"], ["top", "bottom", "thickness"]])
    names = ["id", "x", "y", "vs", "density", *extent]
    rng.shuffle(names)
    units = {name: rng.choice(choices) for name, choices in UNITS.items()}
    shuffled = extent != ["thickness"] and rng.random() < 0.5
    carried, comma = not shuffled and rng.random() < 0.5, rng.random() < 0.5
    body = []
    for name, ((x, y), log, open_ended) in survey.items():
        top = 0.0
        for index, (thickness, vs, density) in enumerate(log):
            values = {"x": x, "y": y, "top": top, "bottom": top + thickness, "thickness": thickness}
            values.update(vs=vs * units["vs"][1], density=density * units["density"][1])
            cells = {key: f"{value:.12g}".replace(".", "," if comma else ".") for key, value in values.items()}
            cells["id"], top = name, top + thickness
            if open_ended and index == len(log) - 1:
                cells["bottom"] = cells["thickness"] = rng.choice(
                    ["inf"] if shuffled and extent == ["bottom"] else ["", "-", "inf"]
                )
            body.append(["" if carried and index and key in ("id", "x", "y") else cells[key] for key in names])
    if shuffled:
        rng.shuffle(body)
    body.insert(rng.randrange(len(body)), [])
    header = [units[name][0] if name in units else rng.choice(SPELLINGS[name]) for name in names]
    sheet = [*rng.choice([[], [["Таблица 3. Слои"], []]]), header, *body]
    form = rng.choice(["xlsx", "xls", "ods", "cp1251", "koi8-r", "utf-8", "utf-8-sig", "utf-16"])
    if form in ("xlsx", "xls", "ods"):
        sheet = [["'" + cell if cell in survey and cell[0] == "0" else cell for cell in row] for row in sheet]
        return workbook(f"survey.{form}", {"Лист": sheet})["boreholes"]
    sheet = [[cell.replace("№", "N") for cell in row] for row in sheet] if form == "koi8-r" else sheet
    return write_rows("survey.csv", sheet, form, rng.choice(";\t,"))


@pytest.mark.parametrize("seed", range(4))
def test_a_random_survey_in_a_random_form_reads_back(seed, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    rng = random.Random(seed)
    for _ in range(50):
        survey = random_survey(rng)
        table = smzgeo.points(in_random_form(survey, rng), crs=32648, osr=8, quiet=True).table
        assert sorted(table["id"]) == sorted(survey)
        for name, x, y, depth, rigidity in zip(*(table[key] for key in ("id", "x", "y", "depth", "rigidity"))):
            place, log, open_ended = survey[name]
            thickness, vs, density = zip(*log)
            assert (x, y) == pytest.approx(place, abs=1e-6)
            assert depth == pytest.approx(sum(thickness[: len(log) - open_ended]))
            assert rigidity == pytest.approx(smzgeo.mean_rigidity(thickness, vs, density))


def mutated(data, rng):
    data = bytearray(data)
    for _ in range(rng.randint(1, 4)):
        at = rng.randrange(len(data) + 1)
        piece = rng.choice([rng.randbytes(3), b"", b'"', b",", b"\n", b"1e999", b"-", b"99999999999", b"nan"])
        data[at : at + rng.choice([0, 1, 1, 20])] = piece
    return bytes(data)


def mutated_inside(data, rng):
    packed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(packed, "w") as target:
        victim = rng.choice(
            [name for name in source.namelist() if "sheet" in name or "content" in name or "xl/" in name]
        )
        for name in source.namelist():
            target.writestr(name, mutated(source.read(name), rng) if name == victim else source.read(name))
    return packed.getvalue()


@pytest.mark.parametrize("suffix", ["csv", "xlsx", "xls", "ods"])
def test_arbitrary_bytes_end_in_our_own_error(suffix, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    rng, path, sheet = random.Random(1), Path(f"wells.{suffix}"), [HEADER, *rows()[:12]]
    write_rows(path, sheet) if suffix == "csv" else workbook(path.name, {"a": sheet})
    sound, refused = path.read_bytes(), 0
    for trial in range(300):
        damage = mutated_inside if suffix in ("xlsx", "ods") and trial % 2 else mutated
        path.write_bytes(
            damage(sound, rng) if trial % 10 else sound[: rng.randrange(9)] + rng.randbytes(rng.randrange(900))
        )
        try:
            assert np.isfinite(smzgeo.points(path, crs=28423, osr=8, quiet=True).table["intensity"]).all()
        except smzgeo.InputError:
            refused += 1
    assert refused > 50

"""Tables as surveys deliver them. Each folder's case.json has a command, and the values or the words it must give."""

import json
import re
import shutil

import pytest
from helpers import ROOT, rows_of

import smzgeo
from smzgeo.cli import main

CASES = ROOT / "tests" / "ordinary_files"


@pytest.mark.parametrize("name", sorted(each.name for each in CASES.iterdir()))
def test_it_is_read_rightly_or_its_cause_is_named(name, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(shutil.copytree(CASES / name, tmp_path / name))
    for number, case in enumerate(json.loads((CASES / name / "case.json").read_text("utf-8"))):
        status = main([*case["run"], "--out", f"{number}.csv"])
        said = capsys.readouterr().err
        assert re.search(case.get("says", ""), said, re.IGNORECASE)
        if case.keys().isdisjoint(("gives", "rows")):
            continue
        assert status == 0, said
        rows = rows_of(f"{number}.csv")
        assert len(rows) == case.get("rows", len(rows))
        for column, right in case.get("gives", {}).items():
            found = sorted(float(row[column]) for row in rows if row[column])
            assert found == pytest.approx(sorted(right), rel=case.get("within", 0.005))


@pytest.mark.parametrize(
    "header, column", [("Объект учёта", None), ("Трасса;Метка", "id=Трасса+Метка"), ("Трасса;Метка", "id=#1+#2")]
)
def test_an_id_is_found_by_its_values_or_joined_as_asked(tmp_path, header, column):
    first, second = ("7;а", "7;б") if column else ("а", "б")
    (tmp_path / "l.csv").write_text(f"{header};Мощность;Vs\n{first};10;100\n{first};20;400\n{second};30;300\n", "utf-8")
    names = [each.replace(";", "/") for each in (first, second)]
    (tmp_path / "c.csv").write_text("id;lon;lat\n{};135;48\n{};135.01;48\n".format(*names), "utf-8")
    table = smzgeo.points(tmp_path / "c.csv", layers=tmp_path / "l.csv", column=column, osr=8, quiet=True).table
    assert table["id"] == names and table["vs30"] == pytest.approx([200, 300])


def test_a_refusal_gives_one_cause_once_with_the_columns_that_it_did_not_use(tmp_path):
    (tmp_path / "l.csv").write_text("id;lon;lat;Мощность;ИГЭ\na;135;48;5;1\nb;135.1;48;7;1\n", "utf-8")
    (tmp_path / "s.csv").write_text("ИГЭ;Плотность;Сдвиговая\n1;1,9;250\n", "utf-8")
    with pytest.raises(smzgeo.InputError) as refusal:
        smzgeo.points(tmp_path / "l.csv", soils=tmp_path / "s.csv", osr=8, quiet=True)
    said = str(refusal.value)
    assert said.count("no Vs") == 1 and "also on rows 3" in said and "s.csv: not used: “Сдвиговая”" in said

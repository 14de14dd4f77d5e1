"""Tables as surveys deliver them. Each folder's case.json has a command, and the values or the words it must give."""

import json
import re
import shutil

import pytest
from helpers import ROOT, rows_of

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

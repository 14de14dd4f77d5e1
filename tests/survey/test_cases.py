import re

import numpy as np
import pytest
from cases import CASES, GK, WEST, keywords_of
from helpers import KHABAROVSK

import smzgeo
from smzgeo.api.running import run
from smzgeo.options.naming import Flags
from smzgeo.sites.borehole_values import COLUMNS


@pytest.fixture(scope="module")
def clean():
    return smzgeo.points(KHABAROVSK, crs=GK, osr=8, quiet=True).table


@pytest.mark.parametrize("name", CASES)
def test_case(name, clean, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    given, right = keywords_of(name), CASES[name][1]
    if right.get("error"):
        with pytest.raises(smzgeo.InputError, match=right["error"]):
            run("points", {**given, "out": "made/table.csv"}, Flags())
        assert not (tmp_path / "made").exists()
        return
    result = run("points", {**given, "quiet": True}, Flags())
    table, stated = result.table, right.get("columns", {})
    assert not right.get("warning") or re.search(right["warning"], "\n".join(result.warnings))
    if right["osr"]:
        expected = np.array([right["osr"][name not in WEST] for name in table["id"]], float)
        assert table["osr_intensity"] == pytest.approx(expected, abs=1e-4, nan_ok=True)
        assert ["no_hazard" in flags for flags in table["flags"]] == np.isnan(expected).tolist()
        assert np.array_equal(np.isnan(table["pga"]), np.isnan(expected))
        return
    whole = len(table["id"]) == len(clean["id"])
    for column, expected in {**({name: clean[name] for name in COLUMNS} if whole else {}), **stated}.items():
        if column in ("id", "flags"):
            assert table[column] == list(expected)
        else:  # places that went through degrees or MapInfo's integers come back within centimetres
            assert table[column] == pytest.approx(expected, **({"abs": 0.03} if column in "xy" else {"rel": 1e-5})), (
                column
            )

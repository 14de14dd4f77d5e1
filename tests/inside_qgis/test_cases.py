"""Every case of tests/cases gives in QGIS what it gives from the command."""

import json
import re
from pathlib import Path

import numpy as np
import pytest
from helpers import column, rows_of
from qgis import core
from running import REGISTRY, WORK, Log, points
from smzgeo_qgis import algorithm, language
from smzgeo_qgis.smzgeo.options.naming import Flags

POINTS = REGISTRY.algorithmById("smzgeo:points")


def parameters_of(given):
    values = {"OSR": None}
    for key, value in given.items():
        name = key.upper()
        if POINTS.alternatives.get(name, "").endswith("_LAYER") and isinstance(value, str):
            name += "_LAYER"
        values[name] = value
    return values


def is_numeric(rows, key):
    try:
        column(rows, key)
    except ValueError:
        return False
    return key != "id"


@pytest.mark.parametrize("name", sorted(path.name for path in (WORK / "cases").iterdir()))
def test_case_as_in_python(name, monkeypatch):
    monkeypatch.chdir(WORK / "cases" / name)
    case, log = json.loads(Path("case.json").read_text()), Log()
    values, labels, labelled = parameters_of(case["given"]), language.DialogLabels("points"), []

    class AsFlags(Flags):
        """The cases' patterns name options as the command does. The dialog must have a label for each as well."""

        def option(self, name, value):
            labelled.append(labels.option(name, value))
            return super().option(name, value)

    for module in (language, algorithm):
        monkeypatch.setattr(module, "DialogLabels", lambda command: AsFlags())
    if case["error"]:
        with pytest.raises(core.QgsProcessingException, match=case["error"]):
            points(Path.cwd(), **values)
    else:
        ours, theirs = points(Path.cwd(), feedback=log, **values), rows_of("expected.csv")
        assert not case["warning"] or re.search(case["warning"], "\n".join(log.warnings))
        assert len(log.warnings) == len(json.loads(Path("warnings.json").read_text())), log.warnings
        for key in theirs[0]:
            if is_numeric(theirs, key):
                tolerance = {"rtol": 0, "atol": 0.03} if key in ("x", "y") else {"rtol": 1e-5, "atol": 1e-5}
                np.testing.assert_allclose(column(ours, key), column(theirs, key), err_msg=key, **tolerance)
            else:
                assert [row[key] for row in ours] == [row[key] for row in theirs]
    assert all(label.startswith("“") for label in labelled)

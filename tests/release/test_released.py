"""A program written against commit 79854a0 keeps working, and gets the numbers that it got then."""

import json
from pathlib import Path

import numpy as np
import pytest
from release import snapshot

from smzgeo.options.commands import COMMANDS, WITHOUT_FLAG

RELEASE = Path(__file__).with_name("79854a0")
INTERFACE = json.loads((RELEASE / "interface.json").read_text())


def test_public_names_and_their_parameters():
    now = snapshot.signatures()
    assert set(INTERFACE["python"]) <= set(now)
    for name, parameters in INTERFACE["python"].items():
        named = [each for each in parameters or [] if each[1] != "VAR_KEYWORD"]
        assert (now[name] or [])[: len(named)] == named, name


@pytest.mark.parametrize("command", snapshot.COMMANDS)
def test_flags_and_keywords(command):
    released = set(INTERFACE["flags"][command])
    assert released <= set(snapshot.flags(command))
    if command in COMMANDS:
        keywords = {name for name, _, _ in snapshot.signatures()[COMMANDS[command].function]} - set(WITHOUT_FLAG)
        assert {flag[2:].replace("-", "_") for flag in released} - {"help"} <= keywords


def same(now, then):
    if then and isinstance(then[0], str):
        return now == then
    return np.allclose(np.array(now, float), np.array(then, float), rtol=1e-5, atol=1e-6, equal_nan=True)


@pytest.mark.parametrize("run", snapshot.RUNS)
def test_files_columns_and_numbers(run, tmp_path):
    then, now = json.loads((RELEASE / f"{run}.json").read_text()), snapshot.numbers(run, tmp_path)
    assert set(then["files"]) <= set(now["files"]) and set(then["record"]) <= set(now["record"])
    defaults = json.loads(json.dumps(now["defaults"]))
    assert not [name for name, value in then["defaults"].items() if defaults[name] != value and name != "motion"]
    for file, fields in then["fields"].items():
        assert now["fields"][file][: len(fields)] == fields
    for file, table in then["tables"].items():
        assert list(now["tables"][file])[: len(table)] == list(table)
        assert not [name for name in table if not same(now["tables"][file][name], table[name])]
    assert {name: now["shapes"][name] for name in then["shapes"]} == then["shapes"]
    assert not [name for name, cells in then["cells"].items() if not same(now["cells"][name], cells)]

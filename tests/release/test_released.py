"""A program written against a released commit keeps working, and gets the numbers that it got then."""

import json
from pathlib import Path

import numpy as np
import pytest
from release import snapshot

from smzgeo.options.commands import COMMANDS, WITHOUT_FLAG

FIRST, SECOND = RELEASES = [Path(__file__).with_name(commit) for commit in ("79854a0", "95d2b7e")]
INTERFACES = [json.loads((release / "interface.json").read_text()) for release in RELEASES]


@pytest.mark.parametrize("interface", INTERFACES)
def test_public_names_and_their_parameters(interface):
    now = snapshot.signatures()
    assert set(interface["python"]) <= set(now)
    for name, parameters in interface["python"].items():
        by_place = [each for each in parameters or [] if each[1].startswith("POSITIONAL")]
        assert (now[name] or [])[: len(by_place)] == by_place, name
        for keyword, kind, default in (each for each in parameters or [] if each[1] == "KEYWORD_ONLY"):
            assert [keyword, kind] in [each[:2] for each in now[name] if each[2] == default or keyword in NEW_DEFAULTS]


@pytest.mark.parametrize("command", snapshot.COMMANDS)
def test_flags_and_keywords(command):
    released = {flag for interface in INTERFACES for flag in interface["flags"].get(command, [])}
    assert released <= set(snapshot.flags(command))
    if command in COMMANDS:
        keywords = {name for name, _, _ in snapshot.signatures()[COMMANDS[command].function]} - set(WITHOUT_FLAG)
        assert {flag[2:].replace("-", "_") for flag in released} - {"help"} <= keywords


def same(now, then):
    return np.allclose(now, then, rtol=1e-5, atol=1e-6, equal_nan=True)


def no_less(now, then):
    return same(np.fmin(now, then), then) and np.array_equal(np.isnan(now), np.isnan(then))


def within(relative=0.0, absolute=0.0):
    return lambda now, then: np.allclose(now, then, rtol=relative, atol=absolute, equal_nan=True)


# Results corrected since the first release, and how far each may have moved. All the others must be the same.
CORRECTED = {
    # Kriging was overconfident beyond the boreholes.
    "rigidity_lg_std.tif": no_less,
    "delta_i_std.tif": no_less,
    "p_higher_class.tif": within(absolute=0.005),
    # Its model is now fitted with an allowance for wild values.
    "f0.tif": within(relative=0.03),
    # Spectra missed the peaks between samples.
    **dict.fromkeys(["sa_input", "sa_surface", "dynamic_coefficient"], within(relative=0.05)),
    "delta_lg_sa": within(absolute=0.015),
}
NEW_FLAGS = {"thin_soil", "f0_upper_bound", "outlier"}
# The old solver was too low in strong shaking; a plasticity index that is not given now follows the soil's name.
NEW_DEFAULTS = {"solver", "plasticity_index"}


def agrees(name, now, then, corrected):
    if name == "flags":
        new_flags = {"strain_biases_low", *(NEW_FLAGS if corrected else ())}
        return [set(each.split(";")) - new_flags - {""} for each in now] == [
            set(each.split(";")) - new_flags - {""} for each in then
        ]
    if isinstance(then[0], str):
        return now == then
    return corrected.get(name, same)(np.array(now, float), np.array(then, float))


def compare(now, then, run, corrected):
    assert set(then["files"]) <= set(now["files"]) and set(then["record"]) <= set(now["record"])
    defaults = json.loads(json.dumps(now["defaults"]))
    assert not [
        name for name, value in then["defaults"].items() if defaults[name] != value and name not in NEW_DEFAULTS
    ]
    for file, fields in then["fields"].items():
        assert now["fields"][file][: len(fields)] == fields
    for file, table in then["tables"].items():
        assert list(now["tables"][file])[: len(table)] == list(table)
        own = dict(now["tables"][file])
        if corrected and "delta_i_direct" in table:  # thin soil's was wrong
            thin = ["thin_soil" in flags for flags in own["flags"]]
            own["delta_i_direct"] = np.where(thin, table["delta_i_direct"], own["delta_i_direct"])
        assert not [name for name in table if not agrees(name, own[name], table[name], corrected)]
    assert {name: now["shapes"][name] for name in then["shapes"]} == then["shapes"]
    corrected = {} if run == "demo-idw" else corrected
    assert not [name for name, cells in then["cells"].items() if not agrees(name, now["cells"][name], cells, corrected)]


@pytest.mark.parametrize("run", snapshot.RUNS)
def test_files_columns_and_numbers(run, tmp_path):
    now = snapshot.numbers(run, tmp_path)
    compare(now, json.loads((SECOND / f"{run}.json").read_text()), run, {})
    if (first := FIRST / f"{run}.json").exists():
        compare(now, json.loads(first.read_text()), run, CORRECTED)

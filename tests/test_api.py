"""The Python functions as an editor sees them."""

import doctest
import inspect
import runpy
import shutil
import subprocess
import sys

import pytest
from helpers import ROOT

import smzgeo
from smzgeo.options.commands import COMMANDS
from smzgeo.options.declared import options_of

FUNCTIONS = [name for name in smzgeo.__all__ if inspect.isfunction(getattr(smzgeo, name))]


def test_the_functions_are_current():
    script = runpy.run_path(str(ROOT / "scripts" / "write_api.py"))
    assert script["MODULE"].read_text(encoding="utf-8") == script["source"](), "run make reference"


@pytest.mark.parametrize("command", COMMANDS)
def test_every_keyword_is_in_the_signature_with_its_type(command):
    parameters = inspect.signature(getattr(smzgeo, COMMANDS[command].function)).parameters
    assert set(parameters) == {option.name for option in options_of(command)}
    assert not [name for name, each in parameters.items() if each.annotation in (each.empty, "Any")]


def test_a_misspelt_keyword_is_an_input_error():
    with pytest.raises(smzgeo.InputError, match="Did you mean resolution"):
        smzgeo.microzonate("wells.csv", resolutoin=5)


def test_mypy_sees_the_keywords(tmp_path):
    script = tmp_path / "script.py"
    script.write_text(
        "import smzgeo\n"
        "smzgeo.microzonate('wells.csv', crs=28423, osr=8, out='result').files\n"
        "smzgeo.microzonate('wells.csv', resolutoin=5)\n"
        "smzgeo.points('wells.csv', method='stiffness')\n"
    )
    arguments = [sys.executable, "-m", "mypy", "--follow-imports=silent", script]
    lines = subprocess.run(arguments, capture_output=True, text=True, cwd=ROOT).stdout.splitlines()
    assert [line.split(":")[1] for line in lines if ": error:" in line] == ["3", "4"]


@pytest.mark.parametrize("name", FUNCTIONS)
def test_each_function_documents_its_parameters_and_has_an_example_that_runs(name, tmp_path, monkeypatch):
    function = getattr(smzgeo, name)
    assert not [each for each in inspect.signature(function).parameters if each not in function.__doc__]
    shutil.copytree(ROOT / "sample_layers", tmp_path / "sample_layers")
    monkeypatch.chdir(tmp_path)
    example = doctest.DocTestParser().get_doctest(function.__doc__, {name: function}, name, None, 0)
    outcome = doctest.DocTestRunner().run(example)
    assert outcome.attempted and not outcome.failed

"""The walk-through's commands, run as they are printed."""

import re
import shlex
import shutil

import pytest
from helpers import ROOT

from smzgeo.cli import main


@pytest.mark.parametrize("page", ["walkthrough.md", "walkthrough.ru.md"])
def test_the_commands_make_the_files_that_the_page_names(page, tmp_path, monkeypatch, capsys):
    text = (ROOT / "docs" / page).read_text(encoding="utf-8")
    commands = "".join(re.findall(r"```sh\n(.*?)```", text, re.DOTALL)).replace("\\\n", "").splitlines()
    shutil.copytree(ROOT / "sample_layers", tmp_path / "sample_layers")
    monkeypatch.chdir(tmp_path)
    assert len(commands) == 5
    for line in commands:
        assert main(shlex.split(line)[1:]) == 0, capsys.readouterr().err
    named = re.findall(r"`([\w/]+\.(?:html|csv|docx|pdf|xlsx|dxf|qgs|json)|hv/plots)`", text)
    assert len(named) > 8 and all((tmp_path / name).exists() or (tmp_path / "result" / name).exists() for name in named)

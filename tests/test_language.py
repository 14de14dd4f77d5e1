"""Every message is in the catalogue, in Russian, with the same blanks; and it is said in the caller's terms."""

import ast
import gettext
import re
import runpy
import string
from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest
from helpers import KHABAROVSK, ROOT, cli

import smzgeo
from smzgeo import commands
from smzgeo.feedback import Feedback
from smzgeo.gis import PythonBackend
from smzgeo.language import Plural, Text, speaking
from smzgeo.options.commands import COMMANDS
from smzgeo.options.declared import OPTIONS
from smzgeo.options.naming import BatchKeys, Flags, Keywords, Labels
from smzgeo.threads import each

TOOL = runpy.run_path(str(ROOT / "scripts" / "translations.py"))
CATALOGUE = TOOL["updated"](TOOL["read_catalogue"]())
MESSAGES = [message for message in CATALOGUE if message.id]


def forms(text):
    return [text] if isinstance(text, str) else list(text)


def blanks(template):
    return {(name, spec) for _, name, spec, _ in string.Formatter().parse(template) if name is not None}


def test_every_message_is_translated():
    assert len(MESSAGES) > 500 and not [message.id for message in MESSAGES if not all(forms(message.string))]


def test_translations_have_the_same_blanks():
    def named(template):  # an option's value may be in words, such as NAME
        return {(name, bool(spec)) if name.startswith("--") else (name, spec) for name, spec in blanks(template)}

    def differ(message):
        english = named(forms(message.id)[-1])
        return any(named(russian) != english for russian in forms(message.string) if russian)

    assert not [message.id for message in MESSAGES if differ(message)]


def test_options_are_named_by_blanks_that_exist():
    known = {option.flag for option in OPTIONS.values()}
    for message in MESSAGES:
        for template in [*forms(message.id), *forms(message.string)]:
            for name, _ in blanks(template):
                assert name in known or name[1:] in COMMANDS or name.isidentifier(), template
            assert not known.intersection(re.findall(r"(?<![{\w-])--[a-z0-9-]+", template)) - {"--help"} or (
                "smzgeo/cli/" in message.locations[0][0]
            ), template


def test_the_catalogue_is_current_and_compiled():
    assert TOOL["PO"].read_text(encoding="utf-8") == TOOL["po_text"](CATALOGUE), "run make translations"
    with TOOL["MO"].open("rb") as file:
        compiled = gettext.GNUTranslations(file)
    for message in MESSAGES:
        if message.pluralizable:
            found = [compiled.ngettext(*message.id, count) for count in (1, 2, 5)]
        else:
            found = [
                compiled.pgettext(message.context, message.id) if message.context else compiled.gettext(message.id)
            ]
        assert found == forms(message.string), "run make translations"


def test_no_message_goes_round_the_catalogue():
    def is_prose(node):
        return isinstance(node, (ast.Constant, ast.JoinedStr, ast.BinOp)) and any(
            isinstance(part, ast.Constant) and isinstance(part.value, str) for part in ast.walk(node)
        )

    found = []
    for path in TOOL["source_files"]():
        refusals = [call for call in TOOL["calls"](path, "InputError") if any(map(is_prose, call.args))]
        built = [
            call for call in TOOL["calls"](path, "Text", "Plural", "say") if not isinstance(call.args[0], ast.Constant)
        ]
        found += [f"{path.relative_to(ROOT)}:{call.lineno}" for call in refusals + built if path.name != "language.py"]
    assert not found


@pytest.mark.parametrize(("count", "word"), [(1, "скважине"), (2, "скважинах"), (11, "скважинах"), (21, "скважине")])
def test_plurals_and_decimal_commas(count, word):
    text = Plural(
        "Intensity at {n} borehole: {least:.2f} to {greatest:.2f}; {governing} governs.",
        "Intensity at {n} boreholes: {least:.2f} to {greatest:.2f}; {governing} governs.",
        n=count,
        least=7.5,
        greatest=8.25,
        governing="1.2",
    )
    assert f"{count} {word}: от 7,50 до 8,25; " in text.get("ru") and "1.2" in text.get("ru")


@pytest.mark.parametrize(
    ("naming", "expected"),
    [
        (Flags(), '--crs, --swap-xy, --pga 0.2, --column "vs=V s", smzgeo check'),
        (Keywords(), 'crs=, swap_xy=True, pga=0.2, column="vs=V s", smzgeo.check()'),
        (BatchKeys(), '«crs», swap_xy = true, pga = 0.2, column = "vs=V s", smzgeo check'),
        (
            Labels(),
            "«Система координат таблицы», «X направлен на север», «PGA на скале»: 0.2, «Имена столбцов»: vs=V s, "
            "«Проверка скважин»",
        ),
    ],
)
def test_options_as_each_caller_knows_them(naming, expected):
    text = Text("{--crs}, {--swap-xy}, {--pga:{pga}}, {--column:vs={heading}}, {@check}", pga=0.2, heading="V s")
    with speaking("ru", naming):
        assert str(text) == expected


def test_refusals_reach_each_caller_in_its_own_terms():
    with pytest.raises(smzgeo.InputError, match=r"^depth=: 0 — не число от 1 до 500"):
        smzgeo.points(KHABAROVSK, depth=0, lang="ru")
    assert cli("points", KHABAROVSK, "--out", "x.csv", "--depth", "0").stderr.startswith("error: --depth: '0' is not")
    assert "ошибка: неизвестные аргументы: --nope" in cli("check", KHABAROVSK, "--nope", "--lang", "ru").stderr


@pytest.mark.parametrize("command", ["", "batch", *COMMANDS])
def test_help_in_russian(command, capsys):
    from smzgeo.cli import main

    with pytest.raises(SystemExit):
        main(["--lang", "ru", *filter(None, [command]), "--help"])
    printed = capsys.readouterr().out
    assert printed.startswith("запуск: ") and not re.findall(r"(?i)\b(?:the|of|and|options|show|default)\b", printed)


def test_two_languages_on_two_threads():
    together = Barrier(2, timeout=60)

    class InStep(Feedback):
        def stage(self, *arguments):
            together.wait()

    def run(lang):
        given = {"boreholes": KHABAROVSK, "crs": 28423, "osr": 9, "lang": lang}
        result = commands.run("points", given, PythonBackend(), InStep())
        return [result.summary, *result.warnings]

    with ThreadPoolExecutor(2) as pool:
        english, russian = pool.map(run, ["en", "ru"])
    assert len(english) == len(russian) > 1
    assert not re.search("[а-я]", "".join(english)) and all(re.search("[а-я]", line) for line in russian)


def test_worker_threads_keep_the_runs_language():
    with speaking("ru"):
        assert set(each(str, [Text("Resonance")] * 4)) == {"Резонанс"}

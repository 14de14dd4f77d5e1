"""The page behind every Help button. It is written from the options' own declarations, and needs no network."""

from __future__ import annotations

from collections.abc import Iterator
from html import escape
from pathlib import Path

from qgis.core import QgsProcessingUtils

from smzgeo.language import Text
from smzgeo.options.commands import COMMANDS
from smzgeo.version import __version__

from . import outputs
from .language import language, shown
from .parameters import Parameter, choices_of, parameters, shown_options

_STYLE = (
    "body{font:16px/1.45 sans-serif;max-width:62em;margin:2em auto;padding:0 1em;color:#222}"
    "table{border-collapse:collapse;width:100%}td{border-top:1px solid #ddd;padding:.35em .6em;vertical-align:top}"
    "td:first-child{width:34%}code{color:#666;font-size:.8em}h2{margin-top:2.2em}ul{margin:.2em 0}"
)
_STEPS = (
    Text("Open Plugins → smzgeo → New map, or press its button on the toolbar."),
    Text("Choose the boreholes: a layer, or a spreadsheet file. The dialog shows how they were read."),
    Text("Give the hazard as a number or a layer. Geology and a base map are optional."),
    Text("Choose a folder and press Run. Read the finding and its warnings, then open the report."),
    Text("For the design spectrum at a place, press Spectrum at a click and click the map."),
)


def _words(text: Text, command: str = "map") -> str:
    return escape(shown(text, command))


def _row(name: str, label: str, explanation: str) -> str:
    return f"<tr><td>{escape(label)}<br><code>{name}</code></td><td>{explanation}</td></tr>"


def _section(command: str) -> Iterator[str]:
    yield f"<h2>{_words(COMMANDS[command].title)} <code>smzgeo:{command}</code></h2>"
    yield f"<p>{_words(COMMANDS[command].help, command)}</p>"
    choices = {each.name.upper(): choices_of(each) for each in shown_options(command) if each.kind != "pairs"}
    groups: dict[Text, list[Parameter]] = {}
    for parameter in parameters(command):
        groups.setdefault(parameter.group, []).append(parameter)
    for group, members in groups.items():
        yield f"<h3>{_words(group)}</h3><table>"
        for definition, _, _ in members:
            explanation = escape(definition.help())
            if listed := choices.get(definition.name()):
                items = (f"<li>{_words(label)} <code>{escape(value)}</code></li>" for value, label in listed.items())
                explanation += f"<ul>{''.join(items)}</ul>"
            yield _row(definition.name(), definition.description(), explanation)
        yield "</table>"
    made = (f"{escape(each.description())} <code>{each.name()}</code>" for each in outputs.definitions(command))
    yield f"<h3>{_words(Text('Outputs'))}</h3><p>{', '.join(made)}</p>"


def _top() -> Iterator[str]:
    title = _words(Text("smzgeo: seismic microzonation"))
    yield f'<!doctype html><html lang="{language()}"><meta charset="utf-8"><title>{title}</title>'
    yield f"<style>{_STYLE}</style><h1>{title} <code>{__version__}</code></h1>"
    yield f"<ol>{''.join(f'<li>{_words(step)}</li>' for step in _STEPS)}</ol>"
    links = (f'<a href="{name}.html">{_words(command.title)}</a>' for name, command in COMMANDS.items())
    yield f"<p>{' · '.join(links)}</p>"


def url(command: str) -> str:
    """A page for each algorithm, since Windows drops the #place from a file's address."""
    folder = Path(QgsProcessingUtils.tempFolder()) / f"smzgeo-{__version__}-help-{language()}"
    if not (folder / f"{command}.html").exists():
        folder.mkdir(parents=True, exist_ok=True)
        for name in COMMANDS:
            (folder / f"{name}.html").write_text("\n".join([*_top(), *_section(name)]), encoding="utf-8")
    return (folder / f"{command}.html").as_uri()

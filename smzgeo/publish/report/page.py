"""The page itself: its sections, its data, its style and its script."""

from __future__ import annotations

import json
from pathlib import Path

from ...version import __version__
from ..findings import Findings, words
from .data import page_data
from .engineer import engineer, ground
from .explorer import explorer, extract
from .markup import tag
from .summary import particulars, summary

_SCRIPTS = ("data.js", "map.js", "find.js", "spectrum.js", "place.js", "main.js")  # each uses those before it


def _asset(name: str) -> str:
    return (Path(__file__).with_name("assets") / name).read_text(encoding="utf-8")


def write_report(findings: Findings, folder: Path) -> None:
    data, footer = page_data(findings), f"smzgeo {__version__}, {words.today()}"
    report = tag(
        "main",
        tag("h1", findings.title),
        summary(findings),
        particulars(findings),
        explorer(findings, has_parcels=data["parcels"] is not None),
        ground(findings),
        engineer(findings),
        tag("footer", footer, class_="note"),
    )
    listed = json.dumps(data, ensure_ascii=False, separators=(",", ":")).replace("<", "\\u003c")
    script = '(async () => {\n"use strict";\n' + "\n".join(map(_asset, _SCRIPTS)) + "})();"
    (folder / "report.html").write_text(
        f'<!doctype html>\n<html lang="{findings.options.lang}"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width,initial-scale=1"><link rel="icon" href="data:,">'
        f"{tag('title', findings.title)}<style>{_asset('report.css')}</style></head>\n"
        f"<body>{report}{extract(findings, footer)}\n"
        f'<script type="application/json" id="data">{listed}</script>\n<script>{script}</script></body></html>\n',
        encoding="utf-8",
        errors="replace",
    )

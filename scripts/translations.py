"""Keeps the Russian catalogue in step with the code. Usage: python scripts/translations.py

New messages are added to the .po file with no translation, those no longer used are dropped, and the .mo is compiled.
"""

from __future__ import annotations

import ast
import datetime
import io
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from babel.messages import mofile, pofile
from babel.messages.catalog import Catalog

ROOT = Path(__file__).resolve().parents[1]
PO = ROOT / "smzgeo" / "locale" / "ru" / "LC_MESSAGES" / "smzgeo.po"
MO = PO.with_suffix(".mo")
_HEADER = (
    'msgid ""\nmsgstr ""\n"Language: ru\\n"\n"Content-Type: text/plain; charset=utf-8\\n"\n'
    '"Plural-Forms: nplurals=3; plural=(n%10==1 && n%100!=11 ? 0 : n%10>=2 && n%10<=4 && (n%100<10 || n%100>=20) '
    '? 1 : 2);\\n"\n\n'
)


class Message(NamedTuple):
    context: str | None
    english: str
    plural: str | None


def source_files() -> list[Path]:
    return sorted(path for folder in ("smzgeo", "qgis_plugin") for path in (ROOT / folder).rglob("*.py"))


def calls(path: Path, *names: str) -> Iterator[ast.Call]:
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Call) and isinstance(node.func, ast.Name) and node.func.id in names:
            yield node


def messages_of(path: Path) -> Iterator[Message]:
    for call in sorted(calls(path, "Text", "Plural", "say"), key=lambda call: call.lineno):
        texts = [each.value for each in call.args if isinstance(each, ast.Constant) and isinstance(each.value, str)]
        context = next((ast.literal_eval(each.value) for each in call.keywords if each.arg == "context"), None)
        if texts:
            yield Message(context, texts[0], texts[1] if len(texts) > 1 else None)


def read_catalogue() -> Catalog:
    with PO.open("rb") as file:
        return pofile.read_po(file, locale="ru", abort_invalid=True)


def updated(known: Catalog) -> Catalog:
    """The code's messages, with the translations that are known."""
    catalogue = Catalog(locale="ru", fuzzy=False)
    for path in source_files():
        for context, english, plural in messages_of(path):
            key = (english, plural) if plural else english
            found = known.get(english, context)
            blank = ("", "", "") if plural else ""
            russian = found.string if found and found.id == key else blank
            catalogue.add(key, russian, [(path.relative_to(ROOT).as_posix(), 0)], context=context).flags.clear()
    return catalogue


def po_text(catalogue: Catalog) -> str:
    written = io.BytesIO()
    pofile.write_po(written, catalogue, width=116, omit_header=True, include_lineno=False)
    return _HEADER + written.getvalue().decode().rstrip() + "\n"


def mo_bytes(catalogue: Catalog) -> bytes:
    # Fixed dates, so that equal translations compile to an equal file.
    catalogue.creation_date = catalogue.revision_date = datetime.datetime(2000, 1, 1, tzinfo=datetime.timezone.utc)
    written = io.BytesIO()
    mofile.write_mo(written, catalogue)
    return written.getvalue()


if __name__ == "__main__":
    current = updated(read_catalogue())
    PO.write_text(po_text(current), encoding="utf-8")
    MO.write_bytes(mo_bytes(current))

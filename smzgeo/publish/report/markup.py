"""HTML in which everything is text unless it was built here."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ...formats.tables.writers import xml_text
from ..findings import Table


class Html(str):
    """Markup that is already safe."""


def _safe(child: object) -> str:
    return child if isinstance(child, Html) else xml_text(child)


def joined(*children: object) -> Html:
    return Html("".join(_safe(child) for child in children if child is not None))


def tag(element: str, /, *children: object, **attributes: object) -> Html:
    """`class_` stands for class, and `data_x` for data-x."""
    listed = "".join(f' {key.rstrip("_").replace("_", "-")}="{xml_text(value)}"' for key, value in attributes.items())
    closing = "" if element in ("img", "input") else f"{joined(*children)}</{element}>"
    return Html(f"<{element}{listed}>{closing}")


def paragraphs(lines: Iterable[object], kind: str = "") -> Html:
    return joined(*(tag("p", line, class_=kind) if kind else tag("p", line) for line in lines))


def bullets(items: Iterable[object]) -> Html:
    return tag("ul", *(tag("li", item) for item in items))


def table(
    header: Sequence[object], rows: Iterable[Sequence[object]], text_columns: Sequence[int] = (0,), kind: str = ""
) -> Html:
    aligned = [' class="text"' if column in text_columns else "" for column in range(len(header))]

    def row(element: str, cells: Sequence[object]) -> str:
        return "<tr>" + "".join(f"<{element}{a}>{_safe(cell)}</{element}>" for a, cell in zip(aligned, cells)) + "</tr>"

    body = "".join(row("td", cells) for cells in rows)
    return tag(
        "div", Html(f"<table><thead>{row('th', header)}</thead><tbody>{body}</tbody></table>"), class_=f"table {kind}"
    )


def finding(found: Table | None, kind: str = "", most: int = 60) -> Html:
    """A table under its heading, with its notes; or nothing."""
    if found is None:
        return Html()
    found = found.first(most)
    rows = table(found.header, found.rows, found.text_columns, kind) if found.length else None
    return joined(tag("h3", found.title), rows, paragraphs(found.notes))

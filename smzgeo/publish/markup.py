"""HTML in which everything is text unless it was built here."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ..formats.tables.writers import xml_text


class Html(str):
    """Markup that is already safe."""


def joined(*children: object) -> Html:
    return Html(
        "".join(child if isinstance(child, Html) else xml_text(child) for child in children if child is not None)
    )


def tag(element: str, /, *children: object, **attributes: object) -> Html:
    """`class_` stands for class, and `data_x` for data-x."""
    listed = "".join(f' {key.rstrip("_").replace("_", "-")}="{xml_text(value)}"' for key, value in attributes.items())
    closing = "" if element in ("img", "input") else f"{joined(*children)}</{element}>"
    return Html(f"<{element}{listed}>{closing}")


def table(header: Sequence[object], rows: Iterable[Sequence[object]], kind: str = "") -> Html:
    head = tag("thead", tag("tr", *(tag("th", title) for title in header)))
    body = tag("tbody", *(tag("tr", *(tag("td", cell) for cell in row)) for row in rows))
    return tag("div", tag("table", head, body), class_=f"table {kind}")


def bullets(items: Iterable[object]) -> Html:
    return tag("ul", *(tag("li", item) for item in items))

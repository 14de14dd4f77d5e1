"""smzgeo as a QGIS Processing provider. The built plugin carries the smzgeo package inside it."""

from typing import Any


def classFactory(iface: Any) -> Any:
    from .provider import Plugin

    return Plugin()

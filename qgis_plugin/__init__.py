"""smzgeo in QGIS: a Processing provider, with a menu in front of it. The built plugin carries the engine."""

from typing import Any


def classFactory(iface: Any) -> Any:
    from .provider import Plugin

    return Plugin(iface)

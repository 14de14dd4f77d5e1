"""The user's own layers that are laid over or under the map."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True)
class OverlayOptions:
    pass

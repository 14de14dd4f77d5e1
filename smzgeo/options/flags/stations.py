"""What a station's records allow."""

from __future__ import annotations

from ...language import Text

FLAGS: dict[str, Text] = {}

"""Finding room on the map for its labels."""

from __future__ import annotations

import math

import numpy as np
from scipy.spatial import cKDTree

from ...arrays import Array
from ...mapping.basemap import Linework
from .page import Box

_PER_MM = 3
# Beside a point first, then at its corners, and then above and below it.
_DIRECTIONS = [(math.cos(turn), math.sin(turn)) for turn in np.radians([0, 180, -40, 40, -140, 140, -90, 90])]


def label_angles(layer: Linework) -> Array:
    """Degrees anticlockwise for each of its labels: along the line that it stands on, and never upside down."""
    angles = np.zeros(len(layer.labels))
    if layer.lines and layer.labels:
        starts, ends = (np.concatenate([line[part] for line in layer.lines]) for part in (np.s_[:-1], np.s_[1:]))
        places = [(label.x, label.y) for label in layer.labels]
        away, nearest = cKDTree((starts + ends) / 2, balanced_tree=False).query(places, distance_upper_bound=1e-3)
        east, north = (ends - starts)[nearest[np.isfinite(away)]].T
        angles[np.isfinite(away)] = 95 - (95 - np.degrees(np.arctan2(north, east))) % 180
    return angles


class Room:
    """Which parts of a frame are taken."""

    def __init__(self, frame: Box) -> None:
        self.frame = frame
        self._taken = np.zeros((math.ceil(frame.height * _PER_MM), math.ceil(frame.width * _PER_MM)), bool)

    def _cells(self, box: Box) -> Array:
        left, top = (box.x - self.frame.x) * _PER_MM, (box.y - self.frame.y) * _PER_MM
        right, bottom = left + box.width * _PER_MM, top + box.height * _PER_MM
        return self._taken[max(0, round(top)) : max(0, round(bottom)), max(0, round(left)) : max(0, round(right))]

    def holds(self, places: Array) -> Array:
        frame = self.frame
        return ((places >= [frame.x, frame.y]) & (places < [frame.right, frame.bottom])).all(axis=1)

    def take(self, box: Box) -> None:
        self._cells(box)[:] = True

    def take_dots(self, places: Array, size: float) -> None:
        columns, rows = ((places - [self.frame.x, self.frame.y]) * _PER_MM).astype(int).T
        reach, (height, width) = int(size / 2 * _PER_MM), self._taken.shape
        for down in range(-reach, reach + 1):
            for across in range(-reach, reach + 1):
                self._taken[(rows + down).clip(0, height - 1), (columns + across).clip(0, width - 1)] = True

    def claim(self, box: Box) -> bool:
        """Take this box, if it is within the frame and free."""
        frame = self.frame
        within = frame.x <= box.x and box.right <= frame.right and frame.y <= box.y and box.bottom <= frame.bottom
        if not within or self._cells(box).any():
            return False
        self.take(box)
        return True

    def claim_along(self, x: float, y: float, length: float, height: float, angle: float) -> bool:
        """The same for a strip that is centred on a point, and turned anticlockwise by so many degrees."""
        steps = np.linspace(-(length - height) / 2, (length - height) / 2, math.ceil(length / height) + 1)
        places = [x, y] + np.outer(steps, [math.cos(math.radians(angle)), -math.sin(math.radians(angle))])
        boxes = [Box(across - height / 2, down - height / 2, height, height) for across, down in places.tolist()]
        if not self.holds(places).all() or any(self._cells(box).any() for box in boxes):
            return False
        for box in boxes:
            self.take(box)
        return True

    def claim_near(self, x: float, y: float, width: float, height: float, gap: float) -> Box | None:
        """A free box of this size, this far from a point."""
        for across, down in _DIRECTIONS:
            left = x + gap * across + width / 2 * (np.sign(round(across, 6)) - 1)
            top = y + gap * down + height / 2 * (np.sign(round(down, 6)) - 1)
            if self.claim(box := Box(left, top, width, height)):
                return box
        return None

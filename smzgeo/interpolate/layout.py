"""How a survey's points lie: their usual spacing, the nearest of them, and compact blocks of them."""

from __future__ import annotations

import math

import numpy as np
from scipy.sparse.csgraph import connected_components, minimum_spanning_tree
from scipy.spatial import ConvexHull, cKDTree
from scipy.spatial.distance import cdist

from ..arrays import Array
from ..threads import each

_LEAST_FOR_SQUARES = 5000
_MOST_GROUPS = 12  # more are a regional survey, whose places have a spacing of their own
_GROUP_GAP, _LEAST_GAP = 8, 500.0  # of the spacing within them; and in metres


def span(xy: Array) -> float:
    return float(np.hypot(*np.ptp(xy, axis=0)))


def usual_spacing(xy: Array) -> float:
    """The spacing these points would have if spread evenly over their hull, or along their line."""
    places = np.unique(xy - xy.min(axis=0), axis=0)
    if len(places) < 2:
        return 0.0
    try:
        area = ConvexHull(places).volume if len(places) > 2 else 0.0
    except RuntimeError:  # all in a line
        area = 0.0
    return max(float(np.sqrt(area / len(places))), span(places) / (len(places) - 1))


def distant_groups(xy: Array) -> list[Array]:
    """The indices of a few groups that lie far apart for the spacing within them; or of all, as one."""
    everything = [np.arange(len(xy))]
    if len(xy) < 4 or span(xy) <= _LEAST_GAP:
        return everything
    squares = np.floor((xy - xy.min(axis=0)) * 48 / span(xy)) @ [1, 64]
    _, firsts, square_of = np.unique(squares, return_index=True, return_inverse=True)  # one point stands for each
    tree = minimum_spanning_tree(cdist(xy[firsts], xy[firsts])).toarray()
    for gap in np.sort(tree[tree > _LEAST_GAP])[-(_MOST_GROUPS - 1) :]:
        count, labels = connected_components((tree > 0) & (tree < gap), directed=False)
        groups = [np.flatnonzero(labels[square_of] == label) for label in range(count)]
        surveys = [group for group in groups if len(group) > 2]
        is_most = sum(map(len, surveys)) >= 0.75 * len(xy)
        if count <= _MOST_GROUPS and is_most and gap > _GROUP_GAP * spacing_within(xy, surveys) > 0:
            return groups
    return everything


def spacing_within(xy: Array, groups: list[Array]) -> float:
    """That of the sparsest group. One or two points beside other groups have none."""
    return max(usual_spacing(xy[group]) for group in groups if len(group) > 2 or len(groups) == 1)


def neighbour_distance(xy: Array) -> float:
    """The distance within which three places in four have another."""
    places = np.unique(xy, axis=0)
    return float(np.quantile(cKDTree(places).query(places, 2)[0][:, 1], 0.75))


def nearest(tree: cKDTree, xy: Array) -> tuple[Array, Array]:
    """The distance to the tree's nearest point, and its index."""
    found = list(each(tree.query, np.array_split(xy, 4 if len(xy) > 10_000 else 1)))
    return np.concatenate([part[0] for part in found]), np.concatenate([part[1] for part in found])


def is_nearer(these: cKDTree, those: cKDTree, xy: Array) -> Array:
    """Whether each place is nearer to one of these points than to any of those."""

    def margin(places: Array) -> Array:
        return nearest(those, places)[0] - nearest(these, places)[0]

    if len(xy) < _LEAST_FOR_SQUARES or not (side := math.sqrt(np.prod(np.ptp(xy.T.copy(), axis=1)) * 36 / len(xy))):
        return margin(xy) > 0
    # The middle of a square of some dozens of places settles them all, unless it is near the divide.
    x, y = (axis.copy() for axis in xy.T)
    column, row = (((axis - axis.min()) / side).astype(np.intp) for axis in (x, y))
    rows, columns = np.indices((row.max() + 1, column.max() + 1)).reshape(2, -1) + 0.5
    at_middles = margin(np.column_stack([x.min() + columns * side, y.min() + rows * side]))
    margins = at_middles[row * (column.max() + 1) + column]
    unsettled = np.abs(margins) <= 1.42 * side
    margins[unsettled] = margin(xy[unsettled])
    return margins > 0


def blocks(xy: Array, size: int) -> list[Array]:
    """Indices of compact groups of at most `size` points, by halving along the longer side."""
    done, pending = [], [np.arange(len(xy))]
    while pending:
        members = pending.pop()
        if len(members) <= size:
            done.append(members)
        else:
            axis = np.ptp(xy[members], axis=0).argmax()
            pending += np.array_split(members[np.argsort(xy[members, axis], kind="stable")], 2)
    return done

"""Faults that only the panels' shared edges show, as they leak no more than the seams of a sound mesh do."""

from collections import Counter

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import cKDTree

from ..arrays import Array

#: A longer loop of edges is a seam, and so is one that encloses less than this share of its length squared.
_MOST_EDGES, _SLIT = 16, 0.01


def patches(corners: Array, depth: float, slack: float) -> list[Array]:
    """The panels that fill each hole. All face the water, as the `corners` must."""
    points, by_panel = _edges(corners, slack)
    edges = {edge for own in by_panel for edge in own}
    # A patch runs against the edges that have no neighbour. The waterline and the seabed have none to have.
    at_end = np.isin(points[:, 2], (0, -depth))
    free = np.array([(b, a) for a, b in sorted(edges) if (b, a) not in edges and not at_end[a] & at_end[b]], np.intp)
    if not len(free):
        return []
    loops, found = _groups(free, len(points))[free[:, 0]], []
    for loop in np.flatnonzero((np.bincount(loops) > 1) & (np.bincount(loops) <= _MOST_EDGES)):
        ring = points[_in_order(free[loops == loop].tolist())]
        sides = np.roll(ring, -1, axis=0) - ring
        area, length = np.linalg.norm(np.cross(ring, sides).sum(0)) / 2, np.linalg.norm(sides, axis=1).sum()
        if area > _SLIT * length**2 and not _is_seam(ring + sides / 2, length, points[free[loops != loop]]):
            fan = np.stack(np.broadcast_arrays(ring, ring + sides, ring.mean(0), ring.mean(0)), 1)
            found.append(ring[None, [0, 1, 2, len(ring) - 1]] if len(ring) <= 4 else fan)
    return found


def against_neighbours(corners: Array, slack: float) -> NDArray[np.bool_]:
    """The panels that face the other way from most of those with which they share an edge."""
    by_panel = _edges(corners, slack)[1]
    counts = Counter(edge for own in by_panel for edge in own)
    return np.array([sum(counts[a, b] - 1 - counts[b, a] for a, b in own) > 0 for own in by_panel])


def _edges(corners: Array, slack: float) -> tuple[Array, list[list[tuple[int, int]]]]:
    """The distinct points, and each panel's edges from one of those to another."""
    vertices = corners.reshape(-1, 3)
    ids = _groups(cKDTree(vertices).query_pairs(slack, output_type="ndarray"), len(vertices))
    rings = [zip(own, own[1:] + own[:1], strict=True) for own in ids.reshape(-1, 4).tolist()]
    return vertices[np.unique(ids, return_index=True)[1]], [[(a, b) for a, b in each if a != b] for each in rings]


def _groups(pairs: NDArray[np.intp], count: int) -> NDArray[np.intp]:
    links = coo_array((np.ones(len(pairs)), pairs.T), shape=(count, count))
    return connected_components(links, directed=False)[1]


def _in_order(edges: list[tuple[int, int]]) -> list[int]:
    """Their points, from the waterline if they end there; none if they branch."""
    following = dict(edges)
    ring = [min(following.keys() - following.values() or following)]
    while ring[-1] in following and following[ring[-1]] not in ring:
        ring.append(following[ring[-1]])
    return ring if len(following) == len(edges) and following.keys() <= set(ring) else []


def _is_seam(middles: Array, length: float, others: Array) -> bool:
    """Whether other free edges run along one of a loop's, as where two patches meet without sharing their corners."""
    start, along = others[:, 0], others[:, 1] - others[:, 0]
    shares = (np.sum((middles[:, None] - start) * along, -1) / np.sum(along**2, -1)).clip(0, 1)
    return bool((np.linalg.norm(start + shares[..., None] * along - middles[:, None], axis=-1) < 0.03 * length).any())

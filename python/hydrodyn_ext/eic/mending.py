"""The wetted surface of a user's mesh: cut to the water, turned to face it, and patched or refused if it is open.

A line through a closed hull crosses it an even number of times, in and out by turns. That holds whether or not
neighbouring panels share their corners, and tells for each panel which of its sides is wet.
"""

from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ..arrays import Array
from ..errors import InputError, warn
from .cutting import area_vector, inside
from .edges import against_neighbours, patches
from .mesh import check_size, volumes

#: The rows of each are two directions across a line, and the line's own. They are skew, to miss the panels' edges.
_VIEWS = [np.array([[-s, c, 0], [0, 0, 1], [c, s, 0]]) for c, s in ((np.cos(a), np.sin(a)) for a in (0.2137, 1.7845))]
_VIEWS.append(np.eye(3))
#: Seams between patches leak a little, so faults count above this share of the area. Volumes may differ by the second.
_LEAK, _VOLUME = 0.003, 0.01
_PASSES = 5


class Surface:
    def __init__(self, corners: Array, depth: float, slack: float) -> None:
        self.corners, self.depth, self.slack = corners, depth, slack

    def crossings(self, points: Array, view: Array, own: NDArray[np.intp] | None = None) -> Array:
        """How often the line through each point enters and leaves the hull, before the point and after it.

        By side, kind of crossing and point. A point's `own` panel is left out.
        """
        import shapely

        triangles = np.concatenate([self.corners[:, [0, 1, 2]], self.corners[:, [0, 2, 3]]]) @ view.T
        normals, points = area_vector(triangles), points @ view.T + self.slack * np.array([0.0137, 0.0291, 0])
        seen = np.flatnonzero(abs(normals[:, 2]) > 1e-9 * abs(normals).sum(1))
        tree = shapely.STRtree(shapely.polygons(triangles[seen, :, :2]))
        line, hit = tree.query(shapely.points(points[:, :2]), "intersects")
        hit = seen[hit]
        ahead = np.sum((triangles[hit, 0] - points[line]) * normals[hit], 1) / normals[hit, 2] > 0
        counts, counted = np.zeros((2, 2, len(points))), own is None or hit % len(self.corners) != own[line]
        np.add.at(counts, (ahead * 1, (normals[hit, 2] > 0) * 1, line), counted)
        return counts

    def contains(self, points: Array) -> NDArray[np.bool_]:
        return np.all([self.crossings(points, view).sum(1) % 2 == 1 for view in _VIEWS[:2]], axis=(0, 1))

    def faults(self) -> tuple[NDArray[np.bool_], NDArray[np.bool_], NDArray[np.bool_]]:
        """The panels that look through a hole, that lie within the hull, and that face inwards."""
        centres, normals = self.corners[:, :3].mean(1), area_vector(self.corners)
        along = normals @ np.array(_VIEWS)[:, 2].T
        leaking, buried, inward = np.zeros((3, len(centres)), bool)
        for index, view in enumerate(_VIEWS):
            own = np.flatnonzero(abs(along).argmax(1) == index)
            counts, leaves = self.crossings(centres[own], view, own), along[own, index] > 0
            if index == 2:
                # The seabed and the waterplane close the hull.
                for side, level in enumerate((10 * self.slack - self.depth, -10 * self.slack)):
                    counts[side, side] += self.contains(centres[own] * (1, 1, 0) + (0, 0, level))
            before, after = counts[0, 0] - counts[0, 1], counts[1, 1] - counts[1, 0]
            leaking[own] = counts.sum((0, 1)) % 2 == 0
            buried[own] = (before - after == np.where(leaves, 1, -1)) & (np.minimum(before, after) > 0)
            inward[own] = (before % 2 == 1) != leaves
        return leaking, buried, inward & ~leaking & ~buried


def wetted_surface(corners: Array, depth: float, path: Path) -> tuple[Surface, Array]:
    """Also gives the panels that lie in the waterplane, facing down."""
    slack = 2e-5 * float(np.ptp(corners.reshape(-1, 3), axis=0).max()) if len(corners) else 0.0
    corners = corners[np.linalg.norm(area_vector(corners), axis=1) > slack**2]
    for level in (0, -depth):
        corners[abs(corners[..., 2] - level) < slack, 2] = level
    given = len(corners)
    corners = corners[np.sort(np.unique(np.sort(corners, axis=1).round(6) + 0.0, axis=0, return_index=True)[1])]
    if repeated := given - len(corners):
        warn(InputError(f"{repeated} panels are given twice, and were used once.", path), "mesh-mended")
    lid, corners = corners[(corners[..., 2] == 0).all(1)], _between(corners, depth, slack)
    if not len(corners):
        raise InputError("the mesh has no panels under water. Give z in metres from still water, upwards.", path)
    check_size(len(corners))
    turned = np.full(len(corners), volumes(corners)[:2].sum() < 0)
    leaking, buried, inward = Surface(_turned(corners, turned), depth, slack).faults()
    # Panels that are turned in pairs can look like a body within the hull, until those in line with them are right.
    for _ in range(_PASSES):
        if not inward.any():
            break
        turned ^= inward
        leaking, buried, inward = Surface(_turned(corners, turned), depth, slack).faults()
    # A line that slips through a seam does not tell which side is wet.
    turned ^= leaking & against_neighbours(_turned(corners, turned), slack)
    surface = Surface(_turned(corners, turned), depth, slack)
    _require_closed(surface, leaking, buried, path)
    if turned.any():
        message = f"{turned.sum()} of the {len(turned)} wetted panels faced into the hull, and were turned round."
        warn(InputError(message, path), "mesh-mended")
    if filled := patches(surface.corners, depth, slack):
        place = "x = {:z.2f}, y = {:z.2f}, z = {:z.2f}".format(*filled[0].mean((0, 1)))
        holes = f"{len(filled)} small holes were filled, one" if filled[1:] else "a small hole was filled"
        warn(InputError(f"{holes} at {place}.", path), "mesh-mended")
        surface = Surface(np.concatenate([surface.corners, *filled]), depth, slack)
    return surface, _turned(lid, area_vector(lid)[:, 2] > 0)


def _turned(corners: Array, chosen: NDArray[np.bool_]) -> Array:
    """With the `chosen` ones reversed, and the corner that a triangle repeats in the last two places."""
    corners = np.where(chosen[:, None, None], corners[:, ::-1], corners)
    repeats = (corners == np.roll(corners, -1, axis=1)).all(2)
    start = np.where(repeats.any(1), repeats.argmax(1) - 2, 0)
    corners = np.take_along_axis(corners, (start[:, None, None] + np.arange(4)[:, None]) % 4, axis=1)
    return np.where((corners[:, 0] == corners[:, 2]).all(1)[:, None, None], corners[:, [0, 1, 3, 3]], corners)


def _between(corners: Array, depth: float, slack: float) -> Array:
    """What lies between the seabed and still water."""
    low, high = corners[..., 2].min(1), corners[..., 2].max(1)
    wet, whole = (low < 0) & (high > -depth), (low >= -depth) & (high <= 0)
    pieces = [*corners[wet & whole]]
    for panel in corners[wet & ~whole]:
        polygon = inside(panel, np.array([[0, 0, 1, 0], [0, 0, -1, depth]]))
        polygon = polygon[(polygon != np.roll(polygon, 1, axis=0)).any(1)]
        polygon[abs(polygon[:, 2]) < slack, 2] = 0
        pieces += [polygon[[0, i, i + 1, min(i + 2, len(polygon) - 1)]] for i in range(1, len(polygon) - 1, 2)]
    found = np.reshape(pieces, (-1, 4, 3))
    return found[np.linalg.norm(area_vector(found), axis=1) > slack**2]


def _require_closed(surface: Surface, leaking: NDArray[np.bool_], buried: NDArray[np.bool_], path: Path) -> None:
    corners, found = surface.corners, volumes(surface.corners)
    areas = np.linalg.norm(area_vector(corners), axis=1)

    def place(chosen: NDArray[np.bool_]) -> str:
        centres = corners[chosen].mean(1)
        middle = centres[np.linalg.norm(centres - np.median(centres, axis=0), axis=1).argmin()]
        return "x = {:z.2f}, y = {:z.2f}, z = {:z.2f}".format(*middle)

    if (share := areas[buried].sum() / areas.sum()) > max(_LEAK, areas[leaking].sum() / areas.sum()):
        raise InputError(
            f"{share:.1%} of the area lies inside the hull, as at {place(buried)}. Join the parts, and give their "
            "outer surface alone.",
            path,
        )
    # A hull on the seabed has no floor to give its volume along z.
    found = found[: 3 if corners[..., 2].min() > -surface.depth else 2]
    if areas[leaking].sum() > _LEAK * areas.sum() or np.ptp(found) > _VOLUME * abs(found).max() or found.min() <= 0:
        sizes = ", ".join(f"{each:.5g} m^3 along {axis}" for each, axis in zip(found, "xyz", strict=False))
        where = (
            f" There is a hole, or a panel too many, in line with the panel at {place(leaking)}."
            if leaking.any()
            else ""
        )
        raise InputError(
            f"the mesh is not closed. Its volume is {sizes}.{where} Close the hull up to z = 0, and give plates both "
            "of their faces.",
            path,
        )

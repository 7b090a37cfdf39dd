"""Panels on the wetted surface of the whole hull, with lids on its waterplanes against irregular frequencies.

A general mesher would not keep the symmetry, or know each panel's member.
"""

import logging
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..arrays import Array
from ..errors import InputError
from .cutting import area_vector, cut, inside
from .parts import Hull, width
from .shells import Fineness, most_panels, part_shells
from .symmetry import Symmetry, find_symmetry, images, made_symmetric

#: In place of a part's index.
LID = -1


@dataclass(frozen=True)
class Panels:
    #: By panel, corner and coordinate; anticlockwise as seen from the water. Those of one wedge come first, then each
    #: of its images.
    corners: Array
    #: The part of each panel. One past the last stands for members that are no part.
    owner: NDArray[np.intp]
    symmetry: Symmetry = field(default_factory=Symmetry)
    #: Where a pontoon covers a column, as rows of centre, area vector, column and pontoon. The incident pressure there
    #: is counted on the column and taken off the pontoon, so that each has the force of a closed body.
    joins: Array = field(default_factory=lambda: np.zeros((0, 8)))
    #: From each panel's centre to the point at which its equation is met.
    shifts: Array | float = 0.0
    #: The members that are no part, but that a user's mesh takes in.
    also_covers: tuple[int, ...] = ()

    def to_capytaine(self, chosen: slice | NDArray[np.intp] = slice(None)) -> Any:
        corners = self.corners[chosen]
        faces = np.arange(corners.size // 3).reshape(-1, 4).tolist()
        # A triangle repeats its third corner.
        listed = [face[:3] if np.array_equal(*own[2:]) else face for face, own in zip(faces, corners, strict=True)]
        return capytaine().Mesh(corners.reshape(-1, 3), listed, auto_clean=False, auto_check=False)

    @property
    def displacement(self) -> float:
        """From the sides alone, so that a pile needs no floor."""
        return float(volumes(self.corners[self.owner != LID])[:2].mean())

    @property
    def centre_of_buoyancy(self) -> Array:
        """Its x and y."""
        points, areas = quadrature(self.corners[self.owner != LID])
        return np.sum(points**2 * areas, axis=(0, 1))[:2] / (2 * self.displacement)


def quadrature(corners: Array) -> tuple[Array, Array]:
    """Points, and area vectors for them, that integrate a quadratic exactly: the middles of triangles' edges."""
    triangles = np.concatenate([corners[:, [0, 1, 2]], corners[:, [0, 2, 3]]])
    return (triangles + np.roll(triangles, 1, axis=1)) / 2, area_vector(triangles)[:, None] / 3


def volumes(corners: Array) -> Array:
    """What the panels enclose with the waterplane, as found along x, y and z. They agree if there is no hole."""
    points, areas = quadrature(corners)
    return np.sum(points * areas, axis=(0, 1))


def capytaine() -> Any:
    handlers = logging.root.handlers[:]
    try:
        import capytaine
        import shapely  # noqa: F401
    except ImportError:
        raise InputError(
            "Solving diffraction needs Capytaine and Shapely. Install hydrodyn_ext with its `bem` extra."
        ) from None
    logging.root.handlers[:] = handlers
    logging.getLogger("capytaine").setLevel(logging.ERROR)
    return capytaine


def mesh_hull(hull: Hull, wavelength: float, resolution: float = 1.0, symmetry: Symmetry | None = None) -> Panels:
    """`wavelength` is the shortest to resolve. `resolution` multiplies the number of panels in each direction."""
    capytaine()
    symmetry = symmetry or find_symmetry(hull.parts)
    corners, owner, joins, shifts = _wedge(hull, Fineness(wavelength, resolution), symmetry)
    check_size(len(owner) * symmetry.count, symmetry.count)
    pieces = []
    for operation in symmetry.operations():
        becomes = np.array([*(images(hull.parts, operation) or ()), LID])
        moved = [joins[:, :3] @ operation.T, joins[:, 3:6] @ operation.T, becomes[joins[:, 6:].astype(int)]]
        pieces.append((becomes[owner], np.hstack(moved), shifts @ operation.T))
    owner, joins, shifts = map(np.concatenate, zip(*pieces, strict=True))
    return with_closed_columns(Panels(symmetry.spread(corners), owner, symmetry, joins, shifts), hull)


def check_size(count: int, images: int = 1) -> None:
    if count > (most := most_panels(images)):
        raise InputError(f"The mesh has {count} panels, and the limit is {most}. Use a coarser one, or fewer parts.")


def _wedge(hull: Hull, fineness: Fineness, symmetry: Symmetry) -> tuple[Array, NDArray[np.intp], Array, Array]:
    """Where parts are flush, the surface is a column's, or else that of the part nearest to the wedge."""
    (start, end), depth, parts = symmetry.wedge, hull.water.depth, made_symmetric(hull.parts, symmetry)
    columns, middle = [part for part in parts if not part.is_pontoon], np.exp(1j * (start + end) / 2)
    order = sorted(
        range(len(parts)), key=lambda i: (parts[i].is_pontoon, -round((complex(*parts[i].middle[:2]) / middle).real, 3))
    )
    shells = [
        (index, shell)
        for index in order
        for shell in part_shells(parts[index], columns, depth, fineness, symmetry.turns)
    ]
    bounds, gap = (
        np.array([*symmetry.sides, [0, 0, 1, 0], [0, 0, -1, depth]]),
        1e-4 * min(width(part.members[0]) for part in parts),
    )
    corners, owner, joins, shifts = [], [], [], []
    for rank, (index, shell) in enumerate(shells):
        others = [
            (place, own, solid) for place, (own, each) in enumerate(shells) if place != rank for solid in each.solids
        ]
        solids, earlier = [each[2] for each in others], [each[0] < rank for each in others]
        heights = shell.panels[..., 2]
        wet = (heights.min(1) < -gap) & (heights.max(1) > gap - depth)
        for panel, shift in zip(shell.panels[wet], shell.shifts[wet], strict=True):
            if remains := cut(panel, bounds, solids, earlier, gap):
                corners += remains.panels
                owner += [index] * len(remains.panels)
                shifts += [shift * (each is panel) for each in remains.panels]
                takers = [others[each][1] for each in remains.taken_by if parts[others[each][1]].is_pontoon]
                if takers and not parts[index].is_pontoon:
                    nearest = takers[np.linalg.norm(hull.middles[takers] - remains.centre, axis=1).argmin()]
                    joins.append([*remains.centre, *remains.area, index, nearest])
        before = [solid for solid, is_earlier in zip(solids, earlier, strict=True) if is_earlier]
        for panel, solid in ((panel, solid) for panel in shell.lid for solid in shell.solids[-1:]):
            if len(inside(panel, solid)) and (
                remains := cut(panel, np.vstack([bounds, solid]), before, [False] * len(before), gap)
            ):
                corners += remains.panels
                owner += [LID] * len(remains.panels)
                shifts += [np.zeros(3)] * len(remains.panels)
    return np.array(corners), np.array(owner), np.reshape(joins, (-1, 8)), np.array(shifts)


def with_closed_columns(panels: Panels, hull: Hull) -> Panels:
    """Add a join for any opening that is left in a column's side, towards the nearest other part."""
    areas, joins, middles = area_vector(panels.corners), panels.joins, hull.middles
    for index, part in enumerate(hull.parts if len(hull.parts) > 1 else ()):
        own = areas[panels.owner == index]
        opening = -(own.sum(0) + ((joins[:, 6] == index) * 1.0 - (joins[:, 7] == index)) @ joins[:, 3:6]) * (1, 1, 0)
        if not part.is_pontoon and np.linalg.norm(opening) > 0.01 * np.linalg.norm(own, axis=1).sum():
            nearest = np.linalg.norm(middles - part.middle, axis=1).argsort()[1]
            place = part.middle + opening / np.linalg.norm(opening) * width(part.members[0]) / 2
            joins = np.vstack([joins, [*place[:2], middles[nearest, 2], *opening, index, nearest]])
    return replace(panels, joins=joins)

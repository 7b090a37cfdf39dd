"""A user's own mesh of the hull, with its symmetry, its lids and the part that each panel belongs to."""

import itertools
import math
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import cKDTree

from ..arrays import Array
from ..errors import InputError, warn
from ..files.decks.modules.hydrodyn import Member
from .cutting import area_vector, cut
from .mending import Surface, wetted_surface
from .mesh import LID, Panels, check_size, with_closed_columns
from .mesh_files import read_panels
from .parts import Hull, width
from .placing import check_place, check_scale
from .plates import thin_share
from .symmetry import TURNS, Symmetry, find_symmetry, reflection, turn

#: A member is in the mesh if its panels have this share of its wetted side.
_COVERED = 0.2


def read_mesh(path: Path, hull: Hull, wavelength: float) -> Panels:
    """A panel belongs to the member whose surface is nearest. `wavelength` is the shortest that the lids must serve."""
    given = read_panels(path)
    check_scale(given, hull, path)
    surface, given_lid = wetted_surface(given, hull.water.depth, path)
    symmetry, chosen = _symmetry(surface.corners, [0.0, math.pi / 2, find_symmetry(hull.parts).mirror or 0.0])
    wedge, lid = surface.corners[chosen], _lid(surface, given_lid, symmetry, wavelength)
    check_size((len(wedge) + len(lid)) * symmetry.count, symmetry.count)
    corners = symmetry.spread(np.concatenate([wedge, lid]))
    wet = np.tile(np.arange(len(wedge) + len(lid)) < len(wedge), symmetry.count)
    owner = np.full(len(corners), LID)
    owner[wet], covered = _owners(corners[wet], hull, path)
    if (share := thin_share(_centres(surface.corners), area_vector(surface.corners))) > 0.02:
        message = f"{share:.0%} of the area is on plates that are much thinner than their panels are wide. Their added "
        message += "mass can come out a tenth too high. Make the panels narrow at their rims, or leave out --mesh."
        warn(InputError(message, path), "mesh-thin-plate")
    panels = Panels(corners, owner, symmetry, also_covers=covered)
    check_place(panels, hull, path)
    return with_closed_columns(panels, hull)


def _symmetry(corners: Array, angles: list[float]) -> tuple[Symmetry, NDArray[np.intp]]:
    """That of the panels themselves, with a mirror at one of the `angles`; and one panel of each set of images."""
    centres, areas = _centres(corners), area_vector(corners)
    sizes, tree = np.linalg.norm(areas, axis=1), cKDTree(centres)

    def mapping(operation: Array) -> NDArray[np.intp] | None:
        apart, image = tree.query(centres @ operation.T)
        alike = (apart < 0.02 * sizes**0.5) & (
            np.linalg.norm(areas @ operation.T - areas[image], axis=1) < 0.05 * sizes
        )
        return image if alike.all() else None

    turns = [each for each in TURNS if mapping(turn(math.tau / each)) is not None]
    mirrors = [each for each in dict.fromkeys(angles) if mapping(reflection(each)) is not None]
    candidates = [Symmetry(*each) for each in itertools.product(turns, [*mirrors, None])]
    for symmetry in sorted(candidates, key=lambda each: -each.count):
        maps = [each for each in map(mapping, symmetry.operations()) if each is not None]
        # A panel that lies across a mirror is its own image, which leaves too many sets.
        if len(maps) == symmetry.count and len(sets := np.unique(np.min(maps, 0))) * len(maps) == len(corners):
            # Neighbours make the solver's tables smaller, so each set gives the panel that is nearest to the wedge.
            toward = (centres[:, :2] @ (1, 1j) * np.exp(-1j * np.mean(symmetry.wedge))).real
            images = np.array(maps)[:, sets]
            return symmetry, images[toward[images].argmax(0), np.arange(len(sets))]
    return Symmetry(), np.arange(len(corners))


def _centres(corners: Array) -> Array:
    """Of area, so that it does not matter which corner a triangle repeats, nor along which diagonal a panel folds."""
    triangles = np.stack([np.roll(corners, start, axis=1)[:, :3] for start in range(4)])
    sizes = np.linalg.norm(area_vector(triangles), axis=-1, keepdims=True)
    return (triangles.mean(2) * sizes).sum(0) / sizes.sum(0)


def _lid(surface: Surface, given: Array, symmetry: Symmetry, wavelength: float) -> Array:
    """One wedge's, facing down: the file's own if it fills the waterplanes, and else the squares that lie in them."""
    waterplane, level = -area_vector(surface.corners)[:, 2].sum(), np.array([0, 0, -10 * surface.slack])
    rim = surface.corners[surface.corners[..., 2] == 0]
    if not len(rim):
        return given[:0]
    if not math.isclose(-area_vector(given)[:, 2].sum(), waterplane, rel_tol=0.02):
        step = min(wavelength / 8, np.ptp(rim[:, :2], axis=0).min() / 8)
        x, y = (step * np.arange(each.min() // step, each.max() // step + 2) for each in rim[:, :2].T)
        grid = np.stack(np.broadcast_arrays(x[:, None], y, 0), -1)
        within = surface.contains((grid + level).reshape(-1, 3)).reshape(grid.shape[:2])
        order = [np.s_[:-1, :-1], np.s_[:-1, 1:], np.s_[1:, 1:], np.s_[1:, :-1]]
        given = np.stack([grid[each] for each in order], 2)[np.all([within[each] for each in order], 0)]
    pieces = [cut(panel, np.array([*symmetry.sides, [0, 0, 1, 1]]), [], [], 0) for panel in given]
    return np.reshape([panel for each in pieces if each for panel in each.panels], (-1, 4, 3))


def _owners(corners: Array, hull: Hull, path: Path) -> tuple[NDArray[np.intp], tuple[int, ...]]:
    """The part of each panel, and the other members that are in the mesh."""
    members = [*(each for part in hull.parts for each in part.members), *hull.others]
    parts = np.repeat(np.arange(len(hull.parts) + 1), [*(len(part.members) for part in hull.parts), len(hull.others)])
    distances = np.array([_distance(_centres(corners), each) for each in members])
    nearest, areas = distances.argmin(0), np.linalg.norm(area_vector(corners), axis=1)
    close = distances.min(0) < np.array(list(map(width, members)))[nearest] / 2
    meshed = np.bincount(nearest, areas * close, len(members))
    needed = _COVERED * np.array([_wetted_side(each, hull.water.depth) for each in members])
    if absent := [part for i, part in enumerate(hull.parts) if meshed[parts == i].sum() <= needed[parts == i].sum()]:
        listed = "; ".join(part.listed for part in absent[:8]) + "; ..." * (len(absent) > 8)
        raise InputError(
            f"the mesh does not cover the members {listed}. Use the deck's axes, in metres from still water. If the "
            "mesh leaves those members out, name the others with --column and --pontoon.",
            path,
        )
    if (share := areas[~close].sum() / areas.sum()) > 0.001:
        message = f"{share:.1%} of the wetted area lies far from every member. Its load goes to the nearest."
        warn(InputError(message, path), "mesh-far-from-members")
    covered = [each.id for i, each in enumerate(members) if parts[i] == len(hull.parts) and meshed[i] > needed[i]]
    return parts[nearest], tuple(covered)


def _wetted_side(member: Member, depth: float) -> float:
    low, high = member.position[[0, -1], 2]
    share = 1.0 if -depth <= low <= high <= 0 else np.ptp(np.clip([low, high], -depth, 0)) / max(high - low, 1e-9)
    return float(share * member.length * np.mean(math.tau * member.outer_radius + 2 * member.outer_sides.sum(1)))


def _distance(points: Array, member: Member) -> Array:
    """From its surface, inside or out."""
    along = (points - member.position[0]) @ member.axis
    across, stations = (
        (points - member.position[0]) @ member.directions.T,
        np.linspace(0, member.length, len(member.area)),
    )
    if member.rectangular:
        beyond = (
            abs(across) - np.transpose([np.interp(along, stations, each / 2) for each in member.outer_sides.T])
        ).max(1)
    else:
        beyond = np.hypot(*across.T) - np.interp(along, stations, member.outer_radius)
    return abs(np.maximum(beyond, abs(along - member.length / 2) - member.length / 2))

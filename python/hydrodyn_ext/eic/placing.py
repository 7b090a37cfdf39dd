"""Whether a user's mesh has the size and the place of the deck's members."""

from pathlib import Path

import numpy as np

from ..arrays import Array
from ..errors import InputError, warn
from ..files.decks.modules.hydrodyn import Member
from .mesh import Panels
from .parts import Hull, width

#: A mesh that is this many times wider or narrower than the members is in other units.
_OTHER_SCALE = 2.5
#: A column's waterline may miss its axis by this share of its width, and the centre of buoyancy that of the members.
_ASTRAY = 0.03


def check_scale(corners: Array, hull: Hull, path: Path) -> None:
    def span(members: list[Member]) -> float:
        ends = np.array([each.position[[0, -1], :2] for each in members]).reshape(-1, 2)
        radii = np.repeat([width(each) / 2 for each in members], 2)[:, None]
        return float(np.ptp(np.vstack([ends - radii, ends + radii]), axis=0).max())

    wet, parts = corners[corners[..., 2].min(1) < 0], [each for part in hull.parts for each in part.members]
    if len(wet):
        own, least, most = np.ptp(wet[..., :2], axis=(0, 1)).max(), span(parts), span([*parts, *hull.others])
        if not least / _OTHER_SCALE < own < most * _OTHER_SCALE:
            raise InputError(
                f"the mesh is {own:.4g} m across, and the deck's members {least:.4g} m. Give the whole hull, in metres "
                "and at the deck's scale.",
                path,
            )


def check_place(panels: Panels, hull: Hull, path: Path) -> None:
    """A mesh that is moved or turned a little still covers its members, but gives other phases and moments."""
    misses: dict[str, tuple[Array, float]] = {}
    for index, part in enumerate(hull.parts):
        corners = panels.corners[panels.owner == index]
        ends = np.stack([corners, np.roll(corners, 1, axis=1)], 2)
        waterline = ends[(ends[..., 2] == 0).all(2)][..., :2]
        if not part.is_pontoon and (lengths := np.linalg.norm(np.diff(waterline, axis=1), axis=(1, 2))).sum():
            centre = np.average(waterline.mean(1), 0, lengths)
            misses[f"the waterline of column {part.name}"] = centre - part.middle[:2], max(map(width, part.members))
    if not misses and not panels.also_covers:
        centre = np.average(hull.middles[:, :2], 0, [part.volume for part in hull.parts])
        size = np.ptp(panels.corners[..., :2], axis=(0, 1)).min()
        misses["the centre of buoyancy"] = panels.centre_of_buoyancy - centre, size
    for name, (miss, size) in misses.items():
        if np.hypot(*miss) > _ASTRAY * size:
            message = (
                f"{name} is {miss[0]:z.2f} m in x and {miss[1]:z.2f} m in y from where the deck's members have it. "
                "Give the mesh the deck's origin and axes."
            )
            warn(InputError(message, path), "mesh-far-from-members")
            return

"""The linear wave loads of strip theory on a fixed hull, node by node as HydroDyn has them, for each frequency."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from ..files.decks.modules.hydrodyn import Member
from ..floater.hull import side_strips
from ..floater.strips import wave_field, wet_lengths, wet_slices
from ..sea.waves import wave_number
from .diffraction import Complex
from .parts import Hull, is_upright
from .solution import local_phases


@dataclass(frozen=True)
class StripLoads:
    """Force, and moment about the origin, for unit wave amplitude: by part, frequency and mode."""

    #: With a CIh of 1, and with a CIv of 1; and what acts beside them: a column's top pressure, a pontoon's end loads.
    horizontal: Complex
    vertical: Complex
    rest: Complex
    #: The deck's own loads that CIh replaces, and those that CIv and the rest do.
    own_horizontal: Complex
    own_vertical: Complex
    #: The deck's own on the members that are no part, by frequency and mode.
    others: Complex


def strip_loads(hull: Hull, omega: Array, heading: float, terms: Array) -> StripLoads:
    """`terms` are the hull's at these frequencies."""
    waves, by_part = _Waves(hull, omega, heading), []
    for part, (_, inertia, pressure) in zip(hull.parts, terms.swapaxes(0, 1), strict=True):
        horizontal, vertical, across, along, ends = np.sum([waves.on(member) for member in part.members], axis=0)
        if part.is_pontoon:
            by_part.append((horizontal, vertical, ends, across + along, ends))
        elif part.draft >= hull.water.depth:
            by_part.append((horizontal + vertical, 0 * ends, along + ends, across, along + ends))
        else:
            up = (
                waves.at(part.middle[None] * (1, 1, 0))[1].T
                / waves.head
                * np.append([0, 0, 1], np.cross(part.middle, [0, 0, 1]))
            )
            by_part.append((horizontal + vertical, inertia[:, None] * up, pressure[:, None] * up, across, along + ends))
    others = sum((waves.on(member)[2:].sum(0) for member in hull.others), np.zeros((len(omega), 6), complex))
    horizontal, vertical, rest, own_horizontal, own_vertical = np.swapaxes(by_part, 0, 1)
    return StripLoads(horizontal, vertical, rest, own_horizontal, own_vertical, others)


def exact_forces(hull: Hull, omega: Array, heading: float, terms: Array, strips: StripLoads) -> Complex:
    """With a CIh of 1, and with a CIv of 1: by part, frequency and direction, as if the strips had no length."""
    waves, found = _Waves(hull, omega, heading), np.array([strips.horizontal, strips.vertical])[..., :3]
    along = np.array([np.cos(np.radians(heading)), np.sin(np.radians(heading)), 0])
    elevations = local_phases(hull.middles, waves.k, heading)
    for index, part in enumerate(hull.parts):
        if part.is_pontoon:
            found[:, index] = sum(waves.across(member) for member in part.members)
        else:
            found[0, index] = np.outer(1j * terms[0, index] * elevations[index], along)
    return found


class _Waves:
    def __init__(self, hull: Hull, omega: Array, heading: float) -> None:
        self.hull, self.water, self.head = hull, hull.water, hull.water.density * hull.water.gravity
        self.k = wave_number(omega, self.water.depth, self.water.gravity)
        self.heading = heading

    def at(self, points: Array) -> tuple[Complex, Complex]:
        return wave_field(points, self.k, self.heading, self.water)

    def across(self, member: Member) -> Complex:
        """The integral of its force with unit coefficients, in each of the two directions across it."""
        points, volumes = wet_slices(member, self.water.depth, self.k.max())
        whole = np.tensordot(volumes, self.at(points)[0], 1)
        return np.array([np.outer(whole @ each, each) for each in _normals(member)])

    def on(self, member: Member) -> Complex:
        """With unit coefficients in the two directions across it; then its own loads across, along, and on its ends."""
        length, lever = wet_lengths(member, self.water.depth)
        wet, axis, strips = length > 0, member.axis, side_strips([member])
        water, pressure = self.at(member.position[wet])
        acting = (member.position + np.outer(lever / np.maximum(length, 1e-300), axis))[wet]

        def total(gain: Array, direction: Array, field: Complex | None = None) -> Complex:
            sizes = (gain * length)[wet, None] * (water @ direction if field is None else field)
            return sizes.T @ np.hstack([np.broadcast_to(direction, acting.shape), np.cross(acting, direction)])

        unit = [total(member.area, each) for each in _normals(member)]
        coefficients, (first, second) = member.coefficients, member.directions
        if member.rectangular:
            added = [
                coefficients[f"Ca{face}"] * np.pi / 4 * side**2
                for face, side in zip("AB", member.outer_sides.T, strict=True)
            ]
            girth, reach = np.ones_like(member.area), np.sqrt(member.area) / 2
        else:
            added, girth, reach = (
                [coefficients["Ca"] * member.area] * 2,
                2 * np.pi * member.outer_radius,
                member.outer_radius,
            )
        across = sum(
            total(strips["cp"] * member.area + own, normal) for own, normal in zip(added, (second, first), strict=True)
        )
        along = total(strips["axial_ca"] * reach * girth * strips["unsigned_flare"], axis)
        along += total(strips["axial_cp"] * girth * strips["flare"], axis, pressure)
        return np.array([*unit, across, along, self._on_ends(member)])

    def _on_ends(self, member: Member) -> Complex:
        """A joint's added mass is netted over its members, and each has the share of its own hemisphere."""
        loads = np.zeros((len(self.k), 6), complex)
        for end, sign in ((0, -1), (-1, 1)):
            joint, point = member.joints[end], member.position[end]
            if -self.water.depth <= point[2] <= 0:
                water, pressure = (each[0] for each in self.at(point[None]))
                net = sum(
                    _hemisphere(each, side)
                    for each in self.hull.members
                    for side in (0, -1)
                    if each.joints[side].id == joint.id
                )
                force = np.outer(pressure, -sign * joint.coefficient("AxCp") * member.area[end] * member.axis)
                force += joint.coefficient("AxCa") * np.outer(
                    water @ net / max(np.linalg.norm(net), 1e-9), _hemisphere(member, end)
                )
                loads += np.hstack([force, np.cross(point, force)])
        return loads


def _normals(member: Member) -> tuple[Array, Array]:
    """The level direction across the axis, and the one across both."""
    axis = member.axis
    level = np.array([0.0, 1, 0]) if is_upright(member) else np.cross([0, 0, 1], axis) / np.hypot(*axis[:2])
    return level, np.cross(axis, level)


def _hemisphere(member: Member, end: int) -> Array:
    return (1 if end else -1) * 2 / 3 * member.area[end] ** 1.5 / np.sqrt(np.pi) * member.axis

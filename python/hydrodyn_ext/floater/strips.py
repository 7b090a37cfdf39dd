"""What a member's nodes carry in still water, and the linear waves that act on them."""

import math

import numpy as np
from numpy.typing import NDArray
from scipy.special import roots_legendre

from ..arrays import Array
from ..files.decks.modules.hydrodyn import Member, Water

_MOST_SLICES = 1000


def wet_lengths(member: Member, depth: float) -> tuple[Array, Array]:
    """The length that each node carries, and its first moment about the node."""
    z, spacing = member.position[:, 2], member.length / (len(member.area) - 1)
    wet, rise = (z <= 0) & (z >= -depth), max(member.axis[2], 1e-12)
    below = np.append(0, np.where(wet[:-1], spacing / 2, (z[1:] + depth) / rise)) * wet
    above = np.append(np.where(wet[1:], spacing / 2, -z[:-1] / rise), 0) * wet
    return below + above, (above**2 - below**2) / 2


def wet_slices(member: Member, depth: float, k: float) -> tuple[Array, Array]:
    """Points on the axis, and their volumes, that integrate waves up to this wave number whatever the strips are."""
    low, high = member.position[[0, -1], 2]
    start, end = np.interp([-depth, 0], [low, high], [0, 1]) if high > low else (0, float(-depth <= low <= 0))
    length = (end - start) * member.length
    places, weights = roots_legendre(math.ceil(min(0.4 * k * length, _MOST_SLICES)) + 6)
    along, nodes = start + (end - start) * (places + 1) / 2, np.linspace(0, 1, len(member.area))
    radius, *sides = (np.interp(along, nodes, each) for each in (member.outer_radius, *member.outer_sides.T))
    points = member.position[0] + np.outer(along, member.position[-1] - member.position[0])
    return points, (np.pi * radius**2 + sides[0] * sides[1]) * weights * length / 2


def wave_field(
    points: Array, k: Array, heading: float, water: Water
) -> tuple[NDArray[np.complex128], NDArray[np.complex128]]:
    """For unit amplitude: density times acceleration, by point, wave number and direction; and the pressure."""
    direction = np.array([np.cos(np.radians(heading)), np.sin(np.radians(heading))])
    z, depth, head = points[:, 2:].clip(-water.depth, 0), water.depth, water.density * water.gravity
    travel = head * np.exp(-1j * np.outer(points[:, :2] @ direction, k)) / (1 + np.exp(-2 * k * depth))
    down, up = travel * np.exp(k * z), travel * np.exp(-k * (z + 2 * depth))
    return k[:, None] * np.stack([*(1j * each * (down + up) for each in direction), up - down], -1), down + up

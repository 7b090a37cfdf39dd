"""Choosing a wave grid that holds a structure, and is fine enough for its sea."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ....arrays import Array
from ....errors import warn
from ....sea.grid import Grid
from ....sea.waves import jonswap, wave_number
from ..deck import Deck
from ..input_file import InputFile
from .hydrodyn import Member, read_members, read_water
from .seastate import current_at, read_grid, wave_model

#: Room for the floater to drift in when the kinematics follow it, in metres.
DRIFT_ROOM = 30.0
#: OpenFAST holds seven quantities in single precision, three times over while it starts.
BYTES_PER_SAMPLE = 84
#: The RMS error that each axis may leave in the wave inertia; or in the velocity, where the members carry drag alone.
_INERTIA_TOLERANCE, _DRAG_TOLERANCE = 0.005, 0.03
#: The same for the drag of a sheared current. A grid is called coarse at several times these.
_CURRENT_TOLERANCE, _COARSE = 0.01, 10
_MOST_BYTES, _MOST_POINTS = 4e9, 40


@dataclass(frozen=True)
class _Axis:
    """The places along one axis at which loads act, with their share of the load's variance by wave number."""

    index: int
    places: Array
    shares: Array
    wave_numbers: Array
    #: The grid's half-widths or depths to choose from.
    sizes: Array

    def best(self, count: int) -> tuple[float, float]:
        """The least error with NX, NY or NZ at `count`, and the size that has it."""
        exponent = self.wave_numbers * (1 if self.index == 2 else 1j)
        exact, found = np.exp(np.outer(self.places, exponent)), []
        for size in self.sizes:
            grid = Grid((size, size), size, (2 * count - 1, 2 * count - 1, count))
            values = grid.weights(self.index, self.places) @ np.exp(np.outer(grid.coordinates(self.index), exponent))
            ratio = (self.shares * abs(values - exact) ** 2).sum() / max((self.shares * abs(exact) ** 2).sum(), 1e-300)
            found.append((round(math.sqrt(ratio), 4), float(size)))
        return min(found)


def fit_grid(deck: Deck, members: list[Member], *, enlarge: bool) -> dict[str, float]:
    """SeaState's entries that must change. With `enlarge` no size or number of points falls."""
    sea, grid = deck["SeaState"], read_grid(deck["SeaState"], read_water(deck).depth)
    inertia = any(not member.potential for member in members)
    axes, tolerance = _axes(deck, members, inertia, enlarge), _INERTIA_TOLERANCE if inertia else _DRAG_TOLERANCE
    counts = [sea.integer(key) if enlarge else 2 for key in ("NX", "NY", "NZ")]
    counts[2] = max(counts[2], 10)
    found = [axis.best(count) for axis, count in zip(axes, counts, strict=True)]
    samples = sea.number("WaveTMax") / max(sea.number("WaveDT"), 1e-3)
    while max(found)[0] > tolerance:
        worst = found.index(max(found))
        if (
            BYTES_PER_SAMPLE * samples * (2 * counts[0] + 1) * (2 * counts[1] + 1) * counts[2] > _MOST_BYTES
            or counts[worst] >= _MOST_POINTS
        ):
            warn(
                f"The wave grid is kept to {_MOST_BYTES / 1e9:g} GB, and leaves about {max(found)[0]:.1%} of error in "
                f"the kinematics. To lower that, raise N{'XYZ'[worst]}, with a shorter WaveTMax if need be.",
                "coarse-wave-grid",
            )
            break
        counts[worst] += 1
        found[worst] = axes[worst].best(counts[worst])
    most = min(_MOST_POINTS, _MOST_BYTES / (BYTES_PER_SAMPLE * samples * (2 * counts[0] - 1) * (2 * counts[1] - 1) + 1))
    while counts[2] + 1 <= most and _current_error(deck, members, found[2][1], counts[2]) > _CURRENT_TOLERANCE:
        counts[2] += 1
    values = {"X_HalfWidth": found[0][1], "Y_HalfWidth": found[1][1]} | dict(
        zip(("NX", "NY", "NZ"), counts, strict=True)
    )
    values |= {"Z_Depth": found[2][1]} if found[2][1] != grid.depth else {}
    return {key: value for key, value in values.items() if value != sea.number(key, math.nan)}


def coarse_axes(deck: Deck) -> dict[str, float]:
    """The error in the kinematics at the members' places at rest, by each of NX, NY and NZ that is far too low."""
    sea, members = deck["SeaState"], read_members(deck)
    grid, found = read_grid(sea, read_water(deck).depth), {}
    if (error := _current_error(deck, members, grid.depth, grid.points[2])) > _COARSE * _CURRENT_TOLERANCE / 2:
        found["NZ"] = error
    if wave_model(sea)[0] not in (1, 2):
        return found
    inertia, heading = any(not member.potential for member in members), math.radians(sea.number("WaveDir"))
    along = (1, 1, 1) if sea.integer("WaveDirMod") else (math.cos(heading), math.sin(heading), 1)
    axes = _axes(deck, members, inertia, enlarge=False, drifting=False)
    for key, axis, size, share in zip(("NX", "NY", "NZ"), axes, (*grid.half_width, grid.depth), along, strict=True):
        error = replace(axis, wave_numbers=axis.wave_numbers * share, sizes=np.array([size])).best(sea.integer(key))[0]
        if abs(axis.places).max() <= size and error > _COARSE * (_INERTIA_TOLERANCE if inertia else _DRAG_TOLERANCE):
            found[key] = error
    return found


def _current_error(deck: Deck, members: list[Member], depth: float, count: int) -> float:
    """As a share of the drag, with `count` points down to `depth`."""
    sea, water, grid = deck["SeaState"], read_water(deck), Grid((1, 1), depth, (3, 3, count))
    heights = np.concatenate([[0], *(member.position[:, 2] for member in members)])
    areas = np.concatenate([[0], *(np.sqrt(member.area) * member.length / len(member.area) for member in members)])
    areas, heights = areas * (heights <= 0) * (heights >= -depth), heights.clip(-depth, 0)
    exact = np.sum(current_at(sea, heights, water.depth) ** 2, 1)
    found = np.sum((grid.weights(2, heights) @ current_at(sea, grid.coordinates(2), water.depth)) ** 2, 1)
    return float(areas @ abs(found - exact) / max(areas @ exact, 1e-300))


def _axes(deck: Deck, members: list[Member], inertia: bool, enlarge: bool, *, drifting: bool = True) -> list[_Axis]:
    sea, water = deck["SeaState"], read_water(deck)
    grid, (omega, density) = read_grid(sea, water.depth), sea_spectrum(sea)
    k = wave_number(omega, water.depth, water.gravity)
    nodes = np.vstack([np.zeros(3), *(member.position for member in members)])
    volumes = np.concatenate([[1e-9], *(member.area * member.length / len(member.area) for member in members)])
    shares = np.outer(volumes * (nodes[:, 2] <= 0), density * omega ** (4 if inertia else 2))
    room = DRIFT_ROOM * deck["HydroDyn"].integer("WaveDisp", 0, 1) * drifting
    faces = max((member.outer_sides.max() for member in members if member.face_drag), default=0.0)
    axes = []
    for index, letter in enumerate("xy"):
        gauges = sea.numbers(f"WaveElev{letter}i")[: sea.integer("NWaveElev", 0, 9)]
        reach = max(1, abs(nodes[:, index]).max() + room + faces, *map(abs, gauges), grid.half_width[index] * enlarge)
        fits = room or (enlarge and reach == grid.half_width[index])
        # A grid whose points fall on the columns needs fewer of them.
        sizes = np.ceil(100 * reach * np.linspace(1, 1.3, 1 if fits else 25)) / 100
        places = np.linspace(-reach, reach, len(nodes)) if room else nodes[:, index]
        axes.append(_Axis(index, *_merged(places, shares * np.exp(2 * np.outer(nodes[:, 2].clip(max=0), k))), k, sizes))
    depth = min(max(math.ceil(5 - nodes[:, 2].min()), grid.depth * enlarge), water.depth)
    return [*axes, _Axis(2, *_merged(nodes[:, 2].clip(-depth, 0), shares), k, np.array([depth]))]


def _merged(places: Array, shares: Array) -> tuple[Array, Array]:
    distinct, index = np.unique(places.round(3), return_inverse=True)
    summed = np.zeros((len(distinct), shares.shape[1]))
    np.add.at(summed, index, shares)
    return distinct, summed


def sea_spectrum(sea: InputFile) -> tuple[Array, Array]:
    """Frequencies and their variances. Calm water is given the sea that it would have with WaveMod 2."""
    model, period = wave_model(sea)[0], sea.number("WaveTp")
    if model == 1 and period > 0:
        return np.array([2 * math.pi / period]), np.ones(1)
    highest = min(each for each in (sea.number("WvHiCOff"), math.pi / max(sea.number("WaveDT"), 1e-3)) if each > 0)
    if model == 3 or period <= 0:
        return np.linspace(0.02, 1, 30) * highest, np.ones(30)
    omega = np.linspace(0.02, 1, 30) * min(highest, 10 * math.pi / period)
    return omega, jonswap(omega, 1, period, 2)

"""The solution at all frequencies. Only as many are solved as interpolation needs, and each is kept on disk."""

import hashlib
import io
import itertools
import math
import zipfile
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

import numpy as np
from scipy.interpolate import CubicSpline
from threadpoolctl import threadpool_limits

from ..arrays import Array
from ..engines.interface import Progress
from ..files.text import write_atomically
from ..sea.waves import wave_number
from .diffraction import Complex, Solver
from .mesh import Panels
from .parts import Hull

_CACHE_VERSION = 4
#: The first pass solves every eighth frequency. An interval is halved again while its middle was foreseen worse than
#: this. With the middle added, a cubic's error falls by about sixteen times.
_STRIDE, _TOLERANCE = 8, 0.1
#: About this share of the frequencies ends up solved on a semi.
_USUAL_SHARE = 0.85


@dataclass(frozen=True)
class Solution:
    """Complex amplitudes multiply exp(+i omega t), for a wave of unit amplitude with its crest at the origin."""

    frequencies: Array
    #: Degrees.
    headings: Array
    #: By part, frequency, heading and mode: the force, and if it is known the moment about the part's middle.
    loads: Complex
    #: For the whole hull about the origin, if it was solved here: the excitation by frequency, heading and mode; and
    #: added mass - i damping / omega by frequency and two modes, with the infinite frequency last.
    excitation: Complex | None = None
    impedance: Complex | None = None
    #: By the index of each frequency that was solved.
    far_fields: dict[int, Complex] = field(default_factory=dict)
    #: Likewise, how far each is from Haskind's relation, as `Solver.solve` gives that.
    haskind: dict[int, Array] = field(default_factory=dict)


def local_phases(points: Array, k: Array, headings: Array | float) -> Complex:
    """The incident elevation, by point and the shape of the wave numbers and headings together."""
    angle = np.radians(headings)
    return np.array([np.exp(-1j * k * (x * np.cos(angle) + y * np.sin(angle))) for x, y, _ in points])


def solve(
    panels: Panels,
    hull: Hull,
    frequencies: Array,
    headings: Array,
    cache: Path,
    progress: Progress | None = None,
    announce: Callable[[str], None] | None = None,
) -> Solution:
    """Each frequency is kept in `cache` as soon as it is solved, so an interrupted solution resumes."""
    store, middles = (
        _Store(panels, hull, frequencies, headings, cache, announce),
        np.vstack([hull.middles, np.zeros(3)]),
    )
    phases = local_phases(middles, wave_number(frequencies, hull.water.depth, hull.water.gravity)[:, None], headings)[
        ..., None
    ]
    horizontal, _, pressure = hull.terms(frequencies)
    # Without the phase at each part, the pressure on its top and the growth with frequency, the loads are smooth.
    scale, top = horizontal.sum(0)[:, None, None], np.pad(pressure, ((0, 1), (0, 0)))[..., None, None] * np.eye(6)[2]
    smooth: dict[int, Complex] = {}
    solved: dict[int, dict[str, Complex]] = {}

    def add(index: int) -> None:
        if progress:
            progress(len(solved), max(_USUAL_SHARE * len(frequencies), len(solved) + 1))
        solved[index] = store.get(frequencies[index])
        smooth[index] = (solved[index]["loads"] / phases[:, index] - top[:, index]) / scale[index]

    def spline(values: dict[int, Complex]) -> CubicSpline:
        return CubicSpline(frequencies[sorted(values)], [values[each] for each in sorted(values)])

    first = np.unique(
        np.linspace(0, len(frequencies) - 1, max(4, math.ceil(len(frequencies) / _STRIDE) + 1)).round()
    ).astype(int)
    for index in first.tolist():
        add(index)
    intervals = list(itertools.pairwise(first.tolist()))
    while intervals := [(low, high) for low, high in intervals if high - low > 1]:
        foreseen, halves = spline(smooth), []
        for low, high in intervals:
            add(middle := (low + high) // 2)
            if _differs(foreseen(frequencies[middle]), smooth[middle]):
                halves += [(low, middle), (middle, high)]
        intervals = halves
    loads = (spline(smooth)(frequencies).swapaxes(0, 1) * scale + top) * phases
    excitation = loads.sum(0) + np.pad(
        np.cross(middles[:, None, None], loads[..., :3]).sum(0), ((0, 0), (0, 0), (3, 0))
    )
    impedance = spline({index: each["impedance"] for index, each in solved.items()})(frequencies)
    impedance = np.concatenate([impedance, store.get(math.inf)["impedance"][None]])
    far_fields = {index: solved[index]["far_field"] for index in sorted(solved)}
    haskind = {index: solved[index]["haskind"].real for index in sorted(solved)}
    return Solution(frequencies, headings, loads[:-1], excitation, impedance, far_fields, haskind)


def _differs(foreseen: Complex, found: Complex) -> bool:
    """In the horizontal force, the vertical one or the moment, of any part that has a share of the force."""
    floor = 0.04 * np.linalg.norm(found[..., :3])
    return any(
        np.linalg.norm((guess - true)[:, modes]) > _TOLERANCE * max(np.linalg.norm(true[:, modes]), floor)
        for guess, true in zip(foreseen, found, strict=True)
        for modes in (slice(0, 2), slice(2, 3), slice(3, 6))
    )


class _Store:
    def __init__(
        self,
        panels: Panels,
        hull: Hull,
        frequencies: Array,
        headings: Array,
        cache: Path,
        announce: Callable[[str], None] | None,
    ) -> None:
        self.panels, self.hull, self.frequencies, self.headings, self.announce = (
            panels,
            hull,
            frequencies,
            headings,
            announce,
        )
        arrays = [panels.corners, panels.owner, panels.joins, hull.middles, headings]
        problem = [_CACHE_VERSION, hull.water, *((each.round(6) + 0.0).tobytes() for each in arrays)]
        self.folder = cache / hashlib.sha256(repr(problem).encode()).hexdigest()[:16]
        self.folder.mkdir(parents=True, exist_ok=True)

    @cached_property
    def _solver(self) -> Solver:
        solver = Solver(self.panels, self.hull, self.frequencies[-1])
        if self.announce:
            left = max(_USUAL_SHARE - len(list(self.folder.glob("*.npz"))) / len(self.frequencies), 0.02)
            seconds = left * solver.seconds(self.frequencies)
            about = f"{seconds / 60:.0f} minutes" if seconds > 100 else f"{5 * math.ceil(seconds / 5)} s"
            self.announce(
                f"{len(self.panels.owner)} panels, with {self.panels.symmetry.count}-fold symmetry. Solving will "
                f"take about {about}."
            )
        return solver

    def get(self, omega: float) -> dict[str, Complex]:
        path = self.folder / f"{omega:.6f}.npz"
        try:
            with np.load(path) as stored:
                return dict(stored)
        except (OSError, ValueError, EOFError, zipfile.BadZipFile):
            with threadpool_limits({"blas": 1} if self._solver.is_small else None):
                found = self._solver.solve(omega, self.headings)
        np.savez(content := io.BytesIO(), allow_pickle=False, **found)
        write_atomically(path, content.getvalue())
        return found

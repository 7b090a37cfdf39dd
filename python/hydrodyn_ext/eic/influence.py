"""The influence of every panel on those of one wedge, from Capytaine's Green function.

Asking it for each pair at each frequency would take most of the time. So it is asked at fewer points, where the parts
that change with frequency are smooth enough to be interpolated. That moves OC4's irregular coefficients by about 0.1%
at most. Vertical forces above 2 rad/s, which are all but zero, move by more.
"""

import itertools
import math
import time
from concurrent.futures import ThreadPoolExecutor
from functools import cached_property
from typing import Any

import numpy as np
import scipy.linalg
import scipy.sparse
from numpy.typing import NDArray

from ..arrays import Array
from ..resources import core_count
from .mesh import LID, Panels, capytaine
from .seabed import Seabed

#: The single and the double layer, by panel of the wedge and panel of the mesh.
Layers = NDArray[np.complex64]
#: The table's step, as a share of the distance and in radians of the shortest wave.
_GROWTH, _PHASE_STEP = 0.03, 0.08
#: The table takes 50 bytes for a pair of panels. It saves nothing on few of them.
_TABLED_PAIRS = range(300_000, 12_000_000)
#: About this share of the time is left with it.
_TABLED_COST = 0.25
#: So many rows are interpolated at a time, to stay in the cache.
_BLOCK = 16
#: The seabed's part is fitted on this many rows, and the fit may miss by this share of the whole.
_FITTED_ROWS, _DEGREE, _MISFIT = 90, 4, 0.001


class Influence:
    def __init__(self, panels: Panels, depth: float, highest_wave_number: float) -> None:
        self.panels, self.depth, self.highest_wave_number = panels, depth, highest_wave_number
        self.rows = len(panels.owner) // panels.symmetry.count
        self.mesh: Any = panels.to_capytaine()
        self.points = (self.mesh.faces_centers + panels.shifts)[: self.rows]
        self.lids = np.flatnonzero(panels.owner[: self.rows] == LID)
        self._is_tabled = self.rows * self.mesh.nb_faces in _TABLED_PAIRS
        self.green_function = capytaine().Delhommeau(tabulation_nb_integration_points=501)
        self._seabed = Seabed(self.green_function, self.mesh, self.points, depth, highest_wave_number)

    def layers(self, k: float) -> Layers:
        if not math.isfinite(k):
            return self._at_infinity.copy()
        if not self._seabed.meets_waves(k):
            return self._deep(k) + self._seabed.layers(k)
        in_deep_water = k * math.tanh(k * self.depth)
        seabed = self._fitted_seabed(k, in_deep_water)
        return self.exact(k, self.depth) if seabed is None else self._deep(in_deep_water) + seabed

    def exact(self, k: float, depth: float) -> Layers:
        return np.array(self._evaluate(self.points, self.mesh, k, depth), np.complex64)

    def seconds(self, wave_numbers: Array) -> float:
        """For the layers at all of these, judged from a few rows in each depth of water."""
        costs, points = [], self.points[:: math.ceil(self.rows / 40)]
        for k, depth in ((np.median(wave_numbers), math.inf), (wave_numbers[0], self.depth)):
            times = []
            for rows in (points[:1], points[:1], points):
                start = time.perf_counter()
                self._evaluate(rows, self.mesh, k, depth, diagonal_term_in_double_layer=False)
                times.append(time.perf_counter() - start)
            costs.append(times[1] + max(times[2] - times[1], 0) * self.rows / len(points))
        deep = costs[0] * (_TABLED_COST if self._is_tabled else 1)
        finite = costs[1] if self._fit is None else deep + sum(costs) * _FITTED_ROWS / self.rows
        return sum(costs) + sum(finite if self._seabed.meets_waves(k) else deep for k in wave_numbers)

    def _evaluate(self, receivers: Any, sources: Any, k: float, depth: float, **options: bool) -> Any:
        return self.green_function.evaluate(
            receivers, sources, free_surface=0.0, water_depth=depth, wavenumber=k, adjoint_double_layer=False, **options
        )

    def _without_lids(self, layers: NDArray[Any]) -> NDArray[Any]:
        wet = self.panels.owner != LID
        return np.where(np.outer(wet[: self.rows], wet), layers, 0)

    @cached_property
    def _at_infinity(self) -> Layers:
        """Lids take no part."""
        layers = self._without_lids(self.exact(math.inf, math.inf) + self._seabed.layers(math.inf))
        layers[1, self.lids, self.lids] = 1
        return layers

    def _fitted_seabed(self, k: float, in_deep_water: float) -> Layers | None:
        """What the seabed adds, as a polynomial in the place where it is felt. None if it is too near for that."""
        if self._fit is None:
            return None
        points, to_all, to_misfit = self._fit
        finite, deep = (
            np.array(self._evaluate(points, self.mesh, *water, diagonal_term_in_double_layer=False))
            for water in ((k, self.depth), (in_deep_water, math.inf))
        )
        added = (finite - deep).astype(np.complex64)
        if np.any(abs(to_misfit @ added).sum((1, 2)) > _MISFIT * abs(finite).sum((1, 2))):
            self._fit = None
            return None
        return to_all @ added

    @cached_property
    def _fit(self) -> tuple[Array, NDArray[np.float32], NDArray[np.float32]] | None:
        """Points that span the wedge; and what takes values there to all of its panels, and to the fit's residual."""
        centres = self.points
        if self.rows < 3 * _FITTED_ROWS or self._seabed.clearance < np.ptp(centres, axis=0).max():
            return None
        scaled = (centres - centres.mean(0)) / np.ptp(centres, axis=0).max() * 2
        terms, richer = (_monomials(scaled, degree) for degree in (_DEGREE, _DEGREE + 3))
        chosen = scipy.linalg.qr(richer.T, mode="r", pivoting=True)[1][:_FITTED_ROWS]
        to_all = (terms @ np.linalg.pinv(terms[chosen], 1e-9)).astype(np.float32)
        return centres[chosen], to_all, to_all[chosen] - np.eye(_FITTED_ROWS, dtype=np.float32)

    def _deep(self, k: float) -> Layers:
        """In deep water, all that the waves add depends only on a pair's distance and the sum of its depths."""
        if not self._is_tabled:
            return self.exact(k, math.inf)
        layers = self._table.spread(self._in_table(k) - self._still_in_table, self._still)
        if len(self.lids):
            layers[:, self.lids[:, None], self.lids] = self._evaluate(self._lid_mesh, self._lid_mesh, k, math.inf)
        return layers

    def _in_table(self, k: float) -> NDArray[Any]:
        table, options = self._table, {"early_dot_product": False, "diagonal_term_in_double_layer": False}
        single, gradient = self._evaluate(table.points, table.source, k, math.inf, **options)
        return np.vstack([single.T, gradient[::2, :, 0]]).T / table.source.faces_areas

    @cached_property
    def _still_in_table(self) -> NDArray[Any]:
        return self._in_table(0.0)

    @cached_property
    def _lid_mesh(self) -> Any:
        return self.panels.to_capytaine(self.lids)

    @cached_property
    def _still(self) -> NDArray[np.float32]:
        return self.exact(0.0, math.inf).real.copy()

    @cached_property
    def _table(self) -> "_Table":
        return _Table(self.mesh, self.points, self.highest_wave_number)


class _Table:
    """Points around a small source on the surface, between which every pair of panels is interpolated."""

    def __init__(self, mesh: Any, points: Array, wave_number: float) -> None:
        rows, centres, self.areas = len(points), mesh.faces_centers, mesh.faces_areas.astype(np.float32)
        offsets = points[:, None, :2] - centres[:, :2]
        distance, depth = np.hypot(*offsets.T).T, -(points[:, None, 2] + centres[:, 2])
        self.along = (np.sum(offsets * mesh.faces_normals[:, :2], 2) / np.maximum(distance, 1e-30) * self.areas).astype(
            np.float32
        )
        self.upward = (mesh.faces_normals[:, 2] * self.areas).astype(np.float32)
        # A lid's influence on itself is singular, and is not taken from here.
        reach = np.hypot(distance, depth)
        nearest = reach[reach > 1e-3 * math.sqrt(self.areas.min())].min()
        distance[reach < nearest] = nearest
        distances, i, across = _axis(distance.ravel(), nearest, _PHASE_STEP / wave_number)
        depths, j, down = _axis(depth.ravel(), nearest, math.inf)
        corners = (i * len(depths) + j)[:, None] + np.array([0, 1, len(depths), len(depths) + 1], np.int32)
        weights = np.column_stack([a * b for a in (1 - across, across) for b in (1 - down, down)])
        used = np.bincount(corners.ravel()) > 0
        columns, starts = (np.cumsum(used, dtype=np.int32) - 1)[corners.ravel()], np.arange(0, corners.size + 1, 4)
        whole, size = scipy.sparse.csr_array((weights.ravel(), columns, starts.astype(np.int32))), len(centres)
        self.blocks = {row: whole[row * size : (row + _BLOCK) * size] for row in range(0, rows, _BLOCK)}
        i, j = np.divmod(np.flatnonzero(used), len(depths))
        self.points = np.column_stack([distances[i], np.zeros(len(i)), -depths[j]])
        square = 1e-3 * nearest * np.array([[1, 1, 0], [1, -1, 0], [-1, -1, 0], [-1, 1, 0]])
        self.source = capytaine().Mesh(square, [[0, 1, 2, 3]], auto_clean=False, auto_check=False)

    def spread(self, values: NDArray[Any], still: NDArray[np.float32]) -> Layers:
        """`values` has the potential at each point, and its slopes as the source moves along x and z."""
        parts, layers = np.ascontiguousarray(values, np.complex64).view(np.float32), np.empty(still.shape, np.complex64)

        def fill(row: int) -> None:
            rows = slice(row, row + _BLOCK)
            potential, along, upward = (self.blocks[row] @ parts).view(np.complex64).T.reshape(3, -1, len(self.areas))
            layers[0, rows] = still[0, rows] + potential * self.areas
            layers[1, rows] = still[1, rows] + along * self.along[rows] + upward * self.upward

        with ThreadPoolExecutor(core_count()) as pool:
            list(pool.map(fill, self.blocks))
        return layers


def _axis(values: Array, nearest: float, longest_step: float) -> tuple[Array, NDArray[np.int32], NDArray[np.float32]]:
    """Nodes from 0, further apart as they go; and each value's interval and share of it."""
    steps, end = [0.0], max(values.max(), nearest)
    while steps[-1] <= end:
        steps.append(steps[-1] + min(_GROWTH * max(steps[-1], nearest), longest_step))
    places = np.interp(values, steps, np.arange(len(steps)))
    return np.array(steps), places.astype(np.int32), (places % 1).astype(np.float32)


def _monomials(points: Array, degree: int) -> Array:
    powers = [each for each in itertools.product(range(degree + 1), repeat=3) if sum(each) <= degree]
    return np.prod(points[:, None] ** np.array(powers), axis=2)

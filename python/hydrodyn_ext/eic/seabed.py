"""What the seabed adds to the Green function in waves too short to reach it, by images.

The flow that a hull sends down to the seabed varies slowly. To such a flow, the surface under waves of wave number k
is a level of no potential, 1 / k below still water. The images lie in that level and in the seabed.
Capytaine's own fit for a finite depth leaves a potential on the surface, which a wide lid turns into waves.
"""

import itertools
import math
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import KroghInterpolator

from ..arrays import Array

#: Beyond this product of wave number and clearance under the hull, no wave that the hull makes reaches the seabed.
_DEEP = 3.5
#: With a clearance of over so many times the hull's length, width and height, the level may stay at still water.
_FAR = (1.5, 1.5, 6)
#: The images alternate in sign, so Euler's weights sum them from the first few.
_WEIGHTS = (-1, 1, -7 / 8, 1 / 2, -1 / 8)


class Seabed:
    def __init__(self, green_function: Any, mesh: Any, points: Array, depth: float, highest_wave_number: float) -> None:
        self.green_function, self.mesh, self.points, self.depth = green_function, mesh, points, depth
        self.clearance: float = depth + mesh.vertices[:, 2].min()
        self._is_far = self.clearance > max(_FAR * np.ptp(mesh.vertices, axis=0))
        deepest = self.clearance / _DEEP
        #: The levels between which the layers are interpolated: Chebyshev's, over those of the waves that are solved.
        self._levels = np.interp([-0.866, 0, 0.866], [-1, 1], [min(1 / highest_wave_number, 0.9 * deepest), deepest])

    def meets_waves(self, k: float) -> bool:
        """Whether they are too long for `layers`."""
        return bool(k * self.clearance <= _DEEP)

    def layers(self, k: float) -> NDArray[np.float32]:
        """The single and the double layer, by point and panel."""
        if self._is_far:
            return self._at_still_water
        if not math.isfinite(k):
            return self._images(0)
        weights = KroghInterpolator(self._levels, np.eye(len(self._levels)))(1 / k)
        return np.tensordot(weights.astype(np.float32), self._at_levels, 1)

    @cached_property
    def _at_still_water(self) -> NDArray[np.float32]:
        return self._images(0)

    @cached_property
    def _at_levels(self) -> NDArray[np.float32]:
        return np.array([self._images(each) for each in self._levels])

    def _images(self, level: float) -> NDArray[np.float32]:
        layers = np.zeros((2, len(self.points), self.mesh.nb_faces), np.float32)
        for order, weight in enumerate(_WEIGHTS, 1):
            before = layers[1].copy()
            for side, mirror in itertools.product((1, -1), repeat=2):
                heights = mirror * (side * (self.points[:, 2] + level) - 2 * order * (self.depth - level)) - level
                for layer, added in zip(layers, self._unbounded(heights), strict=True):
                    layer += side * mirror * weight * added.real
            if abs(layers[1] - before).sum(1).max() < 1e-4:
                break
        return layers

    def _unbounded(self, heights: Array) -> Any:
        """The layers in water without surface or seabed, with the points moved to these heights."""
        return self.green_function.evaluate(
            np.column_stack([self.points[:, :2], heights]),
            self.mesh,
            free_surface=math.inf,
            water_depth=math.inf,
            wavenumber=0.0,
            adjoint_double_layer=False,
            diagonal_term_in_double_layer=False,
        )

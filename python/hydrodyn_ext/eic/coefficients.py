"""Effective inertia coefficients from potential-flow loads, after Jin et al. (JOET 2023), and their errors."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from scipy.interpolate import CubicSpline, KroghInterpolator

from ..arrays import Array
from ..errors import InputError
from ..sea.waves import jonswap, wave_number
from .diffraction import Complex
from .judging import judge
from .parts import Hull
from .solution import Solution, local_phases
from .strip_loads import StripLoads, exact_forces, strip_loads

_SPECTRAL_POINTS = 600
#: A force below this share of the horizontal one vanishes by symmetry, and has no relative error.
_VANISHING = 0.01
#: The columns of regular.csv for each mode: along the waves, to their left and up; then the moments about those.
_SIZES, _PHASES = (
    ("CIh", "CIc", "CIv", "Roll", "Pitch", "Yaw"),
    ("PhaseH", "PhaseC", "PhaseV", "PhaseR", "PhaseP", "PhaseY"),
)


@dataclass(frozen=True)
class Forces:
    """At one heading, for unit wave amplitude: by part, frequency and direction (x, y, z)."""

    potential: Complex
    #: Morison's force for a CIh of 1 and for a CIv of 1; and what acts beside them.
    horizontal: Complex
    vertical: Complex
    rest: Complex
    #: For each part, the share of its whole inertia force below which a direction's coefficient tends to 2.
    floor: Array

    def morison(self, horizontal: Array | float, vertical: Array | float) -> Complex:
        """With a real coefficient for each part, or one for all."""
        return (
            np.reshape(horizontal, (-1, 1, 1)) * self.horizontal
            + np.reshape(vertical, (-1, 1, 1)) * self.vertical
            + self.rest
        )

    def fit(self, spectrum: Array) -> tuple[Array, Array]:
        """CIh and CIv of each part: the real values with the least RMS error in a sea."""
        units = np.array([self.horizontal, self.vertical])
        match, size = (((each * units.conj()).real.sum(-1) @ spectrum) for each in (self.potential - self.rest, units))
        floor = self.floor**2 * size.sum(0)
        horizontal, vertical = (match + 2 * floor) / np.maximum(size + floor, 1e-300)
        return horizontal, vertical


class Coefficients:
    def __init__(self, hull: Hull, solution: Solution) -> None:
        self.hull, self.frequencies, self.headings = hull, solution.frequencies, solution.headings
        turned = (
            solution.loads / local_phases(hull.middles, self._k(self.frequencies)[:, None], self.headings)[..., None]
        )
        #: In axes along the waves, to their left and up, with phases from the elevation at each part.
        self._local = np.stack(
            [turned[:, :, i] @ _axes(each, turned.shape[-1]).T for i, each in enumerate(self.headings)], 2
        )

    @classmethod
    def from_table(cls, hull: Hull, table: pd.DataFrame) -> "Coefficients":
        """The inverse of `regular`, for a table with the hull's parts in order."""
        frequencies, headings = np.unique(table["Omega"]), np.unique(table["Heading"])
        ratios = table[list(_SIZES)].to_numpy() * np.exp(1j * np.radians(table[list(_PHASES)].to_numpy()))
        ratios = ratios.reshape(len(hull.parts), len(frequencies), len(headings), 6)
        self = cls(hull, Solution(frequencies, headings, ratios))
        units, pressure = self._morison
        self._local = ratios * units + pressure
        return self

    def _k(self, omega: Array) -> Array:
        return wave_number(omega, self.hull.water.depth, self.hull.water.gravity)

    @cached_property
    def _morison(self) -> tuple[Complex, Array]:
        """What each mode's coefficient multiplies, and what is added to that."""
        horizontal, vertical, pressure = self.hull.terms(self.frequencies)[..., None, None]
        up = np.eye(6)[2, : self._local.shape[-1]]
        return 1j * horizontal * (1 - up) + vertical * up, pressure * up

    def regular(self) -> pd.DataFrame:
        """Size and phase (degrees, positive when it leads Morison's) by part, frequency and heading."""
        units, pressure = self._morison
        ratios = np.divide(self._local - pressure, units, out=np.zeros_like(self._local), where=abs(units) > 1e-60)
        table = self._index("Omega", self.frequencies, self.headings)
        for mode in (0, 2, 1, 3, 4, 5)[: ratios.shape[-1]]:
            table[_SIZES[mode]], table[_PHASES[mode]] = (
                abs(ratios[..., mode]).ravel(),
                np.angle(ratios[..., mode], deg=True).ravel(),
            )
        return table

    def _index(self, name: str, values: Sequence[float] | Array, headings: Sequence[float] | Array) -> pd.DataFrame:
        parts = pd.DataFrame([(each.name, *each.middle[:2]) for each in self.hull.parts], columns=["Column", "x", "y"])
        return parts.merge(pd.DataFrame({name: values}), how="cross").merge(
            pd.DataFrame({"Heading": headings}), how="cross"
        )

    @cached_property
    def fine_frequencies(self) -> Array:
        return np.linspace(self.frequencies[0], self.frequencies[-1], _SPECTRAL_POINTS)

    @cached_property
    def _fine_terms(self) -> Array:
        return self.hull.terms(self.fine_frequencies)

    def loads(self, heading: float, omega: Array) -> Complex:
        """Potential flow at one of the solved headings: by part, frequency and mode, with moments about the origin."""
        apart = abs((self.headings - heading + 180) % 360 - 180)
        if apart.min() > 1e-3:
            known = ", ".join(f"{each:g}" for each in self.headings)
            raise InputError(f"There are no forces for heading {heading:g}. Use some of: {known}.")
        return self._about_origin(self._local[:, :, apart.argmin()], heading, omega)

    def _missed_between(self, heading: float) -> Complex:
        """In the total load midway to the next heading: a run's cubic through four, against a curve through eight."""
        offsets, first = np.unique((self.headings - heading + 180) % 360 - 180, return_index=True)
        middle = min(offsets[offsets > 1e-3], default=0) / 2
        nearest, weights = abs(offsets - middle).argsort()[:8], np.zeros(len(self.headings))
        for chosen, sign in ((nearest[:4], 1), (nearest, -1)) if len(nearest) > 4 else ():
            weights[first[chosen]] += sign * KroghInterpolator(offsets[chosen], np.eye(len(chosen)))(middle)
        return self._about_origin(weights @ self._local, heading + middle, self.fine_frequencies).sum(0)

    def _about_origin(self, local: Complex, heading: float, omega: Array) -> Complex:
        local = CubicSpline(self.frequencies, local, axis=1)(omega)
        loads = local_phases(self.hull.middles, self._k(omega), heading)[..., None] * (
            local @ _axes(heading, local.shape[-1])
        )
        if loads.shape[-1] == 6:
            loads[..., 3:] += np.cross(self.hull.middles[:, None], loads[..., :3])
        return loads

    def forces(self, heading: float, omega: Array | None = None) -> Forces:
        """By default at `fine_frequencies`."""
        return self._forces(heading, omega)[0]

    def _forces(self, heading: float, omega: Array | None) -> tuple[Forces, Complex, StripLoads]:
        terms = self._fine_terms if omega is None else self.hull.terms(omega)
        omega = self.fine_frequencies if omega is None else omega
        loads, strips = self.loads(heading, omega), strip_loads(self.hull, omega, heading, terms)
        # As in the paper, a coefficient is for the exact integral along its part, so it suits any deck's strips.
        horizontal, vertical = exact_forces(self.hull, omega, heading, terms, strips)
        floor = 0.05 * np.array([part.is_pontoon for part in self.hull.parts])
        return Forces(loads[..., :3], horizontal, vertical, strips.rest[..., :3], floor), loads, strips

    def irregular(
        self, periods: Sequence[float], headings: Sequence[float], gamma: float = 1.0
    ) -> tuple[pd.DataFrame, pd.DataFrame]:
        """The coefficients by part, peak period and heading; and the errors that they leave in the total loads."""
        values, errors = np.zeros((4, len(self.hull.parts), len(periods), len(headings))), []
        for j, heading in enumerate(headings):
            forces, loads, strips = self._forces(heading, None)
            plain, between = forces.morison(2.0, 2.0), self._missed_between(heading)
            for i, period in enumerate(periods):
                spectrum = jonswap(self.fine_frequencies, 1, period, gamma)
                values[:2, :, i, j] = fitted = forces.fit(spectrum)
                values[2:, :, i, j], verdict = judge(self.hull, loads, strips, fitted, spectrum, between)
                row = {"Tp": period, "Heading": heading} | _errors(forces, forces.morison(*fitted), spectrum)
                errors.append(
                    row | {f"{name}_CI2": value for name, value in _errors(forces, plain, spectrum).items()} | verdict
                )
        columns = dict(zip(("CIh", "CIv", "SkipH", "SkipV"), values.reshape(4, -1), strict=True))
        return self._index("Tp", periods, headings).assign(**columns), pd.DataFrame(errors).sort_values(
            ["Tp", "Heading"], ignore_index=True
        )


def _axes(heading: float, modes: int) -> Array:
    """Rows along the waves, to their left and up."""
    cos, sin = np.cos(np.radians(heading)), np.sin(np.radians(heading))
    return np.kron(np.eye(modes // 3), [[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]]).astype(float)


def _errors(forces: Forces, model: Complex, spectrum: Array) -> dict[str, float]:
    """Percent errors in the standard deviation and the history of the total force. Horizontal is the vector of x
    and y.
    """
    exact, model = forces.potential.sum(0), model.sum(0)
    wanted, got, missed = (spectrum @ abs(each) ** 2 for each in (exact, model, model - exact))
    errors = {}
    for name, part in {"Surge": slice(0, 1), "Horizontal": slice(0, 2), "Vertical": slice(2, 3)}.items():
        scale = wanted[part].sum() if wanted[part].sum() > _VANISHING**2 * wanted[:2].sum() else np.nan
        errors[f"{name}Std"] = 100 * abs(np.sqrt(got[part].sum() / scale) - 1)
        errors[f"{name}RMS"] = 100 * np.sqrt(missed[part].sum() / scale)
    return errors

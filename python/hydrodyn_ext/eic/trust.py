"""How far a solution can be trusted, by Haskind's relation and by the volume of its mesh."""

import numpy as np
import pandas as pd

from ..arrays import Array
from ..errors import warn
from ..floater.strips import wet_lengths
from .mesh import LID, Panels, volumes
from .parts import Hull
from .solution import Solution

#: In percent. A frequency that misses Haskind's relation by more is not trusted.
TRUSTED = 5.0
#: A force that has fallen below this share of its peak is judged against that share.
_FADED = 0.1
#: A mode with less than this share of the largest vanishes, as a round hull's yaw does.
_VANISHING = 0.01
_MODES = ("surge", "sway", "heave", "roll", "pitch", "yaw")


def haskind_misfits(solution: Solution, panels: Panels) -> pd.DataFrame:
    """In percent, at each frequency that was solved, for the worst of the six modes.

    `Force` compares the wave force with the one that the radiated waves imply. `Radiation` compares the damping of the
    pressure with the one that the force implies, as a share of the whole radiation load.
    """
    assert solution.impedance is not None
    solved = list(solution.haskind)
    force, force_miss, damping_miss = np.array(list(solution.haskind.values()), float).swapaxes(0, 1)
    impedance = abs(solution.impedance[solved].diagonal(axis1=1, axis2=2)).astype(float)
    arms = _arms(panels)

    def worst(miss: Array, size: Array, units: Array) -> Array:
        """A mode that vanishes is judged against the others."""
        floor = np.maximum(_FADED * size.max(0), _VANISHING * (size / units).max() * units)
        return 100 * (miss / np.maximum(size, floor)).max(1)

    return pd.DataFrame(
        {
            "Omega": solution.frequencies[solved],
            "Force": worst(force_miss, force, arms),
            "Radiation": worst(damping_miss, impedance, arms**2),
        }
    )


def _arms(panels: Panels) -> Array:
    """What makes forces and moments comparable."""
    return np.repeat([1, np.sqrt(np.mean(np.sum(panels.corners**2, -1)))], 3)


def faded_modes(solution: Solution, panels: Panels) -> dict[str, float]:
    """The frequency (rad/s) above which a mode's wave load stays too small for Haskind's relation to vouch for it.

    Such a load is swamped by errors of the larger pressures elsewhere on the hull. Those are alike on both sides of the
    relation, which can then hold although the load is wrong by several times its size.
    """
    omega, force = solution.frequencies[list(solution.haskind)], np.array(list(solution.haskind.values()))[:, 0]
    peaks = force.max(0) / _arms(panels)
    last = [omega[sizes >= _FADED * sizes.max()][-1] for sizes in force.T]
    return {
        mode: float(start)
        for mode, start, peak in zip(_MODES, last, peaks, strict=True)
        if start < omega[-1] and peak > _VANISHING * peaks.max()
    }


def describe_faded(faded: dict[str, float]) -> str:
    starts: dict[float, list[str]] = {}
    for mode in sorted(faded, key=faded.__getitem__):
        starts.setdefault(faded[mode], []).append(mode)
    listed = "; ".join(
        f"{' and '.join(', '.join(modes).rsplit(', ', 1))} above {start:.3g} rad/s" for start, modes in starts.items()
    )
    return (
        f"In short waves some loads fade below {_FADED:.0%} of their peak: {listed}. There the error is small beside "
        "that peak, but a load and its radiation damping can be far off for their own size."
    )


def untrusted_ranges(misfits: pd.DataFrame) -> list[tuple[float, float]]:
    """In rad/s. Each reaches to the sound frequencies beside it, as those between are interpolated."""
    omega, bad = misfits["Omega"].to_numpy(), misfits[["Force", "Radiation"]].max(axis=1).to_numpy() > TRUSTED
    edges = np.flatnonzero(np.diff(np.r_[False, bad[1:] | bad[:-1], False])).reshape(-1, 2)
    return [(float(omega[low]), float(omega[high])) for low, high in edges]


def describe(ranges: list[tuple[float, float]]) -> str:
    """More than three are given as one."""
    ranges = ranges if len(ranges) <= 3 else [(ranges[0][0], ranges[-1][1])]
    return " and ".join(
        f"{low:.3g} to {high:.3g} rad/s (periods of {2 * np.pi / high:.3g} to {2 * np.pi / low:.3g} s)"
        for low, high in ranges
    )


def report_untrusted(misfits: pd.DataFrame, *, own_mesh: bool) -> None:
    if ranges := untrusted_ranges(misfits):
        remedy = "Raise --resolution" if own_mesh else "Give a finer mesh, most of all at the waterline,"
        warn(
            f"Do not trust the loads from {describe(ranges)}: there the solution misses Haskind's relation by up to "
            f"{misfits[['Force', 'Radiation']].max(axis=None):.0f}%. {remedy} if your seas have such waves.",
            "untrusted-frequencies",
        )


def check_volume(panels: Panels, hull: Hull) -> None:
    """The mesh must be closed, and displace what its members do."""
    wet = panels.corners[panels.owner != LID]
    found = volumes(wet)[: 3 if wet[..., 2].min() > 1e-3 - hull.water.depth else 2]
    if np.ptp(found) > 0.01 * found.max():
        warn(
            f"The mesh is not quite closed: its volume is {found.min():.5g} m^3 in one direction and {found.max():.5g} "
            "m^3 in another. Look at mesh.png, and move members that only just touch.",
            "mesh-volume",
        )
    others = [each for each in hull.others if each.id in panels.also_covers]
    expected = sum(part.volume for part in hull.parts)
    expected += sum(float(each.area @ wet_lengths(each, hull.water.depth)[0]) for each in others)
    if abs(panels.displacement / expected - 1) > 0.02:
        cause = (
            "Members that overlap count twice in strip theory, so end each at the side of the other."
            if expected > panels.displacement
            else "Check the mesh's draft and scale, and for gaps between the members."
        )
        sizes = f"The mesh displaces {panels.displacement:.5g} m^3, and its members {expected:.5g} m^3."
        warn(f"{sizes} Look at mesh.png. {cause}", "mesh-volume")

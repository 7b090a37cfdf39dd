"""The Ca with which strip theory has the added mass of potential flow at the floater's natural periods."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy.optimize import lsq_linear

from ..arrays import Array
from ..files.decks.deck import Deck
from ..files.decks.input_file import Row
from ..files.decks.modules.hydrodyn import Member, Water, read_members
from ..floater.hull import end_plates, side_strips
from ..floater.mass import MOTIONS, Mass
from ..floater.strips import wet_lengths
from .parts import Hull, width
from .solution import Solution

#: A change of 1 in a coefficient costs as much as this miss in an added mass. That settles what the modes leave open.
#: With less, the pontoons of VolturnUS-S give nearly all their sideways added mass to the columns, for a gain of 1%.
_PRIOR = 0.05
#: An added mass below this share of the displaced mass hardly moves a period, and is judged against that share.
_SLIGHT = 0.05
#: Surge with pitch, and sway with roll. They count half, at the period of the rotation.
_COUPLINGS = ((0, 4), (1, 3))


@dataclass(frozen=True)
class Match:
    #: Each `Coefficient`, what it `AppliesTo`, its value in the `Deck`, and the `Matched` one.
    coefficients: pd.DataFrame
    #: By `Motion`: its `Period`, and the added mass about the origin in `PotentialFlow`, the `Deck` and when `Matched`;
    #: and whether it is too `Slight` to matter.
    added_mass: pd.DataFrame
    #: As `--set` takes them.
    settings: dict[str, float]
    #: The largest miss that is left, as a share, and its motion.
    worst: tuple[float, str]


@dataclass(frozen=True)
class _Unknown:
    """Cells of HydroDyn's tables that take one value."""

    name: str
    applies_to: str
    keys: list[str]
    value: float


def match_added_mass(
    deck: Deck, hull: Hull, solution: Solution, meshed: Collection[int], periods: Mapping[str, float]
) -> Match:
    """`periods` are those of the motions to match; one that is not finite stands for the longest that was solved."""
    assert solution.impedance is not None
    unknowns, modes = _unknowns(deck, hull, meshed), [MOTIONS.index(name) for name in periods]

    def with_values(values: Array) -> Array:
        trial = deck.copy()
        trial.update(_settings(unknowns, values))
        return strip_added_mass(read_members(trial), hull.water)

    rest = with_values(np.zeros(len(unknowns)))
    slopes = np.array([with_values(each) - rest for each in np.eye(len(unknowns))])
    # Column j is at the period of motion j.
    wanted = strip_added_mass([each for each in hull.members if each.id not in meshed], hull.water)
    for j, period in zip(modes, periods.values(), strict=True):
        omega = np.nan_to_num(2 * np.pi / period)
        wanted[:, j] += [np.interp(omega, solution.frequencies, each) for each in solution.impedance[:-1, :, j].real.T]
    sizes = np.array([telling_size(hull, mode, each) for mode, each in enumerate(wanted.diagonal())])
    i, j = np.transpose([(each, each) for each in modes] + [each for each in _COUPLINGS if set(each) <= set(modes)])
    weights = np.where(i == j, 1, 0.5) / np.sqrt(sizes[i] * sizes[j])
    usual = [each.value or float(each.name != "AxCa") for each in unknowns]
    matrix = np.vstack([(slopes[:, i, j] * weights).T, _PRIOR * np.eye(len(unknowns))])
    target = np.append((wanted - rest)[i, j] * weights, _PRIOR * np.array(usual))
    values = lsq_linear(matrix, target, (0, np.inf), method="bvls").x.round(3) + 0.0
    matched = (rest + np.tensordot(values, slopes, 1)).diagonal()
    misses = (abs(matched - wanted.diagonal()) / sizes)[modes]
    masses = {"PotentialFlow": wanted.diagonal(), "Deck": strip_added_mass(hull.members, hull.water).diagonal()}
    return Match(
        pd.DataFrame(
            [(each.name, each.applies_to, each.value, value) for each, value in zip(unknowns, values, strict=True)],
            columns=["Coefficient", "AppliesTo", "Deck", "Matched"],
        ),
        pd.DataFrame(
            {"Motion": list(periods), "Period": list(periods.values())}
            | {
                name: each[modes]
                for name, each in (masses | {"Matched": matched, "Slight": wanted.diagonal() < sizes / 10}).items()
            }
        ),
        _settings(unknowns, values),
        (float(misses.max()), list(periods)[misses.argmax()]),
    )


def telling_size(hull: Hull, mode: int, added_mass: float) -> float:
    """What a miss in this added mass is judged against."""
    reach = max(float(np.linalg.norm(part.middle)) + width(part.members[0]) / 2 for part in hull.parts)
    return max(added_mass, _SLIGHT * hull.water.density * hull.volume * reach ** (2 * (mode > 2)))


def _settings(unknowns: list[_Unknown], values: Array) -> dict[str, float]:
    return {f"HydroDyn.{key}": float(value) for each, value in zip(unknowns, values, strict=True) for key in each.keys}


def _unknowns(deck: Deck, hull: Hull, meshed: Collection[int]) -> list[_Unknown]:
    """What the deck's tables can tell apart. Members with rows of their own share a value if they are of one size."""
    kinds = {member.id: part.kind for part in hull.parts for member in part.members}
    groups: dict[tuple[str, int, object], list[Member]] = {}
    joints: dict[int, set[int]] = {}
    rows: dict[int, Row] = {}
    for member in (each for each in hull.members if each.id in meshed and each.position[0, 2] < 0):
        model = member.row.integer("MCoefMod")
        size = (kinds.get(member.id), round(width(member), 2), round(member.area.max(), 2)) if model == 3 else ()
        for name in ("CaA", "CaB") if member.rectangular else ("Ca",):
            groups.setdefault((name, model, size), []).append(member)
        for joint in (each for each in member.joints if each.position[2] <= 0):
            rows[joint.axial.integer(0)] = joint.axial
            joints.setdefault(joint.axial.integer(0), set()).add(joint.id)
    unknowns = []
    for (name, model, _), members in groups.items():
        keys = [f"{'Simpl' if model == 1 else 'Dpth'}{name}{growth}" for growth in ("", "MG")]
        if model == 3:
            keys = [f"Member{name}{column}[{each.id}]" for each in members for column in ("1", "2", "MG1", "MG2")]
        value = np.mean([each.coefficients[name].mean() for each in members]).round(4)
        unknowns.append(_Unknown(name, _listed("member", [each.id for each in members]), keys, float(value)))
    return unknowns + [
        _Unknown("AxCa", f"AxCoefID {key}, at {_listed('joint', joints[key])}", [f"AxCa[{key}]"], row.number("AxCa"))
        for key, row in sorted(rows.items())
    ]


def _listed(noun: str, ids: Collection[int]) -> str:
    """Three or more in a row are given as a range."""
    ordered = np.sort(list(ids))
    runs = np.split(ordered, np.flatnonzero(np.diff(ordered) > 1) + 1)
    words = [f"{run[0]}-{run[-1]}" if len(run) > 2 else ", ".join(map(str, run)) for run in runs]
    return f"{noun}{'s' * (len(ids) > 1)} {', '.join(words)}"


def strip_added_mass(members: list[Member], water: Water) -> Array:
    """About the origin, as HydroDyn lumps it at the nodes, and as if no member had PropPot."""
    members, total = [replace(each, potential=False) for each in members], np.zeros((6, 6))

    def add(nodes: Array, acting: Array, tensors: Array) -> None:
        """A node's acceleration gives the force, which acts at the middle of the length that the node carries."""
        unit = np.broadcast_to(np.eye(3), tensors.shape)
        loads, moves = (np.concatenate([unit, np.cross(each[:, None], np.eye(3))], 2) for each in (acting, nodes))
        total[:] += np.einsum("nai,nab,nbj->ij", loads, tensors, moves)

    for member in members:
        (length, lever), strips, values = wet_lengths(member, water.depth), side_strips([member]), member.coefficients
        if member.rectangular:
            across = [
                values[f"Ca{face}"] * np.pi / 4 * side**2 for face, side in zip("AB", member.outer_sides.T, strict=True)
            ]
            along = np.sqrt(member.area) / 2
        else:
            across, along = [values["Ca"] * member.area] * 2, 2 * member.area
        masses = (
            water.density * length * np.array([*across[::-1], strips["axial_ca"] * along * strips["unsigned_flare"]])
        )
        axes = np.vstack([member.directions, member.axis])
        add(
            member.position,
            member.position + np.outer(lever / np.maximum(length, 1e-300), member.axis),
            np.einsum("dn,da,db->nab", masses, axes, axes),
        )
    places = {joint.id: joint.position for member in members for joint in member.joints}
    for plate in end_plates(members, water, 1.0, Mass(np.zeros(3))):
        if (place := places[plate["joint"]])[2] <= 0:
            add(place[None], place[None], plate["added_mass"][None])
    return total

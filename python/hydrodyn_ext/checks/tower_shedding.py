"""The wind speeds at which a tower's vortices meet its bending modes, and how strongly each mode resists."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.integrate import trapezoid

from ..errors import HdxError, TimedOut, warn
from ..files.decks.deck import Deck
from ..files.decks.input_file import caution
from ..files.decks.modules.aerodyn import read_tower
from ..floater.tower import base_is_known, tower_modes
from .tower import tower_loads

#: That of the `tower` preset, for a tower that has no lift.
_STROUHAL = 0.18


@dataclass(frozen=True)
class TowerShedding:
    """One bending mode. The height and diameter are those where it moves most."""

    mode: str
    frequency: float
    height: float
    diameter: float
    #: The wind at that height (m/s), across the mode's motion, which sheds vortices at its frequency.
    critical_speed: float
    reynolds: float
    #: The structure's logarithmic decrement, and the mode's equivalent mass per length (kg/m).
    decrement: float
    mass: float
    scruton: float

    def __str__(self) -> str:
        return (
            f"Tower, {self.mode} ({self.frequency:.3g} Hz): critical wind speed {self.critical_speed:.3g} m/s at "
            f"{self.height:.3g} m, where D is {self.diameter:.3g} m; Scruton number {self.scruton:.3g}, with a "
            f"logarithmic decrement of {self.decrement:.2g}."
        )


def tower_shedding(deck: Deck) -> list[TowerShedding]:
    """There are none unless AeroDyn gives a tower in air its diameters."""
    if not (deck.uses("AeroDyn") and deck.uses("ElastoDyn")) or deck.fst.integer("MHK"):
        return []
    lifts = loads.summary("lift") if (loads := tower_loads(deck)) else []
    try:
        if deck["AeroDyn"].integer("NumTwrNds") < 2:
            return []
        tower = read_tower(deck)
        heights = tower.strip_heights()
        modes = tower_modes(deck, heights)
    except TimedOut:
        raise
    except HdxError as error:
        if lifts:
            warn(error.findings[0].within("The tower's critical wind speeds were not found"), "tower-modes-uncertain")
        return []
    if modes and lifts and not base_is_known(deck):
        message = (
            "the tower's critical wind speeds and Scruton numbers are for a clamped base, as what it stands on is "
            "known to OpenFAST alone. Take its frequencies from a linear model or a decay."
        )
        caution(deck.fst, "CompSub", message, "tower-modes-uncertain")
    found = []
    for mode in modes:
        height = float(heights[abs(mode.shape).argmax()])
        diameter = float(np.interp(height, tower.heights, tower.diameters))
        speed = mode.frequency * diameter / (lifts[-1]["strouhal"] if lifts else _STROUHAL)
        decrement, mass = 2 * math.pi * mode.damping, mode.mass / float(trapezoid(mode.shape**2, heights))
        scruton = 2 * decrement * mass / (tower.density * diameter**2)
        name = mode.name + " on a clamped base" * (not base_is_known(deck))
        figures = speed, speed * diameter / tower.viscosity, decrement, mass, scruton
        found.append(TowerShedding(name, mode.frequency, height, diameter, *figures))
    return found

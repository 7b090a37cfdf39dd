"""Whether fitted coefficients are ones that a hull can have, and that the records determine."""

import itertools
import re
from collections.abc import Sequence

import pandas as pd

from ..errors import InputError, warn
from ..files.decks.deck import Deck
from ..files.decks.modules.hydrodyn import read_members
from ..files.text import to_number
from .estimation import Estimate
from .records import Experiment
from .resonances import cuts
from .unknowns import Unknowns

_ALIKE, _LOOSE = 0.95, 0.25
#: No hull has a larger Cd. Where units were assumed, less than this is suspect too.
_LARGEST_CD, _USUAL_CD = 100.0, (0.02, 30.0)
#: What tests in steady and oscillating flow give. Sharp edges always shed, so a rectangle's Cd rises from about 2 as
#: its motion gets smaller. AxCd is twice a plate's usual Cd.
_PHYSICAL = {"a round member": (0.2, 2.5), "a rectangular member": (0.5, 10.0), "a member's end": (0.5, 20.0)}


def suspicion(experiments: Sequence[Experiment]) -> str:
    assumed = "".join(f"In {each.name}, {each.assumptions}. " for each in experiments if each.assumed)
    return f"{assumed}Records are taken to be at the deck's scale. Check their units, and give any --scale."


def require_plausible(table: pd.DataFrame, experiments: Sequence[Experiment]) -> None:
    low, high = _USUAL_CD if any(each.assumed for each in experiments) else (0, _LARGEST_CD)
    if table["Cd"].max() > high or table["Cd"].max() < low:
        raise InputError(
            f"The fit ends at a Cd of {table['Cd'].max():.3g}, which is implausible, so no extension input is "
            f"written. {suspicion(experiments)}"
        )


def review_coefficients(
    deck: Deck, table: pd.DataFrame, others: pd.DataFrame, found: Estimate
) -> list[tuple[int, int]]:
    """Warn of what the records leave open or force, and give the pairs of rows that they confuse."""
    correlation = found.correlation
    pairs = [(i, j) for i, j in itertools.combinations(range(len(table)), 2) if abs(correlation[i, j]) > _ALIKE]
    for i, j in pairs:
        warn(
            f"The records cannot tell rows {table['row'][i]} and {table['row'][j]} apart "
            f"(correlation {correlation[i, j]:+.3f}). Fix one, merge them, or add another kind of record.",
            "confused-rows",
        )
    rectangular = {member.id: member.rectangular for member in read_members(deck)}
    for row, at_bound in zip(table.itertuples(), found.at_bound, strict=False):
        if row.uncertainty > _LOOSE * max(row.Cd, 0.2):
            warn(
                f"The records say little about row {row.row}: Cd is {row.Cd:.3g} +- {row.uncertainty:.2g}.",
                "loose-coefficient",
            )
        if at_bound:
            warn(
                f"Row {row.row} ended at its bound of 0, so the model has too much damping from elsewhere, or too "
                "little excitation.",
                "fit-at-bound",
            )
        else:
            _review_range(row.row, row.Cd, _shape(row.Direction, row.Members, rectangular), to_number(row.fLow) or 0)
    for row, at_bound in zip(others.itertuples(), found.at_bound[len(table) :], strict=True):
        if at_bound:
            warn(f"The value of {row.name} ended at a bound of its range, {row.value:.3g}.", "fit-at-bound")
        elif row.uncertainty > _LOOSE * row.value:
            warn(
                f"The records say little about {row.name}: {row.value:.3g} +- {row.uncertainty:.2g}.",
                "loose-coefficient",
            )
    return [(int(table["row"][i]), int(table["row"][j])) for i, j in pairs]


def _shape(direction: str, members: str, rectangular: dict[int, bool]) -> str:
    """A row on members of both shapes has the range of the rectangular ones."""
    if direction.lower() == "axial":
        return "a member's end"
    spans = [(int(first), int(last or first)) for first, last in re.findall(r"(\d+)(?:\s*-\s*(\d+))?", members)]
    named = [each for key, each in rectangular.items() if not spans or any(low <= key <= high for low, high in spans)]
    return "a rectangular member" if any(named) else "a round member"


def _review_range(row: int, cd: float, shape: str, lowest_frequency: float) -> None:
    """In waves the flow round a large cylinder need not separate, so its upper bands may have almost no drag."""
    low, high = _PHYSICAL[shape]
    if cd > high or (cd < low and not (lowest_frequency and shape == "a round member")):
        cause = (
            "loads that are too large, or damping that it lacks"
            if cd > high
            else "loads that it lacks, or damping from elsewhere"
        )
        warn(
            f"Row {row} has a Cd of {cd:.3g}, where {shape} has {low:g} to {high:g}. It may make up for the deck's "
            f"faults, such as {cause}.",
            "unphysical-coefficient",
        )


def review_edges(unknowns: Unknowns, found: Estimate, experiments: Sequence[Experiment]) -> None:
    periods = {name: each.periods[name] for each in experiments for name in each.channels if name in each.periods}
    for edge, motion in itertools.product(unknowns.band_edges(found.values), periods):
        if cuts(edge, periods[motion]):
            warn(
                f"The drag bands' edge at {edge:.3g} Hz cuts through the resonance of {motion} at "
                f"{1 / periods[motion]:.3g} Hz. Both bands then damp it, and their filter shifts its period.",
                "edge-at-resonance",
            )

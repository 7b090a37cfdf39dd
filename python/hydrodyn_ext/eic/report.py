"""The report of `hdx eic`, and the words and tables that the command prints too."""

from collections.abc import Mapping

import pandas as pd
from matplotlib.figure import Figure

from ..report.page import Page
from .judging import KINDS, LOADS
from .result import Identification
from .trust import TRUSTED, describe, describe_faded

_LOAD_NAMES = {"Horizontal": "Horizontal force", "Vertical": "Vertical force", "Pitch": "Pitch moment"}
ERRORS = "RMS error (%) against potential flow, at the worst heading"
SPECTRAL = "The mode spectral takes its loads from that solution, so its error is only that of interpolating headings."
_CAPTIONS = {
    "mesh": "The mesh. Check that it is your hull. Each colour is a part with coefficients of its own.",
    "haskind": "Haskind's relation gives the wave force from the waves that the moving hull radiates, and the damping "
    f"from the force. A frequency is trusted if the solution agrees with both within {TRUSTED:g}%.",
    "errors": "The errors in the total loads on the fixed hull. A line is the worst heading; its band has the rest.",
    "horizontal": "The horizontal force on the fixed hull, for a metre of wave amplitude.",
    "vertical": "The vertical force on the fixed hull, for a metre of wave amplitude.",
    "regular": "The sizes of the coefficients that spectral.hdx.dat uses. CIh is for the horizontal force and CIv for "
    "the vertical one; each takes the place of Cp + Ca.",
    "irregular": "The real coefficients that inertia.hdx.dat uses, one pair for each sea.",
}


def error_table(found: Identification) -> pd.DataFrame:
    """A row for each load, at its worst peak period and heading."""
    rows = [
        {"Load": _LOAD_NAMES[load]} | {name: found.errors[f"{load}RMS_{kind}"].max() for kind, name in KINDS.items()}
        for load in LOADS
        if f"{load}RMS_Deck" in found.errors
    ]
    return pd.DataFrame(rows).round(1)


def errors_by_period(found: Identification) -> pd.DataFrame:
    """Each cell has the errors of the deck, of `table` and of `spectral`."""
    worst = found.errors.groupby("Tp").max()
    cells = {
        _LOAD_NAMES[load]: worst[[f"{load}RMS_{kind}" for kind in KINDS]].apply(
            lambda row: "{:6.1f} /{:6.1f} /{:4.1f}".format(*row), axis=1
        )
        for load in LOADS
        if f"{load}RMS_Deck" in worst
    }
    return pd.DataFrame(cells).rename_axis("Tp (s)").reset_index()


def verdict(found: Identification) -> str:
    """On the solution."""
    if found.haskind.empty:
        return "The forces are those of your WAMIT file, and were not checked by Haskind's relation."
    solved = f"from {found.haskind['Omega'].min():.3g} to {found.haskind['Omega'].max():.3g} rad/s"
    faded = f" {describe_faded(found.faded)}" if found.faded else ""
    if found.untrusted:
        return (
            f"The potential flow was solved {solved}. Do not trust its loads from {describe(found.untrusted)}.{faded}"
        )
    misfit = found.haskind[["Force", "Radiation"]].max(axis=None)
    return (
        f"The potential flow around the hull was solved {solved}. It meets Haskind's relation, which ties the wave "
        f"force to the radiated waves, within {max(misfit, 0.1):.1f}%.{faded}"
    )


def added_mass_table(found: Identification) -> pd.DataFrame:
    table = found.added_mass
    shown = {
        "Motion": table["Motion"],
        "Period (s)": table["Period"].round(1),
        "Potential flow": (table["PotentialFlow"].round(6) + 0.0).map("{:.4g}".format),
        "Unit": ["kg m^2" if name in ("PtfmRoll", "PtfmPitch", "PtfmYaw") else "kg" for name in table["Motion"]],
    }
    for name, words in (("Deck", "Deck's Ca (%)"), ("Matched", "Matched Ca (%)")):
        shown[words] = (100 * (table[name] / table["PotentialFlow"] - 1)).round(1).where(~table["Slight"]) + 0.0
    return pd.DataFrame(shown)


def ca_table(found: Identification) -> pd.DataFrame:
    return found.matched_ca.rename(columns={"AppliesTo": "Applies to"})


def files_to_use(found: Identification) -> dict[str, str]:
    """What each is for, by its path in the folder."""
    copies = {
        found.hybrid: "A copy of the deck with potential flow on the hull, and drag on its members.",
        found.strip_theory: "A copy of the deck in strip theory, with the matched Ca and the mode spectral.",
    }
    return {path.relative_to(found.directory).as_posix(): use for path, use in copies.items() if path} | {
        "spectral.hdx.dat": "The mode spectral for your own deck: give it with --ext.",
        "inertia.hdx.dat": "The mode table for your own deck, where WaveDisp is 1 or the waves are of second order.",
    }


def eic_page(name: str, found: Identification, pictures: Mapping[str, Figure]) -> Page:
    page, periods = Page(f"Wave loads and added mass of {name}"), found.errors["Tp"]
    page.paragraph(verdict(found))
    page.paragraph("These files put the loads on the floater:")
    page.table(pd.DataFrame(files_to_use(found).items(), columns=["File", "Use"]))
    seas = " to ".join(dict.fromkeys(f"{each:g}" for each in (periods.min(), periods.max())))
    page.paragraph(
        "The next table has the RMS error (%) of strip theory against potential flow, in the worst of the seas with "
        f"peak periods of {seas} s. The mode table has one pair of real coefficients for each part and sea. {SPECTRAL}"
    )
    page.table(error_table(found))
    if not found.matched_ca.empty:
        page.paragraph("The matched Ca gives strip theory the added mass of potential flow at the natural periods:")
        page.table(ca_table(found))
    page.end_answer()
    if not found.added_mass.empty:
        page.heading("Added mass at the natural periods")
        page.paragraph(
            "The added mass is taken about the origin. The last two columns give the error of strip theory. A motion "
            "without a natural period is matched in the longest waves."
        )
        page.table(added_mass_table(found))
    page.heading("The hull")
    parts = [("Pontoon" if key in found.pontoons else "Column", key, each) for key, each in found.columns.items()]
    page.table(pd.DataFrame(parts, columns=["Kind", "Name", "Members"]))
    if found.other_members:
        page.paragraph(f"These members keep the deck's coefficients: {', '.join(map(str, found.other_members))}.")
    if found.displacement:
        page.paragraph(
            f"The mesh has {found.panels} panels, and displaces {found.displacement:.6g} m^3. Haskind's relation does "
            "not test the added mass, which large panels at sharp edges overstate. To test it, try a finer mesh."
        )
    headings = {"haskind": "Checks of the solution", "errors": "Wave loads", "regular": "Inertia coefficients"}
    for key in (key for key in _CAPTIONS if key in pictures):
        if key in headings:
            page.heading(headings[key])
        page.figure(pictures[key], _CAPTIONS[key])
    return page

"""`hdx eic`: from a deck to tables of coefficients and extension inputs that use them."""

import math
import os
from collections.abc import Callable, Sequence
from dataclasses import replace
from importlib.metadata import version
from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from ..arrays import Array
from ..engines.interface import Progress
from ..engines.running import open_deck
from ..errors import InputError, collect_warnings, warn
from ..files.decks.deck import Deck
from ..files.decks.input_file import InputFile
from ..files.decks.versions import require_current
from ..files.folders import claim_folder
from ..files.tables.spreadsheet import write_table
from ..progress import in_stage
from ..report.figures import save_with_vector
from ..report.provenance import add_provenance
from ..sea.waves import jonswap, wave_number
from . import figures
from .coefficients import Coefficients
from .copies import write_copies
from .given_forces import read_forces
from .given_mesh import read_mesh
from .mesh import Panels, mesh_hull
from .parts import Hull
from .potential_files import write_potential_files
from .report import eic_page
from .result import Identification
from .solution import Solution, solve
from .tables import write_coefficients, write_extensions
from .trust import check_volume, faded_modes, haskind_misfits, report_untrusted, untrusted_ranges

DEFAULT_PERIODS = tuple(map(float, range(5, 21)))
DEFAULT_HEADINGS = tuple(map(float, range(-180, 180, 15)))
_MAX_SEAS = 10_000
_WRITTEN = "regular.csv irregular.csv errors.csv inertia.hdx.dat spectral.hdx.dat regular.png irregular.png errors.png"
_WRITTEN += " horizontal.png vertical.png mesh.png hull.1 hull.3 hull.8 hull.hst report.html"


def identify_inertia(
    model: str | os.PathLike[str] | Deck,
    directory: str | os.PathLike[str],
    *,
    periods: Sequence[float] = DEFAULT_PERIODS,
    headings: Sequence[float] = DEFAULT_HEADINGS,
    gamma: float = 1.0,
    columns: Sequence[str] = (),
    mesh: str | os.PathLike[str] | None = None,
    wamit: str | os.PathLike[str] | None = None,
    wamit_length: float = 1.0,
    resolution: float = 1.0,
    max_frequency: float = 3.0,
    progress: Progress | None = None,
    compact: bool = False,
    announce: Callable[[str], None] | None = None,
) -> Identification:
    """Find the effective inertia coefficients of each column and pontoon, and write them with a report and ready decks.

    `columns` are lists of members such as "2,5,23" or "port=2,5,23", for pontoons too. `gamma` above 1 makes the sea
    JONSWAP. The forces come from our mesh, from the user's `mesh`, or from a `wamit` .3 file with a body for each part.
    `compact` writes smaller files. `announce` is told how long the solution will take, before it starts.
    """
    deck, directory = open_deck(model), Path(directory)
    require_current(deck)
    default_headings = tuple(headings) == DEFAULT_HEADINGS
    periods, wanted = sorted(set(periods)), sorted({round(heading, 4) for heading in headings})
    _check_arguments(periods, wanted, gamma, resolution, max_frequency, wamit_length)
    if (wamit and (mesh or resolution != 1 or max_frequency != 3)) or (mesh and resolution != 1):
        raise InputError(
            "--wamit brings its own forces, and --mesh its own panels. Leave out the options that they replace."
        )
    with collect_warnings() as warnings:
        hull, panels, pictures = Hull(deck, columns), None, {}
        if wamit:
            solution = read_forces(Path(wamit), hull, wamit_length)
            wanted = solution.headings.tolist() if default_headings else wanted
            claim_folder(directory, "eic", _WRITTEN.split())
        else:
            wavelength = 2 * math.pi / float(wave_number(max_frequency, hull.water.depth, hull.water.gravity))
            panels = read_mesh(Path(mesh), hull, wavelength) if mesh else mesh_hull(hull, wavelength, resolution)
            check_volume(panels, hull)
            claim_folder(directory, "eic", _WRITTEN.split())
            pictures["mesh"] = figures.mesh_figure(panels, hull)
            save_with_vector(pictures["mesh"], directory / "mesh.png")
            circle = np.unique([*np.arange(-180.0, 180, 5), *((np.array(wanted) + 180) % 360 - 180).round(4)])
            frequencies = default_frequencies(hull, max_frequency)
            with in_stage("Solving diffraction"):
                solution = solve(panels, hull, frequencies, circle, directory / "cache", progress, announce)
        _report_uncovered(solution.frequencies, periods, gamma)
        coefficients = Coefficients(hull, solution)
        regular, (irregular, errors) = coefficients.regular(), coefficients.irregular(periods, wanted, gamma)
        _report_skipped(hull, irregular)
        write_coefficients(regular, hull, directory / "regular.csv", compact=compact)
        write_coefficients(irregular, hull, directory / "irregular.csv", compact=compact and default_headings)
        write_table(errors.round(2), directory / "errors.csv")
        write_extensions(directory, hull)
        listed, others = {part.name: part.listed for part in hull.parts}, [each.id for each in hull.others]
        pontoons = [part.name for part in hull.parts if part.is_pontoon]
        found = Identification(directory, listed, others, 0, regular, irregular, errors, pontoons)
        if panels:
            write_potential_files(directory / "hull", solution, panels, deck, hull.water, compact=compact)
            found = _with_floater(found, deck, hull, panels, solution)
            report_untrusted(found.haskind, own_mesh=not mesh)
    page = eic_page(deck.fst.path.stem, found, pictures | _draw(found, coefficients))
    inputs: dict[str, object] = {"Model": deck.fst.path, **_overridden(deck), "Water depth (m)": hull.water.depth}
    inputs |= {"Water density (kg/m^3)": hull.water.density, "--tp": periods, "--heading": wanted, "--gamma": gamma}
    inputs |= {"--column": " ".join(columns) or None, "--mesh": mesh, "--compact": compact or None}
    if wamit:
        inputs |= {"--wamit": wamit, "--wamit-length": wamit_length}
    else:
        inputs |= {"--resolution": None if mesh else resolution, "--max-frequency": max_frequency}
        inputs |= {"Green function": f"Capytaine {version('capytaine')}"}
    add_provenance(page, inputs, warnings)
    return replace(found, report=page.write(directory / "report.html"))


def _with_floater(found: Identification, deck: Deck, hull: Hull, panels: Panels, solution: Solution) -> Identification:
    """With what only a solution of the whole hull gives."""
    misfits, copies = haskind_misfits(solution, panels), write_copies(deck, hull, panels, solution, found.directory)
    found = replace(found, panels=len(panels.owner), displacement=panels.displacement, haskind=misfits)
    found = replace(found, untrusted=untrusted_ranges(misfits), faded=faded_modes(solution, panels))
    found = replace(found, hybrid=copies.hybrid, strip_theory=copies.strip_theory)
    if match := copies.match:
        found = replace(found, matched_ca=match.coefficients, added_mass=match.added_mass, ca_settings=match.settings)
    return found


def _draw(found: Identification, coefficients: Coefficients) -> dict[str, Figure]:
    shown = sorted(set(found.errors["Heading"]), key=lambda heading: min(abs(heading), abs(heading - 60) + 1e-3))[:2]
    pictures = {
        "regular": figures.coefficient_figure(found.regular, shown),
        "irregular": figures.coefficient_figure(found.irregular, shown),
        "errors": figures.verdict_figure(found.errors),
    } | {each.lower(): figures.force_figure(coefficients, each, shown) for each in figures.DIRECTIONS}
    for name, figure in pictures.items():
        save_with_vector(figure, found.directory / f"{name}.png")
    return pictures | ({} if found.haskind.empty else {"haskind": figures.haskind_figure(found.haskind, found.faded)})


def _overridden(deck: Deck) -> dict[str, str]:
    """The lines that differ from the files on disk, as `--set` leaves them."""
    changed = {}
    for file in deck.files.values():
        stored = set(InputFile(file.path, free_form=file.free_form, module=file.module).lines)
        for index, line in enumerate(file.lines):
            if line not in stored:
                changed[f"Changed in {file.path.name}, line {index + 1}"] = " ".join(line.partition(" - ")[0].split())
    return changed


def _report_skipped(hull: Hull, table: pd.DataFrame) -> None:
    is_pontoon = table["Column"].isin([part.name for part in hull.parts if part.is_pontoon])
    shares = {
        "the columns' CIh": table["SkipH"][~is_pontoon],
        "the columns' CIv": table["SkipV"][~is_pontoon],
        "the pontoons' coefficients": table["SkipH"][is_pontoon],
    }
    if skipped := [f"{name} in {each.mean():.0%} of the seas" for name, each in shares.items() if each.any()]:
        warn(
            "The deck's own loads do better than some real coefficients, so Mode 'table' leaves out "
            f"{', and '.join(skipped)}. Mode 'spectral' needs none left out.",
            "inertia-left-out",
        )


def default_frequencies(hull: Hull, highest: float) -> Array:
    """Close together where the columns' interference varies fastest, and above the solver's limit of kh = 0.1."""
    lowest = max(0.1, 0.15 * math.sqrt(hull.water.gravity / hull.water.depth))
    frequencies = np.concatenate(
        [np.arange(0.1, 0.59, 0.05), np.arange(0.6, 1.99, 0.025), np.arange(2, highest + 0.05, 0.04)]
    ).round(3)
    return np.append(frequencies[(frequencies >= lowest) & (frequencies < highest - 0.01)], highest)


def _check_arguments(
    periods: list[float], headings: list[float], gamma: float, resolution: float, highest: float, length: float
) -> None:
    checks = {
        "--tp needs periods from 1 to 60 s": bool(periods) and all(1 <= each <= 60 for each in periods),
        "--heading needs angles within one turn, from -360 to 360": bool(headings)
        and all(abs(h) <= 360 for h in headings),
        f"--tp and --heading may make {_MAX_SEAS} seas at most": len(periods) * len(headings) <= _MAX_SEAS,
        "--gamma must lie from 1 to 7": 1 <= gamma <= 7,
        "--resolution must lie from 0.25 to 4": 0.25 <= resolution <= 4,
        "--max-frequency must lie from 0.5 to 20 rad/s": 0.5 <= highest <= 20,
        "--wamit-length must be above zero": 0 < length < math.inf,
    }
    for message, passed in checks.items():
        if not passed:
            raise InputError(message + ".")


def _report_uncovered(frequencies: Array, periods: list[float], gamma: float) -> None:
    omega = np.linspace(0.01, 30, 30000)
    for period in (periods[0], periods[-1]):
        spectrum = jonswap(omega, 1, period, gamma)
        share = spectrum[(omega < frequencies[0]) | (omega > frequencies[-1])].sum() / spectrum.sum()
        if share > 0.05:
            solved = f"{frequencies[0]:.3g} to {frequencies[-1]:.3g} rad/s"
            warn(
                f"{share:.0%} of the sea with Tp {period:g} s lies outside {solved}, and is not fitted.",
                "sea-not-solved",
            )

"""`hdx fit-viv`: the lift coefficients that best reproduce a curve of amplitude against current."""

import itertools
import math
import os
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextvars import copy_context
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.optimize import least_squares
from threadpoolctl import threadpool_limits

from ..analysis.vortex_motion import motion_in_current
from ..arrays import Array
from ..checks.deck import check_deck
from ..display import as_html
from ..engines.interface import Progress
from ..engines.rigid.simulation import Simulation
from ..engines.running import open_deck
from ..engines.settling import start_at_rest
from ..engines.towing import add_default_lift, current_settings, find_scales, step_settings, warn_of_own_current
from ..errors import InputError, RunError, collect_warnings, require_positive, warn
from ..files.decks.deck import Deck
from ..files.decks.editing import Value
from ..files.folders import claim_folder
from ..files.tables.spreadsheet import write_table
from ..files.tables.tow_curve import read_tow_curve
from ..findings import WithFindings
from ..native.engine import COORDINATES
from ..report.figures import save_with_vector
from ..report.page import Page
from ..report.provenance import add_provenance
from ..report.vim_figures import fit_figure
from ..resources import core_count
from .lift_unknowns import LiftUnknowns

_FILES = ("fitted.hdx.dat", "coefficients.csv", "curve.csv", "fit.png", "report.html")
#: A run's length in natural periods. Its second half counts.
_PERIODS = 50
#: Lock-in starts and ends abruptly, so a search finds only the nearest valley. These factors on St and CL look for
#: others.
_SURVEY = {"St": (0.64, 0.74, 0.86, 1.0, 1.16, 1.35), "CL": (0.55, 1.0, 1.7)}
_SEARCH = {
    "method": "dogbox",
    "loss": "soft_l1",
    "f_scale": 0.1,
    "x_scale": 0.15,
    "xtol": 1e-2,
    "ftol": 1e-2,
    "max_nfev": 10,
}
_LARGEST_FACTOR, _POOR_FIT = 4.0, 0.2


@dataclass(frozen=True)
class VivFit(WithFindings):
    """What `fit_viv` found."""

    #: The extension input with the fitted values.
    extension: Path
    #: By row of the VIV section and coefficient: its `start` and its fitted `value`.
    coefficients: pd.DataFrame
    #: The given curve, with the model's amplitudes `Before` and `After` (m).
    curve: pd.DataFrame
    #: The RMS misfit after the fit, over the curve's peak.
    misfit: float

    def _repr_html_(self) -> str:
        return as_html(f"{self.extension} misses by {self.misfit:.1%} of the peak.", self.coefficients, self.curve)


def fit_viv(
    model: str | os.PathLike[str] | Deck,
    curve: str | os.PathLike[str] | pd.DataFrame,
    directory: str | os.PathLike[str],
    *,
    ext: str | os.PathLike[str] | None = None,
    overrides: Mapping[str, Value] | None = None,
    coefficients: Sequence[str] = ("St", "CL"),
    simplify: bool = False,
    jobs: int | None = None,
    progress: Progress | None = None,
) -> VivFit:
    """Fit lift `coefficients` to a table of `Speed` (m/s), `Amplitude` across the flow (m) and any `Heading` (deg).

    The amplitude is sqrt(2) times the standard deviation. The fit starts from the VIV rows of `ext`, or from
    `all sync`, and changes a coefficient by one factor in all rows.
    """
    require_positive(jobs=jobs)
    with collect_warnings() as warnings:
        deck, directory, table = open_deck(model, ext, overrides), Path(directory), read_tow_curve(curve)
        if deck.extension and deck.extension.path.resolve() == (directory / _FILES[0]).resolve():
            raise InputError(
                "the fit would overwrite the file that it starts from. Give another folder.", deck.extension.path
            )
        own_input = add_default_lift(deck)
        warn_of_own_current(deck)
        scales = find_scales(deck, table["Speed"].max())
        if table["Amplitude"].max() > 3 * scales.diameter:
            sizes = (
                f"The curve reaches {table['Amplitude'].max():g} m, which is implausible on a diameter of "
                f"{scales.diameter:g} m"
            )
            raise InputError(f"{sizes}. Give amplitudes in metres, at the deck's scale.")
        deck.update(current_settings(table["Speed"][table["Amplitude"].idxmax()], 0))
        unknowns = LiftUnknowns(deck, coefficients)
        if len(table) <= len(unknowns.names):
            raise InputError(
                f"The curve has {len(table)} points for {len(unknowns.names)} coefficients. Give more points."
            )
        check_deck(deck)
        chosen = any(key.lower() == "fst.dt" for key in overrides or ())
        deck.update(step_settings(deck, scales, lengthen=not chosen) | {"fst.TMax": round(_PERIODS * scales.period, 6)})
        towed = [open_deck(deck, overrides=current_settings(row.Speed, row.Heading)) for row in table.itertuples()]
        for each in towed:
            start_at_rest(each, "builtin", (), directory)
        runs = [Simulation(each, simplify=simplify) for each in towed]
        if runs[0].dropped:
            warn(f"The curve is fitted without {'; '.join(runs[0].dropped)}.", "simplified")
        claim_folder(directory, "fit-viv", _FILES)
        with ThreadPoolExecutor(jobs or core_count()) as pool, threadpool_limits(1), collect_warnings(quiet=True):
            search = _Search(runs, table, unknowns, pool, progress)
            found = search.run()
            table = table.assign(Before=search.amplitudes(0 * found), After=search.amplitudes(found))
        misfit = float(np.sqrt(np.mean((table["After"] - table["Amplitude"]) ** 2)) / table["Amplitude"].max())
        _review(misfit, found, unknowns.names, table)
    fitted = unknowns.table(found)
    write_table(fitted, directory / "coefficients.csv")
    write_table(table, directory / "curve.csv")
    save_with_vector(figure := fit_figure(table, scales.diameter), directory / "fit.png")
    inputs: dict[str, object] = {
        "Model": deck.fst.path,
        "Extension input": own_input,
        **(overrides or {}),
        "Simplified": simplify or None,
        "Engine": "builtin",
    }
    inputs["Curve"] = "a DataFrame" if isinstance(curve, pd.DataFrame) else curve
    units = {"Speed": "m/s", "Heading": "deg"} | dict.fromkeys(("Amplitude", "Before", "After"), "m")
    shown = table.round(4).rename(columns={name: f"{name} ({unit})" for name, unit in units.items()})
    page = Page(f"Lift coefficients of {deck.fst.path.name}")
    page.paragraph(
        f"With these coefficients, which are in {_FILES[0]}, the model misses the curve by {misfit:.1%} of its peak "
        f"(RMS). They were fitted to currents of {table['Speed'].min():g} to {table['Speed'].max():g} m/s."
    )
    headings = {"coefficient": "Coefficient", "start": "Before the fit", "value": "Fitted"}
    page.table(fitted.round(3).rename(columns=headings))
    page.end_answer()
    page.heading("Amplitude across the flow")
    page.figure(figure, "The curve, and the model before and after the fit")
    page.table(shown)
    add_provenance(page, inputs, warnings)
    page.write(directory / "report.html")
    return VivFit(unknowns.extension(found, 4).save_as(directory / _FILES[0]), fitted, table, misfit)


class _Search:
    """Its vector is the logarithm of the factor on each coefficient."""

    def __init__(
        self,
        runs: list[Simulation],
        table: pd.DataFrame,
        unknowns: LiftUnknowns,
        pool: ThreadPoolExecutor,
        progress: Progress | None,
    ) -> None:
        self.runs, self.table, self.unknowns, self.pool, self.progress = runs, table, unknowns, pool, progress
        self.known: dict[bytes, Array] = {}

    def _amplitude(self, run: Simulation, heading: float, vector: Array) -> float:
        rows = np.concatenate(list(run.rows(run.read_loads(self.unknowns.extension(vector)))))
        x, y = rows[len(rows) // 2 :, COORDINATES : COORDINATES + 2].T
        return motion_in_current(x, y, 1.0, heading).cross_flow

    def amplitudes(self, vector: Array) -> Array:
        if (key := (vector + 0.0).tobytes()) not in self.known:
            tasks = [
                partial(self._amplitude, *each, vector) for each in zip(self.runs, self.table["Heading"], strict=True)
            ]
            self.known[key] = np.array(
                [each.result() for each in [self.pool.submit(copy_context().run, task) for task in tasks]]
            )
            if self.progress:
                self.progress(1 - 0.97 ** len(self.known), 1)
        return self.known[key]

    def residuals(self, vector: Array) -> Array:
        try:
            return (self.amplitudes(vector) - self.table["Amplitude"].to_numpy()) / self.table["Amplitude"].max()
        except (RunError, InputError):
            if not vector.any():
                raise
            return np.full(len(self.table), 10.0)

    def jacobian(self, vector: Array) -> Array:
        return (
            np.transpose(
                [self.residuals(vector + step) - self.residuals(vector) for step in 0.02 * np.eye(len(vector))]
            )
            / 0.02
        )

    def run(self) -> Array:
        survey = np.log(list(itertools.product(*(_SURVEY.get(name, (1.0,)) for name in self.unknowns.names))))
        starts = sorted(survey, key=lambda vector: abs(self.residuals(vector)).sum())
        reach, found = math.log(_LARGEST_FACTOR), []
        for start in starts[:3]:
            # Counting from the start keeps the first steps short.
            result = least_squares(
                lambda step, start: self.residuals(start + step),
                0 * start,
                lambda step, start: self.jacobian(start + step),
                (-reach - start, reach - start),
                args=(start,),
                **_SEARCH,
            )
            found.append((result.cost, start + result.x))
            if abs(result.fun).max() < 0.02:
                break
        return min(found, key=lambda each: each[0])[1]


def _review(misfit: float, found: Array, names: Sequence[str], table: pd.DataFrame) -> None:
    if misfit > _POOR_FIT:
        warn(
            f"The fitted model still misses the curve by {misfit:.0%} of its peak, RMS. Check the deck's natural "
            "period and "
            "drag against the test's, and try --fit St,CL,StMin,Saturation.",
            "poor-fit",
        )
    for name in (name for name, each in zip(names, found, strict=True) if abs(each) > 0.98 * np.log(_LARGEST_FACTOR)):
        warn(
            f"{name} ended at its bound, a factor of {_LARGEST_FACTOR:g} from its start. Check the curve's units "
            "and scale.",
            "fit-at-bound",
        )
    if table["Speed"][table["Amplitude"].idxmax()] in (table["Speed"].min(), table["Speed"].max()):
        warn(
            "The curve is highest at its first or last speed, so it may lack the peak. Do not use the fit beyond "
            "its speeds.",
            "curve-without-peak",
        )

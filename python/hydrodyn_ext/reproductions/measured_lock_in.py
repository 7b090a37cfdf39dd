"""Amplitude and frequency of vortex-induced motion against reduced velocity, beside measurements."""

import itertools
import math
import os
from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from ..analysis.fatigue import damage_equivalent_load
from ..analysis.series import after
from ..analysis.spectra import dominant_frequency
from ..engines.inspection import check
from ..errors import InputError, collect_warnings
from ..files.decks.editing import Value
from ..files.outputs.frames import channel
from ..files.tables.spreadsheet import read_table
from ..files.text import to_number
from ..report.figures import add_legend, draw_track, label, panels
from ..resources import bundled_models
from ..sweeps.study import Parameters, Study
from .cylinders import LOWER_AMPLITUDE, LOWER_END, REYNOLDS_PER_REDUCED, lower_frequency, peak_amplitude
from .examples import CYLINDER_DIAMETER, CYLINDER_PERIOD, cylinder_settings
from .reproduction import Reproduction

SPEED = "SeaState.CurrDIV"
#: Feng's cylinder (1968) as vivyd models it, with rho D^2 / 2m = 0.00257; and its peak as (reduced velocity, A/D),
#: from the digitisation by T. Bertrand and V. Denoel, for a Strouhal number of 0.2.
FENG = {"mass_ratio": 2 / (math.pi * 0.00257), "damping": 0.00181}
FENG_PEAK, FENG_STROUHAL = (5.7, 0.214), 0.2
#: The OC4 model test (ASME IOWTC 2019, V001T01A017): peak A/D, and the currents (m/s) with lock-in.
OC4_PEAK, OC4_LOCKED = 0.70, (0.5, 1.2)
_FLOATERS = {"oc3-spar": 9.4, "oc4-semi": 12.0}
_FATIGUE_EXPONENT = 3
_NO_LINE_DRAG = {"MoorDyn.Cd": 0, "MoorDyn.CdAx": 0}
_BRIEF: dict[str, Value] = {"fst.OutFileFmt": 2, "fst.DT_Out": 0.5}
_REDUCED = "Reduced velocity U / (fn D) (-)"


def response(data: pd.DataFrame, diameter: float) -> tuple[float, float]:
    """Sway over the second half of a run: sqrt(2) times its standard deviation over the diameter, and its frequency."""
    settled = after(data, channel(data, "Time")[-1] / 2)
    return math.sqrt(2) * float(channel(settled, "PtfmSway").std()) / diameter, dominant_frequency(settled, "PtfmSway")


def reproduce_lock_in(work: Reproduction, feng: str | os.PathLike[str] | None = None) -> None:
    curve = read_curve(Path(feng)) if feng else np.array([FENG_PEAK])
    stride = 4 if work.quick else 1
    figure, grid = panels(2, 2, "Spring-mounted cylinders")
    _cylinder(work, "light", cylinder_settings() | {"fst.TMax": 800}, np.arange(3.5, 16.1, 0.5)[::stride], grid[:, 0])
    heavy = cylinder_settings(**FENG) | {"fst.TMax": 4000 if work.quick else 12000}
    peaks = _cylinder(work, "feng", heavy, np.arange(4.2, 7.5, 0.1)[::stride], grid[:, 1])
    end = LOWER_END * lower_frequency(2.4)
    grid[0, 0].plot(6, peak_amplitude(3.4 * 0.0045, 6 * REYNOLDS_PER_REDUCED), "k*", label="measured")
    grid[0, 0].plot([0.65 * end, end], [LOWER_AMPLITUDE] * 2, "k*--")
    grid[1, 0].plot([0.65 * end, end], [lower_frequency(2.4)] * 2, "k*--")
    grid[0, 1].plot(*curve.T, "k*")
    for (amplitude, frequency), title in zip(grid.T, ("In water, mass ratio 2.4", "Feng's, in air"), strict=True):
        label(amplitude, _REDUCED, "A/D (-)", title)
        label(frequency, _REDUCED, "f / fn (-)")
    add_legend(figure)
    _damped_cylinders(work)
    work.note("The standard preset was fitted to this formula, so that agreement is no validation.")
    table = pd.DataFrame(
        [*peaks, ("measured", *FENG_PEAK[::-1])], columns=["Model", "Peak A/D (-)", "At reduced velocity (-)"]
    )
    default, fitted = table["Peak A/D (-)"][:2]
    work.page.answer(
        f"Feng's heavy cylinder in air peaked at {FENG_PEAK[1]:.2f} diameters. The default lift gives {default:.2f}, "
        f"and the cylinder preset, which was fitted to it, gives {fitted:.2f}."
    )
    work.table("feng", "Feng's cylinder", table.round(3))
    work.note("Feng's cylinder is in air. The standard preset was not fitted to it; the cylinder preset and wake were.")
    work.figure("cylinders", "Amplitude and frequency of the cylinders", figure)
    for model, diameter in _FLOATERS.items():
        speeds = [0.15, 0.3, 0.4, 0.5, 0.55, *np.arange(0.6, 1.45, 0.1).round(1)]
        _floater(work, model, diameter, [0.15, 0.8] if work.quick else speeds)


def _damped_cylinders(work: Reproduction) -> None:
    pairs = [(2.4, 0.2)] if work.quick else list(itertools.product((1, 2.4, 10), (0.015, 0.2, 0.45)))
    reduced = np.array([5.5] if work.quick else [4.5, 5, 5.5, 6, 6.5, 7, 8])
    cases = [cylinder_settings(ratio, product / (ratio + 1)) for ratio, product in pairs]
    grid = {"HDX.Model": ["sync", "wake"], SPEED: (reduced * CYLINDER_DIAMETER / CYLINDER_PERIOD).round(6).tolist()}
    study = Study(
        "cylinder", ext=_lift("cylinder"), overrides=_BRIEF | {"fst.TMax": 800}, cases=cases, grid=grid, name="damped"
    )
    found = np.reshape([response(data, CYLINDER_DIAMETER)[0] for _, data in work.sweep(study)], (len(pairs), 2, -1))
    rows = [
        (*pair, peak_amplitude(pair[1], REYNOLDS_PER_REDUCED * reduced[own[0].argmax()]), *own.max(1))
        for pair, own in zip(pairs, found, strict=True)
    ]
    columns = ["Mass ratio (-)", "Mass-damping (-)", "Formula (A/D)", "sync (A/D)", "wake (A/D)"]
    work.table(
        "cylinders", "Peaks against Govardhan and Williamson's formula", pd.DataFrame(rows, columns=columns).round(3)
    )


def _lift(model: str) -> str:
    return str(bundled_models()[model].with_name("lock-in.hdx.dat"))


def read_curve(path: Path) -> np.ndarray:
    table = read_table(path, "U_red", "U_red")
    values = np.array([[to_number(cell) for cell in row] for row in table.rows.values()], float)
    if table.columns != ["U_red", "Y_0"] or np.isnan(values).any():
        raise InputError("Feng's curve needs two columns of numbers, named U_red and Y_0.", path)
    return values / (FENG_STROUHAL, 1)


def _cylinder(
    work: Reproduction, name: str, overrides: Parameters, reduced: np.ndarray, axes: np.ndarray
) -> list[tuple[object, ...]]:
    speeds = (reduced * CYLINDER_DIAMETER / CYLINDER_PERIOD).round(6).tolist()
    models: dict[str, Parameters] = {
        "sync": {},
        "sync, cylinder preset": {"HDX.Preset": "cylinder"},
        "wake": {"HDX.Model": "wake"},
    }
    study = Study(
        "cylinder",
        ext=_lift("cylinder"),
        overrides={**overrides, **_BRIEF},
        cases=list(models.values()),
        grid={SPEED: speeds},
        name=name,
    )
    results = np.array([response(data, CYLINDER_DIAMETER) for _, data in work.sweep(study)]).reshape(len(models), -1, 2)
    rows: list[tuple[object, ...]] = []
    for model, (amplitude, frequency) in zip(models, results.swapaxes(1, 2), strict=True):
        axes[0].plot(reduced, amplitude, ".-", label=model)
        axes[1].plot(reduced, frequency * CYLINDER_PERIOD, ".-")
        rows.append((model, amplitude.max(), reduced[amplitude.argmax()]))
    return rows


def _floater(work: Reproduction, model: str, diameter: float, speeds: list[float]) -> None:
    lift = _lift(model)
    variants: dict[str, Parameters] = {
        "no lift": {"ext": "none"},
        "sync": {"ext": lift},
        "sync, high preset": {"ext": lift, "HDX.Preset": "high"},
        "wake": {"ext": lift, "HDX.Model": "wake"},
    }
    if model == "oc4-semi":
        variants = {name: {**each, **_NO_LINE_DRAG} for name, each in variants.items()}
        variants["sync, with line drag"] = {"ext": lift}
    overrides: dict[str, Value] = {
        "fst.TMax": 3000 if work.quick else 8000,
        "fst.DT": 0.25 if work.quick else 0.125,
        "fst.DT_Out": 1,
        "fst.OutFileFmt": 4,
    }
    study = Study(model, overrides=overrides, cases=list(variants.values()), grid={SPEED: speeds}, name=model)
    with collect_warnings(quiet=True):
        periods = {speed: check(model, overrides={SPEED: speed}).modes[1].period for speed in [0.0, *speeds]}
    rows, tracks = [], {}
    for index, (row, data) in enumerate(work.sweep(study)):
        variant, speed = list(variants)[index // len(speeds)], row[SPEED]
        tracks[variant, speed] = settled = after(data, channel(data, "Time")[-1] / 2)
        amplitude, frequency = response(data, diameter)
        load = max(damage_equivalent_load(settled, f"FairTen{line}", _FATIGUE_EXPONENT) for line in (1, 2, 3))
        rows.append(
            (
                variant,
                speed,
                speed * periods[0.0] / diameter,
                amplitude,
                frequency * periods[speed] if variant != "no lift" else np.nan,
                load / 1e3,
            )
        )
    table = pd.DataFrame(
        rows, columns=["Model", "Current (m/s)", "Reduced velocity", "A/D", "f/fn", "Fairlead DEL (kN)"]
    )
    peak = table.loc[table.loc[table["Model"] == "sync", "A/D"].idxmax()]
    measured = f"The tow test peaked at {OC4_PEAK:.2f}." if model == "oc4-semi" else "There is no measurement of it."
    work.page.answer(
        f"With the default lift, {model} sways with an amplitude of up to {peak['A/D']:.2f} diameters, at "
        f"{peak['Current (m/s)']:g} m/s. {measured}"
    )
    work.table(model, f"{model}: sway and mooring fatigue", table.round(3))
    work.note(
        f"D is {diameter:g} m. Reduced velocity uses the still-water period, and f/fn the period at each mean offset. "
        f"The DEL is the worst line's 1 Hz equivalent range for an exponent of {_FATIGUE_EXPONENT}, in current alone. "
        + (
            "The lines have no drag, as in the test, except in the last model. This measurement was known when the "
            "rule for short columns was chosen, so agreement with it is no validation."
            if model == "oc4-semi"
            else "There is no measurement for this spar. Where f/fn is above 3, it has locked on to its roll instead."
        )
    )
    work.figure(
        model,
        f"{model}: amplitude, frequency, track and fatigue",
        _floater_figure(model, table, tracks, periods[0.0] / diameter),
    )


def _floater_figure(
    model: str, table: pd.DataFrame, tracks: dict[tuple[str, float], pd.DataFrame], per_speed: float
) -> Figure:
    figure, ((amplitude, frequency), (track, fatigue)) = panels(2, 2, model, height=3)
    peak = table.loc[table["A/D"].idxmax(), "Current (m/s)"]
    for name, rows in table.groupby("Model", sort=False):
        amplitude.plot(rows["Reduced velocity"], rows["A/D"], ".-", label=name)
        frequency.plot(rows["Reduced velocity"], rows["f/fn"], ".-")
        fatigue.plot(rows["Current (m/s)"], rows["Fairlead DEL (kN)"], ".-")
        draw_track(track, tracks[name, peak]["PtfmSurge"], tracks[name, peak]["PtfmSway"])
    if model == "oc4-semi":
        amplitude.plot(
            np.multiply(OC4_LOCKED, per_speed), [OC4_PEAK] * 2, "k|--", label="measured peak and lock-in range"
        )
    label(amplitude, _REDUCED, "A/D (-)")
    label(frequency, _REDUCED, "f / fn (-)")
    label(track, "Surge (m)", "Sway (m)", f"Track at {peak:g} m/s")
    label(fatigue, "Current (m/s)", "Fairlead DEL (kN)")
    add_legend(figure)
    return figure

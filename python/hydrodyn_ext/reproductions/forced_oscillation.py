"""A column shaken in still water by HydroDyn's driver, and its drag coefficient recovered at each frequency."""

import math

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from ..checks.deck import extension_loads
from ..files.decks.deck import Deck
from ..resources import bundled_models
from ..sweeps.study import Study
from .reproduction import Reproduction

#: Of the bundled column: its wet length and diameter (m), and the water's density.
LENGTH, DIAMETER, DENSITY = 20.0, 6.0, 1025.0
AMPLITUDE = 2.0
PERIODS = (200, 100, 60, 40, 25, 16, 10, 6)
#: Steps in a period, and the periods that are run. The first half is left out, while the filters settle.
STEPS, CYCLES = 100, 12


def morison_coefficients(data: pd.DataFrame, period: float) -> tuple[float, float]:
    """Cd and Ca by Fourier averaging: the parts of the force in phase with the velocity and with the acceleration."""
    rows, omega = data.iloc[-STEPS * CYCLES // 2 :], 2 * math.pi / period
    angle, force = omega * rows["Time"].to_numpy(), rows["HydroFxi"].to_numpy()
    drag = 0.5 * DENSITY * DIAMETER * LENGTH * (omega * AMPLITUDE) ** 2 * 8 / (3 * math.pi)
    inertia = DENSITY * math.pi * DIAMETER**2 / 4 * LENGTH * omega**2 * AMPLITUDE
    return -2 * np.mean(force * np.cos(angle)) / drag, 2 * np.mean(force * np.sin(angle)) / inertia


def reproduce_forced_oscillation(work: Reproduction) -> None:
    model = bundled_models()["forced-column"]
    bands, periods = model.with_name("bands.hdx.dat"), PERIODS[::3] if work.quick else PERIODS
    study = Study(
        model,
        ext=bands,
        overrides={"Motion.Surge": AMPLITUDE, "Driver.NSteps": STEPS * CYCLES + 1},
        paired=[{"Motion.Period": periods, "Driver.TimeInterval": [period / STEPS for period in periods]}],
        name="periods",
    )
    loads = extension_loads(Deck(model, bands))
    assert loads is not None
    rows = []
    for case, data in work.sweep(study):
        period = float(case["Motion.Period"])
        expected = loads.band_response(0, 1 / period).sum().real
        rows.append((1 / period, expected, *morison_coefficients(data, period)))
    table = pd.DataFrame(sorted(rows), columns=["Frequency", "Cd of the filters", "Cd", "Ca"])
    (lowest, _, slow, _), (highest, _, fast, _) = table.iloc[[0, -1]].to_numpy()
    missed = abs(table["Cd"] - table["Cd of the filters"]).max()
    work.page.answer(
        f"With drag bands, the column's Cd goes from {slow:.2f} at {lowest:.3g} Hz to {fast:.2f} at {highest:.3g} Hz. "
        f"It differs from the response of the bands' filters by {max(missed, 1e-4):.4f} "
        f"at most. The filters' lag changes Ca by up to {abs(table['Ca'] - 1).max():.1%} from the deck's 1."
    )
    shown = table.round(4).rename(columns={"Frequency": "Frequency (Hz)"})
    work.table("coefficients", "Coefficients recovered from the force", table, shown)
    work.note(
        f"A column {DIAMETER:g} m wide and {LENGTH:g} m deep surges by {AMPLITUDE:g} m in still water. Cd and Ca "
        "are the parts of HydroFxi in phase with the velocity and the acceleration."
    )

    frequencies = np.geomspace(0.003, 0.25, 200)
    figure = Figure(figsize=(7, 4), layout="constrained")
    axes = figure.subplots()
    axes.semilogx(frequencies, loads.band_response(0, frequencies).sum(1).real, label="The filters' response")
    axes.semilogx(table["Frequency"], table["Cd"], "o", label="Recovered from the force")
    axes.set(xlabel="Frequency (Hz)", ylabel="Cd", ylim=(0, None))
    axes.legend()
    work.figure("drag", "Drag coefficient against frequency", figure)

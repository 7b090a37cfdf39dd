"""The tower's lock-in preset against the measured amplitudes of steel chimneys."""

import math
import os

import pandas as pd
from matplotlib.figure import Figure

from ..files.tables.chimneys import read_chimneys
from .reproduction import Reproduction
from .stacks import BENDING, CD, SHEAR, eurocode_amplitude, peak, scruton_number

_METHODS = {"Predicted": "sync, preset tower", "Eurocode": "EN 1991-1-4, approach 1"}
_HEADINGS = {"Eurocode": "EN 1991-1-4", "Rare": "Rare events", "Scruton": "Scruton number", "Speed": "Wind (m/s)"}


def reproduce_chimneys(work: Reproduction, data: str | os.PathLike[str] | None) -> None:
    chimneys, rows = read_chimneys(data or ""), []
    for each in chimneys:
        predicted, speed = peak(each)
        measured = each.rare if math.isnan(each.usual) else each.usual
        rows.append((each.name, measured, predicted, eurocode_amplitude(each), each.rare, scruton_number(each), speed))
        if work.progress:
            work.progress(len(rows), len(chimneys))
    table = pd.DataFrame(rows, columns=["Name", "Measured", *_METHODS, "Rare", "Scruton", "Speed"])
    work.inputs["Chimneys"] = data
    agreement = _agreement(table)
    work.page.answer(_answer(table, agreement))
    work.page.answer(
        "The preset was fitted to fifteen chimneys, which the manual describes: agreement with those is no validation."
    )
    shown = table.round({"Scruton": 1, "Speed": 1}).round(3).rename(columns=_HEADINGS)
    work.table("chimneys", "Amplitude of the top over its diameter", table, shown)
    work.note(
        f"Each stack's first mode, (z/h)^{BENDING}, is driven by the tower's lift in steady winds with a shear "
        f"exponent of {SHEAR:g}, and Cd {CD:g}. The prediction is the largest amplitude in any wind, and the wind is "
        "that at the top. The measured amplitude is the usual one, or that of rare events where there is no other."
    )
    work.table("agreement", "Predicted over measured amplitude", agreement, agreement.round(2))
    work.note(
        "The last column counts the stacks that are predicted below two thirds of the measurement. The largest seen "
        "takes in the rare events."
    )
    work.figure("chimneys", "Predicted against measured amplitude", _figure(table))


def _answer(table: pd.DataFrame, agreement: pd.DataFrame) -> str:
    worst = table.iloc[int(table["Predicted"].argmax())]
    largest = f"The largest predicted amplitude is {worst['Predicted']:.2g} diameters, on {worst['Name']}."
    ours, standard = agreement[agreement["Against"] == "Measured"].to_dict("records")
    if not ours["Stacks"]:
        return f"{largest} The table has no measured amplitudes to compare."
    return (
        f"The tower's lift gives {ours['Lowest']:.2f} to {ours['Highest']:.2f} times the measured amplitude, with a "
        f"median of {ours['Median']:.2f}. It is over a third too low on {ours['A third too low']} of the "
        f"{ours['Stacks']} measured stacks. EN 1991-1-4 has a median of {standard['Median']:.2f}, and is that low on "
        f"{standard['A third too low']}. {largest}"
    )


def _agreement(table: pd.DataFrame) -> pd.DataFrame:
    readings = {"Measured": table["Measured"], "Largest seen": table[["Measured", "Rare"]].max(axis=1)}
    rows = []
    for column, method in _METHODS.items():
        for name, measured in readings.items():
            ratios = (table[column] / measured)[measured > 0]
            rows.append((method, name, len(ratios), ratios.median(), ratios.min(), ratios.max(), sum(ratios < 2 / 3)))
    return pd.DataFrame(rows, columns=["Method", "Against", "Stacks", "Median", "Lowest", "Highest", "A third too low"])


def _figure(table: pd.DataFrame) -> Figure:
    figure = Figure(figsize=(6, 5), layout="constrained")
    axes, ends = figure.subplots(), (0.005, 1.5)
    axes.loglog(ends, ends, color="0.4", label="Equal")
    axes.loglog(ends, [end * 2 / 3 for end in ends], "--", color="0.4", label="A third too low")
    for (column, method), marker in zip(_METHODS.items(), "ox", strict=True):
        axes.loglog(table["Measured"], table[column], marker, label=method)
    axes.set(xlabel="Measured A/D", ylabel="Predicted A/D")
    axes.legend()
    return figure

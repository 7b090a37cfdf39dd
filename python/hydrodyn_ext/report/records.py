"""A model's histories and spectra over a record's."""

import itertools
from collections.abc import Iterable, Mapping, Sequence
from pathlib import PurePath

import pandas as pd
from matplotlib.figure import Figure

from ..analysis.bands import band_names
from ..analysis.spectra import power_spectrum
from ..arrays import Array
from ..files.outputs.tank import OWN_UNITS
from .figures import add_legend, density_label, draw_history, draw_spectrum, label, panels


def record_figure(title: str, time: Array, channels: Sequence[str], histories: Mapping[str, Array]) -> Figure:
    """Each of the `histories` is by channel and time. The first is the record's."""
    figure, grid = panels(len(channels), 2, title)
    for index, (name, (history, spectrum)) in enumerate(zip(channels, grid, strict=True)):
        colours = ("0.55", "C1", "C0") if len(histories) == 3 else ("0.55", "C0")
        for (key, values), colour in zip(histories.items(), colours, strict=True):
            draw_history(history, time, values[index], key, color=colour)
            density = power_spectrum(pd.DataFrame({"Time": time, name: values[index]}))
            draw_spectrum(spectrum, density[name], key, color=colour)
        label(history, "Time (s)", f"{name} ({OWN_UNITS[name]})")
        label(spectrum, "Frequency (Hz)", density_label(OWN_UNITS[name]))
    add_legend(figure)
    return figure


def short_names(names: Iterable[str]) -> dict[str, str]:
    """The records' file names, or their whole paths if two of those are alike."""
    short = {name: PurePath(name).name for name in names}
    return short if len(set(short.values())) == len(short) else {name: name for name in short}


def for_reading(table: pd.DataFrame, headings: Mapping[str, str]) -> pd.DataFrame:
    """With short names for its records. A column without one of the `headings` gets a capital."""
    if "record" in table:
        table = table.assign(record=table["record"].map(short_names(table["record"])))
    return table.rename(columns=lambda name: headings.get(name, name[0].upper() + name[1:]))


def by_band_table(bands: pd.DataFrame) -> pd.DataFrame:
    """A model against its records in each band, with headings for a report."""
    headings = {f"{each}_std": f"{each.capitalize()}'s standard deviation" for each in ("record", "model")}
    return for_reading(bands.round({"error": 1, "correlation": 2}), headings | {"error": "Error (%)"})


def about_bands(edges: Sequence[float]) -> str:
    """What the tables by band need beside them."""
    ranges = zip(band_names(edges), itertools.pairwise(edges), strict=True)
    named = [f"The {name} band is from {low:g} to {high:g} Hz. " for name, (low, high) in ranges if name.isalpha()]
    return "".join(named) + "An error is that of the standard deviation. The correlation is 1 for motion in phase."

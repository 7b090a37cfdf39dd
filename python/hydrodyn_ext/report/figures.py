"""Figures in one style, drawn without a display."""

import io
import math
import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any
from weakref import WeakKeyDictionary

import matplotlib
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import ArrayLike, NDArray

from ..analysis.series import after
from ..analysis.spectra import amplitude_spectrum, power_spectrum
from ..errors import InputError
from ..files.outputs.frames import channel, channel_name, channel_names, find_channel, unit_of
from ..files.units import conversion, readable

_LONG_LINES: Any = {"agg.path.chunksize": 10000}
_FINISHED: WeakKeyDictionary[Figure, bytes] = WeakKeyDictionary()

MAX_PANELS = 24
_DRAWN_POINTS = 4000


class Picture(Figure):
    """A figure that a notebook shows without pyplot."""

    def _repr_png_(self) -> bytes:
        self.savefig(content := io.BytesIO(), format="png")
        return content.getvalue()


def panels(rows: int, columns: int = 1, title: str = "", height: float = 2.4) -> tuple[Figure, NDArray[Any]]:
    """A figure with a grid of axes, by row and column."""
    figure = Picture(figsize=(max(7.5, 4.6 * columns), height * rows + 0.6), dpi=100, layout="constrained")
    grid = figure.subplots(rows, columns, squeeze=False)
    for axes in grid.flat:
        axes.grid(alpha=0.3)
        axes.ticklabel_format(useOffset=False)
    figure.suptitle(literal(title))
    return figure, grid


def literal(text: object) -> str:
    """Text that matplotlib will neither take for mathematics nor hide from a legend."""
    return str(text).replace("$", r"\$").replace("_", " _", str(text).startswith("_"))


def label(axes: Axes, x: str = "", y: str = "", title: str = "") -> None:
    axes.set(xlabel=literal(x), ylabel=literal(y))
    axes.set_title(literal(title), fontsize="medium")


def add_legend(figure: Figure) -> None:
    """One legend for all panels, outside them so that it hides no data. It stands under them if there is a title."""
    entries = {
        name: handle for axes in figure.axes for handle, name in zip(*axes.get_legend_handles_labels(), strict=True)
    }
    if len(entries) > 1:
        columns = max(1, min(len(entries), int(figure.get_figwidth() * 13 // (max(map(len, entries)) + 7))))
        figure.set_figheight(figure.get_figheight() + 0.22 * math.ceil(len(entries) / columns))
        place: Any = "outside lower center" if figure.get_suptitle() else "outside upper center"
        figure.legend(entries.values(), entries, loc=place, ncols=columns, fontsize="small", frameon=False)


def with_unit(name: str, unit: str) -> str:
    return f"{name} ({unit or '-'})"


def draw_track(axes: Axes, x: ArrayLike, y: ArrayLike, name: str = "", **style: Any) -> None:
    axes.plot(x, y, label=literal(name), linewidth=0.7, **style)
    axes.set_aspect("equal", adjustable="datalim")


def draw_history(
    axes: Axes, time: NDArray[np.float64], values: NDArray[np.float64], name: str = "", **style: Any
) -> None:
    """A long history is drawn through the extremes of short stretches, which looks the same."""
    stride = math.ceil(len(time) / _DRAWN_POINTS)
    if stride > 2:
        blocks = values[: len(values) // stride * stride].reshape(-1, stride)
        starts = np.arange(len(blocks)) * stride
        keep = np.unique([0, *(starts + blocks.argmin(1)), *(starts + blocks.argmax(1)), len(values) - 1])
        time, values = time[keep], values[keep]
    axes.locator_params(axis="x", nbins=6)
    axes.plot(time, values, label=literal(name), linewidth=0.9, **style)


def draw_spectrum(axes: Axes, spectrum: pd.Series, name: str = "", **style: Any) -> None:
    """On logarithmic axes, down to a millionth of the highest peak on them."""
    spectrum = spectrum.iloc[1:]
    if spectrum.max() > 0:
        axes.tick_params(which="minor", labelbottom=False, labelleft=False)
        floored = spectrum.where(spectrum > 1e-6 * spectrum.max())
        axes.loglog(floored.index, floored.to_numpy(), label=literal(name), linewidth=0.9, **style)
        low, top = axes.dataLim.intervaly
        axes.set_ylim(max(low, 1e-6 * top) / 2, 2 * top)
    else:
        axes.plot([], [], label=literal(name))


def series_figure(
    frames: Mapping[str, pd.DataFrame],
    channels: Sequence[str] | None = None,
    start: float | None = None,
    spectrum: str | None = "power",
    title: str = "",
    window: float | None = None,
) -> Figure:
    """Overlaid histories, and beside them their `power` or `amplitude` spectra, in the first frame's units."""
    if spectrum not in ("power", "amplitude", None):
        raise InputError(f"There is no spectrum '{spectrum}'. Use power or amplitude.")
    if window is not None and spectrum != "power":
        raise InputError("--window is for the power spectrum. Leave it out, or choose that spectrum.")
    frames = {key: after(frame, start) for key, frame in frames.items()}
    first = next(iter(frames.values()))
    names = list(channels or default_channels(first))
    if not 0 < len(names) <= MAX_PANELS:
        raise InputError(f"A figure shows 1 to {MAX_PANELS} channels, not {len(names)}. Choose some.")
    figure, grid = panels(len(names), 2 if spectrum else 1, title)
    for row, name in zip(grid, names, strict=True):
        having = {key: frame for key, frame in frames.items() if find_channel(frame, name)}
        owner = next(iter(having.values()), first)
        own = unit_of(owner, channel_name(owner, name))
        size, unit = readable(own, np.nan_to_num(abs(channel(owner, name))).max())
        for key, frame in having.items():
            factor = conversion(unit_of(frame, channel_name(frame, name)), own)
            if factor is None:
                raise InputError(f"{name} of {key} is not in {own}, or a unit like it. Plot it on its own.")
            style, factor = {"color": f"C{list(frames).index(key)}"}, factor * size
            draw_history(row[0], channel(frame, "Time"), factor * channel(frame, name), key, **style)
            if spectrum and len(frame) >= 4 and np.isfinite(channel(frame, name)).all():
                if spectrum == "power":
                    values = power_spectrum(frame, [name], window=window) * factor**2
                else:
                    values = amplitude_spectrum(frame, [name]) * factor
                draw_spectrum(row[1], values.iloc[:, 0], key, **style)
        label(row[0], "Time (s)", with_unit(name, unit))
        if spectrum:
            label(
                row[1], "Frequency (Hz)", density_label(unit) if spectrum == "power" else with_unit("Amplitude", unit)
            )
    add_legend(figure)
    return figure


def density_label(unit: str) -> str:
    return f"Density ({unit if unit.isalpha() else f'({unit})' if unit else '1'}\xb2/Hz)"


def default_channels(frame: pd.DataFrame, count: int = 6) -> list[str]:
    """The first channels that vary."""
    names = channel_names(frame)
    return ([name for name in names if np.ptp(channel(frame, name)) != 0] or names)[:count]


def save(figure: Figure, path: str | os.PathLike[str]) -> Path:
    path = Path(path)
    if path.suffix.lower() not in (".png", ".svg", ".pdf"):
        raise InputError("a picture's name must end in .png, .svg or .pdf.", path)
    path.parent.mkdir(parents=True, exist_ok=True)
    with matplotlib.rc_context(_LONG_LINES):
        figure.savefig(path)
    return path


def save_with_vector(figure: Figure, path: Path) -> Path:
    """A PNG to look at, and beside it an SVG for a report."""
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(finished_png(figure))
    save(figure, path.with_suffix(".svg"))
    return path


def finished_png(figure: Figure) -> bytes:
    """It is drawn once for both its file and its page, so the figure must not change after this."""
    if figure not in _FINISHED:
        with io.BytesIO() as picture, matplotlib.rc_context(_LONG_LINES):
            figure.savefig(picture, format="png")
            _FINISHED[figure] = picture.getvalue()
        # The layout is the slow part of drawing, and is now done.
        figure.set_layout_engine("none")
    return _FINISHED[figure]

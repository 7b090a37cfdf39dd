"""Pictures of inertia coefficients, in the manner of Jin et al.'s figures 4 to 10."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from ..report.figures import Picture, add_legend, label, literal, panels
from ..sea.waves import Waves, jonswap
from .coefficients import Coefficients
from .judging import KINDS, LOADS
from .mesh import LID, Panels
from .parts import Hull
from .trust import TRUSTED

DIRECTIONS = {"Horizontal": 0, "Vertical": 2}


def force_figure(coefficients: Coefficients, direction: str, headings: Sequence[float]) -> Figure:
    """The total force in regular waves: potential flow against Morison's equation with coefficients of 2."""
    figure, grid = panels(2, len(headings), f"{direction} force in regular waves")
    for (size, phase), heading in zip(grid.T, headings, strict=True):
        forces = coefficients.forces(heading)
        along = (
            (np.cos(np.radians(heading)), np.sin(np.radians(heading)), 0) if direction == "Horizontal" else (0, 0, 1)
        )
        for name, force in (("Potential flow", forces.potential), ("Morison, CI = 2", forces.morison(2.0, 2.0))):
            total = force.sum(0) @ along
            size.plot(coefficients.fine_frequencies, abs(total) / 1e3, label=name)
            phase.plot(coefficients.fine_frequencies, np.angle(total, deg=True), ".", markersize=1.5)
        label(size, "Frequency (rad/s)", "Force (kN/m)", f"Heading {heading:g}\xb0")
        label(phase, "Frequency (rad/s)", "Phase (deg)")
    add_legend(figure)
    return figure


def coefficient_figure(table: pd.DataFrame, headings: Sequence[float]) -> Figure:
    """CIh and CIv of each part, from the regular or the irregular table."""
    regular = "Omega" in table
    figure, grid = panels(
        2, len(headings), f"Effective inertia coefficients in {'regular' if regular else 'irregular'} waves"
    )
    for column, heading in zip(grid.T, headings, strict=True):
        chosen = table[abs((table["Heading"] - heading + 180) % 360 - 180) < 1e-3]
        for axes, name in zip(column, ("CIh", "CIv"), strict=True):
            for index, (key, rows) in enumerate(chosen.groupby("Column", sort=False)):
                style = (".-", "--", ":")[index // 10 % 3]
                axes.plot(
                    rows["Omega" if regular else "Tp"], rows[name], style, markersize=3, label=literal(f"Part {key}")
                )
            # In short waves a plain column's CIv grows without bound, as the acceleration at its centre vanishes.
            axes.set_ylim(max(-5, min(0, chosen[name].min())), min(5, 1.1 * chosen[name].max() + 0.1))
            label(
                axes,
                "Frequency (rad/s)" if regular else "Peak period (s)",
                f"{name} (-)",
                f"Heading {heading:g}\xb0",
            )
    add_legend(figure)
    return figure


def history_figure(coefficients: Coefficients, direction: str, seas: Sequence[tuple[float, float]]) -> Figure:
    """Five minutes of force in Pierson-Moskowitz seas (Tp, heading) of unit height: two columns, and the total."""
    figure, grid = panels(len(seas), 3, f"{direction} force in irregular waves of Hs 1 m")
    harmonics = np.arange(*np.ceil(coefficients.frequencies[[0, -1]] * 1800 / (2 * np.pi)).astype(int))
    omega, turns = harmonics * 2 * np.pi / 1800, np.random.default_rng(1).random(len(harmonics))
    for row, (period, heading) in zip(grid, seas, strict=True):
        spectrum, forces = jonswap(omega, 1, period, 1), coefficients.forces(heading, omega)
        waves = Waves(
            0.25, 7200, heading, harmonics, np.sqrt(2 * spectrum * 2 * np.pi / 1800) * np.exp(2j * np.pi * turns)
        )
        models = {
            "Potential flow": forces.potential,
            "CI = 2": forces.morison(2.0, 2.0),
            "Fitted": forces.morison(*forces.fit(spectrum)),
        }
        for axes, (title, part) in zip(
            row, {"Column 1": slice(0, 1), "Column 2": slice(1, 2), "Total": slice(None)}.items(), strict=True
        ):
            for name, force in models.items():
                history = waves.series(force[part, :, DIRECTIONS[direction]].sum(0))[:1200]
                axes.plot(0.25 * np.arange(1200), history / 1e3, linewidth=0.7, label=name)
            label(axes, "Time (s)", "Force (kN)", f"{title}, Tp {period:g} s, {heading:g}\xb0")
    add_legend(figure)
    return figure


def error_figure(errors: pd.DataFrame) -> Figure:
    figure, grid = panels(2, 2, "Error of the total force with fitted coefficients (%)", height=3)
    titles = {"SurgeStd": "Surge, standard deviation", "VerticalStd": "Heave, standard deviation"}
    titles |= {"HorizontalRMS": "Horizontal, history", "VerticalRMS": "Heave, history"}
    for axes, (name, title) in zip(grid.flat, titles.items(), strict=True):
        table = errors.pivot(index="Heading", columns="Tp", values=name)
        axes.grid(False)
        figure.colorbar(
            axes.pcolormesh(table.columns, table.index, table.to_numpy(), shading="nearest", vmin=0),
            ax=axes,
            label="Error (%)",
        )
        label(axes, "Peak period (s)", "Heading (deg)", title)
    add_legend(figure)
    return figure


def verdict_figure(errors: pd.DataFrame) -> Figure:
    """At the worst heading, with the range over the others."""
    names = [name for name in LOADS if f"{name}RMS_Deck" in errors]
    figure, (row,) = panels(1, len(names), "RMS error of the total load against potential flow", height=3)
    for axes, name in zip(row, names, strict=True):
        for (kind, words), colour in zip(KINDS.items(), ("C1", "C0", "C2"), strict=True):
            by_period = errors.groupby("Tp")[f"{name}RMS_{kind}"]
            axes.plot(by_period.max(), ".-", color=colour, label=words)
            axes.fill_between(by_period.max().index, by_period.min(), by_period.max(), color=colour, alpha=0.15)
        label(axes, "Peak period (s)", "Error (%)", f"{name} {'moment' if name == 'Pitch' else 'force'}")
        axes.set_ylim(bottom=0)
    add_legend(figure)
    return figure


def haskind_figure(misfits: pd.DataFrame, faded: Mapping[str, float]) -> Figure:
    figure, ((axes,),) = panels(1, 1, "Misfit to Haskind's relation, in the worst of the six modes", height=3)
    for name, words in (("Force", "Wave force"), ("Radiation", "Radiation load")):
        axes.plot(misfits["Omega"], misfits[name], ".-", label=words)
    axes.axhline(TRUSTED, color="0.3", linestyle="--", label="Limit of trust")
    if faded:
        axes.axvspan(min(faded.values()), misfits["Omega"].max(), color="0.92", label="Some loads have faded")
    label(axes, "Frequency (rad/s)", "Misfit (%)")
    axes.set_ylim(bottom=0)
    add_legend(figure)
    return figure


def _colour(index: int) -> tuple[float, float, float, float]:
    """The usual ten, and then their pale forms."""
    return colormaps["tab20"](2 * (index % 10) + index // 10 % 2)


def mesh_figure(mesh: Panels, hull: Hull) -> Figure:
    """From above and from below, with a colour for each part."""
    from mpl_toolkits.mplot3d.art3d import Poly3DCollection

    figure, wet = Picture(figsize=(11, 5), dpi=100), mesh.owner != LID
    figure.subplots_adjust(0, 0.1, 0.95, 0.97, 0.05)
    figure.suptitle(f"{wet.sum()} panels on the wetted hull, and {(~wet).sum()} on its waterplanes")
    colours = ["0.85" if index in (LID, len(hull.parts)) else _colour(index) for index in mesh.owner]
    low, high = mesh.corners.min((0, 1)), mesh.corners.max((0, 1))
    for axes, elevation in zip(figure.subplots(1, 2, subplot_kw={"projection": "3d"}), (28, -22), strict=True):
        axes.add_collection3d(
            Poly3DCollection(mesh.corners, facecolors=colours, edgecolors="0.15", linewidths=0.15, rasterized=True)
        )
        axes.set(
            xlim=(low[0], high[0]),
            ylim=(low[1], high[1]),
            zlim=(low[2], high[2]),
            xlabel="x (m)",
            ylabel="y (m)",
            zlabel="z (m)",
        )
        axes.set_box_aspect(high - low)
        axes.locator_params(nbins=3)
        axes.view_init(elevation, -65)
    handles = [
        Patch(color=_colour(index), label=literal(f"{part.kind} {part.name}")) for index, part in enumerate(hull.parts)
    ]
    figure.legend(handles=handles, loc="lower center", ncols=8, fontsize="small", frameon=False)
    return figure

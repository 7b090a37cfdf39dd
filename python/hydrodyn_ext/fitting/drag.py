"""`hdx fit-drag`: the coefficients of drag bands that best reproduce recorded motion."""

import os
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import pandas as pd
from matplotlib.figure import Figure

from ..analysis.bands import DEFAULT_BANDS, band_names
from ..checks.deck import extension_loads
from ..display import as_html
from ..engines.interface import Progress
from ..engines.running import open_deck
from ..errors import InputError, collect_warnings, nearest, require_positive, warn
from ..files.decks.deck import Deck
from ..files.decks.editing import Value
from ..files.decks.extension import ExtensionFile
from ..files.folders import claim_folder
from ..files.tables.spreadsheet import write_table
from ..files.text import write_atomically
from ..findings import Collected, WithFindings
from ..report.drag_report import drag_page
from ..report.figures import save_with_vector
from ..report.records import record_figure
from ..resources import core_count
from .campaign import Campaign, forms_of
from .estimation import Estimate
from .misfits import band_table, review_misfits, rms_misfits
from .objectives import OBJECTIVES
from .plausibility import require_plausible, review_coefficients, review_edges
from .prediction import other_records
from .records import Experiment, Record
from .unknowns import Unknowns

#: The first four are removed before a fit is judged, so that an earlier fit's do not pass for this one's.
_FILES = (
    "fitted.hdx.dat",
    "settings.toml",
    "report.html",
    "predictions.csv",
    "coefficients.csv",
    "errors.csv",
    "bands.csv",
)
#: Findings that say that the deck is not the record's.
_FAULTS = ("hidden-resonance", "cut-recorded-waves", "out-of-balance", "unstable-floater", "wrong-period", "poor-fit")
_DOUBT = "The deck does not match the records, and these coefficients make up for that"


@dataclass(frozen=True)
class DragFit(WithFindings):
    """What `fit_drag` found."""

    #: The extension input with the fitted values.
    extension: Path
    #: A row for each fitted coefficient, with `start`, `Cd` and the standard `uncertainty`.
    coefficients: pd.DataFrame
    #: The RMS misfit of each record and channel over the record's own, by band, before and after (percent).
    errors: pd.DataFrame
    #: The pairs of rows that the records cannot tell apart.
    confused: list[tuple[int, int]]
    #: After the fit: the error of the standard deviation (percent), and the correlation, by record, channel and band.
    bands: pd.DataFrame = field(default_factory=pd.DataFrame)
    #: Any fitted edges (Hz) and linear damping.
    others: pd.DataFrame = field(default_factory=pd.DataFrame)
    #: Each record as a fit to the others predicts it, by channel and band: `bands_error` (percent) and
    #: `bands_correlation`, and the same for a `single` Cd.
    predictions: pd.DataFrame = field(default_factory=pd.DataFrame)
    #: Whether bands predicted better than a single Cd; None if they were not compared.
    bands_worth_it: bool | None = None
    #: That in words, after any doubt about the deck.
    verdict: str = ""
    #: The objective that each record was fitted by.
    objectives: list[str] = field(default_factory=list)

    def _repr_html_(self) -> str:
        return as_html(str(self.extension), self.coefficients, self.others, self.predictions, self.bands)


def fit_drag(
    model: str | os.PathLike[str] | Deck,
    records: Sequence[Record | str | os.PathLike[str] | pd.DataFrame],
    directory: str | os.PathLike[str],
    *,
    ext: str | os.PathLike[str] | None = None,
    groups: Sequence[str] = (),
    edges: Sequence[float] = (),
    rows: Sequence[int] = (),
    channels: Sequence[str] = (),
    start: float | None = None,
    overrides: Mapping[str, Value] | None = None,
    simplify: bool = False,
    progress: Progress | None = None,
    objective: str = "auto",
    bands: Sequence[float] = DEFAULT_BANDS,
    fit_edges: bool = False,
    damping: Sequence[str] = (),
    weights: Sequence[float] = (),
    jobs: int | None = None,
    predict: bool = True,
) -> DragFit:
    """Fit Cd in the DRAG BANDS `rows` (counted from 1; by default all) of the extension input.

    Instead of writing those rows, name `groups` such as "2-4", "5-7:A" or "1-4:axial", which are split at `edges` (Hz).
    The `objective` is the misfit of the "history", the "size-and-phase" of the motion in `bands` (their edges in Hz),
    or its "variance" there alone. "auto" takes the second for slow drift in recorded waves, else the first.
    `fit_edges` fits the edges too, and `damping` the linear damping of some motions, such as "surge".
    `weights` says how many times each record counts. With `predict`, each is also predicted from a fit to the others.
    """
    if objective not in OBJECTIVES:
        raise InputError(f"There is no objective '{objective}'. {nearest(objective, OBJECTIVES)}")
    if not records:
        raise InputError("A fit needs a record. Give one.")
    if weights and len(weights) != len(records):
        raise InputError(f"There are {len(weights)} weights for {len(records)} records. Give one for each.")
    require_positive(jobs=jobs, weight=min(weights, default=1))
    band_names(bands)
    with collect_warnings() as warnings:
        deck, directory = open_deck(model, ext, overrides), Path(directory)
        unknowns = Unknowns(deck, groups, edges, rows, fit_edges, damping)
        if unknowns.template.path.resolve() == (directory / _FILES[0]).resolve():
            raise InputError(
                "the fit would overwrite the file that it starts from. Give another folder.", unknowns.template.path
            )
        given = [each if isinstance(each, Record) else Record(each) for each in records]
        with tempfile.TemporaryDirectory() as scratch:
            experiments = [
                Experiment(
                    deck,
                    each,
                    each.name(number),
                    channels,
                    start,
                    simplify,
                    Path(scratch, f"waves{number}"),
                    objective=objective,
                )
                for number, each in enumerate(given, 1)
            ]
        pictures = [f"record-{number}.png" for number in range(1, len(records) + 1)]
        claim_folder(directory, "fit-drag", [*_FILES, *pictures])
        campaign = Campaign(
            experiments, objective, bands, weights or [1.0] * len(given), jobs or core_count(), progress
        )
        forms = forms_of(unknowns) if predict and all(other_records(experiments)) else {}
        found = campaign.fit_all(unknowns, len(forms))
        count, pairs = len(unknowns.table), list(zip(experiments, found.histories, strict=True))
        table = unknowns.table.assign(Cd=found.values[:count], uncertainty=found.uncertainty[:count])
        errors = pd.DataFrame([row for each, pair in pairs for row in rms_misfits(each, pair)])
        by_band = pd.concat([band_table(each, after, bands) for each, (_, after) in pairs], ignore_index=True)
        for name, content in {"coefficients.csv": table, "errors.csv": errors.round(2), "bands.csv": by_band}.items():
            write_table(content, directory / name)
        figures = _draw(experiments, found, [directory / name for name in pictures])
        for name in _FILES[:4]:
            (directory / name).unlink(missing_ok=True)
        review_misfits(experiments, campaign.objectives, unknowns, found, bands)
        require_plausible(table, experiments)
        others = unknowns.others(found.values, found.uncertainty)
        confused = review_coefficients(deck, table, others, found)
        review_edges(unknowns, found, experiments)
        doubt = _doubt(warnings)
        _write_settings(others, directory / "settings.toml")
        fitted = _write_extension(unknowns.extension(found.values, 4), doubt, deck, directory / _FILES[0])
        predicted = campaign.predict(forms, found)
        if forms:
            write_table(predicted.table, directory / "predictions.csv")
    inputs: dict[str, object] = {"Model": deck.fst.path, "Extension input": ext, **(overrides or {})}
    for number, (record, each, name) in enumerate(zip(given, experiments, campaign.objectives, strict=True), 1):
        own = {"scale": record.scale, "objective": name, **record.overrides}
        inputs |= {f"Record {number}": each.name} | {f"Record {number}, {key}": value for key, value in own.items()}
    lists = {"Groups": groups, "Edges (Hz)": edges, "Rows": rows, "Channels": channels, "Damping": damping}
    inputs |= {name: list(each) or None for name, each in (lists | {"Bands (Hz)": bands, "Weights": weights}).items()}
    inputs |= {"Start (s)": start, "Edges fitted": fit_edges or None, "Simplified": simplify or None}
    inputs["Engine"] = "builtin"
    tables = {"coefficients": table, "others": others, "predictions": predicted.table, "bands": by_band}
    page = drag_page(deck.fst.path.name, doubt, predicted.verdict, tables, bands, figures, inputs, warnings)
    page.write(directory / "report.html")
    return DragFit(
        fitted,
        table,
        errors,
        confused,
        by_band,
        others,
        predicted.table,
        predicted.worth_it,
        f"{doubt} {predicted.verdict}".strip(),
        campaign.objectives,
    )


def _draw(experiments: Sequence[Experiment], found: Estimate, paths: Sequence[Path]) -> dict[str, Figure]:
    figures: dict[str, Figure] = {}
    for each, (before, after), path in zip(experiments, found.histories, paths, strict=True):
        histories = {"record": each.measured, "before": before, "after": after}
        figure = record_figure(Path(each.name).name, each.time, each.channels, histories)
        figures[f"Record {len(figures) + 1}, from {each.time[0]:.4g} s"] = figure
        save_with_vector(figure, path)
    return figures


def _doubt(warnings: Collected) -> str:
    kinds = dict.fromkeys(
        each.kind for each in warnings.findings if each.kind in _FAULTS and each.severity != "allowed"
    )
    return f"{_DOUBT} ({', '.join(kinds)}). Mend it, and fit again." if kinds else ""


def _write_settings(others: pd.DataFrame, path: Path) -> None:
    lines = [f'"{row.name}" = {row.value:.4g}' for row in others.itertuples() if "." in row.name]
    if lines:
        write_atomically(path, "\n".join(["format_version = 1", "[set]", *lines, ""]))


def _write_extension(extension: ExtensionFile, doubt: str, deck: Deck, path: Path) -> Path:
    """Any doubt goes with the file, in place of an earlier fit's."""
    kept = [line for line in extension.lines if _DOUBT not in line]
    extension.lines = [f"! {doubt}{extension.line_end}"] * bool(doubt) + kept
    deck.use_extension(extension.save_as(path))
    for finding in loads.findings if (loads := extension_loads(deck)) else ():
        warn(finding)
    return path

"""`hdx replay`: a model in a test's recorded waves, against its recorded motions."""

import math
import os
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pandas as pd

from ..analysis.bands import DEFAULT_BANDS, band_errors, band_names
from ..analysis.series import after
from ..display import as_html
from ..engines.interface import Progress
from ..engines.running import Result, choose_engine, open_deck, run
from ..errors import InputError, collect_warnings
from ..files.decks.deck import Deck
from ..files.decks.editing import Value
from ..files.folders import claim_folder
from ..files.outputs.frames import channel, find_channel
from ..files.outputs.series import read_series
from ..files.outputs.tank import OWN_UNITS
from ..files.tables.spreadsheet import write_table
from ..findings import WithFindings
from ..floater.mass import DEGREES_OF_FREEDOM, MOTIONS
from ..report.figures import save_with_vector
from ..report.page import Page
from ..report.provenance import add_provenance
from ..report.records import about_bands, by_band_table, record_figure
from .recorded_sea import even_times, in_unit, recorded_sea, warn_of_missing_drift
from .records import TRANSIENT, VISIBLE, Record, choose_channels
from .resonances import natural_periods, warn_of_cut_resonances


@dataclass(frozen=True)
class Replay(WithFindings):
    """What `replay` found."""

    report: Path
    #: By record, channel and band: both standard deviations, the `error` (percent) and the `correlation`.
    bands: pd.DataFrame
    #: The run of each record.
    results: list[Result] = field(repr=False)

    def _repr_html_(self) -> str:
        return as_html(str(self.report), self.bands)


def replay(
    model: str | os.PathLike[str] | Deck,
    records: Sequence[Record | str | os.PathLike[str] | pd.DataFrame],
    directory: str | os.PathLike[str],
    *,
    engine: str | None = None,
    ext: str | os.PathLike[str] | None = None,
    overrides: Mapping[str, Value] | None = None,
    channels: Sequence[str] = (),
    start: float | None = None,
    bands: Sequence[float] = DEFAULT_BANDS,
    simplify: bool = False,
    progress: Progress | None = None,
) -> Replay:
    """Run the model in each record's Wave1Elev, and compare the motions from `start` (s) on, in `bands` (edges in Hz).

    It writes bands.csv, report.html, and for each record a picture and a folder with the run.
    """
    if not records:
        raise InputError("A replay needs a record. Give one.")
    band_names(bands)
    directory, given = Path(directory), [each if isinstance(each, Record) else Record(each) for each in records]
    rows, results, figures = [], [], {}
    with collect_warnings() as warnings:
        base = open_deck(model, ext, overrides)
        prepared = [_prepare(base, each, number, channels, start) for number, each in enumerate(given, 1)]
        claim_folder(
            directory, "replay", ["bands.csv", "report.html", *(f"record-{i + 1}.png" for i in range(len(given)))]
        )
        for number, (deck, whole, kept, names) in enumerate(prepared, 1):
            name, time = given[number - 1].name(number), even_times(kept)
            with tempfile.TemporaryDirectory() as scratch:
                deck.update(recorded_sea(deck, whole, Path(scratch, "waves", "record")))
                periods = natural_periods(deck)
                results.append(
                    run(deck, directory / f"record-{number}", engine=engine, simplify=simplify, progress=progress)
                )
            output = results[-1].data
            theirs = np.array([in_unit(kept, each, OWN_UNITS[each]) for each in names])
            ours = np.array([np.interp(time, channel(output, "Time"), channel(output, each)) for each in names])
            for each, recorded, modelled in zip(names, theirs, ours, strict=True):
                found = band_errors(recorded, modelled, time[1] - time[0], bands)
                rows += [{"record": name, "channel": each, "unit": OWN_UNITS[each], **row} for row in found]
            pairs = dict(zip(names, zip(theirs, ours, strict=True), strict=True))
            warn_of_cut_resonances(name, pairs, time[1] - time[0], periods, bands)
            figures[f"Record {number}: {Path(name).name}, from {time[0]:.4g} s"] = figure = record_figure(
                "", time, names, {"record": theirs, "model": ours}
            )
            save_with_vector(figure, directory / f"record-{number}.png")
    table, page = pd.DataFrame(rows), Page(f"Motions of {base.fst.path.name} in recorded waves")
    write_table(table, directory / "bands.csv")
    page.paragraph(_answer(table, bands))
    page.table(by_band_table(table), keys=2)
    page.paragraph(about_bands(bands))
    page.end_answer()
    for title, figure in figures.items():
        page.heading(title)
        page.figure(figure, "Histories and spectra of the record and the model")
    inputs: dict[str, object] = {"Model": base.fst.path, "Extension input": results[0].extension, **(overrides or {})}
    for number, record in enumerate(given, 1):
        inputs |= {f"Record {number}": record.name(number), f"Record {number}, scale": record.scale}
        inputs |= {f"Record {number}, {key}": value for key, value in record.overrides.items()}
    inputs |= {"Channels": list(channels) or None, "Start (s)": start, "Bands (Hz)": list(bands)}
    inputs["Simplified"] = simplify or None
    add_provenance(page, inputs | {"Engine": f"{results[0].engine} ({choose_engine(engine).version()})"}, warnings)
    return Replay(page.write(directory / "report.html"), table, results)


def _answer(table: pd.DataFrame, edges: Sequence[float]) -> str:
    sentences = []
    for name, low, high in zip(band_names(edges), edges, edges[1:], strict=False):
        if len(rows := table[table["band"] == name] if len(table) else table):
            worst = rows.iloc[int(rows["error"].abs().argmax())]
            sentences.append(
                f"From {low:g} to {high:g} Hz, the largest error in the model's standard deviation is "
                f"{worst['error']:+.1f}%, in {worst['channel']} of {Path(worst['record']).name}."
            )
    return " ".join(sentences) or "The records do not move in any of the bands."


def _prepare(
    base: Deck, record: Record, number: int, channels: Sequence[str], start: float | None
) -> tuple[Deck, pd.DataFrame, pd.DataFrame, list[str]]:
    """The deck for a record's length, the record, the part that is compared, and its motions."""
    name, whole = record.name(number), after(read_series(record.source, scale=record.scale), None)
    time, deck = channel(whole, "Time"), open_deck(base, overrides=record.overrides)
    if not find_channel(whole, "Wave1Elev") or time[0] < 0:
        raise InputError(
            "a replay needs the waves, in a column named Wave1Elev, and times from 0 on. Describe the record.", name
        )
    kept = after(whole, time[0] + TRANSIENT * np.ptp(time) if start is None else start)
    free = [motion for motion, key in zip(MOTIONS, DEGREES_OF_FREEDOM, strict=True) if deck["ElastoDyn"].flag(key)]
    names, step = choose_channels(kept, channels, free, name, VISIBLE), deck.fst.number("DT")
    interval = step * max(1, math.floor(min((time[1] - time[0]) / step, deck.timing.every) + 1e-6))
    end = round(interval * math.ceil(time[-1] / interval - 1e-6), 9)
    deck.update({"fst.TMax": end, "fst.TStart": 0, "fst.DT_Out": interval, "ElastoDyn.OutList": ",".join(names)})
    warn_of_missing_drift(deck, name)
    return deck, whole, kept, names

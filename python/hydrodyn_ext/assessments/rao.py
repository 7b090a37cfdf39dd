"""`hdx rao`: response amplitude operators, from one run in a low sea of all frequencies for each heading."""

import math
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import pandas as pd

from ..analysis.response import periodic_response, response_peaks
from ..checks.response import check_conditions, check_peaks
from ..display import as_html
from ..engines.interface import Progress
from ..engines.running import choose_engine, open_deck
from ..engines.settling import free_motions, natural_periods
from ..errors import HdxError, InputError, RunError, checkpoint, collect_warnings, require_positive, warn
from ..files.decks.deck import Deck
from ..files.decks.editing import Value
from ..files.decks.modules.seastate import repeat_period, signed_heading, wave_model
from ..files.folders import claim_folder
from ..files.outputs.frames import channel_names, unit_of
from ..files.tables.quadratic import SWITCHES
from ..files.tables.spreadsheet import write_table
from ..findings import WithFindings
from ..floater.mass import MOTIONS
from ..report.provenance import add_provenance
from ..report.rao_report import rao_page
from ..sweeps.sweeping import SweepResult, sweep
from .studies import deck_study

#: The transient, in periods of the repeating sea. Two more are analysed.
_TRANSIENT = 0.5


@dataclass(frozen=True)
class Rao(WithFindings):
    """What `rao` found."""

    report: Path
    #: As in rao.csv: by `Frequency` (Hz) and `Heading`, each channel's gain, `_phase` (deg) and `_coherence`.
    table: pd.DataFrame = field(repr=False)
    #: Of each channel's gain.
    units: dict[str, str]
    engine: str
    #: For each `Channel` and `Heading`, the largest `Gain` with its `Unit` and `Period` (s), its range from `Low` to
    #: `High`, and the height that it may reach `Between` two frequencies if it is too sharp for them.
    peaks: pd.DataFrame = field(default_factory=pd.DataFrame)

    def _repr_html_(self) -> str:
        return as_html(
            str(self.report), self.table.iloc[:: len(self.table) // 12 + 1][["Frequency", "Heading", *self.units]]
        )


def rao(
    model: str | os.PathLike[str] | Deck,
    directory: str | os.PathLike[str],
    *,
    engine: str | None = None,
    ext: str | os.PathLike[str] | None = None,
    overrides: Mapping[str, Value] | None = None,
    channels: Sequence[str] = (),
    headings: Sequence[float] = (),
    frequencies: Sequence[float] = (0.02, 0.25),
    resolution: float = 0.001,
    height: float = 0.1,
    simplify: bool = False,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> Rao:
    """Write rao.csv, a plot and report.html, for some `channels`; by default the free motions.

    The sea has the significant `height` (m), spread evenly between two `frequencies` at steps of `resolution` (Hz).
    Second-order loads are left out, and each run starts where the floater rests.
    Settings in `overrides` take the place of the sea's and those loads'.
    `headings` (deg) are by default the deck's one.
    """
    require_positive(resolution=resolution, height=height)
    if len(frequencies) != 2 or not 2 * resolution <= frequencies[0] < frequencies[1] - 5 * resolution:
        raise InputError("--frequencies needs a low and a high one (Hz), with the low one at least twice --resolution.")
    directory, overrides, engine = Path(directory), dict(overrides or {}), choose_engine(engine).name
    with collect_warnings() as warnings:
        deck = open_deck(model, ext, overrides)
        if deck.driver:
            raise deck.driver.error("HydroDyn's driver prescribes the motion, so it has no RAOs. Give a .fst file.")
        free = free_motions(deck)
        if not (channels or free):
            raise InputError("The floater is fixed. Name the channels that are wanted, such as HydroFxi.")
        settings, period = _prepare(deck, overrides, frequencies, resolution, height)
        deck.update({"ElastoDyn.OutList": ",".join(free)} if free else {})
        check_conditions(deck)
        checkpoint()
        headings = list(
            dict.fromkeys(signed_heading(each) for each in headings or [deck["SeaState"].number("WaveDir")])
        )
        claim_folder(directory, "rao", ["rao.csv", "report.html", "rao.png"])
        study = replace(deck_study(deck, directory, "rao", engine, simplify), settle=bool(free))
        study = replace(study, grid={"SeaState.WaveDir": headings}, channels=["Wave1Elev", *(channels or free)])
        # Here the sea is meant to repeat, and the analysis takes the transient out.
        with collect_warnings(without=["repeating-sea", "not-settled"]):
            result = sweep(study, directory / "runs", jobs=jobs, scheduler=scheduler, report=False, progress=progress)
        table, peaks, units = _analyse(result, headings, channels or free, period)
        check_peaks(peaks, _known_periods(deck, directory), table["Frequency"].tolist())
    write_table(table, directory / "rao.csv")
    page = rao_page(deck.fst.path.stem, _about(deck, table, settings), table, peaks, units, directory / "rao.png")
    inputs = {"Model": deck.fst.path, "Extension input": deck.extension and deck.extension.path}
    add_provenance(
        page, {**inputs, "Engine": f"{engine} ({choose_engine(engine).version()})", **settings, **overrides}, warnings
    )
    return Rao(page.write(directory / "report.html"), table, units, engine, peaks)


def _analyse(
    result: SweepResult, headings: Sequence[float], channels: Sequence[str], period: float
) -> tuple[pd.DataFrame, pd.DataFrame, dict[str, str]]:
    """Gives the table, its peaks and its units."""
    last, earlier = [], []
    for heading, row in zip(headings, result.summary.itertuples(), strict=True):
        if row.status != "ok":
            raise RunError(f"The run at heading {heading:g} failed: {row.error}")
        data = result.data(row.case)
        names = channel_names(data, channels)
        last.append(periodic_response(data, names, period))
        last[-1].insert(1, "Heading", heading)
        earlier.append(periodic_response(data, names, period, (2 + _TRANSIENT / 2) * period))
    table, units = pd.concat(last, ignore_index=True), {name: f"{unit_of(data, name)}/m" for name in names}
    # A frequency on the limit of the sea's energy may count in one part alone.
    aligned = [each.set_index("Frequency").reindex(own["Frequency"]) for each, own in zip(earlier, last, strict=True)]
    return table, response_peaks(table, pd.concat(aligned, ignore_index=True).fillna(table), units), units


def _known_periods(deck: Deck, directory: Path) -> dict[str, float]:
    """Those that need no more runs. Without them, the peaks themselves show a resonance that was missed."""
    try:
        return natural_periods(deck, "builtin", directory)
    except HdxError:
        return {}


def _about(deck: Deck, table: pd.DataFrame, settings: Mapping[str, Value]) -> str:
    sea, free = deck["SeaState"], free_motions(deck)
    height = f", with a height of {sea.number('WaveHs'):g} m" * (wave_model(sea)[0] != 5)
    locked = ", ".join(name for name in MOTIONS if name not in free)
    return (
        f"The sea has frequencies from {table['Frequency'].min():.3g} to {table['Frequency'].max():.3g} Hz{height}. "
        + "The deck's second-order loads are left out. " * any(key.startswith("HydroDyn.") for key in settings)
        + ("The floater starts at rest." + f" These motions are locked: {locked}." * bool(locked)) * bool(free)
    ).strip()


def _prepare(
    deck: Deck, overrides: Mapping[str, Value], frequencies: Sequence[float], resolution: float, height: float
) -> tuple[dict[str, Value], float]:
    """Give the deck its sea and its length. Gives those settings, and the period with which the sea repeats."""
    given, sea = set(map(str.lower, overrides)), deck["SeaState"]
    values = {"WaveMod": 3, "WaveHs": height, "WaveTMax": 1 / resolution, "WaveNDAmp": False, "WaveDirMod": 0}
    values |= {
        "WvLowCOff": math.tau * frequencies[0],
        "WvHiCOff": math.tau * frequencies[1],
        "WvDiffQTF": False,
        "WvSumQTF": False,
        "ConstWaveMod": 0,
    }
    values |= {
        "WaveDT": min(sea.number("WaveDT"), 0.125 / frequencies[1]),
        "NWaveElev": 1,
        "WaveElevxi": 0,
        "WaveElevyi": 0,
    }
    chosen: dict[str, Value] = {f"SeaState.{key}": value for key, value in values.items()}
    if deck.uses("HydroDyn"):
        chosen |= {f"HydroDyn.{key}": 0 for key in SWITCHES if deck["HydroDyn"].integer(key)}
    settings = {key: value for key, value in chosen.items() if key.lower() not in given}
    deck.update(settings | {"SeaState.OutList": "Wave1Elev"})
    if wave_model(sea)[0] not in (1, 2, 3, 5):
        raise sea.error_at("WaveMod", "an RAO needs waves that repeat. Leave out this setting, or use 1, 2, 3 or 5.")
    period, step = repeat_period(sea), deck.fst.number("DT")
    interval = step * max(1, int(min(sea.number("WaveDT"), 0.05 / frequencies[1]) / step + 1e-6))
    end = interval * (int((2 + _TRANSIENT) * period / interval) + 1)
    timing: dict[str, Value] = {
        "fst.TMax": round(end, 9),
        "fst.TStart": 0,
        "fst.DT_Out": round(interval, 9),
        "fst.OutFileFmt": 4,
    }
    for key in (key for key in timing if key.lower() in given):
        warn(
            f"{key} is chosen by rao, so its setting is not used. --resolution decides the length of the run.",
            "no-effect",
        )
    deck.update(timing)
    return settings | timing, period

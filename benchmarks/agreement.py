"""The built-in engine against OpenFAST: the table in docs/validation.md.

python benchmarks/agreement.py FOLDER DECK.fst ...

OpenFAST's runs take about ten minutes a deck. They are kept in FOLDER and used again.

Each strip's phase sums its velocity over the run, so with lift small differences in the moorings grow: 0.08% in the
lines' length moves some small motions by 2 to 4%.
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd

import hydrodyn_ext as hdx
from common import FIXED, extension, kept_run, print_markdown
from hydrodyn_ext.errors import collect_warnings
from hydrodyn_ext.floater.mass import MOTIONS

COARSE = {"fst.TMax": 600, "fst.DT": 0.1, "fst.DT_Out": 0.2, "HydroDyn.MDivSize": 4, "MoorDyn.dtM": 0.005}
IRREGULAR = {"SeaState.WaveMod": 2, "SeaState.WaveHs": 6, "SeaState.WaveTp": 10}
CURRENT = {"SeaState.CurrMod": 1, "SeaState.CurrDIV": 0.5, "SeaState.CurrDIDir": 20}
OBLIQUE = IRREGULAR | CURRENT | {"SeaState.WaveDir": 35}
DECAYS = [{"PtfmSurge": 5, "PtfmHeave": 1, "PtfmRoll": 3}, {"PtfmSway": 5, "PtfmPitch": 3, "PtfmYaw": 3}]
SEAS = {
    "current": CURRENT,
    "regular": {"SeaState.WaveMod": 1, "SeaState.WaveHs": 4, "SeaState.WaveTp": 10},
    "irregular": IRREGULAR,
    "oblique": OBLIQUE,
}
HELD = OBLIQUE | FIXED | {"fst.TMax": 200}
LOADS = [f"Hydro{kind}{axis}i" for kind in "FM" for axis in "xyz"]
#: A motion below this (m or deg) is not excited, and its relative error means nothing.
EXCITED = 0.05


def both(folder: Path, deck: Path, name: str, overrides: dict, lift: bool) -> tuple[pd.DataFrame, pd.DataFrame]:
    ext = extension(folder / "lift.hdx.dat", "--- VIV", "Members Model", "all harmonic") if lift else None
    case, options = folder / deck.parent.name / (name + "_lift" * lift), {"overrides": COARSE | overrides, "ext": ext}
    return hdx.run(deck, case / "builtin", engine="builtin", **options).data, kept_run(
        deck, case / "openfast", **options
    )


def worst(errors: dict[str, float]) -> str:
    if not errors:
        return "-"
    name = max(errors, key=lambda each: abs(errors[each]))
    return f"{100 * errors[name]:+.2f}% {name.removeprefix('Ptfm').lower()}"


def compare(folder: Path, deck: Path) -> dict[str, str]:
    cells, periods = {}, {}
    for index, offsets in enumerate(DECAYS):
        pair = both(folder, deck, f"decay{index}", {f"ElastoDyn.{key}": value for key, value in offsets.items()}, False)
        for name in offsets:
            ours, theirs = (hdx.analyse_decay(frame, name).period for frame in pair)
            periods[name] = f"{ours:.2f} s, {100 * (ours / theirs - 1):+.2f}%"
    cells |= {f"{name.removeprefix('Ptfm')} period": periods[name] for name in MOTIONS}
    for sea, overrides in SEAS.items():
        for lift in (False, True):
            ours, theirs = both(folder, deck, sea, overrides, lift)
            for statistic in ("mean", "std"):
                a, b = ours.agg(statistic), theirs.agg(statistic)
                errors = {name: a[name] / b[name] - 1 for name in MOTIONS if abs(b[name]) > EXCITED}
                cells[f"{sea.capitalize()}{', lift' * lift}: {statistic}"] = worst(errors)
    pair = both(folder, deck, "irregular", IRREGULAR, False)
    ours, theirs = (
        {name: hdx.damage_equivalent_load(each, name) for name in ("FairTen1", "FairTen2")} for each in pair
    )
    cells["Irregular: equivalent tension"] = worst({name: ours[name] / theirs[name] - 1 for name in ours})
    ours, theirs = both(folder, deck, "fixed", HELD, True)
    errors = np.sqrt(((ours - theirs) ** 2).mean()) / theirs.std()
    cells["Fixed: loads, RMS"] = worst({name: errors[name] for name in LOADS if theirs[name].std() > 1e3})
    cells["Fixed: elevation, RMS"] = f"{100 * errors['Wave1Elev']:.4f}%"
    return cells


if __name__ == "__main__":
    folder, *decks = map(Path, sys.argv[1:])
    with collect_warnings(quiet=True):
        print_markdown(pd.DataFrame({deck.parent.name: compare(folder, deck) for deck in decks}))

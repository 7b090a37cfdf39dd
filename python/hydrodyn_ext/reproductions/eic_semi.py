"""Jin et al. (JOET 2023): effective inertia coefficients on the four columns of the OC4 semi."""

import math
from pathlib import Path

import numpy as np
import pandas as pd

from ..eic import figures
from ..eic.coefficients import Coefficients
from ..eic.parts import Hull
from ..eic.tables import write_coefficients, write_extensions
from ..engines.rigid.simulation import Simulation
from ..engines.running import open_deck
from ..files.decks.deck import Deck
from ..files.decks.editing import Value
from ..files.decks.staging import stage
from ..files.outputs.frames import channel
from ..files.tables.wamit import read_restoring
from ..native.engine import HYDRO
from ..report.figures import series_figure
from ..resources import bundled_models
from ..sweeps.study import Study
from .reproduction import Reproduction

#: The paper's error in the standard deviation of the total surge force (%), by peak period and heading.
PUBLISHED_ERRORS = {(6, 45): 24.94, (8, 60): 6.15, (15, 60): 0.26}
PERIODS, HEADINGS = range(6, 16), range(0, 61, 15)
_MODELS = ("Cummins", "CI = 2", "Fitted", "Spectral")
_DAMPING = 0.1
#: The paper leaves out the pontoons and braces.
COLUMNS = ("1", "2,5,23", "3,6,24", "4,7,25")


def bundled_coefficients() -> Coefficients:
    folder = bundled_models()["oc4-semi"].parent
    return Coefficients.from_table(Hull(Deck("oc4-semi"), COLUMNS), pd.read_csv(folder / "regular.csv"))


def reproduce_eic_semi(work: Reproduction) -> None:
    work.note(
        "Potential flow is the bundled Capytaine solution for the four columns. hdx eic oc4-semi computes it "
        "again, with a --column for each. The figures have the paper's numbers."
    )
    coefficients = bundled_coefficients()
    irregular, errors = coefficients.irregular(PERIODS, HEADINGS)
    by_sea = errors.set_index(["Tp", "Heading"])
    rows = [
        (*sea, published, *by_sea.loc[sea, ["SurgeStd", "SurgeRMS"]]) for sea, published in PUBLISHED_ERRORS.items()
    ]
    columns = ["Tp (s)", "Heading (deg)", "Paper (%)", "Ours (%)", "Error of the history (%)"]
    work.table(
        "surge-errors",
        "Error in the standard deviation of the total surge force",
        pd.DataFrame(rows, columns=columns).round(2),
    )
    worst = errors.loc[errors["VerticalStd"].idxmax()]
    bound = {
        "Paper, at most (%)": [10.0],
        "Ours, largest (%)": worst["VerticalStd"],
        "Tp (s)": worst["Tp"],
        "Heading (deg)": worst["Heading"],
    }
    ours, theirs = (", ".join(f"{row[column]:.1f}%" for row in rows) for column in (3, 2))
    work.page.answer(
        f"With one real coefficient for each column, the standard deviation of the surge force is off by {ours} in "
        f"three seas, where the paper finds {theirs}. That of the heave force is off by up to "
        f"{worst['VerticalStd']:.1f}%, where the paper finds at most 10%."
    )
    work.table("heave-errors", "Error in the standard deviation of the total heave force", pd.DataFrame(bound).round(2))
    pictures = {
        4: ("Horizontal force in regular waves", figures.force_figure(coefficients, "Horizontal", (0, 30, 60))),
        5: ("Vertical force in regular waves", figures.force_figure(coefficients, "Vertical", (0, 30, 60))),
        6: ("Coefficients in regular waves", figures.coefficient_figure(coefficients.regular(), (0, 60))),
        7: (
            "Horizontal force in irregular waves",
            figures.history_figure(coefficients, "Horizontal", [(15, 0), (6, 60)]),
        ),
        8: ("Vertical force in irregular waves", figures.history_figure(coefficients, "Vertical", [(15, 0), (6, 60)])),
        9: ("Coefficients in irregular waves", figures.coefficient_figure(irregular, (0, 60))),
        10: ("Errors", figures.error_figure(errors)),
    }
    for number, (title, figure) in pictures.items():
        work.figure(f"figure-{number}", f"Figure {number}: {title}", figure)
    _motions(work, coefficients)


def four_columns(model: str) -> Deck:
    """A bundled semi without its pontoons, braces and moorings."""
    deck = Deck(model, overrides={"fst.CompMooring": 0})
    file, kept = (
        deck["HydroDyn"],
        {member.id for column in Hull(Deck("oc4-semi"), COLUMNS).parts for member in column.members},
    )
    joints = {row.integer(column) for row in file.rows("MJointID1") if row.integer(0) in kept for column in (1, 2)}
    for column, count, ids in (
        ("MJointID1", "NMembers", kept),
        ("MemberCd1", "NCoefMembersCyl", kept),
        ("Jointxi", "NJoints", joints),
    ):
        file.remove({row.line for row in file.rows(column) if row.integer(0) not in ids})
        deck.set(f"HydroDyn.{count}", len(ids))
    return deck


def _stage_models(folder: Path) -> dict[str, Path]:
    """The same floater twice: with potential flow, and with strip theory on a potential-flow body that has no size."""
    inviscid: dict[str, Value] = {f"HydroDyn.{key}": 0 for key in ("MemberCd1", "MemberCd2", "AxCd")}
    inviscid |= {f"ElastoDyn.Ptfm{motion}DOF": False for motion in ("Sg", "Sw", "Y")}
    cummins = open_deck(four_columns("oc4-semi-hybrid"), overrides=inviscid)
    cummins.update(_balance_and_damping(cummins))
    nothing = bundled_models()["cylinder"].with_name("spring")
    strips: dict[str, Value] = {"PotFile": str(nothing), "PtfmVol0": 0, "ExctnMod": 0, "RdtnMod": 0, "PropPot": False}
    morison = open_deck(cummins, overrides={f"HydroDyn.{key}": value for key, value in strips.items()})
    return {
        name: stage(deck, folder / name).absolute() for name, deck in {"cummins": cummins, "morison": morison}.items()
    }


def _balance_and_damping(deck: Deck) -> dict[str, Value]:
    """A constant load in place of the missing parts, and 10% of critical damping without added mass."""
    held = {f"ElastoDyn.Ptfm{motion}DOF": False for motion in ("Hv", "R", "P")}
    simulation = Simulation(open_deck(deck, overrides=held))
    platform, water = simulation.floater.platform[0], simulation.field.water
    weight = platform["structure"]
    mass, moment, inertia = (weight[name] + platform["contents"][name] for name in ("mass", "moment", "inertia"))
    stiffness = read_restoring(deck["HydroDyn"].resolve("hull.hst"), water.density, water.gravity).diagonal()[2:5]
    stiffness = stiffness - water.gravity * moment[2] * np.array([0, 1, 1])
    load = next(simulation.rows())[0, HYDRO + 2 : HYDRO + 5]
    load = load + water.gravity * np.array([-weight["mass"], -weight["moment"][1], weight["moment"][0]])
    values: dict[str, Value] = {}
    for mode, own, spring, excess in zip((3, 4, 5), (mass, inertia[0, 0], inertia[1, 1]), stiffness, load, strict=True):
        values[f"HydroDyn.AddF0[{mode}]"] = round(-excess)
        values[f"HydroDyn.AddBLin[{mode},{mode}]"] = round(2 * _DAMPING * math.sqrt(own * spring))
    return values


def _motions(work: Reproduction, coefficients: Coefficients) -> None:
    decks, folder = _stage_models(work.directory / "decks"), work.directory.absolute() / "decks"
    # The paper uses its coefficients in every sea, so none is skipped.
    hull, fitted = (
        Hull(four_columns("oc4-semi")),
        coefficients.irregular([6, 15], [0])[0].drop(columns=["SkipH", "SkipV"]),
    )
    write_coefficients(fitted, hull, folder / "irregular.csv")
    write_coefficients(coefficients.regular().query("Heading == 0"), hull, folder / "regular.csv")
    write_extensions(folder, hull)
    constant = folder / "constant.hdx.dat"
    rows = [f"{column.listed} 2 2 effective" for column in Hull(Deck("oc4-semi"), COLUMNS).parts]
    constant.write_text("\n".join(["1 FormatVersion", "--- INERTIA ---", "Members CIh CIv AddedMass", *rows, ""]))
    morison = {"model": str(decks["morison"])}
    cases = [
        {"model": str(decks["cummins"])},
        morison | {"ext": str(constant)},
        morison | {"ext": str(folder / "inertia.hdx.dat"), "HDX.AddedMass": "effective"},
        morison | {"ext": str(folder / "spectral.hdx.dat")},
    ]
    duration = 600 if work.quick else 3600
    sea = {"WaveMod": 2, "WavePkShp": 2, "WaveHs": 2, "WaveTMax": duration, "WaveDT": 0.25}
    overrides = {"fst.TMax": duration, "fst.DT": 0.1, "fst.DT_Out": 0.2, "fst.OutFileFmt": 4, "HydroDyn.MDivSize": 1}
    overrides |= {f"SeaState.{key}": value for key, value in sea.items()}
    study = Study(decks["cummins"], overrides=overrides, cases=cases, grid={"SeaState.WaveTp": [15, 6]}, name="motions")
    outputs: dict[float, dict[str, pd.DataFrame]] = {15: {}, 6: {}}
    for index, (row, data) in enumerate(work.sweep(study)):
        outputs[row["SeaState.WaveTp"]][_MODELS[index // 2]] = data[data["Time"] >= 200]
    table = []
    for period, frames in outputs.items():
        for name, data in frames.items():
            ratios = [(channel(data, each), channel(frames["Cummins"], each)) for each in ("PtfmHeave", "PtfmPitch")]
            table.append(
                (
                    period,
                    name,
                    *(value for own, exact in ratios for value in (own.std(), 100 * (own.std() / exact.std() - 1))),
                )
            )
        opening = {name: data[data["Time"] <= 500] for name, data in frames.items()}
        work.figure(
            f"figure-11-tp{period}",
            f"Figure 11: motions for Tp {period} s",
            series_figure(opening, ["PtfmHeave", "PtfmPitch"], spectrum=None),
        )
        work.figure(
            f"figure-12-tp{period}",
            f"Figure 12: spectra for Tp {period} s",
            series_figure(frames, ["PtfmHeave", "PtfmPitch"]),
        )
    columns = [
        "Tp (s)",
        "Model",
        "Heave standard deviation (m)",
        "Heave error (%)",
        "Pitch standard deviation (deg)",
        "Pitch error (%)",
    ]
    motions = pd.DataFrame(table, columns=columns).round({columns[3]: 1, columns[5]: 1})
    worst = motions.set_index("Model")[columns[3::2]].abs().max(axis=1).groupby("Model").max()
    work.page.answer(
        "Against potential flow, the standard deviations of heave and pitch are off by up to "
        f"{worst['CI = 2']:.0f}% with a coefficient of 2, {worst['Fitted']:.0f}% with the fitted ones, and "
        f"{worst['Spectral']:.0f}% with the mode spectral."
    )
    work.table("motions", "Motions against Cummins' equation", motions)
    work.note(
        "The paper gives no wave height, and no figures for the motions; Hs is 2 m here. CI = 2 and Fitted take "
        "added mass as CI - 1, as the paper does; Spectral keeps the deck's. Strip theory has no radiation damping."
    )

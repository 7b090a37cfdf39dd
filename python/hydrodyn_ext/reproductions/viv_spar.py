"""Kim et al. (ISOPE 2025): harmonic lift on the OC3 spar in slow currents."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from ..analysis.spectra import fit_sine
from ..files.outputs.frames import channel
from ..floater.mass import DEGREES_OF_FREEDOM
from ..report.figures import series_figure
from ..resources import bundled_models
from ..sweeps.study import Study
from .reproduction import Reproduction

#: Table 2 of the paper: the lift's amplitude (N) and frequency (Hz) at each current (m/s).
TABLE_2 = {0.02: (163.8, 0.000677), 0.04: (655.2, 0.001354), 0.06: (1474.2, 0.002031), 0.08: (2620.8, 0.002708)}
SPEED, FASTEST = "SeaState.CurrDIV", max(TABLE_2)
_PUBLISHED = {"fst.TMax": 20000, "fst.DT": 0.025, "fst.DT_Out": 2, "fst.OutFileFmt": 4, "HydroDyn.MDivSize": 0.5}
_QUICK = {"fst.TMax": 3000, "fst.DT": 0.125, "HydroDyn.MDivSize": 8}
#: The paper's water is denser than the spar is ballasted for; this mass keeps its draft of 120 m.
_DENSE_WATER = {"fst.WtrDens": 1050, "ElastoDyn.PtfmMass": 7667500}


def _study(name: str, quick: bool, varied: Sequence[str] = (), **fields: Any) -> Study:
    settings = _PUBLISHED | _DENSE_WATER | (_QUICK if quick else {})
    overrides = {key: value for key, value in settings.items() if key not in varied}
    lift = bundled_models()["oc3-spar"].with_name("viv.hdx.dat")
    return Study("oc3-spar", ext=lift, overrides=overrides, name=name, channels=["HydroFyi", "PtfmSway"], **fields)


def fixed_spar(work: Reproduction, quick: bool) -> None:
    """The paper's case 1 and its table 2."""
    study = _study(
        "fixed", quick, grid={SPEED: list(TABLE_2)}, cases=[{"HDX.Velocity": "current"}, {"ext": "none"}][: 2 - quick]
    )
    study = replace(study, overrides={**study.overrides, **{f"ElastoDyn.{key}": False for key in DEGREES_OF_FREEDOM}})
    outputs = {(row.get("ext") != "none", row[SPEED]): data for row, data in work.sweep(study)}
    rows = []
    for speed, (amplitude, frequency) in TABLE_2.items():
        ours = fit_sine(outputs[True, speed], "HydroFyi")
        rows.append(
            (
                speed,
                amplitude,
                ours[0],
                100 * (ours[0] / amplitude - 1),
                frequency,
                ours[1],
                100 * (ours[1] / frequency - 1),
            )
        )
    columns = [
        "Current (m/s)",
        "Paper (N)",
        "Ours (N)",
        "Amplitude error (%)",
        "Paper (Hz)",
        "Ours (Hz)",
        "Frequency error (%)",
    ]
    errors = np.ceil(100 * abs(np.array(rows)[:, [3, 6]]).max(0)) / 100
    work.page.answer(
        f"On the fixed spar, our lift is within {errors[0]:.2f}% of Kim et al.'s in amplitude, and within "
        f"{errors[1]:.2f}% in frequency."
    )
    work.table(
        "table2",
        "Table 2 of Kim et al.: lift on the fixed spar",
        pd.DataFrame(rows, columns=columns).round({columns[3]: 3, columns[6]: 3}) + 0.0,
    )
    if not quick:
        frames = {f"{speed} m/s{'' if lift else ', no lift'}": data for (lift, speed), data in outputs.items()}
        work.figure(
            "fixed-force",
            "Case 1: force on the fixed spar (figures 4 and 5)",
            series_figure(frames, ["HydroFyi"], spectrum="amplitude"),
        )


def reproduce_viv_spar(work: Reproduction) -> None:
    work.note(
        "The water has the paper's density, 1,050 kg/m^3, and the platform's mass is raised to keep the draft. "
        "The turbine is rigid and has no air loads; the paper's was flexible, with AeroDyn on. The numbers of cases, "
        "tables and figures are the paper's."
    )
    fixed_spar(work, work.quick)
    _moving_spar(work)
    _convergence(
        work,
        "time-step",
        "fst.DT",
        [0.125, 0.0625] if work.quick else [0.025, 0.0125],
        "The paper (figure 3) finds the two nearly identical.",
    )
    _convergence(
        work,
        "strip-length",
        "HydroDyn.MDivSize",
        [8, 4] if work.quick else [8, 4, 2, 1, 0.5, 0.25],
        "The paper leaves this check open.",
    )


def _moving_spar(work: Reproduction) -> None:
    variants = [{"HDX.Phase": "integrated"}, {"HDX.Phase": "instant"}, {"ext": "none"}]
    outputs: dict[float, dict[str, pd.DataFrame]] = {speed: {} for speed in TABLE_2}
    rows = []
    for row, data in work.sweep(_study("moving", work.quick, grid={SPEED: list(TABLE_2)}, cases=variants)):
        variant = "no lift" if row["ext"] == "none" else row["HDX.Phase"]
        outputs[row[SPEED]][variant] = data
        quarters = [abs(part).max() for part in np.array_split(channel(data, "PtfmSway"), 4)]
        published = (
            "minimal" if variant == "no lift" else "above 1.0 m, beating" if row[SPEED] == FASTEST else "not given"
        )
        rows.append((row[SPEED], variant, abs(channel(data, "HydroFyi")).max(), *quarters, published))
    columns = [
        "Current (m/s)",
        "Phase",
        "Largest HydroFyi (N)",
        *(f"Largest sway, quarter {i} (m)" for i in range(1, 5)),
        "Paper's sway",
    ]
    sway = {name: abs(channel(data, "PtfmSway")).max() for name, data in outputs[FASTEST].items()}
    work.page.answer(
        f"At {FASTEST} m/s the moored spar sways by up to {sway['integrated']:.2f} m, or {sway['instant']:.2f} m with "
        "the paper's formula taken literally. The paper reports more than 1.0 m."
    )
    work.table("moving", "Case 2: the moored spar", pd.DataFrame(rows, columns=columns).round(4))
    work.note(
        "With the integrated phase the response is one sine, of about force over mooring stiffness; the first quarter "
        "has the start-up transient too. The instant phase, which is the paper's formula taken literally, gives many "
        "frequencies late in the run, as the paper reports. The paper gives too little detail to explain its sway of "
        "more than 1.0 m."
    )
    for speed, frames in outputs.items():
        figure = series_figure(dict(reversed(frames.items())), ["HydroFyi", "PtfmSway"], spectrum="amplitude")
        work.figure(f"moving-{speed}", f"Case 2 at {speed} m/s (figures 6 to 8)", figure)


def _convergence(work: Reproduction, name: str, key: str, values: list[float], published: str) -> None:
    """One hour at the highest speed, against the finest setting."""
    study = _study(name, work.quick, [key], grid={key: values})
    study = replace(study, overrides={**study.overrides, SPEED: FASTEST, "fst.TMax": 3600})
    frames = {row[key]: data for row, data in work.sweep(study)}
    finest = frames[values[-1]]
    table = pd.DataFrame({key: values})
    for each in ("HydroFyi", "PtfmSway"):
        table[f"{each}, RMS difference (%)"] = [
            100 * np.std(data[each] - finest[each]) / np.std(finest[each]) for data in frames.values()
        ]
    work.table(name, f"The {name} check", table)
    work.note(published)
    work.figure(
        name,
        f"The {name} check",
        series_figure({f"{key} {value}": data for value, data in frames.items()}, ["HydroFyi"], spectrum=None),
    )

"""Lift coefficients from curves that were made with known ones."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import hydrodyn_ext as hdx
from hydrodyn_ext.analysis.vortex_motion import vortex_motion
from support import command, simulate, viv


def curve(model, speeds, heading, duration, lift):
    settings = {"fst.TMax": duration, "fst.DT": 0.25, "SeaState.CurrDIDir": heading}
    runs = [simulate(model, settings | {"SeaState.CurrDIV": each}, lift) for each in speeds]
    amplitudes = [vortex_motion(each, heading, duration / 2).cross_flow for each in runs]
    return pd.DataFrame({"Speed": speeds, "Amplitude": amplitudes, "Heading": heading})


@pytest.mark.parametrize("known", [(0.15, 1.2), (0.22, 2.3)])
def test_known_coefficients_on_the_cylinder(tmp_path, known):
    made = curve("cylinder", 0.02 * np.arange(3.5, 12), 0, 800, viv(Model="sync", St=known[0], CL=known[1]))
    fit = hdx.fit_viv("cylinder", made.drop(columns="Heading"), tmp_path)
    assert fit.coefficients["value"].tolist() == approx(known, rel=0.05)


def test_the_command_on_the_spar_at_a_heading(tmp_path):
    made = curve("oc3-spar", [0.3, 0.4, 0.5, 0.6, 0.7], 90, 5000, viv(Model="sync", St=0.2, CL=0.75))
    made.to_csv(tmp_path / "tow.csv", index=False)
    # Yaw has the shortest period, which sets the fit's step, and the lift does not drive it.
    quicker = ["--set=ElastoDyn.PtfmYDOF=False", "--set=HydroDyn.MDivSize=8"]
    command("fit-viv", "oc3-spar", tmp_path / "tow.csv", "-o", tmp_path / "fit", *quicker)
    lift = hdx.check("oc3-spar", ext=tmp_path / "fit/fitted.hdx.dat").loads.summary("lift")
    assert (lift[0]["strouhal"], lift[0]["lift"]) == approx((0.2, 0.75), rel=0.05), "that of the hull's main part"
    assert (tmp_path / "fit/fit.png").exists()


@pytest.mark.parametrize(
    ("amplitudes", "options", "words"),
    [
        ([20, 200, 90], {}, "implausible on a diameter of 0.2 m"),
        ([0, 0, 0], {}, "no motion"),
        ([0.1, -0.2, 0.1], {}, "line 2: Amplitude is -0.2"),
        ([0.1, 0.2, 0.1], {"coefficients": ["St", "Cd"]}, "'Cd' is no coefficient"),
        ([0.1, 0.2, 0.1], {"coefficients": ["St", "CL", "Limit"]}, "3 points for 3 coefficients"),
    ],
)
def test_bad_input_is_named(tmp_path, amplitudes, options, words):
    with pytest.raises(hdx.InputError, match=words):
        hdx.fit_viv(
            "cylinder", pd.DataFrame({"Speed": [0.1, 0.12, 0.14], "Amplitude": amplitudes}), tmp_path, **options
        )

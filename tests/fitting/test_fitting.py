"""Drag fitting and decay analysis, on records with known coefficients."""

import json

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import solve_ivp

import hydrodyn_ext as hdx
from references.cases import FOLDER
from support import CURRENT, MOTIONS, WAVES, bands, command, series, simulate

MASS = 3.4 * 1000 * np.pi * 0.01 * 4


def decay_record(zeta, quadratic, noise=0.0):
    omega, time = 2 * np.pi / 10, np.arange(0, 150, 0.1)

    def slope(_, y):
        return y[1], -(omega**2) * y[0] - 2 * zeta * omega * y[1] - quadratic * abs(y[1]) * y[1]

    motion = solve_ivp(slope, (0, 150), (0.1, 0), t_eval=time, rtol=1e-9, atol=1e-12).y[0]
    return series(time, PtfmSway=motion + np.random.default_rng(1).normal(0, noise, len(time)))


def test_decay_analysis_recovers_linear_and_quadratic_damping():
    record = decay_record(0.01, 0.5, noise=2e-4)
    record["PtfmSway"] += 3
    found = hdx.analyse_decay(record, "PtfmSway")
    assert (found.period, found.equilibrium) == approx((10, 3), rel=1e-3)
    assert (found.linear_damping, found.quadratic_damping) == approx((0.01, 0.5), rel=0.05)


def test_decay_analysis_warns_of_a_second_motion():
    record = decay_record(0.1, 0)
    with pytest.warns(hdx.HdxWarning, match="does not decay as one damped motion"):
        hdx.analyse_decay(record.assign(PtfmSway=record["PtfmSway"] + 0.01 * np.cos(record["Time"] / 7)), "PtfmSway")


@pytest.mark.parametrize("shift", [-1.0, -0.2, 0.2, 3.0, 20.0], ids=lambda shift: f"released at {shift} s")
@pytest.mark.usefixtures("without_pictures")
def test_a_decay_need_not_start_at_its_release(tmp_path, shift):
    record = decay_record(0.0045, 400 * 0.8 / MASS)
    record["PtfmSway"] = np.interp(record["Time"] - shift, record["Time"], record["PtfmSway"])
    fit = hdx.fit_drag("cylinder", [record[:-10]], tmp_path, groups=["1"], overrides={"SeaState.CurrDIV": 0})
    assert fit.coefficients["Cd"][0] == approx(0.8, rel=0.02)


def test_motions_that_are_not_fitted_are_released_too(tmp_path):
    overrides = {"SeaState.CurrDIV": 0, "ElastoDyn.PtfmSgDOF": True, "HydroDyn.AddCLin[1,1]": 150, "fst.TMax": 100}
    record = simulate("cylinder", overrides | {"ElastoDyn.PtfmSurge": 0.1, "ElastoDyn.PtfmSway": 0.1})
    fit = hdx.fit_drag("cylinder", [record], tmp_path, groups=["1"], channels=["PtfmSway"], overrides=overrides)
    assert fit.coefficients["Cd"][0] == approx(1.2, rel=0.01)


@pytest.mark.usefixtures("without_pictures")
def test_a_decay_in_the_decks_current_is_pointed_out(tmp_path):
    with pytest.warns(hdx.HdxWarning, match=r"in the deck's current of 0\.12 m/s"):
        hdx.fit_drag("cylinder", [decay_record(0.0045, 1)], tmp_path, groups=["1"])


def test_the_command_fits_a_decay_from_a_csv_file(tmp_path):
    cd = 0.8
    record = decay_record(0.0045, 500 * cd * 0.8 / MASS, noise=1e-3)
    record.assign(PtfmSway=1000 * record["PtfmSway"]).rename(columns={"PtfmSway": "PtfmSway [mm]"}).to_csv(
        tmp_path / "tank.csv", sep=";", decimal=",", index=False
    )
    options = ["--group", "1", "--set", "SeaState.CurrDIV=0", "--json"]
    printed = json.loads(
        command("fit-drag", "cylinder", tmp_path / "tank.csv", "-o", tmp_path / "fit", *options).stdout
    )
    (row,) = printed["coefficients"]
    assert row["Cd"] == approx(cd, rel=0.03)
    assert abs(row["Cd"] - cd) < 4 * row["uncertainty"] < 0.1
    assert hdx.check("cylinder", ext=tmp_path / "fit/fitted.hdx.dat").bands[0]["cd"] == approx([cd], rel=0.03)
    assert (tmp_path / "fit/record-1.png").exists()


def test_two_bands_from_a_noisy_record_of_openfast_hdx(tmp_path):
    """The stored run has Cd 1.2 below 0.03 Hz and 0.6 above."""
    record = hdx.read_output(FOLDER / "semi-waves.outb")
    record[MOTIONS] += np.random.default_rng(2).normal(size=(len(record), 6)) * 0.03 * record[MOTIONS].std().to_numpy()
    fit = hdx.fit_drag(
        "oc4-semi", [record], tmp_path, groups=["1-7"], edges=[0.03], overrides=WAVES | CURRENT | {"fst.DT": 0.1}
    )
    assert fit.coefficients["Cd"].tolist() == approx([1.2, 0.6], rel=0.1)


@pytest.mark.usefixtures("without_pictures")
def test_it_says_when_the_data_cannot_tell_coefficients_apart(tmp_path, ext):
    halves = ext(bands("1 -5 -3 1", "1 -3 -1 1", columns="Members zMin zMax Cd"))
    with pytest.warns(hdx.HdxWarning, match="cannot tell rows 1 and 2 apart"):
        fit = hdx.fit_drag(
            "cylinder",
            [decay_record(0.0045, 1.0, 1e-3)],
            tmp_path / "fit",
            ext=halves,
            overrides={"SeaState.CurrDIV": 0},
        )
    assert fit.confused == [(1, 2)]


@pytest.mark.parametrize("other", [{"SeaState.WaveSeed(1)": 5}, {"SeaState.WaveHs": 0.25}])
@pytest.mark.usefixtures("without_pictures")
def test_recorded_waves_drive_the_model(tmp_path, other):
    sea = {
        "SeaState.WaveMod": 2,
        "SeaState.WaveDir": 90,
        "SeaState.WaveTp": 9,
        "SeaState.WaveHs": 0.3,
        "SeaState.CurrDIV": 0,
    }
    record = simulate("cylinder", sea | {"fst.TMax": 300, "HydroDyn.SimplCd": 1.7} | other)
    with pytest.warns(hdx.HdxWarning, match="waves are taken from its Wave1Elev"):
        fit = hdx.fit_drag("cylinder", [record], tmp_path, groups=["1"], overrides=sea, start=30)
    assert fit.coefficients["Cd"][0] == approx(1.7, rel=0.03)


def test_a_record_without_the_models_motions_is_refused(tmp_path):
    with pytest.raises(hdx.InputError, match="motion in a column named PtfmSway"):
        hdx.fit_drag("cylinder", [decay_record(0.01, 0).rename(columns={"PtfmSway": "y"})], tmp_path, groups=["1"])


def test_a_decay_after_rest_push_and_hold():
    record = decay_record(0.03, 0)
    before = np.interp(record["Time"], [0, 20, 30, 75], [0, 0, 0.1, 0.1])
    held = np.where(record["Time"] < 75, before, np.interp(record["Time"] - 75, record["Time"], record["PtfmSway"]))
    found = hdx.analyse_decay(record.assign(PtfmSway=held), "PtfmSway")
    assert (found.period, found.linear_damping) == approx((10, 0.03), rel=0.03)


def test_the_largest_motion_is_judged_in_metres_and_degrees():
    record = decay_record(0.03, 0).rename(columns={"PtfmSway": "PtfmPitch"})
    record["PtfmSurge"] = 1000 * record["PtfmPitch"]
    record.attrs["units"] = {"PtfmPitch": "rad", "PtfmSurge": "mm"}
    assert list(hdx.decay(record)) == ["PtfmPitch"]

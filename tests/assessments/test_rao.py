"""Response amplitude operators, against analysis and against runs in regular waves."""

import base64

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import hydrodyn_ext as hdx
from hydrodyn_ext.analysis.response import periodic_response, response_peaks
from hydrodyn_ext.sea.waves import wave_number
from support import FIXED, command, series, simulate, viv


def test_the_hybrid_semi_matches_small_regular_waves(tmp_path):
    table = hdx.rao("oc4-semi-hybrid", tmp_path, engine="builtin", overrides={"fst.DT": 0.125}).table
    assert table["Frequency"].between(0.0199, 0.2501).all()
    for period in (6.25, 8, 10, 12.5, 20):
        sea = {"SeaState.WaveMod": 1, "SeaState.WaveHs": 0.05, "SeaState.WaveTp": period, "SeaState.WaveTMax": 1000}
        data = simulate("oc4-semi-hybrid", sea | {"fst.TMax": 2000, "fst.DT": 0.125})
        data = data[data["Time"] > 1000]
        turning = np.hanning(len(data)) * np.exp(-2j * np.pi * data["Time"] / period)
        row = table.iloc[abs(table["Period"] - period).argmin()]
        for name in ("PtfmSurge", "PtfmHeave", "PtfmPitch"):
            expected = (turning @ data[name]) / (turning @ data["Wave1Elev"])
            assert row[name] * np.exp(1j * np.radians(row[f"{name}_phase"])) == approx(expected, rel=0.05)
    assert table["PtfmSurge_coherence"].median() > 0.99


def test_the_force_on_a_fixed_cylinder_is_morisons_at_each_heading(tmp_path, engine):
    settings = FIXED | {"HydroDyn.SimplCd": 0, "HydroDyn.MDivSize": 0.25, "SeaState.CurrDIV": 0}
    options = ["--heading=0,60", "-c", "hydrofxi", "--frequencies=0.05,0.2", "--resolution=0.025", "--engine", engine]
    command("rao", "cylinder", "-o", tmp_path, *options, *(f"--set={key}={each}" for key, each in settings.items()))
    table, depth = pd.read_csv(tmp_path / "rao.csv"), hdx.Deck("cylinder").fst.number("WtrDpth")
    k = wave_number(2 * np.pi * table["Frequency"], depth, 9.80665)
    force = 2000 * np.pi * 0.01 * 9.80665 * (np.sinh(k * (depth - 1)) - np.sinh(k * (depth - 5))) / np.cosh(k * depth)
    assert table["HydroFxi"].to_numpy() == approx(force * np.cos(np.radians(table["Heading"])), rel=0.02)
    assert table["HydroFxi_phase"].to_numpy() == approx(90, abs=2)
    assert (tmp_path / "rao.svg").exists()
    picture = (tmp_path / "rao.png").read_bytes()
    assert picture.startswith(b"\x89PNG")
    assert base64.b64encode(picture).decode() in (tmp_path / "report.html").read_text()
    assert "sea repeats" not in (tmp_path / "report.html").read_text()


def oscillator(damping, released=0.0, natural=0.0354):
    """A linear oscillator in a sea that starts suddenly, solved exactly. Also gives its transfer function."""
    time, frequency = np.arange(0, 2501, 1.0), np.arange(20, 60) / 1000
    waves = 0.01 * np.exp(2j * np.pi * np.random.default_rng(1).random(len(frequency)))
    transfer = 1 / (1 - (frequency / natural) ** 2 + 2j * damping * frequency / natural)
    turning, pole = np.exp(2j * np.pi * np.outer(time, frequency)), 2 * np.pi * natural * (1j - damping)
    offset, speed = released - (transfer @ waves).real, -((2j * np.pi * frequency * transfer) @ waves).real
    free = (offset + 1j * (offset * pole.real - speed) / pole.imag) * np.exp(pole * time)
    return series(time, Wave1Elev=(turning @ waves).real, x=(turning @ (transfer * waves) + free).real), transfer


@pytest.mark.parametrize("damping", [0, 0.0005, 0.005, 0.05])
@pytest.mark.parametrize("released", [0, 20])
def test_ringing_from_the_start_is_taken_out_of_an_oscillators_response(damping, released):
    frame, transfer = oscillator(damping, released)
    table = periodic_response(frame, ["x"], 1000)
    assert (table["x"] * np.exp(1j * np.radians(table["x_phase"]))).to_numpy() == approx(transfer, rel=0.01)


@pytest.mark.parametrize(("damping", "highest"), [(0.002, 250), (0.05, np.nan)])
def test_a_peak_between_two_frequencies_is_estimated(damping, highest):
    table = periodic_response(oscillator(damping)[0], ["x"], 1000).assign(Heading=0)
    assert response_peaks(table, table, {"x": "m/m"})["Between"][0] == approx(highest, rel=0.03, nan_ok=True)


def test_the_semis_pitch_peak_is_steady_whatever_the_decks_offsets_and_drift_loads(tmp_path):
    changes = {"ElastoDyn.PtfmPitch": 5, "ElastoDyn.PtfmSurge": -20, "HydroDyn.NewmanApp": 8}
    plain, changed = (
        hdx.rao(hdx.Deck("volturnus-hybrid", None, {"fst.DT": 0.125} | each), tmp_path / name, engine="builtin")
        for name, each in (("plain", {}), ("changed", changes))
    )
    pd.testing.assert_frame_equal(plain.table, changed.table)
    pitch = plain.peaks.set_index("Channel").loc["PtfmPitch"]
    assert 8 < pitch["Low"] <= plain.table["PtfmPitch"].max() <= pitch["High"] < 10
    assert {each.kind for each in plain.findings} == {"unresolved-peak"}
    page = changed.report.read_text()
    assert "second-order loads are left out" in page
    assert page.index("Largest gain") < page.index("Range") < page.index("unresolved-peak") < page.index("<img")


def test_what_changes_the_gains_unseen_is_named(tmp_path, ext):
    settings = {"fst.DT": 0.25, "HydroDyn.ExctnMod": 0, "SeaState.CurrDIV": 0.9, "HydroDyn.MDivSize": 10}
    options = {"frequencies": (0.045, 0.1), "resolution": 0.005, "ext": ext(viv(Model="sync")), "height": 0.01}
    found = hdx.rao("oc4-semi-hybrid", tmp_path, engine="builtin", overrides=settings, **options)
    messages = {each.kind: each.message for each in found.findings}
    assert "ExctnMod" in messages["rao-without-load"]
    assert "a current of up to 0.9 m/s, its lift" in messages["rao-in-steady-loads"]
    assert "PtfmPitch resonates at 0.03" in messages["resonance-outside-frequencies"]
    assert "unsteady-response" in messages


def test_a_fixed_floater_needs_channels(tmp_path):
    with pytest.raises(hdx.InputError, match="Name the channels"):
        hdx.rao("cylinder", tmp_path, overrides=FIXED)


@pytest.mark.parametrize("channels", [(), ["HydroFxi"]])
def test_an_input_of_the_driver_is_refused(tmp_path, channels):
    with pytest.raises(hdx.InputError, match=r"forced-column\.dvr: .*Give a \.fst file"):
        hdx.rao("forced-column", tmp_path, channels=channels)

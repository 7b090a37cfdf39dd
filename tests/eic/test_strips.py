"""A coefficient belongs to the hull, and a run says when the deck's strips are too long for it."""

import re

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import hydrodyn_ext as hdx
from hulls import PILE, deck_of
from hydrodyn_ext.eic.coefficients import Coefficients
from hydrodyn_ext.eic.parts import Hull
from hydrodyn_ext.eic.strip_loads import exact_forces, strip_loads
from hydrodyn_ext.sea.waves import wave_number
from support import FIXED, LOADS, MODELS, WAVES, rms_error, section

GRAVITY = 9.80665


def test_a_brace_of_one_strip_is_fitted_to_the_integral_up_to_the_surface():
    """It rises at 30 degrees from 20 m down, in the plane of the waves, and in deep water."""
    deck = deck_of([((0, 0, -20), (30 * 3**0.5, 0, 10), 2)], 2000)
    deck.set("HydroDyn.MDivSize", 100)
    hull, omega = Hull(deck), np.array([0.5, 1.5, 3])
    k, terms = omega**2 / GRAVITY, hull.terms(omega)
    level, across = exact_forces(hull, omega, 0, terms, strip_loads(hull, omega, 0, terms))[:, 0]
    rate, normal = k * (0.5 - 0.5j * 3**0.5), np.array([-0.5, 0, 0.5 * 3**0.5])
    integral = hull.water.density * np.pi * omega**2 * np.exp(-20 * k) * np.expm1(40 * rate) / rate
    assert across == approx(np.outer(integral * (normal @ (1j, 0, -1)), normal), rel=1e-4)
    assert level == approx(0)


def test_the_pontoons_coefficients_are_the_same_on_any_strips():
    regular = pd.read_csv(MODELS / "volturnus/regular.csv")
    fine, coarse = (
        Coefficients.from_table(Hull(hdx.Deck("volturnus", overrides={"HydroDyn.MDivSize": size})), regular)
        .irregular([6, 12], [30])[0][["CIh", "CIv"]]
        .to_numpy()
        for size in (1, 15)
    )
    assert coarse == approx(fine, abs=1e-3)


@pytest.mark.parametrize(("size", "warned"), [(0.5, False), (7, True)])
def test_a_run_gives_the_error_that_long_strips_leave(run, engine, size, warned):
    wave = {"SeaState.WaveMod": "1P0", "SeaState.WaveTp": 4, "SeaState.WaveHs": 0.002, "SeaState.WaveDir": 0}
    grid = {"SeaState.NZ": 40, "SeaState.WaveTMax": 8, "SeaState.WaveDT": 0.05, "fst.TMax": 4}
    overrides = PILE | FIXED | wave | grid | {"HydroDyn.MDivSize": size}
    result = run("cylinder", overrides, section("INERTIA", "Members CIh", "1 1.5"), engine)
    morison = 1.5 * 1000 * GRAVITY * np.pi * 36 * 0.001 * np.tanh(30 * wave_number(np.pi / 2, 30, GRAVITY))
    error = 100 * abs(abs(result.data["InrFxi"]).max() / morison - 1)
    said = [float(re.findall(r"(\d+)%", each.message)[0]) for each in result.findings if each.kind == "coarse-strips"]
    assert (error > 10) == warned
    assert said == approx([error] * warned, abs=1.5)


def test_the_mode_spectral_gives_the_same_loads_on_any_strips(run):
    sea = FIXED | WAVES | {"SeaState.WaveTp": 6, "SeaState.WaveHs": 0.01, "fst.TMax": 20, "fst.DT": 0.25}
    fine, coarse = (
        run("volturnus", sea | {"fst.DT_Out": 0.25, "HydroDyn.MDivSize": size}, MODELS / "volturnus/spectral.hdx.dat")
        for size in (2, 15)
    )
    assert "coarse-strips" not in [each.kind for each in coarse.findings]
    for name in (each.replace("Hydro", "Inr") for each in LOADS):
        assert rms_error(coarse.data[name], fine.data[name]) < 0.01, name

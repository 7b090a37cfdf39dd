"""Drag bands against scipy's filters, Morison's drag and OpenFAST's filtered end plates."""

import re
from itertools import pairwise

import numpy as np
import pytest
from pytest import approx
from scipy import signal

import hydrodyn_ext as hdx
from support import (
    COARSE,
    CURRENT,
    FEW_NODES,
    FIXED,
    LOADS,
    MODELS,
    MOTIONS,
    WAVES,
    bands,
    force_history,
    member_loads,
    rms_error,
    simulate,
)

#: Half the density, times the diameter and length of `member_loads`' member.
PRESSURE = 500 * 2 * 8
EDGES = {"lowpass": (0, 0.3), "highpass": (0.3, "inf"), "bandpass": (0.2, 0.7)}


def butterworth(order, kind, low, high):
    return signal.butter(
        order, {"lowpass": high, "highpass": low, "bandpass": (low, high)}[kind], kind, fs=10, output="sos"
    )


def drag_history(sections, speeds):
    return force_history(member_loads(sections), [hdx.Flow(0.1 * i, (speed, 0, 0)) for i, speed in enumerate(speeds)])[
        :, 0
    ]


@pytest.mark.parametrize("order", range(1, 9))
@pytest.mark.parametrize("kind", EDGES)
def test_filters_match_scipy_signal(order, kind):
    row = bands("1 transverse separate {} {} {} 1".format(*EDGES[kind], order))
    sections, frequency = butterworth(order, kind, *EDGES[kind]), np.geomspace(0.01, 4.5, 40)
    gain = signal.sosfreqz(sections, frequency, fs=10)[1]
    assert member_loads(row).band_response(0, frequency)[:, 0] == approx(gain * abs(gain), abs=1e-9)
    speeds = np.random.default_rng(order).normal(1, 1, 100)
    filtered = signal.sosfilt(sections, speeds, zi=signal.sosfilt_zi(sections) * speeds[0])[0]
    assert drag_history(row, speeds) == approx(PRESSURE * filtered * abs(filtered), abs=1e-6)


@pytest.mark.parametrize("order", [1, 5, 8])
def test_a_million_steps_with_a_corner_at_1e_4_of_the_sample_rate(order):
    wave = {"SeaState.WaveMod": "1P0", "SeaState.WaveTp": 600, "SeaState.WaveTMax": 1200, "SeaState.WaveHs": 0.1}
    overrides = FIXED | wave | {"fst.DT": 0.1, "fst.DT_Out": 10, "fst.TMax": 100000, "SeaState.CurrDIV": 0.2}
    speed = np.sqrt(simulate("cylinder", overrides, bands("1 transverse separate 0 inf 1 1"))["DrgFxi"] / 400)
    data = simulate("cylinder", overrides, bands(f"1 transverse separate 0 0.001 {order} 1"))
    filtered = np.sqrt(data["DrgFxi"] / 400)[-1200:]
    gain = abs(signal.sosfreqz(butterworth(order, "lowpass", 0, 0.001), [1 / 600], fs=10)[1][0])
    assert (filtered.mean(), filtered.std()) == approx((0.2, gain * speed[-1200:].std()), rel=1e-3)


@pytest.mark.parametrize("stretching", [0, 1])
def test_split_with_equal_coefficients_is_stock_drag(run, engine, stretching):
    edges = [0, 0.01, 0.02, 0.04, 0.08, 0.12, 0.2, 0.5, "inf"]
    rows = [
        f"{where} split {low} {high} 3 0.6" for where in ("all transverse", "1 axial") for low, high in pairwise(edges)
    ]
    overrides = (
        COARSE
        | WAVES
        | CURRENT
        | {"fst.TMax": 40, "SeaState.WaveStMod": stretching, "fst.ConvTol": 1e-9, "fst.MaxConvIter": 20}
    )
    overrides |= {"HydroDyn.JointAxID[2]": 1}
    stock, banded = (run("oc3-spar", overrides, sections, engine).data for sections in (None, bands(*rows)))
    for name in [*MOTIONS[:5], *LOADS[:5]]:
        assert rms_error(banded[name], stock[name]) < 1e-6, name
    assert sum(banded[f"Drg{band}Fxi"] for band in range(1, 9)).to_numpy() == approx(banded["DrgFxi"], abs=1e-3)
    assert banded["Drg5Fxi"].std() > 1e3


@pytest.mark.parametrize("form", ["split", "separate"])
def test_a_steady_current_sees_the_lowest_band_from_the_first_step(run, engine, form):
    rows = bands(f"1 transverse {form} 0 0.01 5 2", f"1 transverse {form} 0.01 inf 5 0.3")
    data = run("cylinder", {"fst.TMax": 5}, rows, engine).data
    assert data["HydroFxi"].to_numpy() == approx(500 * 2 * 0.2 * 4 * 0.12**2, rel=1e-5)


@pytest.mark.parametrize(("frequency", "nominal"), [(0.01, 2.0), (0.2, 1.0), (3.0, 0.4)])
def test_a_sine_sees_its_bands_coefficient_as_the_filters_predict(frequency, nominal):
    rows = bands("1 transverse split 0 0.04 1 2", "1 transverse split 0.04 1 1 1", "1 transverse split 1 inf 1 0.4")
    low, middle = (signal.sosfreqz(butterworth(1, "lowpass", 0, edge), [frequency], fs=10)[1][0] for edge in (0.04, 1))
    cd = 2 * low + (middle - low) + 0.4 * (1 - middle)
    turning = np.exp(2j * np.pi * frequency * 0.1 * np.arange(1500))
    force = drag_history(rows, turning.imag)
    assert force[700:] == approx((PRESSURE * abs(turning.imag) * (cd * turning).imag)[700:], abs=0.1)
    assert cd.real == approx(nominal, rel=0.1)


@pytest.mark.parametrize("suction", [0, 1])
def test_separate_matches_hydrodyns_filtered_end_plates(run, engine, suction):
    overrides = (
        COARSE
        | FIXED
        | FEW_NODES
        | WAVES
        | {
            "fst.TMax": 30,
            "fst.DT": 0.025,
            "HydroDyn.AxFDMod": suction,
            "HydroDyn.MDivSize": 60,
            "SeaState.NX": 3,
            "SeaState.NY": 3,
        }
    )
    filtered = {"HydroDyn.AxVnCOff[2]": 0.07, "HydroDyn.AxFDLoFSc[2]": 0.25}
    rows = bands("23-25 axial separate 0 inf 1 2.4", "23-25 axial separate 0.07 inf 1 7.2")
    none, stock = (run("oc4-semi", overrides | each, None, engine).data for each in ({"HydroDyn.AxCd": 0}, filtered))
    ours = run("oc4-semi", overrides, rows, engine).data
    assert rms_error(ours["DrgFzi"][80:], (stock["HydroFzi"] - none["HydroFzi"])[80:]) < 0.01
    assert ours["DrgFzi"].to_numpy() == approx(ours["HydroFzi"] - none["HydroFzi"], abs=20)


def test_a_depth_range_leaves_the_decks_drag_elsewhere(run, engine):
    rows = bands("1 -3.3 -1.7 3", columns="Members zMin zMax Cd")
    data = run("cylinder", {"fst.TMax": 1}, rows, engine).data
    assert data["HydroFxi"][0] == approx(500 * 0.2 * 0.12**2 * (3 * 1.6 + 1.2 * 2.4), rel=1e-5)


@pytest.mark.parametrize(("sides", "rising", "falling"), [("both", 0.5, -0.5), ("suction", 0, -1)])
def test_sides_of_an_end_plate(sides, rising, falling):
    loads = member_loads(bands(f"1 axial 3 -9 {sides}", columns="Members Direction Cd zMax Sides"))
    forces = [force_history(loads, [hdx.Flow(0, (0, 0, speed))])[0, 2] for speed in (1, -1)]
    assert forces == approx(500 * np.pi * 3 * np.array([rising, falling]))


def test_bands_that_feed_energy_in_are_reported_with_their_frequencies(tmp_path, run):
    path = MODELS / "oc4-semi/two-filters.hdx.dat"
    found = hdx.check("oc4-semi", ext=path)
    message = next(each for each in found.warnings if "together feed energy" in each)
    frequency = np.geomspace(0.005, 0.2, 2000)
    low, high = (
        signal.freqs(*signal.butter(n, 0.05, kind, analog=True), frequency)[1] for n, kind in ((5, "low"), (1, "high"))
    )
    feeding = frequency[(1.2 * low * abs(low) + 0.6 * high * abs(high)).real < 0]
    assert [float(each) for each in re.search(r"from (\S+) to (\S+) Hz", message).groups()] == approx(
        feeding[[0, -1]], rel=0.01
    )
    assert message in run("oc4-semi", {"fst.TMax": 1}, path).warnings
    assert hdx.plot_bands(found.loads, tmp_path / "bands.png").stat().st_size > 10000
    assert not hdx.check("oc4-semi", ext=MODELS / "oc4-semi/bands.hdx.dat").warnings

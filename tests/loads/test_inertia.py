"""Applying effective inertia coefficients, against Airy waves and the bundled potential-flow solution."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import hydrodyn_ext as hdx
from hydrodyn_ext.reproductions.eic_semi import COLUMNS, four_columns
from hydrodyn_ext.sea.waves import wave_number
from support import COARSE, FIXED, MODELS, WAVES, rms_error, section, simulate

SEMI = MODELS / "oc4-semi"
INVISCID = {"HydroDyn.MemberCd1": 0, "HydroDyn.MemberCd2": 0, "HydroDyn.AxCd": 0}
REGULAR = {
    "SeaState.WaveMod": "1P0",
    "SeaState.WaveTp": 12.5,
    "SeaState.WaveHs": 2,
    "SeaState.WaveTMax": 25,
    "fst.TMax": 12.5,
}


def inertia(*rows, columns="Members CIh CIv"):
    return section("INERTIA", columns, *rows)


def test_constants_give_the_papers_forces_on_a_stepped_column(run, engine):
    overrides = COARSE | FIXED | REGULAR | {"SeaState.WaveDT": 0.125}
    overrides |= {f"HydroDyn.MDivSize[{member}]": 2 for member in (2, 5, 23)}
    data = run("oc4-semi", overrides, inertia("2,5,23 1.48 2.17"), engine).data
    omega, g = 2 * np.pi / 12.5, 9.80665
    k, z = wave_number(omega, 200, g), np.linspace(-20, 0, 2001)
    phase = omega * data["Time"].to_numpy() - k * 14.434
    volume = np.trapezoid(np.where(z < -14, 144, 36) * np.pi * np.exp(k * z), z)
    assert rms_error(data["InrFxi"], -1.48 * 1025 * g * k * volume * np.sin(phase)) < 0.005
    vertical = 1025 * g * np.pi * (36 * np.exp(-14 * k) - 2.17 * 144 * 6 * k * np.exp(-17 * k))
    assert rms_error(data["InrFzi"], vertical * np.cos(phase)) < 0.005


def test_the_stock_inertia_is_replaced_not_added_to(run, engine):
    overrides = COARSE | FIXED | REGULAR | {"HydroDyn.SimplCd": 0, "HydroDyn.AxCd": 0}
    data = run("oc3-spar", overrides, inertia("1-3 1.2 1.1"), engine).data
    for name in ("Fxi", "Fzi", "Myi"):
        assert (data[f"Hydro{name}"] - data[f"Inr{name}"]).std() < 1e-4 * data[f"Inr{name}"].std()


@pytest.mark.parametrize(("added_mass", "ca"), [("deck", 1.0), ("effective", 0.4)])
def test_added_mass_follows_the_coefficient_only_on_request(run, engine, added_mass, ca):
    overrides = {"SeaState.CurrDIV": 0, "ElastoDyn.PtfmSway": 0.01, "fst.TMax": 50}
    data = run("cylinder", overrides, inertia(f"1 1.4 {added_mass}", columns="Members CIh AddedMass"), engine).data
    assert hdx.analyse_decay(data, "PtfmSway").period == approx(10 * np.sqrt((2.4 + ca) / 3.4), rel=0.002)


def test_a_table_is_interpolated_by_period_and_heading(tmp_path, run, engine):
    table = pd.read_csv(SEMI / "irregular.csv").query("Tp in (8, 9) and Heading in (30, 45)").assign(SkipH=0, SkipV=0)
    table.to_csv(tmp_path / "table.csv", index=False)
    by_table = inertia(*(f"{each} table table.csv" for each in COLUMNS), columns="Members Mode Table")
    rows = [
        f"{members} {each.CIh} {each.CIv}"
        for members, each in zip(COLUMNS, table.groupby("Column").mean().itertuples(), strict=True)
    ]
    overrides = COARSE | FIXED | WAVES | {"fst.TMax": 20, "SeaState.WaveTp": 8.5, "SeaState.WaveDir": 37.5}
    overrides |= {"HydroDyn.MDivSize": 40}
    looked_up, given = (run("oc4-semi", overrides, each, engine).data for each in (by_table, inertia(*rows)))
    hdx.assert_matches(looked_up, given, tolerance=1e-4, channels=["InrFxi", "InrFyi", "InrFzi"])


@pytest.mark.parametrize(("period", "heading"), [(6, 0), (6, 60), (9, 20), (15, 40)])
def test_spectral_mode_is_within_2_percent_of_potential_flow(run, engine, period, heading):
    """The reference is HydroDyn's own excitation from the whole hull's file."""
    sea = WAVES | {
        "SeaState.WaveTp": period,
        "SeaState.WaveDir": heading,
        "SeaState.WavePkShp": 1,
        "SeaState.WaveDT": 0.25,
    }
    overrides = COARSE | FIXED | INVISCID | sea | {"fst.TMax": 100, "fst.DT": 0.25, "SeaState.NX": 2, "SeaState.NY": 2}
    potential = run(four_columns("oc4-semi-hybrid"), overrides, None, engine).data
    spectral = run(four_columns("oc4-semi"), overrides, SEMI / "spectral.hdx.dat", engine).data
    for name in ("HydroFxi", "HydroFyi", "HydroFzi")[:: 1 if heading else 2]:
        assert rms_error(spectral[name] - spectral[name].mean(), potential[name] - potential[name].mean()) < 0.02, name


def test_nothing_is_counted_twice(ext):
    with pytest.raises(hdx.InputError, match="potential-flow member"):
        hdx.check("oc4-semi-hybrid", ext=SEMI / "inertia.hdx.dat")
    with pytest.raises(hdx.InputError, match="MacCamy-Fuchs member"):
        hdx.check(
            "oc4-semi", ext=ext(inertia("1 2 2")), overrides={f"HydroDyn.MemberCp{end}[1]": "MCF" for end in "12"}
        )
    with pytest.raises(hdx.InputError, match="not vertical and on the axis"):
        hdx.check("oc4-semi", ext=ext(inertia("2,3 2 2")))


@pytest.mark.parametrize(
    ("name", "sea", "words"),
    [
        ("inertia", {"SeaState.WaveTp": 30}, "outside the table"),
        (
            "spectral",
            {"SeaState.WaveTp": 2.5, "SeaState.WaveHs": 1, "SeaState.WaveDT": 0.25, "SeaState.WvHiCOff": 9},
            "table",
        ),
    ],
)
def test_seas_outside_the_table_are_reported(run, engine, name, sea, words):
    result = run(
        "oc4-semi",
        COARSE | FIXED | WAVES | sea | {"fst.TMax": 1, "HydroDyn.MDivSize": 40},
        SEMI / f"{name}.hdx.dat",
        engine,
    )
    assert any(words in message for message in result.warnings)


@pytest.mark.parametrize("engine", ["builtin", pytest.param("stock", marks=pytest.mark.openfast)])
@pytest.mark.parametrize(("model", "row"), [("oc3-spar", "1-3 1.5"), ("oc4-semi", "2,5,23 1.2")])
def test_exported_constants_give_the_same_force_in_a_plain_deck(tmp_path, run, ext, engine, model, row):
    sections, overrides = inertia(row, columns="Members CIh"), COARSE | FIXED | REGULAR
    with pytest.warns(hdx.HdxWarning, match="cannot carry"):
        fst = hdx.export_inertia(model, tmp_path / "plain", ext=ext(sections))
    assert not list(fst.parent.glob("*.hdx.dat"))
    exported = run(fst, overrides, None, engine).data
    assert rms_error(exported["HydroFxi"], simulate(model, overrides, sections)["HydroFxi"]) < 1e-3

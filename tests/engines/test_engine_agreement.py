"""The built-in engine against OpenFAST: stored runs of our own models, and fresh ones."""

import numpy as np
import pytest
from pytest import approx

import hydrodyn_ext as hdx
from references.cases import CASES, FOLDER, run_case
from support import COARSE, CURRENT, FEW_NODES, FIXED, LOADS, MOTIONS, STRIPS_ALONE, WAVES, rms_error


@pytest.mark.parametrize("name", [name for name in CASES if not name.startswith("fixed")])
def test_motions_within_5_percent_of_openfast(tmp_path, name):
    reference = hdx.read_output(FOLDER / f"{name}.outb")
    excited = [each for each in MOTIONS if reference[each].std() > 0.05]
    ours = run_case(name, tmp_path, "builtin").data
    for motion in excited:
        size = max(reference[motion].std(), abs(reference[motion].mean()))
        assert ours[motion].std() == approx(reference[motion].std(), rel=0.05), motion
        assert ours[motion].mean() == approx(reference[motion].mean(), abs=0.05 * size), motion
    for tension in {"FAIRTEN1", "FAIRTEN2", "ANCHTEN2"} & set(reference):
        assert ours[tension].mean() == approx(reference[tension].mean(), rel=0.02)
        assert ours[tension].std() == approx(reference[tension].std(), rel=0.1)
    shown = [each for each in reference if each not in ("ConvIter", "ConvError", "NumUJac")]
    assert ours.attrs["units"] == {each: reference.attrs["units"][each] for each in shown}


@pytest.mark.parametrize("name", [name for name in CASES if name.startswith("fixed")])
def test_fixed_loads_within_1_percent_and_waves_within_a_tenth(tmp_path, name):
    reference, ours = hdx.read_output(FOLDER / f"{name}.outb"), run_case(name, tmp_path, "builtin").data
    assert rms_error(ours["Wave1Elev"], reference["Wave1Elev"]) < 0.001
    for load in [each for each in LOADS if reference[each].std() > 1e3]:
        assert rms_error(ours[load], reference[load]) < 0.01, load


@pytest.mark.parametrize("name", ["spar-decay", "semi-decay"])
def test_natural_periods_within_2_percent(tmp_path, name):
    reference, ours = hdx.read_output(FOLDER / f"{name}.outb"), run_case(name, tmp_path, "builtin").data
    linear = {mode.motion: mode.period for mode in hdx.check(CASES[name][0]).modes}
    for motion in ("PtfmSurge", "PtfmHeave", "PtfmRoll"):
        frequency = hdx.fit_sine(reference, motion)[1]
        assert hdx.fit_sine(ours, motion)[1] == approx(frequency, rel=0.02)
        assert linear[motion] == approx(1 / frequency, rel=0.03)


@pytest.mark.openfast
@pytest.mark.parametrize("name", ["spar-waves", "fixed-spectral", "cylinder"])
def test_the_references_are_what_openfast_gives(tmp_path, name):
    hdx.assert_matches(run_case(name, tmp_path, "openfast").output, FOLDER / f"{name}.outb")


@pytest.mark.openfast
def test_a_users_elevation_record(tmp_path, run):
    time = 0.5 * np.arange(401)
    elevation = np.sin(2 * np.pi * time / 10) + 0.5 * np.cos(2 * np.pi * time / 8)
    np.savetxt(tmp_path / "tank.Elev", np.column_stack([time, elevation]), "%.6f", header="a record", comments="")
    sea = WAVES | {
        "SeaState.WaveMod": 5,
        "SeaState.WvKinFile": str(tmp_path / "tank"),
        "fst.TMax": 60,
        "fst.DT_Out": 0.5,
    }
    ours, theirs = (run("oc3-spar", COARSE | FIXED | sea, None, engine).data for engine in ("builtin", "stock"))
    assert ours["Wave1Elev"].to_numpy() == approx(elevation[:121], abs=1e-4)
    assert rms_error(ours["HydroFxi"], theirs["HydroFxi"]) < 0.01


@pytest.mark.openfast
def test_internal_damping_of_taut_ropes(run):
    rope = {"Diam": 0.16, "MassDen": 27, "EA": 1e8, "BA/-zeta": 2e8, "UnstrLen": 805, "NumSegs": 4}
    overrides = {f"MoorDyn.{key}": value for key, value in rope.items()} | {
        "HydroDyn.MDivSize": 40,
        "MoorDyn.dtM": 0.002,
    }
    overrides |= FEW_NODES | {"fst.DT": 0.25, "fst.TMax": 300, "ElastoDyn.PtfmSurge": 2}
    ours, theirs = (run("oc4-semi", overrides, None, engine).data for engine in ("builtin", "stock"))
    assert rms_error(ours["PtfmSurge"], theirs["PtfmSurge"]) < 0.05


@pytest.mark.openfast
def test_depth_based_coefficients_marine_growth_and_tide(run):
    overrides = {"HydroDyn.NMGDepths": 2, "HydroDyn.NCoefDpthCyl": 2, "HydroDyn.MCoefMod": 2, "fst.MSL2SWL": 1}
    overrides |= STRIPS_ALONE
    deck = hdx.Deck("oc3-spar", overrides=COARSE | WAVES | CURRENT | overrides | {"fst.TMax": 100})
    file = deck["HydroDyn"]
    file.insert(file.table("MGDpth").header + 2, ["10 0.1 1300", "-120 0.1 1300"])
    rows = ["10 0.6 1.1 1 1.2 1 1 0 0 0.5 0.5 1 1 1 1", "-120 0.9 1.3 0.8 1 1 1 0 0 0.5 0.5 1 1 1 1"]
    file.insert(file.table("DpthCd").header + 2, rows)
    ours, theirs = (run(deck, {}, None, engine).data for engine in ("builtin", "stock"))
    hdx.assert_matches(ours, theirs, mode="statistics", channels=MOTIONS[:5])

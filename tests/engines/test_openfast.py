"""openfast-hdx as a drop-in for OpenFAST."""

import numpy as np
import pytest
from pytest import approx

import hydrodyn_ext as hdx
from support import COARSE, CURRENT, FEW_NODES, IN_WIND, MODELS, SHARED, WAVES, bands, program, section, simulate, viv

pytestmark = pytest.mark.openfast

EVERY_LOAD = "\n".join(
    [
        section("VIV", "Members Model CInLine", "1 sync 0.1", "2 wake 0", "3 harmonic 0"),
        bands(
            "all transverse split 0 0.03 3 1.2", "all transverse split 0.03 inf 3 0.6", "1 axial separate 0.02 0.3 2 3"
        ),
        section("INERTIA", "Members CIh CIv", "1-3 1.7 1.5"),
    ]
)


@pytest.mark.parametrize("sections", [None, "! nothing"], ids=["no input", "empty input"])
def test_without_loads_the_numbers_are_stock_openfasts(run, sections):
    overrides = COARSE | WAVES | CURRENT | {"fst.TMax": 20}
    ours, stock = run("oc3-spar", overrides, sections, "openfast").data, run("oc3-spar", overrides, None, "stock").data
    assert list(ours.columns) == list(stock.columns)
    assert np.array_equal(ours, stock)
    assert "engine: openfast" in ours.attrs["description"]
    assert "engine: stock" in stock.attrs["description"]


def test_stock_refuses_active_input(run):
    with pytest.raises(hdx.InputError, match="stock OpenFAST would ignore this input"):
        run("oc3-spar", {}, viv(), "stock")


@pytest.mark.parametrize(
    ("model", "sections"),
    [("oc3-spar", EVERY_LOAD), ("oc4-semi", MODELS / "oc4-semi/spectral.hdx.dat")],
    ids=["every load", "spectral"],
)
def test_a_restarted_run_equals_an_unbroken_one(run, model, sections):
    overrides = (
        COARSE | WAVES | CURRENT | {"fst.TMax": 16, "fst.ChkptTime": 8, "fst.OutFileFmt": 1, "SeaState.WaveStMod": 1}
    )
    overrides |= {"HydroDyn.MDivSize": 30}
    unbroken = run(model, overrides, sections, "openfast")
    lines = unbroken.output.read_text().splitlines(keepends=True)
    unbroken.output.write_text("".join(lines[:-20]))
    (unbroken.output.parent / "HydroDyn.hdx.dat").unlink()
    assert program("openfast", "-restart", f"{model}.64", cwd=unbroken.output.parent).returncode == 0
    with pytest.warns(hdx.HdxWarning, match="after a restart"):
        restarted = hdx.read_output(unbroken.output)
    assert np.array_equal(restarted, unbroken.data)
    assert restarted["InrFxi"].std() > 1e4


@pytest.mark.parametrize(("coupling", "corrections"), [(1, 0), (1, 2), (2, 0), (2, 1), (3, 0), (3, 2)])
def test_every_coupling_and_correction_count_advances_the_state_once_a_step(run, coupling, corrections):
    overrides = {"fst.TMax": 40, "fst.ModCoupling": coupling, "fst.NumCrctn": corrections, "fst.DT_UJac": 5}
    sections = viv(St=0.17) + "\n" + bands("1 transverse split 0 0.1 2 2", "1 transverse split 0.1 inf 2 1")
    ours = run("cylinder", overrides, sections, "openfast").data
    hdx.assert_matches(
        ours, simulate("cylinder", overrides, sections), channels=["PtfmSway", "VIVFyi", "Drg1Fyi"], tolerance=0.03
    )


@pytest.mark.parametrize("flag", ["-v", "-h"])
def test_command_line_modes(flag):
    done = program("openfast", flag)
    assert done.returncode == 0
    assert "openfast-hdx" in done.stdout


def test_flexible_turbine_with_aerodyn(run):
    overrides = COARSE | IN_WIND | {"fst.TMax": 15, "SeaState.CurrDIV": 0.5}
    data = run("oc3-spar", overrides, viv(Diameter=6.5, Velocity="current"), "openfast").data
    assert data["RtAeroFxh"].mean() > 1e5
    assert data["TTDspFA"].std() > 0.01
    expected = 0.5 * 1025 * 0.25 * 6.5 * 120 * np.sin(2 * np.pi * 0.22 * 0.5 / 6.5 * data["Time"])
    assert data["VIVFyi"].to_numpy() == approx(expected, abs=300)
    assert data["PtfmSway"].iloc[-1] > 0.1


def test_our_drag_shows_in_hydrodyns_member_channels(run):
    deck = hdx.Deck("cylinder", overrides={"fst.TMax": 1, "HydroDyn.NMOutputs": 1, "HydroDyn.OutList": "M1N1FDxi"})
    deck["HydroDyn"].insert(deck["HydroDyn"].table("NOutLoc").header + 2, ["1 1 0.5"])
    data = run(deck, {}, bands("1 transverse split 0 inf 1 2.5"), "openfast").data
    assert data["M1N1FDxi"].to_numpy() == approx(500 * 0.2 * 2.5 * 0.12**2, rel=1e-5)


def test_a_failure_gives_openfasts_own_cause(run):
    with pytest.raises(hdx.InputError, match=r"OpenFAST stopped: .*TwrFADmp"):
        run("cylinder", {"Tower.TwrFADmp(1)": -1}, None, "openfast")


@pytest.mark.shared
def test_the_moored_spar_sways_as_force_over_stiffness(run):
    overrides = COARSE | FEW_NODES | {"fst.TMax": 1500, "fst.DT": 0.25, "fst.DT_Out": 1}
    overrides |= {"MoorDyn.dtM": 0.0125, "MoorDyn.cbot": 1e5, "HydroDyn.MDivSize": 30}
    overrides |= {"SeaState.CurrMod": 1, "SeaState.CurrDIV": 0.08, "SeaState.CurrSSDir": 0}
    data = run(SHARED / "decks/v5/oc3_morison/model.fst", overrides, viv(Diameter=6.5), "openfast").data
    assert hdx.fit_sine(data, "PtfmSway", start=400) == approx((0.071, 0.002708), rel=0.05)


@pytest.mark.shared
@pytest.mark.parametrize("name", ["oc3_hybrid", "oc4_morison", "oc4_hybrid"])
def test_other_peoples_decks_run_with_lift_as_in_the_builtin_engine(run, name):
    overrides = COARSE | {"fst.TMax": 30, "fst.DT_Out": 0.25, "MoorDyn.dtM": 0.005, "HydroDyn.RdtnDT": "default"}
    overrides |= {"SeaState.CurrMod": 1, "SeaState.CurrDIV": 0.5, "SeaState.CurrSSDir": 0}
    overrides |= FEW_NODES | {"HydroDyn.MDivSize": 16}
    ours, builtin = (
        run(SHARED / f"decks/v5/{name}/model.fst", overrides, viv(), each).data for each in ("openfast", "builtin")
    )
    assert ours["PtfmSway"].max() > 0.3
    hdx.assert_matches(builtin, ours, channels=["PtfmSway", "VIVFyi"], tolerance=0.05)

"""Rectangular members: the built-in engine against OpenFAST and analysis, and bands against their own drag."""

import numpy as np
import pytest
from pytest import approx

import hydrodyn_ext as hdx
from building import boxes, with_tables
from support import CURRENT, FEW_NODES, FIXED, LOADS, MOTIONS, SHARED, WAVES, bands, rms_error, viv

SHORT = {"fst.DT": 0.1, "fst.DT_Out": 0.1, "fst.TMax": 20, "fst.OutFileFmt": 4} | FEW_NODES
SHORT |= {"SeaState.NX": 3, "SeaState.NY": 3}
FACE_DRAG = {"axis": "", "faces": "1 0 0 1 1", "suction": "2 0 0 1 1", "filtered": "2 0.07 0.15 0.4 0.2"}
OWN_CD = bands(
    *(f"all {face} split {edges} 2 {cd}" for face, cd in (("A", 1.8), ("B", 1.2)) for edges in ("0 0.05", "0.05 inf"))
)
OWN_END_CD = "\nall axial split 0 inf 1 1.5"


def pontoon(spin=0, overrides=None):
    """20 m along y at 10 m depth, 4 m wide and 2 m high."""
    return with_tables(
        "oc3-spar",
        FIXED
        | {"fst.TMax": 0.2, "fst.DT": 0.1, "fst.DT_Out": 0.1, "fst.OutFileFmt": 4, "SeaState.CurrDIV": 2}
        | (overrides or {}),
        Joints=["1 0 -10 -10 1 0", "2 0 10 -10 1 0"],
        PropRec=["1 4 2 0.1"],
        SimplRec=["1.8 1.8 1.2 1.2 0 0 0 0 0 0 0 0 0 0 0 0 1 1"],
        Members=[f"1 1 2 1 1 2 {spin} 5 1 2 False"],
    )


@pytest.mark.parametrize(("spin", "width", "cd"), [(0, 2, 1.2), (90, 4, 1.8)])
def test_a_current_meets_the_face_that_is_turned_to_it(run, engine, spin, width, cd):
    own = run(pontoon(spin), engine=engine).data.iloc[-1]
    assert own["HydroFxi"] == approx(0.5 * 1025 * cd * width * 20 * 2**2)
    assert own["HydroFzi"] == approx(1025 * 9.80665 * 4 * 2 * 20)
    banded = run(pontoon(spin), {}, bands("1 A split 0 inf 1 3", "1 B split 0 inf 1 5"), engine).data.iloc[-1]
    assert banded["HydroFxi"] == approx(own["HydroFxi"] / cd * (3 if spin else 5))


def test_buoyancy_of_a_heeled_box_follows_the_wall_sided_formula(run):
    heel, width, draft = np.radians(12), 4, 1
    deck = pontoon(0, {"ElastoDyn.PtfmPitch": 12, "SeaState.CurrDIV": 0})
    row = run(deck, {"HydroDyn.Jointzi": 0}).data.iloc[0]
    radius = width**2 / (12 * draft)
    arm = np.sin(heel) * (radius * (1 + np.tan(heel) ** 2 / 2) - draft / 2)
    assert [row["HydroFzi"], row["HydroMyi"]] == approx(
        [1025 * 9.80665 * width * draft * 20 * each for each in (1, -arm)], rel=1e-5
    )


@pytest.mark.openfast
@pytest.mark.parametrize("kind", FACE_DRAG)
def test_the_built_in_engine_gives_stocks_loads_and_motions(run, kind):
    moving = SHORT | WAVES | CURRENT | {"ElastoDyn.PtfmRoll": 2, "ElastoDyn.PtfmYaw": 3}
    for overrides, channels, tolerance in ((moving | FIXED, LOADS, 0.002), (moving, MOTIONS, 0.05)):
        ours, theirs = (run(boxes(FACE_DRAG[kind]), overrides, None, each).data for each in ("builtin", "stock"))
        assert {name: rms_error(ours[name], theirs[name]) for name in channels} == approx(
            dict.fromkeys(channels, 0), abs=tolerance
        )


@pytest.mark.parametrize("stretching", [0, 1])
@pytest.mark.parametrize("kind", ["axis", "faces", "suction"])
def test_bands_with_the_members_own_cd_change_nothing(run, engine, kind, stretching):
    overrides = (
        SHORT | WAVES | CURRENT | {"fst.TMax": 6, "SeaState.WaveStMod": stretching, "HydroDyn.WaveDisp": stretching}
    )
    overrides |= {"HydroDyn.MDivSize": 10}
    own, banded = (run(boxes(FACE_DRAG[kind]), overrides, each, engine).data for each in (None, OWN_CD + OWN_END_CD))
    assert banded["DrgFxi"].std() > 1e3
    for name in (*LOADS, *MOTIONS):
        assert rms_error(banded[name], own[name]) < 1e-4, name


def test_a_transverse_row_serves_both_faces_and_may_not_overlap_one(run):
    both, each = bands("1 transverse split 0 inf 1 3"), bands("1 A split 0 inf 1 3", "1 B split 0 inf 1 3")
    assert np.array_equal(*(run(pontoon(30), {}, text).data for text in (both, each)))
    with pytest.raises(hdx.InputError, match="overlaps"):
        run(pontoon(), {}, both + "\n1 B split 0 inf 1 3")
    with pytest.raises(hdx.InputError, match="member 1 is round"):
        run("oc3-spar", {}, each)


def test_lift_needs_a_diameter(run):
    with pytest.raises(hdx.InputError, match="no diameter of its own"):
        run(pontoon(), {}, viv())


@pytest.mark.openfast
@pytest.mark.shared
def test_fixed_loads_on_the_focal_semi_within_1_percent(run):
    overrides = FIXED | {"fst.TMax": 150, "fst.DT": 0.25, "fst.DT_Out": "default", "HydroDyn.DiffQTF": 0}
    overrides |= {"SeaState.WaveMod": 2, "SeaState.WaveTMax": 150, "SeaState.WaveHs": 7, "SeaState.WaveTp": 11}
    overrides |= CURRENT | {"SeaState.CurrMod": 1, "SeaState.WaveDir": 20, "SeaState.WaveSeed(2)": "RANLUX"}
    ours, theirs = (
        run(SHARED / "measured/focal/model.fst", overrides, None, each).data for each in ("builtin", "stock")
    )
    assert max(rms_error(ours[name], theirs[name]) for name in LOADS) < 0.01

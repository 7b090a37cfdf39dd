"""`hdx members`, and what OpenFAST would refuse."""

import numpy as np
import pytest
from pytest import approx

import hydrodyn_ext as hdx
from building import set_rows, with_tables, without_members
from support import COARSE, FIXED, LOADS, WAVES, command, refusal, replace_in, rms_error

HELD = FIXED | {"fst.TMax": 0.2, "fst.DT": 0.1, "fst.DT_Out": 0.1, "fst.OutFileFmt": 4}


@pytest.fixture
def bare(tmp_path):
    """A potential-flow deck with no members and a small grid."""
    deck = without_members("oc4-semi-hybrid")
    deck.update({"SeaState.X_HalfWidth": 5, "SeaState.Y_HalfWidth": 5, "SeaState.NX": 2, "SeaState.NY": 2})
    deck.update({"SeaState.Z_Depth": 4, "SeaState.NZ": 2, "SeaState.WaveTp": 14})
    return hdx.stage(deck, tmp_path / "bare")


def test_members_add_drag_and_nothing_else(bare, tmp_path, run, engine):
    hull = tmp_path / "hull.csv"
    rows = ["Name;x1;y1;z1 [ft];x2;y2;z2;Diameter;SideA;SideB;Cd;CdB", "Post;20;0;32,8084;20;0;-10;4;;;0,8;"]
    hull.write_text("\n".join([*rows, "Beam;0;-15;-32,8084;0;15;-10;;5;2;1;1,5"]))
    added = hdx.add_members(bare, hull, tmp_path / "new")
    assert added.members == {1: "Post", 2: "Beam"}
    drag = run(added.fst, HELD | {"SeaState.CurrDIV": 1}, None, engine).data["HydroFxi"].iloc[-1]
    assert drag == approx(0.5 * 1025 * (0.8 * 4 * 10 + 1.5 * 2 * 30), rel=1e-4)
    waves = HELD | WAVES | {"fst.TMax": 20, "SeaState.WaveHs": 1e-3}
    before, after = (run(model, waves, None, engine).data for model in (bare, added.fst))
    assert max(rms_error(after[name], before[name]) for name in LOADS) < 1e-3


def test_the_enlarged_grid_gives_airys_velocity_at_the_far_column(bare, tmp_path, run):
    probe = {"NWaveKin": 1, "WaveKinxi": -51.75, "WaveKinyi": 0, "WaveKinzi": -18, "OutList": "FVel1xi", "WaveMod": 1}
    probe |= {"WaveHs": 2, "WaveTMax": 140}
    overrides = HELD | {"fst.TMax": 14} | {f"SeaState.{key}": value for key, value in probe.items()}
    speed = run(hdx.add_members(bare, "volturnus", tmp_path / "new").fst, overrides).data["FVel1xi"].max()
    omega = 2 * np.pi / 14
    assert speed == approx(omega * np.exp(-18 * omega**2 / 9.80665), rel=0.02)


def test_volturnus_has_the_published_quadratic_damping_in_surge(bare, tmp_path, run):
    fst = hdx.add_members(bare, "volturnus", tmp_path / "new").fst
    assert run(fst, HELD | {"SeaState.CurrDIV": 1}).data["HydroFxi"].iloc[-1] == approx(9.23e5, rel=0.02)


def test_drag_that_would_count_twice_is_named(bare, tmp_path):
    arguments = ("members", bare, "volturnus", "--set", "HydroDyn.AddBQuad[1,1]=9e5", "-o")
    assert "--set HydroDyn.AddBQuad=0" in command(*arguments, tmp_path / "new").stderr
    fst = tmp_path / "new" / bare.name
    assert any("count twice" in each for each in hdx.check(fst).warnings)
    assert not any("count twice" in each for each in hdx.check(fst, overrides={"HydroDyn.AddBQuad": 0}).warnings)
    assert "already has the member" in command("members", fst, "volturnus", "-o", tmp_path / "again", status=2).stderr


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("0,0,0,0,0,0,4,,1", "line 2: the two ends are the same"),
        ("0,0,-9,0,0,0,,,1", "line 2: the part has no size"),
        ("0,0,-9,0,0,0,4,3,1", "line 2: a part with a Diameter is round"),
        ("0,0,-9,0,0,0,4,,", "line 2: there is no value for Cd"),
        ("0,0,-9,0,0,0,4,,1\n0,0,0,0,0,-9,4,,1", "line 3: .*would count twice"),
        ("0,0,0,0,0,35,4,,1", "no part is under water"),
        ("0,0,deep,0,0,0,4,,1", "line 2: z1 is 'deep'"),
    ],
)
def test_a_bad_table(bare, tmp_path, row, words):
    (tmp_path / "hull.csv").write_text(f"x1,y1,z1,x2,y2,z2,Diameter,SideA,Cd\n{row}\n")
    with pytest.raises(hdx.InputError, match=words):
        hdx.add_members(bare, tmp_path / "hull.csv", tmp_path / "new")


def test_a_strip_theory_deck_is_refused(tmp_path):
    with pytest.raises(hdx.InputError, match="need potential flow"):
        hdx.add_members("oc4-semi", "volturnus", tmp_path)


def level_brace(method):
    joints = ["1 0 0 -120 1 0", "2 0 0 10 1 0", "3 5 0 -0.5 1 0", "4 15 0 -0.5 1 0"]
    members = ["1 1 2 1 1 1 0 30 1 1 False", f"2 3 4 2 2 1 0 5 1 {method} False"]
    return with_tables("oc3-spar", Joints=joints, Members=members)


def with_point(column, word):
    deck = hdx.Deck("oc3-spar")
    rows = [list(row.words) for row in deck["MoorDyn"].rows("Points")]
    rows[0][column] = word
    set_rows(deck["MoorDyn"], "Points", list(map(" ".join, rows)))
    return deck


REFUSED = {
    "stretching in calm water": (lambda: hdx.Deck("oc3-spar", overrides={"SeaState.WaveStMod": 2}), "WaveStMod"),
    "an end plate across the waterline": (lambda: level_brace(1), "across the waterline"),
    "an unused joint": (lambda: with_tables("oc3-spar", Members=["1 1 4 1 1 1 0 30 1 1 False"]), "no member ends"),
    "a module's step": (lambda: hdx.Deck("oc3-spar", overrides={"ElastoDyn.DT": 0.03}), "whole part"),
    "a heading": (lambda: hdx.Deck("oc3-spar", overrides={"SeaState.CurrDIDir": 270}), "up to 180"),
    "a nacelle's inertia": (lambda: hdx.Deck("oc3-spar", overrides={"ElastoDyn.NacYIner": 1}), "NacYIner"),
    "an unused Cd": (lambda: hdx.Deck("oc3-spar", overrides={"HydroDyn.SimplCdA": -1}), "SimplCdA is negative"),
    "a kind of point": (lambda: with_point(1, "fairlead"), "the point is 'fairlead'"),
    "an anchor's height": (lambda: with_point(4, "depth"), "Z is 'depth'"),
    "directions": (
        lambda: hdx.Deck("oc3-spar", overrides=WAVES | {"SeaState.WaveDirMod": 1, "SeaState.WaveNDir": 13}),
        "divides the",
    ),
}


@pytest.mark.parametrize("confirm", [False, pytest.param(True, marks=pytest.mark.openfast)])
@pytest.mark.parametrize("name", REFUSED)
def test_check_refuses_what_openfast_refuses(tmp_path, name, confirm):
    make, words = REFUSED[name]
    with pytest.raises(hdx.InputError, match=rf"line \d+: .*{words}"):
        hdx.check(make())
    assert not confirm or refusal("stock", hdx.stage(make(), tmp_path))


@pytest.mark.parametrize("confirm", [False, pytest.param(True, marks=pytest.mark.openfast)])
def test_a_radiation_file_needs_zero_frequency(tmp_path, confirm):
    fst = hdx.init("cylinder", tmp_path / "cylinder")
    lines = fst.with_name("spring.1").read_text().splitlines(keepends=True)
    replace_in(fst.with_name("spring.1"), "".join(line for line in lines if line.split()[0].startswith("-1")), "")
    with pytest.raises(hdx.InputError, match=r"spring\.1: there are no rows for zero"):
        hdx.check(fst)
    assert not confirm or refusal("stock", fst)


def test_anchors_below_the_seabed_are_an_error():
    with pytest.raises(hdx.InputError, match=r"MoorDyn\.dat, line \d+: the anchor lies 100 m below the seabed"):
        hdx.check("oc4-semi", overrides={"fst.WtrDpth": 100})


@pytest.mark.openfast
def test_the_remedy_for_an_end_plate_works(run):
    assert len(run(level_brace(2), COARSE | {"fst.TMax": 0.25}, None, "stock").data) == 2

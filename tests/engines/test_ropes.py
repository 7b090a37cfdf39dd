"""Synthetic rope, tables of tension, power cables, rods and bodies: against analysis, and against MoorDyn."""

import numpy as np
import pytest
from pytest import approx

import hydrodyn_ext as hdx
from real_moorings import CHAIN, TABLE, moordyn_file, semi_taut
from support import COARSE, FIXED, WAVES, simulate

STILL = FIXED | {"fst.TMax": 0.1}
#: A rope of 100 m that weighs nothing in water.
MASS = 1025 * np.pi * 0.1**2 / 4


def tether(tmp_path, stiffness, damping="1e6", strain=0.02, **options):
    """It holds the spar's keel to an anchor straight below."""
    tables = {
        "LINE TYPES": [f"rope 0.1 {MASS} {stiffness} {damping} 0 0 0 0 0"],
        "POINTS": [f"1 Fixed 0 0 {-120 - 100 * (1 + strain)} 0 0 0 0", "2 Vessel 0 0 -120 0 0 0 0"],
        "LINES": ["1 rope 1 2 100 4 -"],
    }
    return moordyn_file(tmp_path, tables, **options)


@pytest.mark.parametrize(("strain", "tension"), [(0.005, 2.5e5), (0.02, 1.5e6), (0.04, 4e6)])
def test_a_table_gives_the_tension_of_its_strain(tmp_path, strain, tension):
    (tmp_path / "rope.txt").write_text(TABLE)
    lines = tether(tmp_path, "rope.txt", strain=strain)
    assert simulate("oc3-spar", STILL | lines)["FAIRTEN1"][0] == approx(tension, rel=1e-3)
    assert hdx.check("oc3-spar", overrides=FIXED | lines).balance.pretensions[1] == approx(tension, rel=1e-3)


def test_a_tension_beyond_the_table_is_warned_of(tmp_path):
    (tmp_path / "rope.txt").write_text(TABLE)
    with pytest.warns(hdx.HdxWarning, match="passes the last tension"):
        simulate("oc3-spar", STILL | tether(tmp_path, "rope.txt", strain=0.08))


@pytest.mark.parametrize(
    ("stiffness", "damping", "felt"),
    [("8e7|2e8", "1e13|1e6", 2e8), ("8e7|6e7|90", "1e13|1e6", 6e7 + 90 * 1.6e6), ("8e7|2e8", "1e6|1e6", 8e7)],
    ids=["dynamic", "growing with the mean load", "creeping at once"],
)
def test_a_rope_holds_with_its_static_stiffness_and_swings_with_its_dynamic_one(tmp_path, stiffness, damping, felt):
    """The spar is made lighter by the rope's pull, and its own stiffness is that of its water plane."""
    heaving = FIXED | {"ElastoDyn.PtfmHvDOF": True, "HydroDyn.AddBLin": 0, "HydroDyn.AxCd": 0}
    deck = hdx.Deck("oc3-spar", overrides=heaving | tether(tmp_path, "8e7"))
    deck.set("ElastoDyn.PtfmMass", deck["ElastoDyn"].number("PtfmMass") + hdx.check(deck).balance.missing_mass)
    water_plane = 1025 * 9.80665 * np.pi * 6.5**2 / 4
    expected = hdx.check(deck).modes[0].period * np.sqrt((water_plane + 8e5) / (water_plane + felt / 100))
    settings = (
        heaving | tether(tmp_path, stiffness, damping) | {"ElastoDyn.PtfmMass": deck["ElastoDyn"].text("PtfmMass")}
    )
    assert hdx.check("oc3-spar", overrides=settings).modes[0].period == approx(expected, rel=0.003)
    data = simulate("oc3-spar", settings | {"ElastoDyn.PtfmHeave": 0.02, "fst.TMax": 100})
    assert data["FAIRTEN1"][0] == approx(8e7 * 0.0202, rel=1e-3)
    assert hdx.analyse_decay(data, "PtfmHeave").period == approx(expected, rel=0.01)
    assert np.ptp(data["FAIRTEN1"]) / np.ptp(data["PtfmHeave"]) == approx(felt / 100, rel=0.03)


@pytest.mark.parametrize("moving", [{}, {"SeaState.WaveMod": 1, "ElastoDyn.PtfmYDOF": True}], ids=["static", "lumped"])
def test_tension_along_a_catenary_rises_with_the_weight_that_it_carries(moving):
    data = simulate("oc3-spar", STILL | moving | {"fst.CompMooring": 3, "MoorDyn.OutList": "L1N1T,Line1N15Ten,L1TenB"})
    weight, level, top = (77.7066 - 1025 * np.pi * 0.09**2 / 4) * 9.80665, data["L1N1T"][0], data["FAIRTEN1"][0]
    upright = np.sqrt(top**2 - level**2) - weight * 902.2 / 4
    assert data["LINE1N15TEN"][0] == approx(np.hypot(level, upright), rel=2e-3)
    assert data["L1TENB"][0] == top


@pytest.mark.parametrize("joint", ["rod", "body"])
def test_a_rod_or_a_body_in_a_line_adds_its_length_and_its_weight(tmp_path, joint):
    """Between two springs of 8e5 N/m, 2 m of stretch pull with 8e5 N, and each takes half of the weight."""
    tables = {
        "LINE TYPES": [f"rope 0.1 {MASS} 4e7 1e6 0 0 0 0 0"],
        "ROD TYPES": ["link 0 2000 0 0 0 0"],
        "POINTS": ["1 Fixed 0 0 -227 0 0 0 0", "2 Vessel 0 0 -120 0 0 0 0"],
    }
    if joint == "rod":
        tables |= {"RODS": ["1 link Free 3 0 -170 3 4 -167 1 -"]}
        tables |= {"LINES": ["1 rope 1 R1A 50 2 -", "2 rope R1B 2 50 2 -"]}
    else:
        tables |= {"BODIES": ["1 Free 0 0 -170 0 -60 0 1e4 1|0|0 1e4 0 0 0"]}
        tables |= {"LINES": ["1 rope 1 3 50 2 -", "2 rope 4 2 50 2 -"]}
        tables["POINTS"] += ["3 Body1 -2 0 0 0 0 0 0", "4 Body1 3 0 0 0 0 0 0"]
    data = simulate("oc3-spar", STILL | moordyn_file(tmp_path, tables))
    assert data[["ANCHTEN1", "FAIRTEN2"]].iloc[0].tolist() == approx([8e5 - 49033, 8e5 + 49033], rel=0.015)


@pytest.mark.parametrize("link", ["0.2 300 1e10 -0.5", "0.1 0 1e9 0"], ids=["shackle", "massless"])
def test_a_short_link_leaves_the_dynamics_of_its_leg_as_they_are(tmp_path, link):
    tables = {"LINE TYPES": [CHAIN, f"link {link} 0 0 0 0 0"], "LINES": ["1 chain 1 2 900 20 -"]}
    tables["POINTS"] = ["1 Fixed 850 0 -320 0 0 0 0", "2 Vessel 5 0 -70 0 0 0 0"]
    whole = moordyn_file(tmp_path / "whole", tables)
    tables["POINTS"].append("3 Free 849 0 -320 0 0 0 0")
    parted = moordyn_file(tmp_path, tables | {"LINES": ["1 chain 3 2 899.7 20 -", "2 link 1 3 0.3 1 -"]})
    pitching = FIXED | WAVES | {"ElastoDyn.PtfmPDOF": True, "fst.TMax": 100, "SeaState.WaveDir": 0}
    loads = [hdx.damage_equivalent_load(simulate("oc3-spar", pitching | each), "FairTen1") for each in (whole, parted)]
    assert loads[1] == approx(loads[0], rel=0.03)


def test_points_on_a_turned_body_of_the_floater_are_fairleads(tmp_path):
    tables = {"LINE TYPES": [CHAIN], "LINES": ["1 chain 1 2 900 20 -"]}
    anchor = "1 Fixed 800 100 -320 0 0 0 0"
    plain = moordyn_file(tmp_path / "a", tables | {"POINTS": [anchor, "2 Vessel 1 5 -70 0 0 0 0"]})
    tables |= {"BODIES": ["1 Coupled 1 0 -60 0 0 90 0 0 0 0 0 0"], "POINTS": [anchor, "2 Body1 5 0 -10 0 0 0 0"]}
    first, second = (
        simulate("oc3-spar", STILL | each)["FAIRTEN1"][0] for each in (plain, moordyn_file(tmp_path, tables))
    )
    assert second == approx(first, rel=1e-9)
    tables["BODIES"] = ["1 Coupled 1 0 -60 0 0 90 1e6 0 0 0 0 0"]
    with pytest.raises(hdx.InputError, match="no mass, buoyancy or drag that MoorDyn adds"):
        simulate("oc3-spar", STILL | moordyn_file(tmp_path, tables))


def test_a_cables_bending_is_left_out_with_a_word_and_a_stiff_pipes_is_refused(tmp_path):
    with pytest.warns(hdx.HdxWarning, match="leaves out the bending stiffness of cable and floats"):
        simulate("oc3-spar", STILL | semi_taut(tmp_path, cable=True))
    with pytest.raises(hdx.InputError, match="bending stiffness of lines"):
        simulate("oc3-spar", STILL | semi_taut(tmp_path, cable=True) | {"MoorDyn.EI[cable]": 1e10})


@pytest.mark.parametrize(
    ("stiffness", "damping", "table", "words"),
    [
        ("2e8|1e8", "4e9|1e6", "", "dynamic EA must be greater"),
        ("1e8|2e8", "0", "", "BA is 0"),
        ("1e8", "4e9|1e6", "", "take a second BA"),
        ("1e8|2,5e8", "4e9", "", "line 6"),
        ("other.txt", "1e6", "", "other.txt, which does not exist"),
        ("rope.txt", "-1", TABLE, "no damping ratio"),
        ("rope.txt", "1e6", "strain tension\n0.01 5e5\n0.03 2e6\n0.05 5e6\n", "rope.txt, line 2: .* first three lines"),
        ("rope.txt", "1e6", TABLE + "0.05 1e6\n", "rope.txt, line 8: .* both rising"),
    ],
)
def test_a_faulty_rope_is_named(tmp_path, stiffness, damping, table, words):
    (tmp_path / "rope.txt").write_text(table)
    with pytest.raises(hdx.InputError, match=words):
        simulate("oc3-spar", STILL | tether(tmp_path, stiffness, damping))


@pytest.mark.openfast
@pytest.mark.parametrize(
    "options",
    [{"rope": "dynamic", "joint": "rod"}, {"rope": "growing", "joint": "body"}, {"rope": "table", "cable": True}],
    ids=lambda options: " ".join(map(str, options.values())),
)
def test_against_moordyn_in_waves(tmp_path, run, options):
    overrides = COARSE | WAVES | {"fst.TMax": 50, "HydroDyn.MDivSize": 30, "SeaState.NX": 2, "SeaState.NY": 2}
    overrides |= semi_taut(tmp_path / "lines", **options) | {"MoorDyn.OutList": "L1N6T,L2N1T", "MoorDyn.dtM": 0.004}
    ours, theirs = (run("oc3-spar", overrides, None, engine, settle=True).data for engine in ("builtin", "stock"))
    for name in ("ANCHTEN1", "L1N6T", "FAIRTEN1", "L2N1T", "FAIRTEN2", "FAIRTEN4"):
        assert ours[name].mean() == approx(theirs[name].mean(), rel=0.02)
        assert hdx.damage_equivalent_load(ours, name) == approx(hdx.damage_equivalent_load(theirs, name), rel=0.1)

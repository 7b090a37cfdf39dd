"""The harmonic lift and the strips that it acts on, against Kim et al.'s table 2 and against integrals."""

import numpy as np
import pytest
from pytest import approx

import hydrodyn_ext as hdx
from support import FEW_NODES, FIXED, force_history, member_loads, section, simulate, viv

TABLE_2 = {0.02: (163.8, 0.000677), 0.04: (655.2, 0.001354), 0.06: (1474.2, 0.002031), 0.08: (2620.8, 0.002708)}
SLOW = FEW_NODES | FIXED | {"fst.DT": 5, "fst.DT_Out": 5, "fst.TMax": 3200, "fst.WtrDens": 1050}
#: With this phase and St 0.25, a flow of 1 m/s past a diameter of 1 m is at its crest at 1 s.
AT_CREST = {"St": 0.25, "Phase": "instant"}


@pytest.mark.parametrize(
    ("speed", "strip", "heading"), [(0.02, 8, 0), (0.04, 2, 90), (0.06, 5.3, 37), (0.08, 25, -120)]
)
def test_table_2_of_kim_et_al(run, engine, speed, strip, heading):
    sea = {"SeaState.CurrDIV": speed, "SeaState.CurrDIDir": heading, "HydroDyn.MDivSize": strip}
    data = run("oc3-spar", SLOW | sea, viv(Diameter=6.5), engine).data
    cos, sin = np.cos(np.radians(heading)), np.sin(np.radians(heading))
    data["across"] = cos * data["HydroFyi"] - sin * data["HydroFxi"]
    assert hdx.fit_sine(data, "across") == approx(TABLE_2[speed], rel=0.003)
    assert data["across"][1] > 0, "the lift starts to the left of the flow"
    assert abs(cos * data["VIVFxi"] + sin * data["VIVFyi"]).max() < 1e-5 * TABLE_2[speed][0]


def test_local_diameters_match_the_integral_over_the_draft(run, engine):
    data = run(
        "oc3-spar", SLOW | {"SeaState.CurrDIV": 0.08, "HydroDyn.MDivSize": 0.9, "fst.TMax": 800}, viv(), engine
    ).data
    z = np.linspace(-120, 0, 12001)
    diameter = np.interp(z, [-12, -4], [9.4, 6.5])
    line = 0.5 * 1050 * 0.08**2 * diameter * np.sin(2 * np.pi * 0.22 * 0.08 * np.outer(data["Time"], 1 / diameter))
    for name, expected in {"VIVFyi": np.trapezoid(line, z), "VIVMxi": -np.trapezoid(line * z, z)}.items():
        assert abs(data[name] - expected).max() < 0.01 * abs(expected).max()


def test_member_channels_add_up_to_the_total(run, engine):
    sections = viv() + "\n" + section("OUTPUTS", "M1VIVFyi, M2VIVFyi", "m3vivfyi")
    data = run("oc3-spar", SLOW | {"SeaState.CurrDIV": 0.08, "fst.TMax": 200}, sections, engine).data
    assert data[["M1VIVFyi", "M2VIVFyi", "M3VIVFyi"]].sum(axis=1).to_numpy() == approx(data["VIVFyi"], abs=0.01)
    assert (data.attrs["units"]["M2VIVFyi"], data.attrs["units"]["VIVMxi"]) == ("N", "N-m")


@pytest.mark.parametrize(
    ("ends", "options", "elevation", "wetted"),
    [
        (((0, 0, -10), (0, 0, 7)), {}, 0, 10),
        (((0, 0, -10), (0, 0, 7)), {"stretching": 1}, 2.3, 12.3),
        (((0, 0, -10), (0, 0, 7)), {"stretching": 1}, -3.1, 6.9),
        (((0, 0, -57), (0, 0, -40)), {}, 0, 10),
        (((0, 0, 1), (0, 0, 7)), {}, 0, 0),
        (((0, -12, -9), (0, 4, 3)), {}, 0, 15),
    ],
    ids=["waterline", "crest", "trough", "seabed", "dry", "inclined"],
)
def test_lift_acts_on_the_wetted_length(ends, options, elevation, wetted):
    loads = member_loads(viv(Diameter=1, **AT_CREST), ends, **options)
    force = loads.evaluate(loads.new_state(), hdx.Flow(1.0, (1, 0, 0), elevation=elevation))[:, :3].sum(0)
    axis = np.subtract(ends[1], ends[0]) / np.linalg.norm(np.subtract(ends[1], ends[0]))
    assert force == approx(500 * wetted * np.cross(axis, (1, 0, 0)), abs=1e-3)


def test_flow_along_a_member_gives_no_lift():
    loads = member_loads(viv(Diameter=1, **AT_CREST))
    assert force_history(loads, [hdx.Flow(1.0, (1, 0, 5))])[0] == approx([0, 4000, 0], abs=1e-3)


def test_marine_growth_widens_the_member(run, engine):
    deck = hdx.Deck("cylinder", overrides=FIXED | {"HydroDyn.NMGDepths": 2, "fst.TMax": 40, "SeaState.CurrDIV": 0.1})
    deck["HydroDyn"].insert(deck["HydroDyn"].table("MGDpth").header + 2, ["0 0.05 1300", "-6 0.05 1300"])
    assert hdx.fit_sine(run(deck, {}, viv(), engine).data, "VIVFyi") == approx(
        (500 * 0.01 * 0.3 * 4, 0.022 / 0.3), rel=1e-3
    )


@pytest.mark.parametrize(("velocity", "speed"), [("relative", 0.6), ("current", 1.0)])
def test_velocity_column(velocity, speed):
    flows = [hdx.Flow(0.1 * step, (1, 0, 0), (0.4, 0, 0)) for step in range(100)]
    force = force_history(member_loads(viv(Velocity=velocity, CL=0.7, Factor=0.5)), flows)[:, 1]
    assert force == approx(
        500 * speed**2 * 2 * 8 * 0.35 * np.sin(np.pi * 0.22 * speed * 0.1 * np.arange(100)), abs=1e-3
    )


@pytest.mark.parametrize(("phase", "share"), [("integrated", 0.5), ("instant", 1.0)])
def test_phase_in_a_rising_current(phase, share):
    time = 0.1 * np.arange(200)
    loads = member_loads(viv(Phase=phase))
    force = force_history(loads, [hdx.Flow(t, (0.1 * t, 0, 0)) for t in time])[:, 1]
    assert force == approx(8000 * (0.1 * time) ** 2 * np.sin(np.pi * 0.22 * share * 0.1 * time**2), abs=0.01)
    assert any("clock" in message for message in loads.warnings) == (phase == "instant")


def test_evaluating_changes_no_state():
    loads, flow = member_loads(viv(Model="sync")), hdx.Flow(0.0, (1, 0, 0), (0, 0.1, 0))
    state = loads.advance(loads.new_state(), flow)
    before, first = state.copy(), loads.evaluate(state, flow)
    loads.evaluate(state, hdx.Flow(5.0, (9, 9, 0)))
    assert np.array_equal(state, before)
    assert np.array_equal(loads.evaluate(state, flow), first)


def test_potential_flow_members_get_lift_too():
    overrides = FIXED | {"SeaState.CurrDIV": 0.1, "fst.TMax": 1500, "fst.DT": 0.25}
    lift = simulate("oc4-semi-hybrid", overrides, viv("2-4"))
    assert hdx.fit_sine(lift, "HydroFyi") == approx((3 * 0.5 * 1025 * 0.01 * 12 * 14, 0.022 / 12), rel=1e-3)


def rectangular_cylinder():
    deck = hdx.Deck("cylinder", overrides=FIXED | {"fst.TMax": 40, "SeaState.CurrDIV": 0.1})
    deck["HydroDyn"].insert(deck["HydroDyn"].table("PropA").header + 2, ["1 0.2 0.3 0.01"])
    deck.update({"HydroDyn.NPropSetsRec": 1, "HydroDyn.MSecGeom": 2, "HydroDyn.MHstLMod": 2})
    return deck


@pytest.mark.openfast
def test_rectangular_member_with_a_diameter(run):
    data = run(rectangular_cylinder(), {}, viv(Diameter=0.25), "openfast").data
    assert hdx.fit_sine(data, "VIVFyi") == approx((500 * 0.01 * 0.25 * 4, 0.088), rel=1e-3)


def test_rectangular_member_needs_a_diameter(ext):
    with pytest.raises(hdx.InputError, match=r"line 4: member 1 is rectangular.*Diameter"):
        hdx.check(rectangular_cylinder(), ext=ext(viv()))

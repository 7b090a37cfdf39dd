"""The lock-in models against measurements, analysis, and each other across engines.

The presets were fitted to cylinders, and the OC4 semi's figures were known. Those tests guard the fits, and validate
nothing.
"""

import numpy as np
import pytest
from pytest import approx

import hydrodyn_ext as hdx
from building import boxes
from hydrodyn_ext.analysis.vortex_motion import vortex_motion
from hydrodyn_ext.reproductions.cylinders import LOWER_END, REYNOLDS_PER_REDUCED, lower_frequency, peak_amplitude
from hydrodyn_ext.reproductions.measured_lock_in import FENG, response
from support import COARSE, FIXED, LEAN, WAVES, command, force_history, member_loads, simulate, viv

both_models = pytest.mark.parametrize("model", ["sync", "wake"])
ON_OC4 = {"fst.DT": 0.25, "fst.DT_Out": 1, "fst.TMax": 6000}


def cylinder(model, reduced, overrides=None, **columns):
    """Amplitude over diameter, and frequency over the natural one."""
    data = simulate(
        "cylinder",
        {"fst.TMax": 800, "SeaState.CurrDIV": 0.02 * reduced} | (overrides or {}),
        viv(Model=model, **columns),
    )
    return np.multiply(response(data, 0.2), (1, 10))


def semi(speed, **columns):
    return response(simulate("oc4-semi", ON_OC4 | {"SeaState.CurrDIV": speed}, viv("2-4", Model="sync", **columns)), 12)


def towed(speed, overrides=None, **columns):
    """The amplitude of the OC4 semi across the flow, with no drag on its lines."""
    settings = ON_OC4 | {"fst.TMax": 4000, "MoorDyn.Cd": 0, "MoorDyn.CdAx": 0, "SeaState.CurrDIV": speed}
    settings |= overrides or {}
    data = simulate("oc4-semi", settings, viv(Model="sync", **columns))
    return vortex_motion(data, settings.get("SeaState.CurrDIDir", 0), settings["fst.TMax"] / 2).cross_flow / 12


@both_models
def test_light_cylinder_of_khalak_and_williamson(model):
    reduced = np.arange(3, 15)
    amplitude, frequency = np.transpose([cylinder(model, each, Preset="cylinder") for each in reduced])
    assert 0.8 <= amplitude.max() <= 1.1
    assert 5 <= reduced[amplitude.argmax()] <= 8
    assert amplitude[-1] < amplitude.max() / 2
    assert frequency[5] / frequency[2] < 1.3, "from 5 to 8 the Strouhal frequency rises by 1.6"


@both_models
def test_heavy_cylinder_of_feng(model):
    reduced = np.arange(4.4, 7.1, 0.2)
    overrides = hdx.cylinder_settings(**FENG) | {"fst.TMax": 12000, "fst.DT": 0.125, "fst.DT_Out": 1}
    amplitude = np.array([cylinder(model, each, overrides, Preset="cylinder")[0] for each in reduced])
    assert amplitude.max() == approx(0.214, rel=0.25)
    assert reduced[amplitude.argmax()] == approx(5.7, rel=0.15)


@both_models
def test_the_defaults_follow_the_decks_cd(model):
    assert 0.6 < cylinder(model, 6, {"HydroDyn.SimplCd": 0.6})[0] < 1.3


@pytest.mark.parametrize("mass_ratio", [1, 2.4, 10])
@pytest.mark.parametrize("mass_damping", [0.02, 0.2, 0.45])
def test_peaks_of_govardhan_and_williamson(mass_ratio, mass_damping):
    settings = hdx.cylinder_settings(mass_ratio, mass_damping / (mass_ratio + 1))
    peak, reduced = max((cylinder("sync", each, settings)[0], each) for each in (4.5, 5, 5.5, 6, 7, 9))
    assert peak == approx(peak_amplitude(mass_damping, REYNOLDS_PER_REDUCED * reduced), rel=0.15)


@pytest.mark.parametrize("reynolds", [2000, 30000])
def test_the_peak_follows_the_reynolds_number(reynolds):
    peak = max(cylinder("sync", each, KinVisc=0.022 / reynolds)[0] for each in (5, 5.5, 6))
    assert peak == approx(peak_amplitude(0.015, reynolds), rel=0.15)


@pytest.mark.parametrize("mass_ratio", [1, 2.4, 10])
def test_the_lower_branch_and_its_end(mass_ratio):
    settings, frequency = hdx.cylinder_settings(mass_ratio), lower_frequency(mass_ratio)
    assert cylinder("sync", 0.8 * LOWER_END * frequency, settings) == approx((0.6, frequency), rel=0.1)
    assert cylinder("sync", 1.25 * LOWER_END * frequency, settings)[0] < 0.25


@pytest.mark.parametrize(("mass_ratio", "damping", "in_line"), [(2.36, 0.006, 0.227), (5.4, 0.002, 0.153)])
def test_a_cylinder_that_is_free_in_both_directions(mass_ratio, damping, in_line):
    """The peaks along the flow are Stappenbelt's, which was fitted, and Blevins's, which was not."""
    settings = hdx.cylinder_settings(mass_ratio, damping)
    settings |= {key.replace("2,2", "1,1"): value for key, value in settings.items()} | {"ElastoDyn.PtfmSgDOF": True}
    settings |= {"fst.DT": 0.1, "fst.DT_Out": 0.3, "fst.TMax": 600, "HydroDyn.MDivSize": 4}
    speeds = 0.02 * np.arange(5, 8.6, 0.25)
    runs = [simulate("cylinder", settings | {"SeaState.CurrDIV": each}, viv(Model="sync")) for each in speeds]
    along, across = np.max([vortex_amplitudes(data, 0.2) for data in runs], axis=0)
    assert along == approx(in_line, rel=0.3)
    assert 1.1 < across < 1.7


def vortex_amplitudes(data, diameter):
    return 2**0.5 * data[["PtfmSurge", "PtfmSway"]][len(data) // 2 :].std().to_numpy() / diameter


@pytest.mark.parametrize(("amplitude", "measured"), [(0.25, 1.67), (0.75, 2.39), (1.25, 3.00)])
@pytest.mark.parametrize("heading", [0, 130])
def test_mean_drag_in_prescribed_motion_is_that_of_dahl(amplitude, measured, heading):
    """His means over reduced velocities from 4.5 to 8. The member spans the depth, and has a Cd of 1.2."""
    along, across = (np.array([np.cos(each), np.sin(each), 0]) for each in np.radians([heading, heading + 90]))
    drags = []
    for period in 2 * np.array([5, 6.25, 7.5]):
        loads = member_loads(viv(Model="sync", KinVisc=2 / 7600), ((0, 0, -50), (0, 0, 0)), cd=1.2, current=1)
        time = np.arange(0, 16 * period, 0.1)
        sway = 2 * amplitude * 2 * np.pi / period * np.cos(2 * np.pi * time / period)
        force = force_history(loads, [hdx.Flow(t, along, v * across) for t, v in zip(time, sway, strict=True)])
        drags.append((force @ along / (500 * 2 * 50) + 1.2 * np.hypot(1, sway))[len(time) // 2 :].mean())
    assert np.mean(drags) == approx(measured, rel=0.15)


def test_the_lift_on_a_fixed_cylinder_is_in_the_measured_range():
    data = simulate("cylinder", FIXED | {"fst.TMax": 100}, viv(Model="sync"))
    amplitude, frequency = hdx.fit_sine(data, "VIVFyi")
    assert 0.3 < amplitude / (500 * 0.12**2 * 0.2 * 4) < 0.7
    assert 0.18 < frequency * 0.2 / 0.12 < 0.21


def test_drag_grows_with_amplitude():
    """Vandiver's fit to measurements is Cd (1 + 1.043 (2 y_rms / D)^0.65)."""
    data = simulate("cylinder", {"fst.TMax": 600, "SeaState.CurrDIV": 0.11}, viv(Model="sync"))
    settled = data[data["Time"] > 300]
    expected = 1.2 * (1 + 1.043 * (2 * settled["PtfmSway"].std() / 0.2) ** 0.65)
    assert settled["HydroFxi"].mean() / (500 * 0.11**2 * 0.8) == approx(expected, rel=0.25)


def test_low_and_high_span_the_measured_peaks():
    """Light cylinders peak from 1.0 D (Khalak and Williamson) to 1.5 D when also free in line."""
    low, high = (max(cylinder("sync", each, Preset=name)[0] for each in (5, 5.5, 6)) for name in ("low", "high"))
    assert 0.7 < low < 1.0
    assert 1.5 < high < 1.8


def test_the_first_releases_presets_keep_their_numbers():
    """As its manual gave them: 0.89 D on the cylinder, and 0.12 D on OC4 at 0.5 m/s."""
    assert cylinder("sync", 6, Preset="cylinder")[0] == approx(0.89, abs=0.005)
    assert semi(0.5, Preset="cylinder")[0] == approx(0.12, abs=0.005)


@pytest.mark.parametrize(
    ("preset", "speed", "amplitude"), [("walled", 0.55, 0.56), ("walled", 0.7, 0.21), ("walled-high", 0.55, 0.73)]
)
def test_the_walled_presets_keep_the_second_releases_numbers(preset, speed, amplitude):
    """As its manual gave them for `standard` and `high`."""
    assert towed(speed, {"fst.TMax": 8000}, Preset=preset) == approx(amplitude, abs=0.01)


def test_a_run_names_its_preset(tmp_path, ext, engine):
    options = ["--ext", ext(viv(Model="sync")), "--set", "fst.TMax=1", "--engine", engine]
    assert "Lift presets: sync standard" in command("run", "cylinder", "-o", tmp_path / "run", *options).stdout


def test_all_leaves_out_rectangular_members_and_says_so(ext):
    deck = boxes()
    deck.update({"HydroDyn.MSecGeom[1]": 1, "HydroDyn.MHstLMod[1]": 1})
    with pytest.warns(hdx.HdxWarning, match="no lift, as they are rectangular or have no Cd: 2, 3"):
        assert hdx.check(deck, ext=ext(viv(Model="sync"))).loads.presets == ("sync standard",)


def test_the_floater_preset_on_oc4():
    amplitude, frequency = np.transpose([semi(speed, Preset="floater") for speed in (0.15, 0.5, 0.7, 0.9, 1.1)])
    assert amplitude[0] < 0.1
    assert amplitude.max() == approx(0.70, rel=0.2)
    assert amplitude[1:].min() > 0.35
    assert frequency[-1] / frequency[1] < 1.3, "the Strouhal frequency rises by 2.2"


@both_models
@pytest.mark.parametrize("finer", [{"fst.DT": 0.125}, {"HydroDyn.MDivSize": 2}], ids=["step", "strips"])
def test_halving_step_or_strips_changes_the_amplitude_by_under_2_percent(model, finer):
    overrides = ON_OC4 | {"SeaState.CurrDIV": 0.5}
    coarse, fine = (response(simulate("oc3-spar", overrides | each, viv(Model=model)), 9.4)[0] for each in ({}, finer))
    assert coarse > 0.3
    assert fine == approx(coarse, rel=0.02)


@pytest.mark.openfast
@both_models
def test_the_engines_agree_at_lock_in(run, model):
    overrides = COARSE | LEAN | {"fst.TMax": 1200, "SeaState.CurrDIV": 0.5}
    builtin, openfast = (run("oc3-spar", overrides, viv(Model=model), each).data for each in ("builtin", "openfast"))
    assert response(builtin, 9.4)[0] == approx(response(openfast, 9.4)[0], rel=0.1)
    assert response(builtin, 9.4)[1] == approx(response(openfast, 9.4)[1], rel=0.03)


@pytest.mark.parametrize(("model", "share"), [("harmonic", 1), ("sync", 0.205), ("wake", 1)])
def test_a_fixed_cylinder_sheds_at_the_strouhal_frequency_with_in_line_force_at_twice_that(model, share):
    data = simulate("cylinder", FIXED | {"fst.TMax": 200}, viv(Model=model, St=0.2, CL=0.5, CInLine=0.1, Factor=0.6))
    pressure = 0.6 * 500 * 0.12**2 * 0.2 * 4
    assert hdx.fit_sine(data, "VIVFyi") == approx((0.5 * share * pressure, 0.12), rel=0.01)
    assert hdx.fit_sine(data, "VIVFxi") == approx((0.1 * pressure, 0.24), rel=0.01)


@pytest.mark.parametrize(("viscosity", "strouhal"), [(2.4e-4, 0.16), (1.2e-6, 0.1998), (1e-8, 0.22)])
def test_a_strouhal_number_that_follows_the_reynolds_number(viscosity, strouhal):
    data = simulate("cylinder", FIXED | {"fst.TMax": 100}, viv(St="reynolds", KinVisc=viscosity))
    assert hdx.fit_sine(data, "VIVFyi")[1] == approx(strouhal * 0.12 / 0.2, rel=1e-3)


@both_models
def test_zero_and_reversing_currents(model):
    speeds = np.concatenate([np.zeros(50), np.sin(np.linspace(0, 2 * np.pi, 1500)), np.zeros(50)])
    force = force_history(
        member_loads(viv(Model=model, CL=1)), [hdx.Flow(0.1 * i, (u, 0, 0)) for i, u in enumerate(speeds)]
    )
    assert (abs(force[:, 1]) <= 1.1 * 8000 * speeds**2).all()
    assert force[:800, 1].std() == approx(force[800:, 1].std(), rel=0.15)
    assert force[:, 1].std() > 100


def test_in_a_sheared_current_each_strip_sheds_at_its_own_frequency():
    loads, speeds = member_loads(viv(Model="sync", St=0.2, CL=1, AtRest=1)), np.linspace(0.5, 1.5, 5)
    flow, state = hdx.Flow(0, np.outer(speeds, (1, 0, 0))), loads.new_state()
    for _ in range(30):
        state = loads.advance(state, flow)
    expected = 1000 * speeds**2 * np.sin(2 * np.pi * 0.1 * speeds * 3) * (1, 2, 2, 2, 1)
    assert loads.evaluate(state, flow)[:, 1] == approx(expected, abs=0.01)


@both_models
def test_waves_on_a_current_give_a_repeatable_bounded_motion(model):
    overrides = ON_OC4 | WAVES | {"SeaState.CurrDIV": 0.5, "SeaState.WaveDir": 0, "fst.TMax": 2000}
    first, second = (simulate("oc3-spar", overrides, viv(Model=model)) for _ in range(2))
    assert first.equals(second)
    assert 0 < abs(first["PtfmSway"]).max() < 1.5 * 9.4


def test_check_gives_reynolds_number_shedding_and_lock_in(ext):
    found = hdx.check("oc4-semi", ext=ext(viv("2-4", Model="sync", St=0.2)), overrides={"SeaState.CurrDIV": 0.8})
    (columns,), modes = found.shedding, {mode.motion: mode for mode in found.modes}
    assert (columns.reynolds, columns.frequency) == approx((0.8 * 12 / 1.19e-6, 0.2 * 0.8 / 12))
    assert columns.lock_in == approx(np.array([4, 12]) * 12 / modes["PtfmSway"].period)
    settled = simulate("oc4-semi", ON_OC4 | {"SeaState.CurrDIV": 0.8, "fst.TMax": 1500})
    assert modes["PtfmSurge"].offset == approx(settled["PtfmSurge"].iloc[-1], rel=0.01)
    assert any("Reynolds number is above" in message for message in found.warnings)


@pytest.mark.parametrize(("speed", "words"), [(0.5, "published for currents under 0.1"), (0, "no steady current")])
def test_runs_warn_outside_a_models_range(run, engine, speed, words):
    result = run("oc3-spar", COARSE | {"fst.TMax": 1, "SeaState.CurrDIV": speed}, viv(), engine)
    assert any(words in message for message in result.warnings)


def test_oc4_rests_in_a_slow_current_and_stays_locked_in_as_it_did_when_towed():
    slow, *fast = (towed(speed) for speed in (0.15, 0.65, 0.8, 1.0, 1.2))
    assert slow < 0.1
    assert min(fast) > 0.3
    assert max(fast) == approx(0.70, rel=0.2)
    assert towed(0.65, {"SeaState.CurrDIDir": 60}) < fast[0]

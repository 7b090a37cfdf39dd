"""Tank records, replays, and fits to motion in measured waves."""

import json
import tomllib

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import hydrodyn_ext as hdx
from support import ROOT, SHARED, bands, command, rms_error, series, simulate

FOCAL = SHARED / "measured/focal"
#: The cylinder in waves near its own period, and in some that are much shorter.
SEA = {"SeaState.WaveMod": 3, "SeaState.WaveDir": 90, "SeaState.WaveHs": 0.5, "SeaState.CurrDIV": 0}
SEA |= {"SeaState.WvLowCOff": 0.4, "SeaState.WvHiCOff": 2.5, "SeaState.WaveTMax": 400, "fst.TMax": 400}
TANK = """format_version = 1
file = "run.csv"
time = "t"
scale = 49
rest = [0, 20]
tracked_point = [0, 0, -20]
window = [35, 135]
[channels]
PtfmSurge = { column = "x", unit = "mm" }
PtfmPitch = { column = "ry", unit = "rad" }
"""


def tank(folder, description=TANK):
    """A 1:49 test that rests for 30 s at full scale, tracked at the keel, with offsets and a dropout."""
    time = np.arange(0, 140, 0.25)
    surge, pitch = (np.where(time > 30, size * np.sin(time / period), 0) for size, period in ((2, 9), (0.05, 4)))
    table = pd.DataFrame({"t": time / 7, "x": 12 + (surge - 20 * np.sin(pitch)) / 49e-3, "ry": pitch - 0.01})
    table.loc[300, "x"] = np.nan
    table.to_csv(folder / "run.csv", index=False)
    (folder / "run.toml").write_text(description)
    return folder / "run.toml"


def test_a_described_record_is_at_full_scale_and_at_the_origin(tmp_path):
    record = hdx.read_series(tank(tmp_path))
    time = record["Time"] + 35
    assert record["Time"].iloc[[0, -1]].tolist() == approx([0, 100], abs=0.3)
    assert record["PtfmSurge"].to_numpy() == approx(2 * np.sin(time / 9), abs=0.005)
    assert record["PtfmPitch"].to_numpy() == approx(np.degrees(0.05 * np.sin(time / 4)), abs=1e-6)
    printed = json.loads(command("stats", tmp_path / "run.toml", "--json").stdout)
    assert printed["PtfmSurge"]["freq"] == approx(1 / (18 * np.pi), rel=0.1)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("scale = 49", "scale = 0.02", "line 4: scale is the full size over"),
        ("[35, 135]", "[35, 500]", "line 7: window must be .* within the record"),
        ('"x"', '"xx"', "line 9: the record has no column 'xx'"),
        ('"rad"', '"kg"', "line 10: PtfmPitch cannot be in 'kg'"),
        ("format_version = 1", "format_version = 2", "Upgrade"),
        ("rest =", "rests =", "rests"),
    ],
)
def test_a_faulty_description_is_named(tmp_path, old, new, words):
    with pytest.raises(hdx.InputError, match=words):
        hdx.read_series(tank(tmp_path, TANK.replace(old, new)))


@pytest.mark.shared
@pytest.mark.parametrize("sea", "ac")
def test_focals_raw_records_give_its_prepared_ones(sea):
    ours, theirs = (
        hdx.read_series(each) for each in (ROOT / f"benchmarks/focal/sea_{sea}.toml", FOCAL / f"sea_{sea}.csv")
    )
    for name in ("Wave1Elev", "PtfmSurge", "PtfmHeave", "PtfmPitch"):
        assert rms_error(ours[name][: len(theirs)], theirs[name]) < 0.005


def test_a_replay_of_a_models_own_record_has_no_error(tmp_path, engine):
    record = simulate("cylinder", SEA | {"fst.TMax": 150})
    record["PtfmSway"] *= 1.25
    # At the model's own step, OpenFAST's error of stepping would use up most of the tolerance.
    calm = SEA | {"SeaState.WaveMod": 0, "fst.DT": 0.025}
    found = hdx.replay("cylinder", record, tmp_path, engine=engine, overrides=calm, bands=[0.05, 0.15, 0.4], start=40)
    assert found.bands["error"].tolist() == approx([-20, -20], abs=1.5)
    assert (found.bands["correlation"] > 0.99).all()
    assert {"bands.csv", "record-1.png", "record-1.svg", "report.html"} <= {each.name for each in tmp_path.iterdir()}


def test_waves_are_moved_from_their_gauge(tmp_path):
    probe = {"SeaState.WaveElevyi": 2.0, "SeaState.Y_HalfWidth": 2, "fst.TMax": 150}
    simulate("cylinder", SEA | probe)[["Time", "Wave1Elev", "PtfmSway"]].to_csv(tmp_path / "run.csv", index=False)
    (tmp_path / "run.toml").write_text('file = "run.csv"\ngauge = [0, 2]')
    settings = [f"--set={key}={value}" for key, value in SEA.items()]
    options = ["-o", tmp_path / "out", "--engine=builtin", "--bands=0.15,0.4", "--start=40", "--json", *settings]
    (row,) = json.loads(command("replay", "cylinder", tmp_path / "run.toml", *options).stdout)["bands"]
    assert row["correlation"] > 0.995


def test_a_replay_needs_the_waves(tmp_path):
    with pytest.raises(hdx.InputError, match="needs the waves"):
        hdx.replay("cylinder", series(np.arange(99.0), PtfmSway=np.sin(np.arange(99))), tmp_path)


def test_the_variance_objective_needs_no_phase(tmp_path):
    record = simulate("cylinder", SEA | {"HydroDyn.SimplCd": 1.8})
    record["PtfmSway"] = record["PtfmSway"].to_numpy()[::-1]
    options = {"groups": ["1"], "overrides": SEA, "objective": "variance", "bands": [0.07, 0.13, 0.4], "start": 0}
    assert hdx.fit_drag("cylinder", record, tmp_path, **options).coefficients["Cd"][0] == approx(1.8, rel=0.02)


@pytest.mark.usefixtures("without_pictures")
def test_edges_and_linear_damping_are_fitted_too(tmp_path):
    true = bands("1 0 0.15 2.0", "1 0.15 inf 0.7", columns="Members fLow fHigh Cd")
    record = simulate("cylinder", SEA | {"HydroDyn.AddBLin[2,2]": 20}, true)
    fit = hdx.fit_drag(
        "cylinder", record, tmp_path, groups=["1"], edges=[0.1], fit_edges=True, damping=["sway"], overrides=SEA
    )
    assert [*fit.coefficients["Cd"], *fit.others["value"]] == approx([2.0, 0.7, 0.15, 20], rel=0.03)
    assert tomllib.loads((tmp_path / "settings.toml").read_text())["set"] == approx(
        {"HydroDyn.AddBLin[2,2]": 20}, rel=0.03
    )


@pytest.mark.usefixtures("without_pictures")
def test_depth_ranges(tmp_path):
    sea = SEA | {"HydroDyn.MDivSize": 0.5}
    record = simulate("cylinder", sea, bands("1 -5 -3 0.6", "1 -3 -1 1.7", columns="Members zMin zMax Cd"))
    fit = hdx.fit_drag("cylinder", record, tmp_path, groups=["1:-5..-3", "1:transverse:-3..-1"], overrides=sea)
    assert fit.coefficients["Cd"].tolist() == approx([0.6, 1.7], rel=0.03)


@pytest.mark.usefixtures("without_pictures")
def test_the_uncertainty_covers_the_truth_when_the_noise_is_not_white(tmp_path):
    """A disturbance near the resonance, as from a load that the model lacks."""
    clean, scores = simulate("cylinder", SEA), []
    for seed in range(6):
        random = np.random.default_rng(seed)
        noise = sum(np.sin(omega * clean["Time"] + random.uniform(0, 7)) for omega in random.uniform(0.55, 0.7, 12))
        record = clean.assign(PtfmSway=clean["PtfmSway"] + 0.1 * clean["PtfmSway"].std() * noise / noise.std())
        row = hdx.fit_drag("cylinder", record, tmp_path, groups=["1"], overrides=SEA).coefficients.iloc[0]
        scores.append((row["Cd"] - 1.2) / row["uncertainty"])
    assert 0.3 < np.sqrt(np.mean(np.square(scores))) < 2


@pytest.mark.parametrize(
    ("time", "size", "words"), [(1, 1e-3, "PtfmSway is taken to be in m"), (1 / 7, 1 / 49, "a test at 1:49, give")]
)
@pytest.mark.usefixtures("without_pictures")
def test_a_record_in_another_unit_or_scale_gives_no_ready_file(tmp_path, time, size, words):
    calm = {"SeaState.CurrDIV": 0, "fst.TMax": 100}
    decay = simulate("cylinder", calm | {"ElastoDyn.PtfmSway": 0.1})
    record = pd.DataFrame({"Time": decay["Time"] * time, "PtfmSway": decay["PtfmSway"] * size})
    with pytest.raises(hdx.InputError, match=words):
        hdx.fit_drag("cylinder", record, tmp_path, groups=["1"], overrides=calm)
    assert not (tmp_path / "fitted.hdx.dat").exists()


def test_a_fit_says_what_dropped_and_missing_loads_do_to_it(tmp_path):
    sea = {"SeaState.WaveMod": 2, "SeaState.WaveTMax": 60, "fst.TMax": 60, "fst.DT": 0.25}
    with pytest.warns(hdx.HdxWarning, match="no slowly varying second-order loads"):
        hdx.fit_drag("oc4-semi-hybrid", simulate("oc4-semi-hybrid", sea), tmp_path, groups=["2-4"], overrides=sea)


@pytest.mark.shared
def test_the_committed_focal_bands_still_give_their_fit(tmp_path):
    """They were fitted to these seas, so this guards the engine and validates nothing."""
    folder, seas = ROOT / "benchmarks/focal", [FOCAL / "sea_a.csv", FOCAL / "sea_c.csv"]
    settings = tomllib.loads((folder / "settings.toml").read_text())["set"]
    options = {"engine": "builtin", "ext": folder / "bands.hdx.dat", "overrides": settings, "start": 300}
    table = hdx.replay(FOCAL / "model.fst", seas, tmp_path, **options).bands
    assert (table["error"].abs() < table["band"].map({"slow": 20, "wave": 10})).tolist() == [True] * 12
    assert table["correlation"].min() >= 0.6


@pytest.mark.shared
def test_the_focal_decks_cut_off_is_named_before_anything_is_fitted(tmp_path):
    with hdx.collect_findings(strict=True), pytest.raises(hdx.InputError, match=r"WvHiCOffD .* of PtfmHeave"):
        hdx.fit_drag(FOCAL / "model.fst", FOCAL / "sea_c.csv", tmp_path / "fit", groups=["1-4"])
    assert not (tmp_path / "fit").exists()


def described(folder, table, settings):
    table.to_csv(folder / "run.csv", index=False)
    (folder / "run.toml").write_text(f'file = "run.csv"\n{settings}')
    return hdx.read_series(folder / "run.toml")


def swell(step=0.02):
    time = np.arange(0, 400, step)
    return pd.DataFrame({"Time": time, "PtfmSurge (m)": np.sin(time / 2)})


def test_a_longer_step_does_not_turn_vibration_into_slow_motion(tmp_path):
    table = swell()
    table["PtfmSurge (m)"] += 0.3 * np.sin(2 * np.pi * 2.02 * table["Time"])
    record = described(tmp_path, table, "step = 0.5\nwindow = [20, 380]")
    assert record["PtfmSurge"].to_numpy() == approx(np.sin((record["Time"] + 20) / 2), abs=1e-3)


def test_absent_rows_are_not_invented(tmp_path):
    table = swell(0.5).query("not 100 < Time < 130")
    with pytest.raises(hdx.InputError, match=r"line 2: there are no rows from 100 to 130 s"):
        described(tmp_path, table, "step = 0.5")
    assert len(described(tmp_path, table, "step = 0.5\nwindow = [130, 330]")) == 401


def test_a_long_dropout_outside_the_window_does_not_spoil_it(tmp_path):
    table = swell(0.1)
    table.iloc[[*range(100, 200), 2000], 1] = np.nan
    record = described(tmp_path, table, "window = [50, 350]")
    assert record["PtfmSurge"].to_numpy() == approx(np.sin((record["Time"] + 50) / 2), abs=0.002)


def test_the_unit_of_time_counts_once(tmp_path):
    table = swell(0.5).assign(Time=lambda each: 1000 * each["Time"]).rename(columns={"Time": "Time (ms)"})
    assert described(tmp_path, table, 'time_unit = "ms"')["Time"].iloc[-1] == approx(399.5)
    with pytest.raises(hdx.InputError, match="gives its times in ms"):
        described(tmp_path, table, 'time_unit = "min"')
    frame = table.set_axis(["Time_[ms]", "PtfmSurge_[m]"], axis=1)
    assert hdx.stats(frame).loc["PtfmSurge", "freq"] == approx(1 / (4 * np.pi), rel=0.02)


def test_a_fit_to_variances_leaves_out_the_models_start(tmp_path):
    """The deck starts far from where the record does, and rings down."""
    record = simulate("cylinder", SEA, bands("all transverse split 0 inf 1 2.0"))
    start = {"ElastoDyn.PtfmSway": 0.5}
    found = hdx.fit_drag(
        "cylinder", record, tmp_path, groups="1", objective="variance", bands=[0.05, 0.4], overrides=SEA | start
    )
    assert found.coefficients["Cd"].item() == approx(2.0, rel=0.1)
    assert "from 36" in (tmp_path / "report.html").read_text()


def test_a_motion_that_is_asked_for_and_not_recorded_is_named(tmp_path, run):
    settings = SEA | {"fst.TMax": 60, "ElastoDyn.PtfmSgDOF": True}
    record = hdx.Record(run("cylinder", SEA | {"fst.TMax": 60}))
    with pytest.warns(hdx.HdxWarning, match="no motion in PtfmSurge"):
        hdx.replay(
            "cylinder",
            record,
            tmp_path / "replay",
            engine="builtin",
            overrides=settings,
            channels=["PtfmSurge", "PtfmSway"],
        )

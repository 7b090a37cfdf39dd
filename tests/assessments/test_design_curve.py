"""A mooring's life from the hull's own design curve."""

import json

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import hydrodyn_ext as hdx
from hydrodyn_ext.assessments.mooring_life.design_curve import DesignCurve
from hydrodyn_ext.engines.towing import Scales
from hydrodyn_ext.files.tables.design_curve import read_design_curve
from support import LEAN, MODELS, TESTS, command

STORED = TESTS / "data/format-1/design-curve.csv"
SITE = pd.DataFrame({"Speed": [0.4, 0.6, 0.6], "Heading": [0, 0, 30], "Probability": [0.6, 0.2, 0.2]})
SCALES = Scales(9.4, 125, 8, 30)
# The fixture's assessment is made once.
pytestmark = pytest.mark.xdist_group("design-curve")


def kinds(found):
    return {each.kind for each in found.findings}


def of_curve(found):
    return found.response.query("Preset == 'design-curve'")


def mean_drag(found, row):
    data = hdx.read_output(next((found.report.parent / "runs/design-curve/cases" / row.case).glob("*.outb")))
    force, angle = data[data["Time"] >= row.Transient][["HydroFxi", "HydroFyi"]].mean(), np.radians(row.Heading)
    return force.to_numpy() @ (np.cos(angle), np.sin(angle))


@pytest.fixture(scope="module")
def towed(tmp_path_factory):
    return hdx.vim("oc3-spar", SITE, 8e6, tmp_path_factory.mktemp("towed"), design_curve=STORED, duration=3000)


def test_the_amplitude_and_the_mean_drag_are_the_curves(towed):
    """The speeds are reduced velocities of 5 and 7.5. A heading of 30 lies halfway between the curve's two."""
    runs = of_curve(towed)
    assert runs["Amplitude"].tolist() == approx([2, 4.5, (4.5 + 1.4) / 2], rel=0.02)
    expected = 512.5 * 1000 * SITE["Speed"] ** 2 * [0.85, 1.05, (1.05 + 0.77) / 2]
    assert [mean_drag(towed, row) for row in runs.itertuples()] == approx(expected.tolist(), rel=0.03)
    assert not kinds(towed) & {"beyond-design-curve", "design-curve-missed", "design-curve-scales"}


@pytest.mark.usefixtures("without_pictures")
def test_the_models_life_stands_beside_the_curves(towed, tmp_path):
    alone = hdx.vim("oc3-spar", SITE, 8e6, tmp_path, duration=3000)
    assert towed.life["ModelYears"].tolist() == approx(alone.life["Years"].tolist())
    assert (towed.life["Years"] > 2 * towed.life["ModelYears"]).all(), "the model sways twice as far"
    assert "by the design curve" in towed.answer
    assert "years with the model's own lift" in towed.answer


@pytest.mark.usefixtures("without_pictures")
def test_the_models_own_response_as_a_curve_gives_about_its_life(towed, tmp_path):
    (own,) = towed.response.query("Preset == 'model' and Speed == 0.6 and Heading == 30").itertuples()
    curve = pd.DataFrame({"Speed": [0.6], "Amplitude": [own.Amplitude]})
    both = hdx.vim("oc3-spar", SITE[2:].assign(Probability=1), 8e6, tmp_path, design_curve=curve, duration=3000)
    assert both.life["Years"].min() == approx(both.life["ModelYears"].min(), rel=0.3)


def test_the_command_says_what_it_assumed_beyond_the_curve(tmp_path):
    (curve := tmp_path / "curve.csv").write_text("Vr;A/D\n6;0,3\n7;0,5\n")
    SITE[:2].assign(Probability=[0.75, 0.25]).to_csv(site := tmp_path / "site.csv", index=False)
    options = ["--currents", site, "--strength", 8e6, "--design-curve", curve, "-o", tmp_path / "out", "--json"]
    found = json.loads(command("vim", "oc3-spar", *options, "--ext", MODELS / "oc3-spar/strakes.hdx.dat").stdout)
    said = " ".join(each["message"] for each in found["findings"] if "design-curve" in each["kind"])
    assert "a Diameter of 9.4 m and a Period of 12" in said
    assert "for 25% of the time the current is faster" in said
    assert "for 75% of the time the current is slower" in said
    runs = pd.read_csv(tmp_path / "out/response.csv").query("Preset == 'design-curve'")
    assert runs["CrossFlow"].tolist() == approx([0.3 * runs["ReducedVelocity"].iloc[0] / 6, 0.5], rel=0.02)


def test_in_waves_the_lift_alone_is_the_curves(tmp_path):
    site, curve = SITE[1:2].assign(Probability=1), pd.DataFrame({"Speed": [0.6], "Amplitude": [3]})
    wavy = hdx.vim("oc3-spar", site, 8e6, tmp_path, design_curve=curve, duration=3000, waves=[1, 8, 0], tolerance=1)
    assert wavy.life["LiftDamage"].max() < 0.2 / wavy.life["ModelYears"].min(), "the model sways twice as far"
    assert "design-curve-missed" not in kinds(wavy)
    assert of_curve(wavy)["Amplitude"].tolist() == approx([3], rel=0.03)


@pytest.mark.usefixtures("without_pictures")
def test_runs_too_short_to_reach_the_curve_and_a_period_that_does_not_suit_are_named(tmp_path):
    curve = pd.DataFrame({"Vr": [2, 20], "A/D": [0.6, 0.6], "Period": 200})
    found = hdx.vim("oc3-spar", SITE[:1].assign(Probability=1), 8e6, tmp_path, design_curve=curve, duration=400)
    assert "design-curve-missed" in kinds(found)
    assert any("but reduced velocity is formed with 200 s" in each for each in found.warnings)


@pytest.mark.openfast
@pytest.mark.usefixtures("without_pictures")
def test_openfast_follows_the_curve_and_its_drag(tmp_path):
    overrides = LEAN | {"HydroDyn.MDivSize": 30}
    site, curve = SITE[2:].assign(Probability=1), pd.DataFrame({"Speed": [0.6], "Amplitude": [4], "Drag (kN)": [220]})
    found = hdx.vim(
        "oc3-spar", site, 8e6, tmp_path, design_curve=curve, engine="openfast", duration=1800, overrides=overrides
    )
    (run,) = of_curve(found).itertuples()
    assert (run.Amplitude, mean_drag(found, run)) == approx((4, 220e3), rel=0.05)


def test_between_distant_headings_the_largest_counts():
    table = pd.DataFrame({"Speed": 1, "Heading": [350, 20, 110], "Amplitude": [2, 5, 3]})
    curve = DesignCurve(table, hdx.Deck("oc3-spar"), SCALES)
    conditions = pd.DataFrame({"Speed": 1.0, "Heading": [-10, 0, 65, 110, 111, 349]})
    assert curve.amplitude(conditions) == approx([2, 3, 4, 3, 5, 5])
    assert curve.beyond(conditions)["between"].tolist() == [False] * 4 + [True] * 2


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Speed,Vr,Amplitude\n1,5,2", "Speed and Vr say the same thing"),
        ("Speed,Amplitude (m),Amplitude (ft)\n1,2,6", "two columns are named Amplitude"),
        ("Reduced velocity,Speed (M/S),A/D\n5,1,0.5", "Speed and ReducedVelocity say the same thing"),
        ("Speed,Heading\n1,0", "needs Speed .* and Amplitude"),
        ("Speed,Amplitude,Cd\n1,2,0.9", "Cd may be formed with any area"),
        ("Speed,Amplitude,Period\n1,2,100", "Period would be ignored"),
        ("Speed,Amplitude\n1,2\n1,3", "line 3: an earlier row has this speed"),
        ("Speed,Amplitude,Drag\n1,2,5e5\n2,3,", "line 3: there is no value for Drag"),
        ("Speed,Amplitude\n1,-2", "line 2: Amplitude is -2"),
        ("Speed,Amplitude\n0,2\n1,2", "line 2: there is motion or drag without a current"),
        ("Vr,A/D (%)\n5,10\n7,60", "line 3: the peak .* not in %"),
        ("Speed,Amplitude,FormatVersion\n1,2,2", "format version 2"),
    ],
)
def test_bad_curves_are_named(tmp_path, text, words):
    (path := tmp_path / "curve.csv").write_text(text)
    with pytest.raises(hdx.InputError, match=words):
        DesignCurve(path, hdx.Deck("oc3-spar"), SCALES)


@pytest.mark.parametrize(
    ("columns", "words"), [({"Amplitude": 0.7}, "name it A/D"), ({"Amplitude": 5, "Drag": 400}, "Give it in N")]
)
def test_a_ratio_under_amplitude_or_a_drag_in_kilonewtons_is_warned_of(columns, words):
    with pytest.warns(hdx.HdxWarning, match=words):
        DesignCurve(pd.DataFrame({"Speed": [1.0]} | columns), hdx.Deck("oc3-spar"), SCALES)


def test_units_and_ratios_give_one_curve(tmp_path):
    (path := tmp_path / "curve.csv").write_text(
        "Tow test\nSpeed\tAmplitude\tDrag\n(cm/s)\t(ft)\t(kN)\n48\t13.1234\t118.08"
    )
    stored, plain = (read_design_curve(each, 1, 1, 1025)[["Speed", "Amplitude", "Drag"]] for each in (STORED, path))
    assert stored.iloc[1].tolist() == approx(plain.iloc[0].tolist(), rel=1e-5)

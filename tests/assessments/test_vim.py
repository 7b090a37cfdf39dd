"""From a site's currents to the lives of the lines."""

import json

import numpy as np
import pandas as pd
import pytest
from pCrunch import AeroelasticOutput, FatigueParams
from pytest import approx

import hydrodyn_ext as hdx
from building import map_text
from files import test_sites_forms as forms
from hydrodyn_ext.analysis.tension_curves import tension_curve
from support import LEAN, MODELS, command, edit, viv

SITE = pd.DataFrame({"Speed": [0.45, 0.45, 0.0], "Heading": [120, 240, 0], "Probability": [0.1, 0.3, 0.6]})
SEAS = pd.DataFrame({"Hs": [1, 3], "Tp": [6, 11], "Probability": [0.7, 0.3]})
YEAR = 365.25 * 86400
# The assessments of the fixtures are made once.
pytestmark = pytest.mark.xdist_group("vim")


@pytest.fixture(scope="module")
def spar_site(tmp_path_factory):
    return hdx.vim(
        "oc3-spar", SITE, 8e6, tmp_path_factory.mktemp("vim"), safety_factor=3, presets=["low", "default", "high"]
    )


def test_damage_matches_an_independent_count(spar_site):
    """pCrunch counts with fatpack."""
    damage = np.zeros((3, 2))
    for row in spar_site.response.query("Preset == 'default' and Speed > 0").itertuples():
        data = hdx.read_output(spar_site.report.parent / "runs/default/cases" / row.case / "oc3-spar.outb")
        data = data[data["Time"] >= row.Transient]
        for (line, end), _ in np.ndenumerate(damage):
            name = f"{('FAIR', 'ANCH')[end]}TEN{line + 1}"
            output = AeroelasticOutput(
                data[["Time", name]].to_dict("list"), fatigue_channels={name: FatigueParams(slope=3)}
            )
            damage[line, end] += row.Probability * YEAR * (output.get_DELs()[0][name] / 8e6) ** 3 / 316
    life = pd.read_csv(spar_site.report.with_name("life.csv"))
    assert life[["FairleadDamage", "AnchorDamage"]].to_numpy() == approx(damage, rel=0.04)
    assert life["Years"].to_numpy() == approx(1 / (3 * life["Damage"]))
    assert (life["Damage"] >= life[["FairleadDamage", "AnchorDamage"]].max(axis=1)).all()
    assert spar_site.converged
    assert not [each for each in spar_site.warnings if "OpenFAST would not" in each]


def test_the_presets_bracket_the_life(spar_site):
    life = spar_site.life
    assert ((life["HighYears"] < life["Years"]) & (life["Years"] < life["LowYears"])).all()


def test_turning_the_current_by_120_degrees_moves_the_damage_to_the_next_line(spar_site):
    first, second, calm = (row for _, row in spar_site.response.query("Preset == 'default'").iterrows())
    assert second["CrossFlow"] == approx(first["CrossFlow"], rel=0.02)
    assert first["CrossFlow"] > 3 * first["InLine"] > 0.05
    for line, following in ((1, 2), (2, 3), (3, 1)):
        assert second[f"FairleadDamage{following}"] / 0.3 == approx(first[f"FairleadDamage{line}"] / 0.1, rel=0.1)
    assert first["ReducedVelocity"] == approx(0.45 * 125 / 9.4, rel=0.02)
    assert calm["Share"] < 1e-3


def test_it_resumes_and_takes_another_curve_without_running(spar_site):
    folder = spar_site.report.parent
    times = [path.stat().st_mtime_ns for path in folder.glob("runs/default/cases/*/*.outb")]
    SITE.to_csv(folder / "site.csv", index=False)
    options = ["--currents", folder / "site.csv", "--strength", "8e6,4e6,8e6", "--curve", "studlink", "--json"]
    life = pd.DataFrame(json.loads(command("vim", "oc3-spar", "-o", folder, *options).stdout)["life"])
    assert (life["Damage"] / spar_site.life["Damage"]).tolist() == approx([0.316, 8 * 0.316, 0.316])
    assert [path.stat().st_mtime_ns for path in folder.glob("runs/default/cases/*/*.outb")] == times


def test_waves_and_thrust_reach_the_runs(tmp_path):
    found = hdx.vim("oc3-spar", SITE[:1], 8e6, tmp_path, waves=[2, 9], thrust=8e5, duration=400, tolerance=1)
    data = hdx.read_output(next(tmp_path.glob("runs/*/cases/*/*.outb")))
    assert 4 * data["Wave1Elev"].std() == approx(2, rel=0.1)
    assert data["PtfmSurge"][len(data) // 2 :].mean() > 15
    assert any("The rest of the time" in each for each in found.warnings)


@pytest.mark.usefixtures("without_pictures")
def test_a_calm_bin_does_not_change_the_damage_of_one_in_waves(tmp_path):
    site = pd.DataFrame({"Speed": [0.1, 0], "Heading": 0, "Probability": 0.5, "Hs": [4, 0], "Tp": [12, 0]})
    alone, both = (hdx.vim("oc3-spar", site[:n], 8e6, tmp_path / str(n), duration=300, tolerance=1) for n in (1, 2))
    assert both.response["FairleadDamage1"][0] == approx(alone.response["FairleadDamage1"][0], rel=1e-6)


def kinds(found):
    return [each.kind for each in found.findings]


@pytest.mark.usefixtures("without_pictures")
def test_the_decks_own_sea_and_offsets_leave_the_life_as_it_is(tmp_path, spar_site, spar):
    edit(spar, {"SeaState.WaveMod": 2, "ElastoDyn.PtfmSurge": 30, "ElastoDyn.PtfmRoll": 8})
    found = hdx.vim(spar, SITE, 8e6, tmp_path / "life")
    assert found.life["Damage"].tolist() == approx(spar_site.life["Damage"].tolist(), rel=1e-3)
    assert "own-sea-left-out" in kinds(found)


def test_each_sea_of_a_scatter_has_its_whole_spectrum_and_the_parts_are_told_apart(tmp_path, spar_site, spar):
    edit(spar, {"SeaState.WvLowCOff": 0.55, "SeaState.WvHiCOff": 0.7, "SeaState.WaveDT": 4, "SeaState.WavePkShp": 7})
    found = hdx.vim(spar, SITE[:2], 8e6, tmp_path / "life", scatter=SEAS, duration=2500, tolerance=1)
    runs = found.response
    assert runs.groupby(["Heading", "Hs"])["Probability"].sum().tolist() == approx([0.07, 0.03, 0.21, 0.09])
    for row in runs.itertuples():
        data = hdx.read_output(tmp_path / "life/runs/default/cases" / row.case / "oc3-spar.outb")
        assert 4 * data["Wave1Elev"][data["Time"] >= row.Transient].std() == approx(row.Hs, rel=0.02)
    assert found.life["LiftDamage"].tolist() == approx(spar_site.life["Damage"].tolist(), rel=0.1)
    assert (found.life["WaveDamage"] > 0).all()
    assert "independent" in found.report.read_text()
    assert "waves-follow-current" in kinds(found)


@pytest.mark.usefixtures("without_pictures")
def test_another_presets_range_is_that_of_its_own_lift(tmp_path, ext):
    lift = ext(viv(Model="sync", Preset="floater", Factor=0.5))
    found = hdx.vim("oc3-spar", SITE[:1], 8e6, tmp_path, ext=lift, presets=["default", "high"], duration=2000)
    stronger = hdx.vim(
        "oc3-spar", SITE[:1], 8e6, tmp_path / "b", ext=lift, overrides={"HDX.Factor": 0.65}, duration=2000
    )
    assert found.presets == ("sync floater", "high")
    assert found.life["HighYears"].tolist() == approx(stronger.life["Years"].tolist())


@pytest.fixture(scope="module")
def semi_taut(tmp_path_factory):
    site = pd.DataFrame({"Speed": [0.7], "Direction (degT towards)": [100], "Probability": [1]})
    table, folder = MODELS / "volturnus/components.csv", tmp_path_factory.mktemp("semitaut")
    return hdx.vim("volturnus-semitaut", site, directory=folder, components=table, bearing=130)


def test_every_chain_and_rope_has_a_life_at_its_worst_point_by_an_independent_count(semi_taut):
    life, (run,) = semi_taut.life, semi_taut.response.itertuples()
    assert list(zip(life["Leg"], life["Type"], strict=True)) == [
        (n, each) for n in (1, 2, 3) for each in ("chain", "polyester")
    ]
    assert semi_taut.left_out == ("cable", "floats")
    data = hdx.read_output(next((semi_taut.report.parent / "runs/default/cases" / run.case).glob("*.outb")))
    data = data[data["Time"] >= run.Transient]
    orq = 0.0211e3 * 160**2 * (44 - 0.08 * 160)
    for row in life.itertuples():
        intercept, exponent, strength = (316, 3, orq) if row.Type == "chain" else (25000, 5.2, 11.5e6)
        names = data.filter(regex=rf"^(FAIRTEN{row.Line}|ANCHTEN{row.Line}|L{row.Line}N\d+T)$").columns
        counted = AeroelasticOutput(
            data[["Time", *names]].to_dict("list"), fatigue_channels=dict.fromkeys(names, FatigueParams(slope=exponent))
        )
        damages = [YEAR * (each / strength) ** exponent / intercept for each in counted.get_DELs()[0].values()]
        assert len(names) >= 5
        assert row.Damage == approx(max(damages), rel=0.05)


def test_the_report_opens_with_the_answer_and_then_its_findings(semi_taut):
    text = semi_taut.report.read_text()
    marks = ["The shortest life is", "bending-left-out", "coloured by life", "The current rose"]
    assert sorted(marks, key=text.index) == marks
    assert pd.read_csv(semi_taut.report.with_name("bins.csv")).to_numpy().tolist() == [[0.7, 30, 1]]


@pytest.mark.usefixtures("without_pictures")
def test_one_site_gives_one_life_in_every_form(tmp_path):
    site, lives = forms.Drawn(3, tmp_path), []
    site.speed, site.compass = np.where(site.speed > 3 * site.width, 0.45, 0.35), site.compass % 180 // 90 * 90
    for form in (forms.as_list, forms.as_matrix, forms.as_long_record, forms.as_ndbc, forms.as_netcdf):
        source, bearing = form(site)
        lives.append(hdx.vim("oc3-spar", source, 3e6, tmp_path / "life", bearing=bearing, duration=800).life["Years"])
    lives.append(hdx.vim("oc3-spar", tmp_path / "life/bins.csv", 3e6, tmp_path / "life", duration=800).life["Years"])
    assert np.array(lives) / lives[0].to_numpy() == approx(1, abs=1e-3)


def test_the_lines_of_a_map_file_have_lives_and_legs(tmp_path):
    points = [("Fixed", 853, 0, -320, 0, 0), ("Vessel", 5.2, 0, -70, 0, 0), ("Free", 200, 0, -230, 0, 0)]
    text = map_text((0.09, 77.7, 3.8e8), points, [(1, 3, 700, 0), (3, 2, 202, 0)], 0)
    (tmp_path / "lines.dat").write_text(text + "repeat 120 240\n")
    moored = {"fst.CompMooring": 1, "fst.MooringFile": str(tmp_path / "lines.dat")}
    life = hdx.vim("oc3-spar", SITE[:1], 3e6, tmp_path / "life", overrides=moored, duration=1000).life
    with pytest.raises(hdx.InputError, match="static-lines-in-waves"), hdx.collect_findings(strict=True):
        hdx.vim("oc3-spar", SITE[:1], 3e6, tmp_path / "waves", overrides=moored, waves=[4, 8])
    assert life["Leg"].tolist() == [1, 1, 2, 2, 3, 3]
    assert life["Damage"][2] == approx(life["Damage"][0], rel=0.5), "these two legs lie either side of the flow"
    assert life["Damage"][4] < 0.2 * life["Damage"][0]


@pytest.mark.openfast
@pytest.mark.usefixtures("without_pictures")
def test_openfast_needs_no_help_from_the_built_in_engine(tmp_path):
    """A free rod at the surface is beyond that engine, so the periods and the rest come from OpenFAST."""
    deck = hdx.Deck("oc3-spar", overrides=LEAN | {"HydroDyn.MDivSize": 60})
    lines = deck["MoorDyn"]
    place = next(index for index, line in enumerate(lines.lines) if "POINTS" in line)
    marker = ["--- ROD TYPES ---", "names", "(-)", "pole 1 400 1 1 1 1", "--- RODS ---", "names", "(-)"]
    lines.insert(place, [*marker, "1 pole Pinned 200 0 -20 200 0 1 2 -"])
    with pytest.raises(hdx.InputError, match="a free rod at the surface"):
        hdx.vim(deck, SITE[:1], 3e6, tmp_path / "builtin", duration=100)
    found = hdx.vim(deck, SITE[:1], 3e6, tmp_path / "openfast", engine="openfast", duration=100)
    assert found.response["ReducedVelocity"][0] == approx(0.45 * 125 / 9.4, rel=0.05)
    assert np.isfinite(found.life["Years"]).all()


@pytest.mark.usefixtures("without_pictures")
def test_a_run_that_is_too_short_is_said_not_to_have_converged(tmp_path):
    with pytest.warns(hdx.HdxWarning, match="has not converged"):
        assert not hdx.vim("oc3-spar", SITE[:1], 8e6, tmp_path, duration=500).converged


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"strength": 8000, "duration": 100}, "Give --strength in newtons"),
        ({"strength": [8e6, 8e6]}, "2 values for 3 lines"),
        ({"duration": 3}, "Give seconds"),
        ({"curve": "studles"}, "nearest are: studless"),
        ({"overrides": {"SeaState.CurrDIV": 1}}, "is chosen for each bin"),
        ({"presets": ["high"], "ext": MODELS / "oc3-spar/viv.hdx.dat"}, "this input has harmonic"),
        ({"model": "cylinder"}, "needs lines"),
        ({"strength": None}, "Give either --components"),
        ({"overrides": {"ElastoDyn.PtfmSwDOF": False}}, "PtfmSwDOF is False"),
        ({"overrides": {"SeaState.WaveHs": 3}, "waves": [2, 8]}, "is chosen for each bin"),
        ({"waves": [2, 8, 270], "bearing": 90, "currents": SITE.rename(columns={"Heading": "Bearing"})}, "third value"),
        ({"waves": [2, 8], "scatter": SEAS}, "Hs is given twice"),
    ],
)
def test_bad_input_is_named(tmp_path, options, words):
    with pytest.raises(hdx.InputError, match=words):
        hdx.vim(**{"model": "oc3-spar", "currents": SITE[:1], "strength": 8e6, "directory": tmp_path} | options)
    assert not (tmp_path / "life.csv").exists()


def test_curves():
    assert tension_curve("316, 3").damage_a_year(1e5, 0, 1e7) == approx(YEAR * 1e-6 / 316)
    assert tension_curve("six-strand").damage_a_year(1e7, 3e6, 1e7) == approx(YEAR / 231, rel=0.01), "K is 231 at 0.3"

"""What `fit-drag` says of its result, on records whose coefficients and faults are known."""

import json

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import hydrodyn_ext as hdx
from hydrodyn_ext.fitting.resonances import period_ratio_in_waves
from hydrodyn_ext.fitting.unknowns import Unknowns
from support import bands, command, simulate

pytestmark = pytest.mark.usefixtures("without_pictures")

#: The cylinder's period is 10 s. The waves span it, and some that are much shorter.
SEA = {"SeaState.WaveMod": 3, "SeaState.WaveDir": 90, "SeaState.WaveHs": 0.5, "SeaState.CurrDIV": 0}
SEA |= {"SeaState.WvLowCOff": 0.4, "SeaState.WvHiCOff": 2.5, "SeaState.WaveTMax": 400, "fst.TMax": 400}
#: Loads that follow the floater make it drift, so that size and phase are matched by default.
SEA |= {"HydroDyn.WaveDisp": 1, "SeaState.X_HalfWidth": 12, "SeaState.Y_HalfWidth": 12, "SeaState.NY": 13}
#: A deck without waves takes them from the record.
CALM = SEA | {"SeaState.WaveMod": 0}
EDGES = [0.05, 0.15, 0.4]
COLUMNS = "Members fLow fHigh Cd"
#: With its added mass.
MASS = 3.4 * 1000 * np.pi * 0.01 * 4


def fitted(folder, records, overrides=CALM, **options):
    options = {"groups": ["1"], "bands": EDGES, "jobs": 1} | options
    return hdx.fit_drag("cylinder", records, folder, overrides=overrides, **options)


def said(fit):
    return {each.kind: each.message for each in fit.findings if each.kind != "recorded-waves"}


def two_seas(*rows):
    seas = ({}, {"SeaState.WaveHs": 0.25, "SeaState.WaveSeed(1)": 7})
    return [simulate("cylinder", SEA | each, bands(*rows, columns=COLUMNS)) for each in seas]


def test_recorded_waves_give_back_two_bands_which_predict_better_than_one_cd(tmp_path):
    fit = fitted(tmp_path, two_seas("1 0 0.2 2.0", "1 0.2 inf 0.5"), edges=[0.2])
    assert fit.objectives == ["size-and-phase"] * 2
    assert fit.coefficients["Cd"].tolist() == approx([2.0, 0.5], rel=0.03)
    assert not said(fit)
    assert fit.bands_worth_it
    assert fit.predictions["bands_error"].abs().max() < 1 < fit.predictions["single_error"].abs().max()
    assert len(pd.read_csv(tmp_path / "predictions.csv")) == 4
    page = (tmp_path / "report.html").read_text()
    places = [page.index(each) for each in ("Drag coefficients", "Bands were worth it", "Warnings", "single Cd: error")]
    assert places == sorted(places)


def test_bands_are_not_worth_it_where_one_cd_is_true(tmp_path):
    assert fitted(tmp_path, two_seas("1 0 inf 1.5"), edges=[0.2]).bands_worth_it is False


def test_a_prediction_knows_nothing_of_its_record(tmp_path):
    """Each record is predicted with the other's Cd, so the two runs that made them swap places."""
    low, high = (simulate("cylinder", SEA | {"HydroDyn.SimplCd": cd}) for cd in (0.8, 2.0))
    fit = fitted(tmp_path, [low, high, high], SEA, bands=[0.01, 2])
    ratio = high["PtfmSway"].std() / low["PtfmSway"].std()
    assert fit.predictions["single_error"].tolist() == approx(
        100 * np.array([ratio, 1 / ratio, 1 / ratio]) - 100, abs=1
    )
    assert fit.bands_worth_it is None


def test_a_single_cd_replaces_whole_sets_and_leaves_the_others(ext):
    rows = ("1-4 transverse 0.03 inf 0.5", "1,2 transverse 0 0.03 1", "3,4 transverse 0 0.03 2")
    rows += ("23 axial 0 0.05 8", "23 axial 0.05 inf 4")
    deck = hdx.Deck("oc4-semi", ext=ext(bands(*rows, columns="Members Direction fLow fHigh Cd")))
    single = Unknowns(deck, (), (), [2], False, ()).without_bands()
    assert single.table[["Members", "fLow", "fHigh"]].to_numpy().tolist() == [["1,2", "0", "inf"], ["3,4", "0", "inf"]]
    assert b"\n23 axial 0.05 inf 4" in single.template.to_bytes()


def test_phase_tells_apart_two_bands_that_one_size_cannot(tmp_path):
    record = simulate("cylinder", SEA, bands("1 0 0.13 2.2", "1 0.13 inf 0.4", columns=COLUMNS))
    found = {
        name: fitted(tmp_path, record, edges=[0.13], bands=[0.05, 0.4], objective=name).coefficients["Cd"].tolist()
        for name in ("size-and-phase", "variance")
    }
    assert found["size-and-phase"] == approx([2.2, 0.4], abs=0.06)
    assert found["variance"] != approx([2.2, 0.4], abs=0.3)


@pytest.mark.parametrize("share", [0.85, 1.1, 1.4])
@pytest.mark.parametrize("test", ["waves", "decay"])
def test_a_wrong_mass_is_named_with_its_size(tmp_path, share, test):
    decay = {"SeaState.CurrDIV": 0, "fst.TMax": 100, "ElastoDyn.PtfmSway": 0.1}
    true, given = (SEA, CALM) if test == "waves" else (decay, decay)
    mass = hdx.Deck("cylinder")["ElastoDyn"].number("PtfmMass") + (share - 1) * MASS
    fit = fitted(tmp_path, simulate("cylinder", true | {"ElastoDyn.PtfmMass": mass}), given)
    assert float(said(fit)["wrong-period"].split(" times")[0].split()[-1]) == approx(share, abs=0.025)
    assert fit.extension.read_text().startswith("! The deck does not match")
    again = fitted(tmp_path / "again", simulate("cylinder", true), given, ext=fit.extension, groups=())
    assert "does not match" not in again.verdict + again.extension.read_text()


@pytest.mark.parametrize(("ratio", "damping"), [(1, 0.02), (1, 0.15), (1.08, 0.05), (0.8, 0.05)])
def test_damping_noise_and_a_wrong_load_do_not_pass_for_a_wrong_period(ratio, damping):
    random, f = np.random.default_rng(0), np.fft.rfftfreq(6000, 0.5) * 20
    load, other = np.fft.rfft(random.normal(size=(2, 6000)))
    modelled = np.fft.irfft(load / (1 - f**2 + 0.1j * f))
    recorded = np.fft.irfft((1.4 * np.exp(0.4j) * load + 0.3 * other) / (ratio**-2 - f**2 + 2j * damping * f / ratio))
    assert period_ratio_in_waves(recorded, modelled, 0.5, 20) == approx(ratio, abs=0.012)


def test_a_cut_off_that_hides_the_resonance_is_named_before_the_fit(tmp_path):
    record, wrong = simulate("cylinder", SEA), CALM | {"SeaState.WvLowCOff": 0.62}
    with hdx.collect_findings(strict=True, allow=["recorded-waves"]), pytest.raises(hdx.InputError) as refusal:
        fitted(tmp_path / "strict", record, wrong)
    assert "WvLowCOff ends the waves' loads at 0.62 rad/s, which hides the resonance of PtfmSway" in str(refusal.value)
    assert not (tmp_path / "strict").exists()
    assert "hidden-resonance" in fitted(tmp_path, record, wrong).verdict


@pytest.mark.parametrize(("factor", "rows", "words"), [(-1, 0, "opposite sign"), (1, 1, "1 s after the model's")])
def test_a_wrong_sign_or_clock_is_named(tmp_path, factor, rows, words):
    record = simulate("cylinder", SEA)
    record["PtfmSway"] = factor * np.roll(record["PtfmSway"], round(rows / record["Time"][1]))
    found = said(fitted(tmp_path, record, objective="variance"))
    assert words in found["poor-fit"]
    assert "wrong-period" not in found


def test_edges_in_a_resonance_are_named(tmp_path):
    record = simulate("cylinder", SEA)
    messages = [each.message for each in fitted(tmp_path, record, edges=[0.105], bands=[0.05, 0.095, 0.4]).findings]
    assert sum("cuts through the resonance of PtfmSway at 0.1 Hz" in each for each in messages) == 2
    replayed = hdx.replay("cylinder", record, tmp_path / "replay", engine="builtin", overrides=CALM, bands=[0.1, 0.4])
    assert "From 0.08 to 0.12 Hz" in said(replayed)["edge-at-resonance"]


@pytest.mark.parametrize(
    ("true", "given", "kind"),
    [
        ({"HydroDyn.SimplCd": 4}, {}, "unphysical-coefficient"),
        ({"HydroDyn.SimplCd": 0.1}, {}, "unphysical-coefficient"),
        ({"HydroDyn.SimplCd": 0.3}, {"HydroDyn.AddBLin[2,2]": 60}, "fit-at-bound"),
    ],
)
def test_a_coefficient_out_of_range_or_at_its_bound(tmp_path, true, given, kind):
    assert kind in said(fitted(tmp_path, simulate("cylinder", SEA | true), SEA | given))


def test_a_coefficient_that_does_not_touch_the_motion_is_named(tmp_path):
    fit = fitted(tmp_path, simulate("cylinder", SEA), groups=["1", "1:axial"])
    assert "row 2" in said(fit)["loose-coefficient"]
    assert fit.coefficients["Cd"][0] == approx(1.2, rel=0.02)


def test_a_decay_does_not_outweigh_a_sea(tmp_path):
    """They were made with different Cd, so the fit lies between, and nearer to the one that counts more."""
    decay = simulate("cylinder", {"SeaState.CurrDIV": 0, "fst.TMax": 100, "ElastoDyn.PtfmSway": 0.1})
    records = [decay, simulate("cylinder", SEA | {"HydroDyn.SimplCd": 2.0})]
    even, heavy = (
        fitted(tmp_path, records, weights=[1, each], predict=False).coefficients["Cd"][0] for each in (1, 20)
    )
    assert 1.25 < even < 1.6 < heavy < 2


def test_a_deck_that_already_reads_the_recorded_waves_is_fitted_as_it_is_replayed(tmp_path):
    record = simulate("cylinder", SEA)
    np.savetxt(tmp_path / "tank.Elev", record[["Time", "Wave1Elev"]])
    own = {"SeaState.WaveMod": 5, "SeaState.WvKinFile": str(tmp_path / "tank"), "SeaState.WaveDT": record["Time"][1]}
    fit = fitted(tmp_path / "fit", record, SEA | own)
    replayed = hdx.replay(
        "cylinder", record, tmp_path, engine="builtin", ext=fit.extension, overrides=SEA | own, bands=EDGES
    )
    assert fit.objectives == ["size-and-phase"]
    assert fit.bands["model_std"].tolist() == approx(replayed.bands["model_std"].tolist(), rel=3e-4)


@pytest.mark.parametrize("switch", [0, 1])
def test_a_semi_in_recorded_waves_gives_back_its_coefficients(tmp_path, switch):
    """Much of its slow motion is the ringing of its start. OC4 has 0.61 on these columns, and 9.6 on the plates."""
    sea = {"SeaState.WaveTMax": 800, "fst.TMax": 800, "fst.DT": 0.25, "HydroDyn.MDivSize": 8}
    sea |= {"SeaState.WaveStMod": switch, "HydroDyn.WaveDisp": switch}
    record = simulate("oc4-semi", sea | {"SeaState.WaveMod": 2})
    fit = hdx.fit_drag("oc4-semi", record, tmp_path, groups=["2-4", "23-25:axial"], overrides=sea, jobs=1)
    assert fit.coefficients["Cd"][1] == approx(9.6, rel=0.05)
    # The columns' drag shows in that ringing, which also depends on the unrecorded waves before the start.
    assert fit.coefficients["Cd"][0] == approx(0.61, rel=0.2)


def test_bands_that_miss_the_motion(tmp_path):
    record = simulate("cylinder", SEA)
    assert fitted(tmp_path, record, bands=[0.005, 0.02]).objectives == ["history"]
    with pytest.raises(hdx.InputError, match="no motion between 3 and 4 Hz"):
        fitted(tmp_path, record, bands=[3, 4], objective="size-and-phase")


def test_the_command_predicts_one_decay_from_another(tmp_path):
    for size in (0.1, 0.04):
        decay = {"SeaState.CurrDIV": 0, "fst.TMax": 60, "ElastoDyn.PtfmSway": size}
        simulate("cylinder", decay)[["Time", "PtfmSway"]].to_csv(tmp_path / f"{size}.csv", index=False)
    options = [tmp_path / "0.1.csv", tmp_path / "0.04.csv", "-o", tmp_path / "fit", "--group=1", "--json"]
    printed = json.loads(command("fit-drag", "cylinder", *options, "--set=SeaState.CurrDIV=0").stdout)
    assert [row["single_error"] for row in printed["predictions"] if row["band"] == "wave"] == approx([0, 0], abs=0.5)

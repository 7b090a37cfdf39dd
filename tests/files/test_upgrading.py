"""An upgrade keeps the physics. Each test says why a new value behaves as the old file did."""

import shutil

import numpy as np
import pytest
from pytest import approx
from test_versions import SHORT, as_version_4_0, rewrite_table

import hydrodyn_ext as hdx
from building import blank_file, monopile, set_rows
from hulls import PILE
from hydrodyn_ext.files.decks.editing import set_value
from hydrodyn_ext.files.decks.modules.wave_grid import coarse_axes
from hydrodyn_ext.files.decks.references import absent_files
from support import COARSE, CURRENT, FIXED, IN_WIND, LOADS, SHARED, WAVES, bands, edit, replace_in, rms_error, viv

CONTROL = {"PitManRat": 2, "YawManRat": 2, "TPitManS": 9e9, "TYawManS": 9e9, "GenEff": 100, "OutFile": 1}
CONTROL |= {
    "VSContrl": 1,
    "VS_RtGnSp": 1000,
    "VS_RtTq": 1,
    "VS_SlPc": 1,
    "GenTiStr": True,
    "GenTiStp": True,
    "GenModel": 1,
}
BEFORE_3_1 = "PitNeut PitSpr PitDamp AfCmode AfC_Mean AfC_Amp AfC_Phase CCmode"


def drop(file, keys, titles=""):
    """Remove entries, and the title lines above some of them."""
    file.remove({file.entry(key).line for key in keys.split()} | {file.entry(key).line - 1 for key in titles.split()})


def as_version_3_0(fst):
    """The waves in the HydroDyn file, gravity in ElastoDyn's, and none of what came later."""
    deck = hdx.Deck(as_version_4_0(fst))
    main, structure, hydrodyn, sea = (deck[name] for name in ("fst", "ElastoDyn", "HydroDyn", "SeaState"))

    def span(first, last):
        return [line.rstrip() for line in sea.lines[sea.entry(first).line - 1 : sea.entry(last).line + 1]]

    water = ["--- Water", *(f"{main.text(key)} {key}" for key in ("WtrDens", "WtrDpth", "MSL2SWL"))]
    gauges = [*span("WaveMod", "WvKinFile"), *span("NWaveElev", "WaveElevyi")[1:]]
    rewrite_table(hydrodyn, "Members", lambda words, _: words[:7] + words[8:9])
    rewrite_table(hydrodyn, "SimplCyl", lambda words, _: words[:12])
    rewrite_table(hydrodyn, "MemberCyl", lambda words, _: words[:25])
    rewrite_table(hydrodyn, "Axial", lambda words, _: words[:4])
    drop(hydrodyn, "ExctnDisp ExctnCutOff PtfmYMod PtfmRefY PtfmYCutOff NExctnHdg WaveDisp AMMod", "WaveDisp")
    hydrodyn.insert(hydrodyn.layout.channels[0][1], ['"Wave1Elev"  - the surface'])
    hydrodyn.insert(3, [*water, *gauges, *span("WvDiffQTF", "WvHiCOffS"), *span("CurrMod", "CurrDIDir")])
    friction = "YawFrctMod M_CSmax M_FCSmax M_MCSmax M_CD M_FCD M_MCD sig_v sig_v2 OmgCut"
    drop(structure, f"PtfmXYIner PtfmYZIner PtfmXZIner {friction}", "YawFrctMod")
    structure.insert(structure.entry("DT").line + 1, ["--- Environment", f"{main.text('Gravity')} Gravity"])
    drop(main, "CompSeaSt SeaStFile MHK Gravity AirDens WtrDens KinVisc SpdSound Patm Pvap WtrDpth MSL2SWL", "Gravity")
    for file in (main, structure, hydrodyn):
        file.write(file.path)
    sea.path.unlink()
    return fst


@pytest.mark.parametrize("engine", ["builtin", pytest.param("stock", marks=pytest.mark.openfast)])
def test_version_3_had_exact_kinematics_which_the_new_grid_gives_within_1_percent(tmp_path, run, engine):
    """Gravity and the water move to the main file. The new switches, Cb and MHstLMod leave version 3's loads."""
    sea = SHORT | CURRENT | FIXED | {"fst.TMax": 20, "fst.DT": 0.25, "fst.Gravity": 9.7, "fst.WtrDens": 1000}
    fine = {"SeaState.WaveTMax": 60, "SeaState.NX": 150, "SeaState.NY": 150, "SeaState.NZ": 100}
    original = hdx.Deck("oc4-semi", overrides=sea | fine)
    upgraded = hdx.upgrade(as_version_3_0(hdx.stage(original, tmp_path / "old")), tmp_path / "new")
    ours, exact = run(upgraded.fst, {}, None, engine).data, run(original).data
    assert max(rms_error(ours[name], exact[name]) for name in ("Wave1Elev", *LOADS)) < 0.01


def old_moorings(spar, points="", lines=""):
    deck = hdx.Deck(spar)
    file = deck["MoorDyn"]
    text = [
        "--- MoorDyn 1",
        "Chains",
        "False Echo",
        "--- Kinds of line",
        f"{len(file.rows('Types'))} NTypes",
        "names",
        "(-)",
    ]
    text += [" ".join(row.words[i] for i in (0, 1, 2, 3, 4, 7, 9, 6, 8)) for row in file.rows("Types")]
    rows = [" ".join([*row.words[:7], "0 0 0", *row.words[7:]]) for row in file.rows("Points")] + points.splitlines()
    text += ["--- CONNECTION PROPERTIES", f"{len(rows)} NConnects", "names", "(-)", *rows]
    rows = [" ".join(row.words[i] for i in (0, 1, 4, 5, 2, 3, 6)) for row in file.rows("Lines")] + lines.splitlines()
    text += ["--- LINE PROPERTIES", f"{len(rows)} NLines", "names", "(-)", *rows, "--- SOLVER OPTIONS"]
    text += [
        *(f"{file.text(key)} {key}" for key in ("dtM", "kBot", "cBot")),
        "--- OUTPUTS",
        "FairTen2 is upwind",
        "END",
        "--- end",
    ]
    file.path.write_text("\n".join(text))
    return spar


def test_moordyn_1_has_the_same_coefficients_in_another_order(spar, tmp_path, run, engine):
    with pytest.raises(hdx.InputError, match="in the format of MoorDyn 1"):
        hdx.check(old_moorings(spar))
    fst = hdx.upgrade(spar, tmp_path / "new").fst
    assert hdx.Deck(fst)["MoorDyn"].numbers("TMaxIC") + hdx.Deck(fst)["MoorDyn"].numbers("CdScaleIC") == [120, 1]
    overrides = COARSE | WAVES | {"fst.TMax": 20, "MoorDyn.TMaxIC": 0}
    assert np.array_equal(*(run(model, overrides, None, engine).data["FAIRTEN2"] for model in (fst, "oc3-spar")))


@pytest.mark.openfast
def test_a_force_on_a_connection_becomes_an_external_load(spar, tmp_path, run):
    """A point that 100 kN pull up holds its line with that force, less the line's weight."""
    deck = hdx.Deck(spar)
    for name, count in {"Points": 6, "Lines": 3}.items():
        set_rows(deck["MoorDyn"], name, [" ".join(row.words) for row in deck["MoorDyn"].rows(name)[:count]])
    deck["MoorDyn"].write(deck["MoorDyn"].path)
    old_moorings(spar, "7 Fixed 300 0 -320 0 0 0 0 0 0 0\n8 Connect 300 0 -290 0 0 0 0 1e5 0 0", "4 chain 30 1 7 8 - 0")
    replace_in(spar.with_name("MoorDyn.dat"), "FairTen2 is upwind", "FairTen4")
    overrides = COARSE | {"fst.TMax": 1, "MoorDyn.dtM": 0.001, "MoorDyn.TMaxIC": 10}
    assert run(hdx.upgrade(spar, tmp_path / "new").fst, overrides, None, "stock").data["FAIRTEN4"].iloc[-1] == approx(
        1e5, rel=0.01
    )


def with_control(spar, without=BEFORE_3_1, **values):
    spar.with_name("ServoDyn.dat").write_text(blank_file("ServoDyn", without, **CONTROL | values))
    edit(spar, {"fst.CompServo": 1, "fst.ServoFile": "ServoDyn.dat"})


def test_an_uncontrolled_blade_kept_its_initial_pitch_which_is_now_pitneut(spar, tmp_path):
    with_control(spar)
    edit(spar, {"ElastoDyn.BlPitch(2)": 85})
    assert hdx.Deck(hdx.upgrade(spar, tmp_path / "new").fst)["ServoDyn"].number("PitNeut(2)") == 85


@pytest.mark.openfast
def test_a_feathered_blade_stays_feathered(spar, tmp_path, run):
    with_control(spar)
    edit(spar, {"ElastoDyn.BlPitch(1)": 90, "ElastoDyn.OutList": "BldPitch1"})
    data = run(hdx.upgrade(spar, tmp_path / "new").fst, COARSE | {"fst.TMax": 1}, None, "stock").data
    assert data["BldPitch1"].to_numpy() == approx(90)


@pytest.mark.parametrize(("old", "new"), [(1, 1), (2, 2), (3, 5), (4, 6)])
def test_structural_control_keeps_its_kind_under_a_new_number(spar, tmp_path, old, new):
    text = blank_file("StC", "StC_XY_M=StC_Omni_M StC_Z_PreLd StC_CChan", StC_DOF_MODE=old, StC_SA_MODE=1, StC_Omni_M=7)
    spar.with_name("Damper.dat").write_text(text)
    with_control(spar, "", NumNStC=1, NStCfiles='"Damper.dat"')
    with pytest.raises(hdx.InputError, match=r"Damper\.dat is older than 4\.0"):
        hdx.check(spar)
    damper = hdx.Deck(hdx.upgrade(spar, tmp_path / "new").fst).module_files()[-1]
    assert (damper.integer("StC_DOF_MODE"), damper.number("StC_Omni_M")) == (new, 7)


def test_a_teetering_hub_keeps_both_its_inertias(spar, tmp_path):
    """HubIner was about the teeter pin, and less the hub's own offset it served about the shaft too."""
    edit(
        spar,
        {
            f"ElastoDyn.{key}": value
            for key, value in {"NumBl": 2, "HubIner": 9e4, "HubMass": 5e4, "UndSling": 1}.items()
        },
    )
    file = hdx.Deck(hdx.upgrade(as_version_4_0(spar), tmp_path / "new").fst)["ElastoDyn"]
    assert (file.number("HubIner_Teeter"), file.number("HubIner")) == (9e4, 4e4)


def test_a_marine_turbine_that_was_not_buoyant_loses_its_volumes(tmp_path):
    marine = {"fst.MHK": 2, "AeroDyn.VolHub": 7, "AeroDyn.TwrCb": 1}
    old = as_version_4_0(hdx.stage(hdx.Deck("oc3-spar", overrides=IN_WIND | marine), tmp_path / "old"))
    with pytest.warns(hdx.HdxWarning, match="the hull now feels InflowWind's flow"):
        file = hdx.Deck(hdx.upgrade(old, tmp_path / "new").fst)["AeroDyn"]
    assert {file.number("VolHub"), *(row.number("TwrCb") for row in file.rows("Tower"))} == {0}


def test_a_marine_hull_takes_the_inflow_and_not_the_current():
    deck = hdx.Deck("oc3-spar", overrides=IN_WIND | {"fst.MHK": 2, "InflowWind.HWindSpeed": 2, "InflowWind.PLexp": 0})
    found = hdx.check(deck, overrides={"SeaState.CurrDIV": 0.7})
    assert [each.speed for each in found.shedding] == approx([2] * len(found.shedding))
    assert any("this current has no effect" in each for each in found.warnings)


def test_the_new_grid_gives_the_drag_of_a_sheared_current(tmp_path, run):
    """Version 3 took the current at each node. The squared seventh root has a mean of 7/9."""
    pile = (
        FIXED
        | PILE
        | {"SeaState.CurrSSV0": 1, "SeaState.CurrSSDir": 0, "HydroDyn.SimplCd": 1, "HydroDyn.MDivSize": 0.25}
    )
    pile |= {"SeaState.CurrDIV": 0, "SeaState.WaveMod": 0, "fst.TMax": 1}
    old = as_version_3_0(hdx.stage(hdx.Deck("cylinder", overrides=pile), tmp_path / "old"))
    drag = run(hdx.upgrade(old, tmp_path / "new").fst)["HydroFxi"].iloc[-1]
    assert drag == approx(0.5 * 1000 * 12 * 30 * 7 / 9, rel=0.015)


def test_the_new_grid_suits_the_settings_and_no_channel_is_lost(tmp_path):
    old = as_version_3_0(hdx.stage(hdx.Deck("oc4-semi", overrides=WAVES | {"SeaState.WaveTp": 25}), tmp_path / "old"))
    replace_in(hdx.Deck(old)["HydroDyn"].path, '"Wave1Elev"', '"Wave1Elev M1N1Vxi"')
    deck = hdx.Deck(hdx.upgrade(old, tmp_path / "new", overrides={"SeaState.WaveTp": 7}).fst)
    assert not coarse_axes(deck)
    assert deck["HydroDyn"].layout.channels[0][0] == "M1N1Vxi"


def test_dashes_in_moordyn_1_start_no_section(spar, tmp_path):
    path = hdx.Deck(old_moorings(spar))["MoorDyn"].path
    path.write_text(
        "\n".join(["--- MOORING LINES ---", *path.read_text().replace(" dtM", " dtM --- short").splitlines()[1:]])
    )
    new, own = (hdx.Deck(each)["MoorDyn"] for each in (hdx.upgrade(spar, tmp_path / "new").fst, "oc3-spar"))
    assert (new.number("dtM"), new.number("kBot")) == (own.number("dtM"), own.number("kBot"))
    assert "LINES" not in new.lines[0]


def test_a_free_wake_keeps_the_defaults_that_it_had(tmp_path):
    """Until 3.4 they were a constant core, direct summation, a branch factor of 2, and 20 steps of spin-up."""
    old = as_version_4_0(hdx.stage(hdx.Deck("oc3-spar", overrides=IN_WIND), tmp_path / "old"))
    aero = hdx.Deck(old)["AeroDyn"]
    labels = "nNWPanelsFree nNWPanel=nNWPanels WakeLength=nFWPanels FullCirculationStart=FullCircStart"
    aero.path.with_name("Wake.dat").write_text(blank_file("OLAF", labels, DTfvw=0.1, nNWPanels=30, nFWPanels=9))
    edit(old, {"AeroDyn.Wake_Mod": 3, "AeroDyn.OLAFInputFileName": "Wake.dat"})
    files = hdx.Deck(hdx.upgrade(old, tmp_path / "new").fst).module_files()
    wake = next(each for each in files if each.module == "OLAF")
    keys = ("WakeRegMethod", "VelocityMethod", "TreeBranchFactor", "FullCircStart", "nNWPanels", "nFWPanels")
    assert [wake.number(key) for key in keys] == [1, 1, 2, 2, 30, 9]


def old_pile(tmp_path, members):
    """SubDyn of 3.5, with a pile whose section is stiffer about one axis."""
    fst = hdx.stage(monopile(WAVES | {"fst.TMax": 2, "SeaState.WaveDir": 0}), tmp_path / "old")
    file = hdx.Deck(fst)["SubDyn"]
    set_rows(file, "Members", members)
    set_rows(file, "PropX", ["1 2.1e11 8.1e10 7850 1.2 0.6 0.6 3 9 12 12"])
    set_rows(file, "Cosines", ["5 0 1 0 -1 0 0 0 0 1"])
    file.write(file.path)
    current = hdx.stage(hdx.Deck(fst), tmp_path / "current")
    rewrite_table(file, "PropX", lambda words, _: words[:10])
    rewrite_table(file, "Interfaces", lambda words, _: [words[0], *words[2:]])
    gone = [file.table(name) for name in ("Position", "PropRec", "Springs")]
    modes, static = file.entry("Nmodes").line, file.entry("SttcSolve").line
    file.remove(
        {line for table in gone for line in range(table.units - 3 + len(table.rows), table.units + 1 + len(table.rows))}
    )
    file.insert(modes, ["True CBMod"])
    file.insert(static + 1, ["True GuyanLoadCorrection"])
    file.write(file.path)
    return fst, current


def test_a_beams_cosine_matrix_becomes_its_spin_and_none_becomes_zero(tmp_path):
    """The matrix turns x to y. The -1 for none would now be a degree. Torsion used the polar moment."""
    old, _ = old_pile(tmp_path, ["1 1 2 1 1 4 5", "2 2 3 1 1 4 -1", "3 3 4 1 1 1 -1"])
    with pytest.raises(hdx.InputError, match=r"SubDyn\.dat is older than 4\.0"):
        hdx.check(old)
    file = hdx.Deck(hdx.upgrade(old, tmp_path / "new").fst)["SubDyn"]
    assert [row.number("MSpin") for row in file.rows("Members")] == [90, 0, 0]
    assert file.rows("PropX")[0].number("XsecJt") == 12
    replace_in(next(old.parent.rglob("SubDyn.dat")), "True CBMod", "False CBMod")
    assert hdx.Deck(hdx.upgrade(old, tmp_path / "all").fst)["SubDyn"].integer("Nmodes") == -1


@pytest.mark.openfast
def test_an_upgraded_pile_bends_as_the_original(tmp_path, run):
    old, current = old_pile(tmp_path, [f"{i} {i} {i + 1} 1 1 4 0" for i in (1, 2, 3)])
    assert np.array_equal(
        *(run(model, {}, None, "stock").data for model in (hdx.upgrade(old, tmp_path / "new").fst, current))
    )


@pytest.mark.parametrize(("corrections", "coupling"), [(0, 1), (1, 3)])
def test_corrected_steps_need_tight_coupling(spar, tmp_path, corrections, coupling):
    """Loose coupling is the old scheme, but it no longer makes corrections."""
    edit(spar, {"fst.NumCrctn": corrections})
    assert hdx.Deck(hdx.upgrade(as_version_4_0(spar), tmp_path / "new").fst).fst.integer("ModCoupling") == coupling


def test_a_furling_file_that_was_never_read_stays_unread(spar, tmp_path):
    spar.with_name("Furl.dat").write_text("--- Furling\nOld\n--- Tail\n1 TFinMod\n")
    edit(as_version_4_0(spar), {"ElastoDyn.Furling": True, "ElastoDyn.FurlFile": "Furl.dat"})
    assert not hdx.Deck(hdx.upgrade(spar, tmp_path / "new").fst)["ElastoDyn"].flag("Furling")


def test_aerodyn_entries_that_had_no_effect_still_have_none(tmp_path):
    """FrozenWake acted only in linearising, and all blade nodes were written whichever were listed."""
    old = as_version_4_0(hdx.stage(hdx.Deck("oc3-spar", overrides=IN_WIND), tmp_path / "old"))
    path = hdx.Deck(old)["AeroDyn"].path
    replace_in(path, "1 Wake_Mod", "1 WakeMod")
    replace_in(path, "False CavitCheck", "True FrozenWake\nFalse CavitCheck")
    replace_in(path, "False NacelleDrag\n", "")
    replace_in(path, '"All" BldNd', '"1" BldNd')
    file = hdx.Deck(hdx.upgrade(old, tmp_path / "new").fst)["AeroDyn"]
    assert (file.flag("FrozenWake"), file.text("BldNd_BlOutNd")) == (False, "ALL")


@pytest.mark.shared
def test_a_damped_beamdyn_blade_stays_damped_in_proportion_to_stiffness(tmp_path):
    """Any damp_type but 0 meant that, and 2 now means modal damping."""
    folder = shutil.copytree(SHARED / "published/iea22", tmp_path / "old", copy_function=shutil.copyfile)
    old, off = folder / "IEA-22-280-RWT-Monopile/IEA-22-280-RWT-Monopile.fst", {"fst.CompServo": 0}

    def blade(fst):
        return next(each for each in hdx.Deck(fst, overrides=off).module_files() if each.module == "BeamDynBlade")

    before = blade(old)
    set_value(before, "damp_type", 2)
    before.write(before.path)
    after = blade(hdx.upgrade(old, tmp_path / "new", overrides=off).fst)
    assert after.integer("damp_type") == 1
    assert after.rows("Damping")[0].words == before.rows("Damping")[0].words


def test_a_floating_subdyn_body_is_told_that_its_damping_is_lost(tmp_path):
    """No value keeps it, as version 5.0 gives rigid motions no damping from SubDyn."""
    old, _ = old_pile(tmp_path, [f"{i} {i} {i + 1} 1 1 1 -1" for i in (1, 2, 3)])
    file = hdx.Deck(old)["SubDyn"]
    set_rows(file, "Reactions", [])
    file.write(file.path)
    with pytest.warns(hdx.HdxWarning, match="this damping is lost"):
        assert hdx.Deck(hdx.upgrade(old, tmp_path / "new").fst)["SubDyn"].integer("GuyanDampMod") == 0


def test_roscos_speed_reference_keeps_the_filter_of_the_wind_estimate(spar, tmp_path):
    spar.with_name("DISCON.IN").write_text(
        "! A controller\n! Its tuning\n\n!--- FILTERS\n0.21  ! F_WECornerFreq - rad/s\n"
    )
    with_control(spar, VSContrl=5, DLL_InFile='"DISCON.IN"')
    deck = hdx.Deck(hdx.upgrade(spar, tmp_path / "new").fst)
    assert deck.named_file(deck["ServoDyn"], "DLL_InFile").number("F_VSRefSpdCornerFreq") == 0.21


def test_what_cannot_be_converted_or_would_be_refused_is_named(tmp_path, spar):
    as_version_3_0(spar)
    for key, value, words in [
        ("HydroDyn.WaveMod", 6, r"line \d+: .*cannot convert kinematics by node"),
        ("HydroDyn.OutAll", True, r"(?s)converted, in .* but OpenFAST would refuse it.*OutAll"),
    ]:
        deck = hdx.Deck(spar, overrides={key: value, "fst.AeroFile": "Blade.dat"})
        with pytest.raises(hdx.InputError, match=words):
            hdx.upgrade(hdx.stage(deck, tmp_path / key), tmp_path / f"{key}-new")


PUBLISHED = sorted(SHARED.glob("published/*/*/*.fst"))


@pytest.fixture(
    scope="module",
    params=[pytest.param(path, id=path.stem, marks=pytest.mark.xdist_group(path.stem)) for path in PUBLISHED],
)
def published(request, tmp_path_factory):
    """A published deck as 5.0 without the modules whose files are absent, made short and coarse."""
    deck = hdx.Deck(hdx.upgrade(request.param, tmp_path_factory.mktemp("published")).fst)
    for error in map(str, absent_files(deck)):
        deck.set("fst.CompServo" if "controller" in error else "fst.CompInflow", 0)
    deck.update({"fst.TMax": 4 * deck.fst.number("DT"), "fst.TStart": 0, "fst.DT_Out": "default"})
    deck.update({"SeaState.WaveTMax": 52, "SeaState.WaveDT": 1})
    if deck["HydroDyn"].rows("Members"):
        deck.set("HydroDyn.MDivSize", 30)
    return deck


@pytest.mark.shared
def test_published_decks_upgrade_and_pass_the_check(published):
    assert "older than" not in str(hdx.check(published).builtin_refusal)


@pytest.mark.shared
@pytest.mark.openfast
def test_published_decks_run_with_lift_and_bands(run, published):
    deck = published.copy()
    if deck.uses("MoorDyn") and "TMaxIC" in deck["MoorDyn"]:
        deck.set("MoorDyn.TMaxIC", 0)
    deck.set("fst.Linearize", False)
    assert len(run(deck, {}, None, "stock").data) >= 5
    if any(row.number("Jointzi") < 0 for row in deck["HydroDyn"].rows("Joints")):
        deck.update({"SeaState.CurrMod": 1, "SeaState.CurrSSDir": 0, "SeaState.CurrNSRef": 20})
        rows = ("all transverse split 0 0.05 1 1.2", "all transverse split 0.05 inf 1 0.6")
        loads = f"{viv(Model='sync', CL=1)}\n{bands(*rows)}"
        data = run(deck, {"SeaState.CurrDIV": 1}, loads, "openfast").data
        assert abs(data["DrgFxi"]).max() > 1e3
        assert abs(data["VIVFyi"]).max() > 0

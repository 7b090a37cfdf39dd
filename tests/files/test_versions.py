"""Decks of older OpenFAST versions, and files that earlier releases of this package stored."""

import json
import shutil

import numpy as np
import pytest

import hydrodyn_ext as hdx
from hydrodyn_ext.files.decks.parsing.layout import tokens
from support import COARSE, IN_WIND, SHARED, TESTS, WAVES, command, replace_in

NEW_IN_5 = {
    "fst": "ModCoupling RhoInf ConvTol MaxConvIter NRotors CompSoil MirrorRotor SoilFile",
    "ElastoDyn": "PitchDOF PtfmRefxt PtfmRefyt HubIner_Teeter " + " ".join(f"PBrIner({i}) BlPIner({i})" for i in "123"),
    "SeaState": "WvCrntMod",
    "HydroDyn": "NAddDOF HstMod",
}
SHORT = COARSE | WAVES | {"fst.TMax": 5, "fst.ModCoupling": 1, "fst.DT": 0.025, "HydroDyn.MDivSize": 40}


def rewrite_table(file, column, change):
    table = file.table(column)
    for line in (table.header, table.header + 1, *table.rows):
        file.lines[line] = (
            "  ".join(change([word[0] for word in tokens(file.lines[line])], line == table.header)) + "\n"
        )


def as_version_4_0(fst, rectangular_members=False):
    """Take out what OpenFAST's list of input changes says came after 4.0; or, with rectangular members, after 4.1."""
    deck = hdx.Deck(fst)
    files, hydrodyn = {name: deck[name] for name in (*NEW_IN_5, "Blade")}, deck["HydroDyn"]
    if deck.uses("AeroDyn"):
        rewrite_table(deck["AeroDyn"], "TwrCp", lambda words, _: words[:5])
        deck["AeroDyn"].insert(deck["AeroDyn"].entry("NacelleDrag").line, ["False Buoyancy"])
    for name, keys in NEW_IN_5.items():
        files[name].remove({files[name].entry(key).line for key in keys.split()})
    rewrite_table(
        files["Blade"],
        "BlFract",
        lambda words, header: [
            words[0],
            "PitchAxis" if header else "(-)" if words[0][0] == "(" else "0.25",
            *words[1:],
        ],
    )
    if not rectangular_members:
        for column, above in {"PropA": 2, "SimplCdA": 1, "DpthCdA": 2, "MemberCdA1": 2}.items():
            table = hydrodyn.table(column)
            hydrodyn.remove(range(table.header - above, table.header + 2 + len(table.rows)))
        rewrite_table(hydrodyn, "MSecGeom", lambda words, _: words[:5] + words[7:])
        hydrodyn.lines = [line.replace("Cyl ", " ") for line in hydrodyn.lines]
    for file in deck.files.values():
        file.write(file.path)
    return fst


@pytest.mark.parametrize("engine", ["builtin", pytest.param("stock", marks=pytest.mark.openfast)])
@pytest.mark.parametrize("rectangular_members", [False, True], ids=["4.0", "4.1"])
def test_an_upgraded_deck_runs_as_the_original(tmp_path, run, engine, rectangular_members):
    old = as_version_4_0(hdx.init("oc4-semi", tmp_path / "old"), rectangular_members)
    before = {path: path.read_bytes() for path in old.parent.iterdir()}
    printed = command("upgrade", old, "-o", tmp_path / "new").stdout
    assert "oc4-semi.fst: added NRotors = 1" in printed
    assert "Blade.dat: removed the column PitchAxis" in printed
    assert ("MSecGeom" in printed) != rectangular_members
    assert np.array_equal(
        *(run(model, SHORT, None, engine).data for model in (tmp_path / "new/oc4-semi.fst", "oc4-semi"))
    )
    assert {path: path.read_bytes() for path in old.parent.iterdir()} == before


@pytest.mark.openfast
def test_an_upgraded_deck_with_aerodyn_runs_in_stock_openfast(tmp_path, run):
    current = hdx.Deck("oc3-spar", overrides=SHORT | IN_WIND | {"fst.TMax": 1, "fst.DT": 0.0125})
    upgraded = hdx.upgrade(as_version_4_0(hdx.stage(current, tmp_path / "old")), tmp_path / "new")
    assert "AeroDyn.dat: removed Buoyancy." in upgraded.changes
    assert np.array_equal(*(run(model, {}, None, "stock").data for model in (upgraded.fst, current)))


def test_an_old_deck_is_named_file_by_file(spar):
    with pytest.raises(hdx.InputError) as caught:
        hdx.check(as_version_4_0(spar))
    for words in (
        "oc3-spar.fst is version 4.x: it lacks ModCoupling",
        "SeaState.dat is version 4.x: it lacks WvCrntMod",
        "it has PitchAxis",
        "hdx upgrade",
    ):
        assert words in str(caught.value)


@pytest.mark.shared
@pytest.mark.parametrize(
    ("deck", "file"),
    [
        ("oc3_2024/5MW_OC3Spar_DLL_WTurb_WavesIrr.fst", "OC3Hywind_HydroDyn.dat"),
        ("spar_v3/Main_Spar_ED.fst", "Spar_ED_ForED.dat"),
    ],
)
def test_other_peoples_old_decks_are_named_as_such(tmp_path, deck, file):
    for name in (["check"], ["run", "-o", tmp_path], ["upgrade", "-o", tmp_path]):
        assert f"{file} is older than 4.0" in command(*name, SHARED / "decks/older" / deck, status=2).stderr


@pytest.fixture
def format_1(tmp_path):
    """Files of format version 1. Never edit them: add a folder for a new version."""
    return shutil.copytree(TESTS / "data/format-1", tmp_path / "format-1")


def test_format_1_inputs_and_tables_open_whole(format_1):
    found = hdx.check("oc3-spar", ext=format_1 / "everything.hdx.dat")
    assert [(each["model"], each["strouhal"]) for each in found.loads.summary("lift")] == [
        ("harmonic", 0.21),
        ("sync", 0.17),
        ("wake", 0.2),
    ]
    assert [each["cd"] for each in found.bands] == [[1.2, 0.6], [3]]
    assert found.columns[0]["coefficients"] == pytest.approx([1.7, 1.3])
    assert "M1VIVFyi" in found.loads.channels
    assert hdx.check("oc3-spar", ext=format_1 / "spectral.hdx.dat").columns[0]["mode"] == "spectral"


def test_a_format_1_sweep_folder_resumes(format_1):
    stored = {path.parent.name: json.loads(path.read_text()) for path in format_1.glob("sweep/cases/*/case.json")}
    summary = hdx.sweep(format_1 / "study.toml", format_1 / "sweep", report=False).summary.set_index("case")
    assert sorted(summary.index) == sorted(stored)
    for case, record in stored.items():
        assert summary.loc[case, "PtfmSway_std"] == pytest.approx(record["statistics"]["PtfmSway_std"], rel=1e-3)


def test_later_formats_are_refused(format_1):
    replace_in(format_1 / "sweep/sweep.json", '"format_version": 1', '"format_version": 2')
    with pytest.raises(hdx.InputError, match="format version 2"):
        hdx.sweep(format_1 / "study.toml", format_1 / "sweep")
    replace_in(format_1 / "study.toml", "format_version = 1", "format_version = 2")
    with pytest.raises(hdx.InputError, match="line 1: format_version is 2"):
        hdx.read_study(format_1 / "study.toml")
    (format_1 / "irregular.csv").write_text("Column,x,y,Tp,Heading,CIh,CIv,FormatVersion\n1,0,0,10,0,2,2,3\n")
    with pytest.raises(hdx.InputError, match="line 2: FormatVersion is 3"):
        hdx.check("oc3-spar", ext=format_1 / "everything.hdx.dat")

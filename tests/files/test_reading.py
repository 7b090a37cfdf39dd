"""Decks are read as OpenFAST reads them: by position, whatever their labels say."""

import shutil
import sys

import numpy as np
import pytest
from pytest import approx

import hydrodyn_ext as hdx
from building import blank_file, set_rows
from hydrodyn_ext.engines.program import _last_words
from hydrodyn_ext.files.decks.modules.hydrodyn import read_members
from support import COARSE, SHARED, WAVES, edit, refusal, replace_in

SHORT = COARSE | WAVES | {"fst.TMax": 3}


def rewrite(path, change):
    path.write_text("".join(change(line) for line in path.read_text().splitlines(keepends=True)))


def test_labels_of_tables_and_of_positional_entries_decide_nothing(spar, run, engine):
    deck = hdx.Deck(spar)
    for name in ("HydroDyn", "Tower", "MoorDyn"):
        for table in deck[name].layout.tables:
            deck[name].lines[table.header] = "  ".join(reversed(table.labels)) + "\n"
        deck[name].write(deck[name].path)
    replace_in(spar.with_name("ElastoDyn.dat"), "PtfmRIner", "PtfmMass")
    replace_in(spar, "TMax", "Duration")
    assert np.array_equal(*(run(model, SHORT, None, engine).data for model in (spar, "oc3-spar")))


def test_a_key_may_come_first_where_openfast_allows_it(spar, run, engine):
    lines = {
        entry.line for entry, *_ in hdx.Deck(spar)["SeaState"].layout.entries.values() if entry.format.length is None
    }
    text = spar.with_name("SeaState.dat").read_text().splitlines()
    swapped = [
        " ".join(line.split()[1::-1]) if index in lines and '""' not in line else line
        for index, line in enumerate(text)
    ]
    spar.with_name("SeaState.dat").write_text("\n".join(swapped))
    assert np.array_equal(*(run(model, SHORT, None, engine).data for model in (spar, "oc3-spar")))


def test_optional_values_count_without_labels():
    deck = hdx.Deck("oc3-spar")
    file = deck["HydroDyn"]
    file.lines[file.table("Axial").header] = "AxCoefID AxCd AxCa AxCp\n"
    set_rows(file, "Axial", ["1 0 0 0", "2 2 0 1 1 0.07 0.4"])
    assert [read_members(deck)[0].joints[0].coefficient(name) for name in ("AxFDMod", "AxVnCOff")] == [1, 0.07]


def test_a_towers_point_masses_sink_the_spar(spar):
    before = hdx.check(spar).modes[2].offset
    with spar.with_name("Tower.dat").open("a") as stream:
        stream.write("--- more\n1 Count\nWhere What\n(-) (kg)\n0.1 20000\n")
    stiffness = 1025 * 9.80665 * np.pi * 3.25**2 + 11940  # The waterplane, and OC3's published mooring stiffness
    assert hdx.check(spar).modes[2].offset - before == approx(-20000 * 9.80665 / stiffness, rel=0.01)


def test_a_file_named_after_an_at_sign_is_taken_in(spar, run, engine):
    deck = hdx.Deck(spar)
    file, rows = deck["HydroDyn"], deck["HydroDyn"].table("Joints").rows
    spar.with_name("joints.txt").write_text("".join(file.lines[row] for row in rows))
    file.lines[rows[0] : rows[-1] + 1] = ["@joints.txt\n"]
    file.write(file.path)
    assert np.array_equal(*(run(model, SHORT, None, engine).data for model in (spar, "oc3-spar")))
    rewrite(spar.with_name("joints.txt"), lambda line: line.replace("-12.00", "-12,5"))
    with pytest.raises(hdx.InputError, match=r"joints\.txt, line 2: .*decimal point"):
        hdx.check(spar)


@pytest.mark.parametrize(
    ("module", "table", "row"),
    [
        ("HydroDyn", "SimplCyl", "0,8 0.6 1 1 1 1 0 0 0 0 0 0 1 1"),
        ("HydroDyn", "Axial", "1 0,5 0 1"),
        ("HydroDyn", "Fill", "1 1 -100,5 1025"),
        ("MoorDyn", "Types", "chain 0,09 77.7 3.8e8 -0.8 0 1.6 1 0.1 0"),
        ("MoorDyn", "Lines", "1 chain 1 4 902,2 20 -"),
        ("MoorDyn", "Points", "1 Fixed -837,6 0 -320 0 0 0 0"),
    ],
)
def test_a_decimal_comma_in_a_table_is_an_error(run, module, table, row):
    deck = hdx.Deck("oc3-spar")
    set_rows(deck[module], table, [row])
    with pytest.raises(hdx.InputError, match=rf"{module}\.dat, line \d+: .*decimal point"):
        run(deck)


def test_a_decimal_comma_in_a_list_is_an_error_or_is_doubted(spar):
    sea, hydrodyn = (hdx.Deck(spar)[name] for name in ("SeaState", "HydroDyn"))
    sea.lines[sea.entry("WaveElevxi").line] = "2,5  WaveElevxi\n"
    sea.write(sea.path)
    assert any("reads '2,5' as separate values of WaveElevxi" in each for each in hdx.check(spar).warnings)
    hydrodyn.lines[hydrodyn.entry("WAMITULEN").line] = "1,5  WAMITULEN\n"
    hydrodyn.write(hydrodyn.path)
    with pytest.raises(hdx.InputError, match=r"line \d+: .*WAMITULEN.*decimal point"):
        hdx.check(spar)


def test_the_first_of_two_line_types_counts(run, engine):
    deck, short = hdx.Deck("oc3-spar"), {"fst.TMax": 1, "HydroDyn.MDivSize": 8}
    (row,) = deck["MoorDyn"].rows("Types")
    set_rows(deck["MoorDyn"], "Types", [" ".join(row.words), " ".join([*row.words[:2], "200", *row.words[3:]])])
    result = run(deck, short, None, engine)
    assert result["FairTen2"].iloc[0] == approx(run("oc3-spar", short, None, engine)["FairTen2"].iloc[0])
    assert any("is given twice" in each for each in result.warnings)


def test_commas_between_values_are_none():
    deck = hdx.Deck("oc4-semi")
    set_rows(deck["HydroDyn"], "SimplCyl", ["1,1,1,1,1,1,0,0,0,0,0,0,1,1"])
    set_rows(deck["HydroDyn"], "Fill", ["2 2,3 -6.17 1025"])
    assert hdx.check(deck).builtin_refusal is None


def test_the_last_of_a_moordyn_option_wins_under_any_name():
    deck = hdx.Deck("oc3-spar")
    deck["MoorDyn"].insert(deck["MoorDyn"].entry("dtM").line, ["1000 rhoW", "1030 rho"])
    assert deck["MoorDyn"].number("rhoW") == 1030


def test_a_column_of_two_tables_is_set_by_naming_the_table():
    with pytest.raises(hdx.InputError, match=r"HydroDyn\.SimplCyl\.SimplCb or HydroDyn\.SimplRec\.SimplCb"):
        hdx.Deck("oc3-spar", overrides={"HydroDyn.SimplCb": 0.99})
    deck = hdx.Deck("oc3-spar", overrides={"HydroDyn.SimplCyl.SimplCb": 0.99})
    assert read_members(deck)[0].coefficients["Cb"] == approx(0.99)


def test_a_label_finds_a_column_but_a_name_of_openfast_goes_first():
    deck = hdx.Deck("oc3-spar")
    file = deck["HydroDyn"]
    file.lines[file.table("PropCyl").header] = "ID Width PropD\n"
    set_rows(file, "PropCyl", ["1 7.0e0 0.05"])
    deck.update({"HydroDyn.PropD": 9.5})
    assert file.rows("PropCyl")[0].words == ["1", "9.5", "0.05"]
    deck.update({"HydroDyn.Width": 8})
    assert file.rows("PropCyl")[0].words == ["1", "8", "0.05"]


@pytest.mark.parametrize(
    ("file", "change", "words"),
    [
        ("SeaState.dat", lambda line: "", "the file is empty"),
        ("ElastoDyn.dat", lambda line: "" if " NacYaw " in line else line, "reads NacYaw here"),
        ("ElastoDyn.dat", lambda line: f"3 Novel\n{line}" if " NacYaw " in line else line, "'Novel' here"),
        ("ElastoDyn.dat", lambda line: f"! a remark\n{line}" if " NacYaw " in line else line, "knows no comments"),
        ("SeaState.dat", lambda line: line.replace("WaveHs", "Height"), "expects WaveHs"),
        (
            "HydroDyn.dat",
            lambda line: line.replace(" 4 ", " 5 ") if "NJoints" in line else line,
            "the table has 4 rows",
        ),
        ("HydroDyn.dat", lambda line: line.replace(" 1 ", " 1.0 ") if " PotMod " in line else line, "whole number"),
    ],
)
@pytest.mark.parametrize("confirm", [False, pytest.param(True, marks=pytest.mark.openfast)])
def test_a_damaged_file_is_named_as_openfast_would_stop(spar, file, change, words, confirm):
    rewrite(spar.with_name(file), change)
    with pytest.raises(hdx.InputError, match=f"{file}.*{words}"):
        hdx.check(spar)
    assert not confirm or refusal("stock", spar)


@pytest.mark.openfast
def test_wave_components_are_staged_under_their_whole_name(spar, run):
    spar.with_name("two.txt").write_text(f"{2 * np.pi / 10:.12f} 2 0 0\n{2 * np.pi / 8:.12f} 1 0 0\n")
    sea = {"SeaState.WaveMod": 7, "SeaState.WvKinFile": "two.txt"}
    assert run(spar, SHORT | sea, None, "stock").data["Wave1Elev"][0] == approx(1.5, abs=1e-4)


def test_a_controller_library_stays_where_it_is(spar, tmp_path):
    library = tmp_path / "controller" / "libcontrol.so"
    library.parent.mkdir()
    values = {"PCMode": 5, "DLL_FileName": '"../controller/libcontrol.so"', "PitManRat": 2, "YawManRat": 2}
    spar.with_name("ServoDyn.dat").write_text(blank_file("ServoDyn", **values))
    edit(spar, {"fst.CompServo": 1, "fst.ServoFile": "ServoDyn.dat"})
    with pytest.raises(hdx.InputError, match=r"line \d+: the controller .* does not exist"):
        hdx.check(spar)
    shutil.copy(sys.executable, library)
    staged = hdx.Deck(hdx.stage(hdx.Deck(spar), tmp_path / "staged"))
    assert staged["ServoDyn"].text("DLL_FileName") == str(library)
    assert not list((tmp_path / "staged").rglob("*.so"))


def test_the_cause_of_a_failure_comes_first():
    warnings = " Outer:First_Init:a value was adjusted.\n" * 40
    log = f"Running.\n\n{warnings} Outer:Control:\n Call:Read:A gain is\n missing.\n\n Control:\n Aborting OpenFAST"
    assert _last_words(log).startswith("A gain is missing. Before that")


@pytest.mark.shared
@pytest.mark.parametrize(
    ("name", "overrides", "statistic", "stock"),
    [
        ("towermass", {"fst.TMax": 30}, np.mean, -2.94),
        ("axheader", {"fst.TMax": 40, "ElastoDyn.PtfmHeave": 2, "fst.CompMooring": 0}, np.std, 0.876),
    ],
)
def test_other_peoples_labels(run, name, overrides, statistic, stock):
    heave = run(SHARED / "faults/decks" / name / "model.fst", overrides).data["PtfmHeave"]
    assert statistic(heave.to_numpy()) == approx(stock, rel=0.02)

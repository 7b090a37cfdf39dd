"""Reading and writing outputs, against openfast-io."""

import struct

import numpy as np
import pandas as pd
import pytest
from openfast_io.FAST_output_reader import FASTOutputFile
from openfast_io.FAST_reader import InputReader_OpenFAST
from pytest import approx

import hydrodyn_ext as hdx
from support import SHARED, WAVES, command

HEADER = "a title\n\nTime\tA\tB\n(s)\t(m)\t(kN)\n"


def text_output(tmp_path, rows):
    (tmp_path / "x.out").write_text(HEADER + rows)
    return tmp_path / "x.out"


def assert_as_openfast_io_reads(path):
    ours, theirs = hdx.read_output(path), FASTOutputFile(str(path))
    assert ours.shape == theirs.data.shape
    assert abs(ours.to_numpy() - theirs.data).max() <= 1e-6 * abs(theirs.data).max()
    assert [name.split("_")[0] for name in ours] == [name.split("_")[0] for name in theirs.info["attribute_names"]]


@pytest.mark.shared
@pytest.mark.parametrize(
    "name",
    [
        "AOC_WSt.out",
        "AOC_WSt.outb",
        "FASTOut.out",
        "FASTOutBin.outb",
        "FASTOutBin_ID4.outb",
        "oc3_spar.outb",
        "hydrodyn_driver.out",
    ],
)
def test_other_peoples_outputs_have_openfast_ios_values(name):
    assert_as_openfast_io_reads(SHARED / "outputs" / name)


@pytest.mark.shared
def test_every_shared_output_is_read_and_both_forms_of_one_run_agree():
    for path in (SHARED / "outputs").iterdir():
        assert hdx.read_output(path).attrs["units"]["Time"] in ("s", "sec")
    hdx.assert_matches(SHARED / "outputs/AOC_WSt.outb", SHARED / "outputs/AOC_WSt.out")


@pytest.mark.parametrize("form", [1, 2, 4])
def test_openfast_io_opens_our_outputs(run, engine, form):
    result = run("oc3-spar", WAVES | {"fst.TMax": 5, "fst.OutFileFmt": form}, "--- VIV\nMembers\nall", engine)
    assert_as_openfast_io_reads(result.output)
    assert result.output.suffix == (".out" if form == 1 else ".outb")
    assert f"engine: {engine}" in result.data.attrs["description"]


@pytest.mark.parametrize("model", ["oc3-spar", "oc4-semi", "oc4-semi-hybrid", "cylinder"])
def test_openfast_io_opens_our_decks(tmp_path, model):
    deck = hdx.Deck(model, overrides={"SeaState.CurrDIV": 0.37, "HydroDyn.MDivSize": 2.5})
    reader = InputReader_OpenFAST()
    reader.FAST_directory, reader.FAST_InputFile = str(tmp_path), hdx.stage(deck, tmp_path).name
    reader.execute()
    assert reader.fst_vt["SeaState"]["CurrDIV"] == 0.37
    assert set(reader.fst_vt["HydroDyn"]["MDivSize"]) == {2.5}
    assert reader.fst_vt["ElastoDyn"]["PtfmMass"] == deck["ElastoDyn"].number("PtfmMass")


@pytest.mark.parametrize("form", [1, 2, 4])
@pytest.mark.parametrize("model", ["oc3-spar", "oc4-semi-hybrid"])
def test_openfast_toolbox_opens_our_decks_and_outputs(run, model, form):
    toolbox = pytest.importorskip("openfast_toolbox.io", reason="needs openfast_toolbox, which is not on PyPI")
    result = run(
        model, WAVES | {"fst.TMax": 5, "fst.OutFileFmt": form, "HydroDyn.MDivSize": 2.5}, "--- VIV\nMembers\nall"
    )
    # Without its buffer the toolbox fails on every uncompressed file, stock OpenFAST's too.
    theirs = toolbox.FASTOutputFile(str(result.output), use_buffer=form == 4).toDataFrame()
    assert [name.split("_")[0] for name in theirs] == list(result.data)
    assert theirs.to_numpy() == approx(result.data.to_numpy(), rel=1e-6, abs=1e-4)
    assert hdx.statistics(theirs).loc["PtfmSurge", "unit"] == "m"
    deck = hdx.Deck(result.output.with_suffix(".fst"))
    for module, key in {"fst": "TMax", "ElastoDyn": "PtfmMass", "SeaState": "WaveDir", "HydroDyn": "NMembers"}.items():
        assert toolbox.FASTInputFile(str(deck[module].path))[key] == deck[module].number(key)
    assert float(toolbox.FASTInputFile(str(deck["MoorDyn"].path))["dtM"]) == deck["MoorDyn"].number("dtM")


def test_file_id_1_with_packed_times(tmp_path):
    head = struct.pack("<hiiddffi", 1, 1, 3, 10.0, -5.0, 100.0, 50.0, 0) + b"".join(
        w.ljust(10) for w in (b"Time", b"A", b"(s)", b"(m)")
    )
    (tmp_path / "x.outb").write_bytes(head + struct.pack("<3i3h", -5, 0, 15, 50, 150, -50))
    assert hdx.read_output(tmp_path / "x.outb").to_numpy().tolist() == [[0, 0], [0.5, 1], [2, -1]]


def test_names_cut_to_10_characters_stay_apart(tmp_path):
    words = (b"Time", b"LongName12", b"LongName12", b"(s)", b"(m)", b"(N)")
    (tmp_path / "x.outb").write_bytes(
        struct.pack("<hiiddi", 3, 2, 1, 0, 1, 0) + b"".join(w.ljust(10) for w in words) + struct.pack("<2d", 1, 2)
    )
    assert hdx.read_output(tmp_path / "x.outb").attrs["units"] == {"Time": "s", "LongName12": "m", "LongName12_2": "N"}


@pytest.mark.parametrize("form", [1, 2, 4])
def test_a_cut_short_output_is_named_and_its_whole_rows_recovered(run, form):
    result = run("cylinder", {"fst.TMax": 10, "fst.OutFileFmt": form})
    result.output.write_bytes(result.output.read_bytes()[:-9])
    assert "truncated" in command("stats", result.output, status=2).stderr
    with pytest.warns(hdx.HdxWarning, match="40 whole rows"):
        assert np.array_equal(hdx.read_output(result.output, recover=True), result.data[:-1])


def test_a_header_that_claims_too_much_is_refused_without_allocating(tmp_path):
    (tmp_path / "x.outb").write_bytes(struct.pack("<hiidd", 2, 2**30, 2**31 - 1, 0, 1) + bytes(100))
    with pytest.raises(hdx.InputError, match="claims 1073741824 channels"):
        hdx.read_output(tmp_path / "x.outb")


def test_asterisks_are_read_as_nan_and_reported(tmp_path):
    with pytest.warns(hdx.HdxWarning, match="line 6: B has asterisks"):
        data = hdx.read_output(text_output(tmp_path, "0 1 2\n1 1.5-120 ******\n"))
    assert data["A"][1] == 1.5e-120
    assert np.isnan(data["B"][1])


def test_a_restart_reads_as_one_run(tmp_path):
    with pytest.warns(hdx.HdxWarning, match="restart"):
        data = hdx.read_output(text_output(tmp_path, "0 0 0\n1 1 1\n2 2 2\n3 3\n1 1 1\n2 2 2\n3 3 3\n"))
    assert data["A"].tolist() == [0, 1, 2, 3]


def test_a_rounded_time_column_is_refused(tmp_path):
    with pytest.raises(hdx.InputError, match=r"time does not increase after 0\.0001 s"):
        hdx.read_output(text_output(tmp_path, "0 0 0\n0.0001 1 1\n0.0001 2 2\n"))


def test_columns_are_not_parsed_by_width(tmp_path):
    assert hdx.read_output(text_output(tmp_path, " 9999.9500 1 2\n100000.0000 1 2\n"))["Time"].tolist() == [
        9999.95,
        1e5,
    ]


def test_toolbox_columns_go_in_and_come_out(run):
    result = run("cylinder", {"fst.TMax": 50}, "--- VIV\nMembers\nall")
    labelled = result.to_toolbox()
    assert list(labelled.columns[:2]) == ["Time_[s]", "PtfmSurge_[m]"]
    pd.testing.assert_frame_equal(hdx.statistics(labelled), hdx.statistics(result.data))
    assert hdx.damage_equivalent_load(labelled, "PtfmSway_[m]") == hdx.damage_equivalent_load(result.data, "PtfmSway")

"""What `hdx check` sees before a run, and what is checked after one."""

import signal
import subprocess
import time

import psutil
import pytest

import hydrodyn_ext as hdx
from building import without_members
from hydrodyn_ext.engines.builtin import Builtin
from support import HDX, WAVES, command


@pytest.mark.parametrize(
    ("model", "overrides", "words"),
    [
        ("oc3-spar", {"fst.TMax": 20000, "fst.ChkptTime": 9999.9}, "reads as 'never', but TMax passes it"),
        ("oc3-spar", {"SeaState.WaveMod": 2, "SeaState.WaveSeed(2)": 5}, "other waves on other machines"),
        ("oc4-semi", {"SeaState.WaveMod": 2, "SeaState.X_HalfWidth": 20}, "beyond the wave grid. Raise X_HalfWidth"),
        ("oc3-spar", {"SeaState.WaveMod": 2, "SeaState.Y_HalfWidth": 5, "HydroDyn.WaveDisp": 1}, "with any drift"),
        ("oc3-spar", {"SeaState.WaveMod": 2, "SeaState.Z_Depth": 50}, "below the wave grid"),
        ("oc3-spar", {"SeaState.WaveMod": 2, "SeaState.NX": 60, "SeaState.NY": 60}, "the wave grid takes about 29 GB"),
        ("oc3-spar", {"SeaState.WaveHs": 9}, "WaveHs has no effect, as WaveMod is 0"),
        ("oc3-spar", WAVES, "the sea repeats every 200 s"),
        ("oc3-spar", {"SeaState.CurrMod": 0, "SeaState.CurrDIV": 1}, "CurrMod is 0, so there is no current"),
        ("oc4-semi-hybrid", {"HydroDyn.AddCLin[3,3]": 3e6}, "Leave hydrostatics out"),
        ("oc3-spar", {"HydroDyn.PotMod": 0}, "with PotMod 0, HydroDyn ignores AddCLin and AddBLin"),
        ("oc3-spar", {"ElastoDyn.OutList": "PtfmSurg"}, "misspelling of PtfmSurge"),
    ],
)
def test_check_warns_with_file_and_line(model, overrides, words):
    (message,) = hdx.check(model, overrides=overrides).warnings
    assert words in message
    assert ", line " in message


def test_a_current_with_no_members():
    found = hdx.check(without_members("oc4-semi-hybrid"), overrides={"SeaState.CurrDIV": 1})
    assert any("the current has no effect" in message and "hdx members" in message for message in found.warnings)


def test_a_misnamed_or_empty_extension_input(spar, ext):
    spar.with_name("viv.hdx.dat").rename(spar.with_suffix(".hdx.dat"))
    assert "oc3-spar.hdx.dat is not used" in hdx.check(spar).warnings[0]
    assert "adds no loads" in hdx.check(spar, ext=ext("--- VIV", "Members")).warnings[0]


def test_repeated_options_are_not_dropped(tmp_path):
    lists = ["--set=ElastoDyn.OutList=PtfmTVxi", "--set=ElastoDyn.OutList=PtfmTAxi", "--set=fst.TMax=1"]
    assert "Extension input: none" in command("run", "cylinder", "-o", tmp_path, *lists).stdout
    assert {"PtfmTVxi", "PtfmTAxi"} <= set(hdx.read_output(tmp_path / "cylinder.out"))
    assert "given twice" in command("check", "cylinder", "--ext", "a", "--ext=b", status=2).stderr


def test_marine_growth_of_uneven_thickness():
    deck = hdx.Deck("oc3-spar", overrides={"HydroDyn.NMGDepths": 2})
    deck["HydroDyn"].insert(deck["HydroDyn"].table("MGDpth").header + 2, ["-2 0.1 1300", "-40 0.1 1300"])
    assert any("changes thickness along member 1, 3" in message for message in hdx.check(deck).warnings)


@pytest.mark.parametrize(
    ("overrides", "words"),
    [
        ({"HydroDyn.MDivSize": 1e-6}, "past 200000 nodes"),
        ({"fst.TMax": 1e12}, r"between 0 and 2e\+09"),
        ({"SeaState.WaveMod": 2, "SeaState.WaveTMax": 1e12}, "passes the limit"),
        ({"fst.DT_Out": 0.07}, "whole multiple of DT"),
        ({"SeaState.CurrDIV": 1, "SeaState.CurrSSDir": "default"}, "cannot be DEFAULT without waves"),
    ],
)
def test_limits_and_slips_are_refused(run, overrides, words):
    with pytest.raises(hdx.InputError, match=rf"line \d+: .*{words}"):
        run("oc3-spar", overrides)


def test_too_many_members():
    deck = hdx.Deck("cylinder", overrides={"HydroDyn.NMembers": 5001})
    deck["HydroDyn"].insert(
        deck["HydroDyn"].table("MJointID1").rows[0], [f"{i} 1 2 1 1 1 0 1 1 1 False" for i in range(2, 5002)]
    )
    with pytest.raises(hdx.InputError, match="limit of 5000"):
        hdx.check(deck)


def test_a_misspelt_channel_is_reported(run, engine):
    result = run("cylinder", {"fst.TMax": 1, "HydroDyn.OutList": "HydroFxj"}, None, engine)
    assert any("HydroFxj" in message for message in result.warnings)


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("0 1\n0.25 NaN\n0.5 1\n", "PtfmSway is not finite at 0.25 s"),
        ("0 1\n0.25 1\n", "incomplete: it ends at 0.25 s"),
        (None, "without writing"),
    ],
)
def test_a_run_that_ends_normally_with_a_bad_output_has_failed(tmp_path, monkeypatch, rows, words):
    """The first run leaves a good output, which must not be taken for the second's."""
    options = {"engine": "builtin", "overrides": {"fst.TMax": 0.5}}
    hdx.run("cylinder", tmp_path, **options)
    text = f"Time PtfmSway\n(s) (m)\n{rows}"
    monkeypatch.setattr(Builtin, "run", lambda _, staged, watch: rows and staged.with_suffix(".out").write_text(text))
    with pytest.raises(hdx.RunError, match=words):
        hdx.run("cylinder", tmp_path, **options)


@pytest.mark.openfast
@pytest.mark.parametrize("engine", ["openfast", "stock"])
def test_openfast_itself_writes_nan_and_ends_normally(run, engine):
    """Its wave record has no length when TMax is 0."""
    with pytest.raises(hdx.RunError, match="Wave1Elev is not finite at 0 s"):
        run("cylinder", {"fst.TMax": 0}, None, engine)


LONG = {"fst.TMax": 1e6, "fst.DT_Out": 1000}


def test_progress_and_time_out(run, engine):
    seen, children = [], set(psutil.Process().children())
    with pytest.raises(hdx.RunError, match="timed out after 1 s"):
        run("oc3-spar", LONG, None, engine, timeout=1, progress=lambda *state: seen.append(state))
    assert seen[-1][1] == 1e6
    assert set(psutil.Process().children()) <= children


def test_ctrl_c_ends_a_run_and_its_child(tmp_path, engine):
    settings = [f"--set={key}={value}" for key, value in LONG.items()]
    process = subprocess.Popen(
        [*HDX, "run", "oc3-spar", "-o", tmp_path, "--engine", engine, *settings], stderr=subprocess.PIPE, text=True
    )
    while not (tmp_path / "oc3-spar.out").exists():
        assert process.poll() is None
        time.sleep(0.05)
    children = psutil.Process(process.pid).children()
    process.send_signal(signal.SIGINT)
    assert "Traceback" not in process.communicate(timeout=60)[1]
    assert process.returncode == 130
    assert not psutil.wait_procs(children, 10)[1]


def test_a_failed_run_exits_with_1(tmp_path):
    settings = ["--set=fst.DT=5", "--set=fst.DT_Out=5", "--set=ElastoDyn.PtfmSway=0.1"]
    assert "PtfmSway" in command("run", "cylinder", "-o", tmp_path, "--engine=builtin", *settings, status=1).stderr

"""Reading the extension input: what it accepts, and how it refuses."""

import re

import numpy as np
import pytest

import hydrodyn_ext as hdx
from support import COARSE, bands, command, force_history, member_loads, refusal, section, viv

#: Sections after the version line, the line at fault, and words of the message.
BAD = {
    "column": (viv(Strouhal=0.2), 3, "unknown column 'Strouhal'.*use any of"),
    "model": (viv(Model="magic"), 4, "unknown Model 'magic'. Use one of"),
    "member": (viv("1,9"), 4, "no member 9. Use a MemberID"),
    "overlap": (section("VIV", "Members", "1-2", "2,3"), 5, "member 2 already has lift from line 4.*one row"),
    "negative": (viv(CL=-1), 4, "negative. Give zero or more"),
    "nan": (viv(St="NaN"), 4, "Write a finite number"),
    "infinite": (viv(Diameter="inf"), 4, "Write a finite number"),
    "section": (section("LIFT"), 2, "unknown section 'LIFT'"),
    "short row": (section("VIV", "Members St", "all"), 4, "1 values for 2 columns"),
    "meaningless": (viv(Model="wake", Phase="instant"), 4, "Phase has no meaning"),
    "channel": (viv() + "\n" + section("OUTPUTS", "M1VIVFqi"), 6, "unknown channel"),
    "nyquist": (bands("all transverse separate 0 11 1 1"), 4, "Nyquist"),
    "reversed": (bands("all transverse separate 0.2 0.1 1 1"), 4, "reversed"),
    "gap": (bands("1 transverse split 0 0.03 1 1", "1 transverse split 0.04 inf 1 1"), 5, "gap from 0.03 to 0.04"),
    "negative Cd": (bands("all transverse split 0 inf 1 -0.5"), 4, "negative"),
    "order": (bands("all transverse separate 0 0.1 9 1"), 4, "from 1 to 8"),
    "no coefficients": (section("INERTIA", "Members", "1-3"), 4, "needs CIh or CIv"),
    "no table": (section("INERTIA", "Members Table", "1-3 lost.csv"), 4, "lost.csv cannot be read"),
}


@pytest.mark.parametrize("fault", BAD)
def test_bad_input_names_file_line_and_remedy(tmp_path, ext, fault):
    sections, line, words = BAD[fault]
    path = ext(sections)
    with pytest.raises(hdx.InputError, match=f"{re.escape(str(path))}, line {line}: .*{words}"):
        hdx.run("oc3-spar", tmp_path / "out", engine="builtin", ext=path)
    assert not (tmp_path / "out").exists()


@pytest.mark.openfast
@pytest.mark.parametrize("fault", ["column", "model", "member", "overlap", "negative", "nan", "gap", "no table"])
def test_openfast_hdx_refuses_in_the_same_words(tmp_path, fault):
    sections, line, words = BAD[fault]
    fst = hdx.stage(hdx.Deck("oc3-spar", overrides=COARSE), tmp_path)
    (tmp_path / "HydroDyn.hdx.dat").write_text(f"1 FormatVersion\n{sections}\n")
    assert re.search(f"HydroDyn.hdx.dat, line {line}: .*{words}", refusal("openfast", fst))
    assert not list(tmp_path.glob("*.out*"))


def test_bad_input_exits_with_2(tmp_path, ext):
    assert "line 4" in command("run", "oc3-spar", "-o", tmp_path / "out", "--ext", ext(viv(CL=-1)), status=2).stderr


def test_names_in_any_order_and_case_with_units_comments_and_defaults():
    loose = "! a title\n=== viv ===\ncl  MODEL  members  st ! note\n(-) (-) (-) (-)\n\n5.0D-01\tHarmonic\t1\tDefault"
    flows = [hdx.Flow(0.1 * step, (1, 0, 0)) for step in range(20)]
    expected = 500 * 2 * 8 * 0.5 * np.sin(np.pi * 0.22 * 0.1 * np.arange(20))
    assert force_history(member_loads(loose), flows)[:, 1] == pytest.approx(expected, abs=1e-3)


def test_a_later_format_version_is_refused(tmp_path):
    (tmp_path / "new.hdx.dat").write_text("2 FormatVersion\n" + viv())
    with pytest.raises(hdx.InputError, match=r"line 1: FormatVersion is 2.*upgrade"):
        hdx.check("oc3-spar", ext=tmp_path / "new.hdx.dat")


def test_the_input_beside_the_hydrodyn_file_is_used(run, spar):
    (spar.parent / "viv.hdx.dat").rename(spar.parent / "HydroDyn.hdx.dat")
    assert "VIVFyi" in run(spar, {"fst.TMax": 1}).data


def test_set_changes_or_adds_a_column(ext):
    deck = hdx.Deck(
        "oc3-spar", ext(section("VIV", "Members St", "1 0.2", "2-3 0.2 ! neck")), {"HDX.St[2]": 0.3, "HDX.CL": 0.5}
    )
    assert [line.split() for line in deck.extension.lines[2:]] == [
        ["Members", "St", "CL"],
        ["1", "0.2", "0.5"],
        ["2-3", "0.3", "0.5", "!", "neck"],
    ]
    with pytest.raises(hdx.InputError, match="no section with rows has a column 'Cd'"):
        deck.set("HDX.Cd", 1)


def test_units_are_converted_or_refused(ext):
    rows = [
        "# slow motion",
        "(-) (rad/s) (rad/s) (-) (ft)",
        "all 0 0.2 1 -100  # note",
        "all 0.2 inf 2 -100",
        "END of input",
    ]
    found = hdx.check("oc3-spar", ext=ext(bands(*rows, columns="Members fLow fHigh Cd zMin")))
    assert found.bands[0]["low"] == pytest.approx([0, 0.1 / np.pi])
    feet = member_loads(section("VIV", "Members Diameter", "(-) (ft)", "1 10"))
    assert feet.summary("lift")[0]["diameter"] == pytest.approx(3.048)
    with pytest.raises(hdx.InputError, match=r"line 4: fHigh cannot be in \(s\). Use one of: Hz"):
        hdx.check("oc3-spar", ext=ext(bands("(-) (s) (-)", "all 30 1", columns="Members fHigh Cd")))


def test_the_columns_of_lift_have_their_units():
    def forces(units, values):
        loads = member_loads(section("VIV", *units, values))
        return force_history(loads, [hdx.Flow(0.1 * step, (1, 0, 0), (0, np.cos(step / 9), 0)) for step in range(60)])

    imposed, sync = "Model Amplitude Period AddedDrag", "Model SwingLead"
    expected = forces([imposed], "imposed 0.5 10 2000")
    assert forces([imposed, "(-) (cm) (s) (kN)"], "imposed 50 10 2") == pytest.approx(expected)
    assert forces([sync, "(-) (rad)"], f"sync {np.pi / 2}") == pytest.approx(forces([sync], "sync 90"))


def test_a_height_is_the_bands_unless_the_lift_has_that_column_too(ext):
    drag = bands("all 1", columns="Members Cd")
    deck = hdx.Deck("oc3-spar", ext(viv(zMax=-5), drag), {"HDX.zMin": -50, "HDX.VIV.zMax": -9})
    assert [deck.extension.lines[line].split() for line in (3, 6)] == [["all", "-9"], ["all", "1", "-50"]]
    with pytest.raises(hdx.InputError, match=r"Write HDX\.DRAG\.zMax or HDX\.VIV\.zMax"):
        deck.set("HDX.zMax", -1)

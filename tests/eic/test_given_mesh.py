"""A user's own mesh: read in every layout, mended where that is certain, and else refused in a few lines."""

import math

import numpy as np
import pytest
from pytest import approx

import hydrodyn_ext as hdx
from analytic import heaving_cylinder
from hulls import column, deck_of, drum, revolved, write_gdf
from hydrodyn_ext.eic.cutting import area_vector
from hydrodyn_ext.eic.diffraction import Solver
from hydrodyn_ext.eic.edges import patches
from hydrodyn_ext.eic.given_mesh import read_mesh
from hydrodyn_ext.eic.mesh import LID, volumes
from hydrodyn_ext.eic.parts import Hull
from hydrodyn_ext.eic.solution import solve
from hydrodyn_ext.eic.symmetry import turn
from hydrodyn_ext.eic.trust import check_volume, haskind_misfits, report_untrusted, untrusted_ranges
from hydrodyn_ext.engines.rigid.potential import excitation_at
from hydrodyn_ext.errors import collect_warnings
from hydrodyn_ext.files.tables.wamit import read_excitation
from support import SHARED

DRUM, VOLUME = drum(6, 8), math.pi * 36 * 8
HALF = DRUM[DRUM[..., 1].mean(1) > 0]


@pytest.fixture(scope="module")
def hull():
    return Hull(deck_of([column(6, -8)]))


def read(path, hull):
    with collect_warnings(quiet=True) as found:
        panels = read_mesh(path, hull, 30)
        check_volume(panels, hull)
    return panels, [each.kind for each in found.findings]


def flipped(chosen):
    panels = DRUM.copy()
    panels[chosen] = panels[chosen, ::-1]
    return panels


@pytest.mark.parametrize(
    ("panels", "layout", "kinds"),
    [
        pytest.param(DRUM, {"width": 12}, [], id="a panel to a line"),
        pytest.param(HALF, {"head": "1 9.81 ULEN GRAV\n0, 1 ISX ISY"}, [], id="one half"),
        pytest.param(revolved([(0, -8), (6, -8), (6, -3), (6, 4), (0, 4)], 16), {}, [], id="with its dry part"),
        pytest.param(DRUM / 0.3048, {"head": "1 32.17\n0 0"}, ["mesh-mended"], id="in feet"),
        pytest.param(flipped(slice(None)), {}, ["mesh-mended"], id="inside out"),
        pytest.param(flipped(slice(64)), {}, ["mesh-mended"], id="floor inwards"),
        pytest.param(flipped([3, 70, 78, 100]), {}, ["mesh-mended"], id="some inwards"),
        pytest.param(np.vstack([DRUM, DRUM[70:75]]), {}, ["mesh-mended"], id="some twice"),
    ],
)
def test_each_form_gives_the_same_hull(tmp_path, hull, panels, layout, kinds):
    found, given = read(write_gdf(tmp_path / "hull.gdf", panels, **layout), hull)
    wet = found.corners[found.owner != LID]
    assert given == kinds
    assert found.displacement == approx(VOLUME, rel=1e-4)
    assert (np.sum((wet.mean(1) - (0, 0, -4)) * area_vector(wet), 1) > 0).all()
    assert found.symmetry.count == 16


@pytest.mark.parametrize(
    ("panels", "head", "words"),
    [
        pytest.param(np.delete(DRUM, 40, 0), "0 0", "not closed", id="a hole in the floor"),
        pytest.param(np.delete(DRUM, [70, 78], 0), "0 0", "not closed", id="holes that face each other"),
        pytest.param(DRUM[:-16], "0 0", "not closed", id="ends under water"),
        pytest.param(HALF, "0 0", "not closed", id="a half without its mirror"),
        pytest.param(DRUM, "0 1", "line 3: ISY is 1", id="a whole with a mirror"),
        pytest.param(np.vstack([DRUM, drum(2, 5)]), "0 0", "inside the hull", id="a body within"),
        pytest.param(DRUM + np.array([0, 0, 8]), "0 0", "no panels under water", id="z from the keel"),
        pytest.param(DRUM * 1000, "0 0", "across, and the deck's members 12 m", id="in millimetres"),
        pytest.param(DRUM / 70, "0 0", "across, and the deck's members 12 m", id="at model scale"),
        pytest.param(DRUM + np.array([40, 0, 0]), "0 0", "does not cover the members 1", id="another origin"),
    ],
)
def test_a_broken_mesh_is_refused_in_a_few_lines(tmp_path, hull, panels, head, words):
    with pytest.raises(hdx.InputError, match=rf"hull\.gdf.*{words}") as error:
        read(write_gdf(tmp_path / "hull.gdf", panels, f"1 9.81\n{head}"), hull)
    assert len(str(error.value).replace(str(tmp_path), "")) < 360


@pytest.mark.parametrize("missing", [[100], [400], [400, 401]], ids=["floor", "side", "two"])
def test_a_hole_too_small_to_show_in_the_volume_is_filled(tmp_path, hull, missing):
    fine = drum(6, 8, 64, 4, 16)
    found, kinds = read(write_gdf(tmp_path / "hull.gdf", np.delete(fine, missing, 0)), hull)
    assert kinds == ["mesh-mended"]
    assert volumes(found.corners[found.owner != LID]) == approx([VOLUME] * 3, rel=1e-4)


def test_a_notch_in_the_waterline_is_a_hole_too():
    (patch,) = patches(DRUM[:-1], 200, 1e-4)
    assert area_vector(patch) == approx(area_vector(DRUM[-1:]))


def test_patches_that_share_no_corners_have_no_hole(tmp_path, hull):
    """One panel is drawn again as four, a little smaller."""
    fine = drum(6, 8, 64, 4, 16)
    panel = fine[400] + 0.01 * (fine[400].mean(0) - fine[400])
    quarters = (panel[:, None] + panel) / 2
    assert read(write_gdf(tmp_path / "hull.gdf", np.vstack([np.delete(fine, 400, 0), quarters])), hull)[1] == []


def test_a_mesh_that_is_moved_or_turned_a_little_is_warned_of(tmp_path, hull):
    assert read(write_gdf(tmp_path / "moved.gdf", DRUM + np.array([1, 0, 0])), hull)[1] == ["mesh-far-from-members"]
    pair = Hull(deck_of([column(6, -8, x=-30), column(6, -8, x=30)]))
    both = np.vstack([DRUM + np.array([x, 0, 0]) for x in (-30, 30)])
    assert read(write_gdf(tmp_path / "pair.gdf", both), pair)[1] == []
    assert read(write_gdf(tmp_path / "turned.gdf", both @ turn(0.04)), pair)[1] == ["mesh-far-from-members"]


def test_a_plate_that_a_rounded_joint_tilts_is_named():
    with pytest.warns(hdx.HdxWarning, match=r"member 2 is so short that the 1 mm .* 1.1 degrees"):
        Hull(deck_of([column(6, -8), ((0.001, 0, -8.05), (0, 0, -8), 24)]))


def test_a_slip_in_the_file_has_its_line(tmp_path, hull):
    lines = write_gdf(tmp_path / "hull.gdf", DRUM).read_text().splitlines()
    for line, text, words in ((4, "130", "NPAN is 130"), (9, "1.5 x 2", "needs 3 numbers")):
        (tmp_path / "hull.gdf").write_text("\n".join([*lines[: line - 1], text, *lines[line:]]))
        with pytest.raises(hdx.InputError, match=rf"line {line}: .*{words}"):
            read(tmp_path / "hull.gdf", hull)


def test_another_draft_and_a_coarse_thin_plate_are_warned_of(tmp_path, hull):
    assert read(write_gdf(tmp_path / "deep.gdf", drum(6, 8.5)), hull)[1] == ["mesh-volume"]
    radii = np.linspace(0, 10, 6)
    disc = revolved([(each, -80) for each in radii] + [(each, -79.9) for each in radii[::-1]], 16)
    assert read(write_gdf(tmp_path / "disc.gdf", disc), Hull(deck_of([column(10, -80, -79.9)])))[1] == [
        "mesh-thin-plate"
    ]


def test_haskinds_relation_tells_where_a_coarse_mesh_misses_yeungs_force(tmp_path):
    hull, omega = Hull(deck_of([column(15, -3)], 60)), np.array([0.5, 0.9, 1.8, 2.2])
    panels = read_mesh(write_gdf(tmp_path / "hull.gdf", drum(15, 3, 24, 5, 2)), hull, 12)
    found = solve(panels, hull, omega, np.zeros(1), tmp_path)
    exact = [hull.water.density * heaving_cylinder(15, 3, 60, each)[2] for each in omega]
    assert (abs(abs(found.excitation[:, 0, 2]) / exact - 1) > 0.05).tolist() == [False, False, True, True]
    misfits = haskind_misfits(found, panels)
    assert untrusted_ranges(misfits) == [(0.9, 2.2)]
    with pytest.warns(hdx.HdxWarning, match=r"Do not trust the loads from 0.9 to 2.2 rad/s.*finer mesh"):
        report_untrusted(misfits, own_mesh=False)


@pytest.mark.shared
def test_the_iea_15s_own_mesh_gives_its_wamit_forces():
    folder, hull = SHARED / "published/iea15/IEA-15-240-RWT-UMaineSemi/HydroData", Hull(hdx.Deck("volturnus"))
    panels, kinds = read(folder / "wamit_inputs_1stOrder/IEA-15-240-RWT.gdf", hull)
    assert (kinds, panels.symmetry.count) == ([], 6)
    loads = Solver(panels, hull, 0.8).solve(0.8, np.array([30.0]))["loads"][:, 0]
    loads[:-1, 3:] += np.cross(hull.middles, loads[:-1, :3])
    theirs = excitation_at(read_excitation(folder / "IEA-15-240-RWT-UMaineSemi.3", 1025, 9.80665), np.array([0.8]), 30)
    assert loads.sum(0) == approx(theirs[:, 0], rel=0.05)

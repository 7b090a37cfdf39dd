"""Thin plates and shallow hulls, against their analytic solutions."""

import math

import numpy as np
import pytest
from pytest import approx

from analytic import disc_added_mass, heaving_cylinder
from hulls import column, deck_of
from hydrodyn_ext.eic.diffraction import Solver
from hydrodyn_ext.eic.mesh import mesh_hull
from hydrodyn_ext.eic.parts import Hull
from hydrodyn_ext.eic.solution import solve
from hydrodyn_ext.eic.trust import describe_faded, faded_modes, haskind_misfits, untrusted_ranges

#: At the default highest frequency, 3 rad/s.
WAVELENGTH = 6.85


def heave_added_mass(member, resolution=1):
    hull = Hull(deck_of([member]))
    found = Solver(mesh_hull(hull, WAVELENGTH, resolution), hull, 3).solve(math.inf, np.zeros(1))
    return found["impedance"][2, 2].real / hull.water.density


@pytest.mark.parametrize("thickness", [0.02, 0.5])
def test_a_thin_deep_disc_has_lambs_added_mass(thickness):
    assert heave_added_mass(column(10, -80, thickness - 80)) == approx(disc_added_mass(10, thickness), rel=0.02)


def test_a_thin_square_plate_has_meyerhoffs_added_mass():
    """0.579 of the cylinder of water around it (Meyerhoff, 1970), whichever way the deck draws it."""
    for member in (((0, 0, -80), (0, 0, -79.98), 10, 10), ((-5, 0, -80), (5, 0, -80), 10, 0.02)):
        assert heave_added_mass(member) == approx(0.579 * math.pi / 4 * 1000, rel=0.03)


def test_a_wide_shallow_cylinder_has_yeungs_added_mass_damping_and_force():
    hull = Hull(deck_of([column(15, -3)], 60))
    solver, density = Solver(mesh_hull(hull, WAVELENGTH), hull, 3), hull.water.density
    for omega in (0.9, 1.4, 1.8, 2.2, 2.6):
        found = solver.solve(omega, np.zeros(1))
        impedance, force = found["impedance"][2, 2] / density, abs(found["loads"][:, 0, 2].sum()) / density
        expected = heaving_cylinder(15, 3, 60, omega)
        assert (impedance.real, -omega * impedance.imag, force) == approx(expected, rel=0.03), omega


def test_a_hull_that_is_wider_than_the_water_is_deep_has_yeungs_added_mass_in_short_waves():
    hull = Hull(deck_of([column(9, -1.5)], 10))
    solver = Solver(mesh_hull(hull, WAVELENGTH, 0.7), hull, 3)
    for omega in (2.2, 2.6, 3):
        found = solver.solve(omega, np.zeros(1))["impedance"][2, 2].real / hull.water.density
        assert found == approx(heaving_cylinder(9, 1.5, 10, omega, terms=150)[0], rel=0.015), omega


@pytest.mark.parametrize(("radius", "draft", "depth"), [(8, 4, 50), (6, 8, 30)])
def test_every_frequency_at_which_a_faded_force_misses_yeungs_is_named(tmp_path, radius, draft, depth):
    """Haskind's relation holds there, so it cannot tell."""
    hull, omega = Hull(deck_of([column(radius, -draft)], depth)), np.array([0.3, 1.1, 2.0, 2.8])
    panels = mesh_hull(hull, WAVELENGTH, 0.7)
    found = solve(panels, hull, omega, np.zeros(1), tmp_path)
    exact = np.array([heaving_cylinder(radius, draft, depth, each, terms=150)[1:] for each in omega])
    ours = np.column_stack([-omega * found.impedance[:-1, 2, 2].imag, abs(found.excitation[:, 0, 2])])
    wrong, faded = (abs(ours / hull.water.density / exact - 1) > 0.05).any(1), faded_modes(found, panels)
    assert wrong[-1]
    assert not untrusted_ranges(haskind_misfits(found, panels))
    assert not wrong[omega <= faded["heave"]].any()
    assert faded["heave"] == omega[exact[:, 1] > 0.1 * exact[0, 1]][-1]
    assert "yaw" not in faded
    assert "heave above 1.1 rad/s" in describe_faded(faded)

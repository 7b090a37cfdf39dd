"""`hdx eic` on other people's decks and meshes, and the copies that it writes: the figures in docs/validation.md.

python benchmarks/inertia_hulls.py FOLDER DATA [rounded] [meshes] [copies]

DATA is as for inertia.py. Solutions are kept in FOLDER, so times hold only for an empty one.
"""

import sys
import time
from pathlib import Path

import numpy as np
import pandas as pd

import hydrodyn_ext as hdx
from common import print_markdown
from hydrodyn_ext.eic.coefficients import Coefficients
from hydrodyn_ext.eic.mesh import capytaine
from hydrodyn_ext.eic.parts import Hull
from hydrodyn_ext.engines.rigid.potential import excitation_at
from hydrodyn_ext.errors import collect_warnings
from hydrodyn_ext.files.tables.wamit import read_excitation, read_radiation
from hydrodyn_ext.sea.waves import jonswap
from inertia import HULLS, IEA_15, IEA_22, iea_22

PUBLISHED_OC4 = "decks/v5/oc4_morison/model.fst"
MESHES = {
    "volturnus": f"{IEA_15}/HydroData/wamit_inputs_1stOrder/IEA-15-240-RWT.gdf",
    "iea-22": f"{IEA_22}/HydroData/wamit_inputs_1stOrder/Semi_low.gdf",
}
MODES = {"Surge": 0, "Heave": 2, "Pitch": 4}


def rounded(folder: Path, data: Path) -> None:
    """The published OC4 deck, whose joints are rounded and whose strips are shorter, against the bundled one."""
    capytaine().Delhommeau(tabulation_nb_integration_points=501)
    times, found = [], []
    for name, model in (("oc4-semi", "oc4-semi"), ("oc4-published", data / PUBLISHED_OC4)):
        start = time.process_time()
        found.append(hdx.identify_inertia(model, folder / name, announce=print))
        times.append(time.process_time() - start)
    print(f"CPU time: {times[1]:.0f} s against {times[0]:.0f} s, a ratio of {times[1] / times[0]:.2f}")
    bundled, published = found
    for name in ("CIh", "CIv"):
        misses, sizes = abs(published.irregular[name] - bundled.irregular[name]), abs(bundled.irregular[name])
        share = (misses / sizes)[sizes > 0.1].max()
        print(f"{name} of every part, period and heading: within {misses.max():.4f}, and {share:.2%} where above 0.1")
    hull = Hull(hdx.Deck("oc4-semi"))
    ours, theirs = (Coefficients.from_table(hull, each.regular) for each in (bundled, published))
    ours, theirs = (np.array([each.loads(h, each.frequencies) for h in (0, 30, 60)]) for each in (ours, theirs))
    misses = abs(theirs - ours)[..., :3].max((0, 2)) / abs(ours)[..., :3].max((0, 2))
    print(f"Every part's forces in regular waves: within {misses.max():.2%} of their peak")


def meshes(folder: Path, data: Path) -> None:
    """Each hull's own mesh against its WAMIT files: the worst RMS error (%) in the seas of inertia.py."""
    rows = {}
    for name, mesh in MESHES.items():
        deck = iea_22(folder, data) if name == "iea-22" else hdx.Deck(name)
        found = hdx.identify_inertia(deck, folder / f"{name}-mesh", mesh=data / mesh, announce=print)
        paths, omega = (found.directory / "hull.3", data / HULLS[name]), np.linspace(0.2, 3, 561)
        forces, errors = [read_excitation(path, 1025, 9.80665) for path in paths], []
        for heading in (0, 30, 60):
            ours, theirs = (excitation_at(each, omega, heading)[list(MODES.values())] for each in forces)
            spectra = np.array([jonswap(omega, 1, period, 1) for period in (6, 8, 10, 12, 15)]).T
            errors.append(100 * np.sqrt(abs(ours - theirs) ** 2 @ spectra / (abs(theirs) ** 2 @ spectra)).max(1))
        rows[f"{name}, force"] = np.max(errors, axis=0).round(1)
        ours, theirs = (
            np.array([np.interp(omega, each.frequencies, each.added_mass[:, i, i]) for i in MODES.values()])
            for each in (read_radiation(path.with_suffix(".1"), 1025) for path in paths)
        )
        rows[f"{name}, added mass"] = (100 * abs(ours / theirs - 1).max(1)).round(1)
        print(name, "is not trusted at", found.untrusted or "no frequency", flush=True)
    print_markdown(pd.DataFrame(rows, index=list(MODES)).T)


def copies(folder: Path, data: Path) -> None:
    """The strip-theory copy against the hybrid one: the worst error (%) in the standard deviation of each motion, from
    their RAOs in Pierson-Moskowitz seas of 6 to 15 s, between 0.06 and 0.25 Hz."""
    rows = {}
    for name, model in {
        "oc3-spar": "oc3-spar",
        "oc4-published": data / PUBLISHED_OC4,
        "volturnus": "volturnus",
    }.items():
        found, variances = hdx.identify_inertia(model, folder / name), []
        for copy in (found.hybrid, found.strip_theory):
            table = hdx.rao(copy, folder / f"{name}-rao-{copy.parent.name}", engine="builtin", headings=[0, 30]).table
            table = table[table["Frequency"] >= 0.06]
            gains, omega = table[[f"Ptfm{each}" for each in MODES]] ** 2, 2 * np.pi * table["Frequency"].to_numpy()
            seas = [gains.mul(jonswap(omega, 1, period, 1), axis=0) for period in (6, 8, 10, 12, 15)]
            variances.append(pd.concat([each.groupby(table["Heading"]).sum() for each in seas]))
        rows[name] = (100 * abs(np.sqrt(variances[1] / variances[0]) - 1).max()).round(1).to_numpy()
    print_markdown(pd.DataFrame(rows, index=list(MODES)).T)


if __name__ == "__main__":
    with collect_warnings(quiet=True):
        for job in (rounded, meshes, copies):
            if job.__name__ in sys.argv[3:] or not sys.argv[3:]:
                job(Path(sys.argv[1]), Path(sys.argv[2]))

"""`hdx reproduce` and `hdx demo`."""

import os
from collections.abc import Callable
from functools import partial
from pathlib import Path

from ..engines.interface import Progress
from ..engines.running import choose_engine
from ..errors import InputError, collect_warnings, nearest
from ..files.folders import claim_folder
from ..report.page import Page
from ..report.provenance import add_provenance
from .chimneys import reproduce_chimneys
from .demo import demonstrate
from .eic_semi import reproduce_eic_semi
from .forced_oscillation import reproduce_forced_oscillation
from .measured_lock_in import reproduce_lock_in
from .reproduction import Reproduction
from .viv_spar import reproduce_viv_spar

_TITLES = {
    "viv-spar": "VIV of a spar in slow currents, after Kim et al. (ISOPE 2025)",
    "eic-semi": "Effective inertia coefficients of the OC4 semi, after Jin et al. (JOET 2023)",
    "lock-in": "Lock-in of a cylinder and two floaters, against measurements",
    "forced-oscillation": "Drag against frequency, from forced oscillation in HydroDyn's driver",
    "chimneys": "Tower lift on steel chimneys, against measurements and EN 1991-1-4",
}


def reproduce(
    name: str,
    directory: str | os.PathLike[str],
    *,
    engine: str | None = None,
    jobs: int | None = None,
    quick: bool = False,
    feng: str | os.PathLike[str] | None = None,
    data: str | os.PathLike[str] | None = None,
    progress: Progress | None = None,
) -> Reproduction:
    """Write a paper's tables and figures beside the published values. It resumes, as a sweep does.

    The engine is by default the built-in one, or `openfast` for `forced-oscillation`.
    `feng` is for `lock-in`: a CSV file of Feng's measured curve (columns U_red and Y_0) to draw in full.
    `data` is for `chimneys`: a CSV file of stacks and their measured amplitudes.
    """
    builders: dict[str, Callable[[Reproduction], None]] = {
        "viv-spar": reproduce_viv_spar,
        "eic-semi": reproduce_eic_semi,
        "lock-in": partial(reproduce_lock_in, feng=feng),
        "forced-oscillation": reproduce_forced_oscillation,
        "chimneys": partial(reproduce_chimneys, data=data),
    }
    if name not in builders:
        raise InputError(f"There is no reproduction '{name}'. {nearest(name, builders)}")
    if feng and name != "lock-in":
        raise InputError("--feng is for lock-in only.")
    if bool(data) != (name == "chimneys"):
        raise InputError("--data is for chimneys only." if data else "Give the table of chimneys with --data CSV.")
    if name == "chimneys" and engine not in (None, "builtin"):
        raise InputError("The chimneys are run in the load library alone. Leave out --engine.")
    engine = engine or ("openfast" if name == "forced-oscillation" else "builtin")
    return _build(builders[name], Reproduction(Path(directory), Page(_TITLES[name]), engine, jobs, quick, progress))


def demo(
    directory: str | os.PathLike[str] = "hdx-demo", *, engine: str = "builtin", progress: Progress | None = None
) -> Reproduction:
    """The moored spar locking in to a current, with and without lift; and table 2 of Kim et al. on the fixed spar."""
    title = "VIV lift on the OC3 spar"
    return _build(demonstrate, Reproduction(Path(directory), Page(title), engine, progress=progress))


def _build(builder: Callable[[Reproduction], None], work: Reproduction) -> Reproduction:
    engine = choose_engine(work.engine)
    claim_folder(
        work.directory,
        "reproduce",
        [path.name for path in work.directory.glob("*") if path.suffix in (".csv", ".png", ".svg", ".html")],
    )
    with collect_warnings() as warnings:
        builder(work)
    assert work.page.opens_with_answer
    if work.quick:
        work.page.answer("These are quick runs, which are fewer, shorter or coarser than those of the full job.")
    work.findings = tuple(warnings.findings)
    add_provenance(work.page, {"Engine": f"{engine.name} ({engine.version()})", **work.inputs}, warnings)
    work.page.write(work.report)
    return work

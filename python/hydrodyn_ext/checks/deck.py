"""What can be known to be wrong with a deck before it runs, whatever the engine."""

import os

import numpy as np

from ..errors import InputError, warn
from ..files.decks.deck import MODULES, Deck, normal
from ..files.decks.extension import HOSTS, extension_path
from ..files.decks.input_file import InputFile, caution
from ..files.decks.modules.hydrodyn import counts_drag_twice, describe_strips, read_members
from ..files.decks.parsing.values import list_commas
from ..files.decks.versions import require_current, require_readable
from ..files.text import to_number
from ..native.loads import Loads
from .driver import check_driver
from .labels import check_labels
from .moorings import check_map_anchors, check_moordyn
from .sea import check_headings, check_sea
from .strips import check_strips
from .tower import check_tower, tower_loads

_EVENT_TIMES = {
    "fst": "ChkptTime",
    "ServoDyn": "TPCOn TPitManS(1) TPitManS(2) TPitManS(3) TimGenOn TimGenOf THSSBrDp TYCOn TYawManS",
}


def extension_loads(deck: Deck, *, linear: bool = False) -> Loads | None:
    """The deck's extension input, read by the library that both engines use."""
    if deck.extension is None:
        return None
    strips = describe_strips(deck, read_members(deck))
    return Loads(strips, deck.extension.path, deck.extension.to_bytes(), linear=linear)


def requested_channels(deck: Deck) -> list[str]:
    names = [name for module in MODULES if deck.uses(module) for name, _ in deck[module].layout.channels]
    return names + [name for loads in (extension_loads(deck), tower_loads(deck)) if loads for name in loads.channels]


def check_deck(deck: Deck) -> None:
    """Raise the first error, and give every warning."""
    require_current(deck)
    require_readable(deck)
    _ = deck.timing, deck.output_suffixes
    if deck.driver:
        check_driver(deck, deck.driver)
    _check_event_times(deck)
    if deck.uses("SeaState"):
        check_sea(deck)
    if deck.uses("HydroDyn"):
        _check_added_matrices(deck["HydroDyn"])
        _check_double_drag(deck)
        _check_idle_drag(deck["HydroDyn"])
    for host in filter(deck.uses, HOSTS):
        _check_extension_name(deck, host)
    check_tower(deck)
    if deck.uses("MoorDyn"):
        _check_line_types(deck["MoorDyn"])
        check_moordyn(deck)
    if deck.uses("MAP"):
        check_map_anchors(deck)
    check_labels(deck)
    for file in deck.module_files(missing=[]):
        for message, line in list_commas(file.lines, file.layout):
            warn(file.error(message, line), "decimal-comma")
    _check_thrust(deck)
    if loads := extension_loads(deck):
        check_headings(deck, loads)
        check_strips(deck, loads)
        for finding in loads.findings:
            warn(finding)
        if deck.extension and not loads.channels:
            warn(deck.extension.error("there are no rows, so the file adds no loads."), "no-effect")


def _check_extension_name(deck: Deck, host: str) -> None:
    wanted = deck.extension_place(host)
    if deck.extension_of(host) or os.path.exists(wanted):  # noqa: PTH110 - unlike Path.exists, it accepts any name
        return
    slips = [wanted.name.lower(), f"{wanted.name.lower()}.txt"]
    slips += [extension_path(deck.fst.path).name.lower()] * (host == next(filter(deck.uses, HOSTS)))
    used = {normal(file.path) for each in HOSTS if (file := deck.extension_of(each))}
    for folder in {wanted.parent, deck.fst.path.parent}:
        for path in (path for path in folder.glob("*") if path.name.lower() in slips and normal(path) not in used):
            message = f"{path} is not used. The deck's extension input would be {wanted}."
            warn(InputError(f"{message} Rename it, or give it with --ext.", path), "unused-extension")


def _check_event_times(deck: Deck) -> None:
    end = deck.fst.number("TMax")
    for module, keys in _EVENT_TIMES.items():
        for key in keys.split() if module == "fst" or deck.uses(module) else ():
            text = deck[module].text(key) if key in deck[module] else ""
            if text.startswith(("999", "9.99")) and 999 <= (to_number(text) or 0) < end:
                caution(
                    deck[module],
                    key,
                    f"{key} is {text}, which reads as 'never', but TMax passes it. Raise it.",
                    "event-time-passed",
                )


def _check_idle_drag(file: InputFile) -> None:
    for row in file.rows("AxCoefID") if not file.rows("MJointID1") else ():
        if row.number("AxCd"):
            warn(
                row.error("AxCd has no effect, as it acts on members alone. Add some with `hdx members`."), "no-effect"
            )


def _check_line_types(file: InputFile) -> None:
    names = set()
    for row in (row for table in file.layout.tables if table.name == "Types" for row in file.rows_of(table)):
        if (name := row.text(0)) in names:
            warn(
                row.error(f"the line type '{name}' is given twice, and this row has no effect. Rename it."), "no-effect"
            )
        names.add(name)


def _check_thrust(deck: Deck) -> None:
    if deck.thrust.size and deck.fst.integer("CompAero"):
        caution(
            deck.fst,
            "CompAero",
            "Rotor.Thrust adds to the air loads, so thrust may count twice. Set CompAero to 0.",
            "double-thrust",
        )
    if deck.thrust.heading and not deck.thrust.size:
        warn("Rotor.ThrustDir has no effect, as Rotor.Thrust is 0.", "no-effect")


def _check_double_drag(deck: Deck) -> None:
    file = deck["HydroDyn"]
    if counts_drag_twice(deck):
        message = (
            "AddBQuad and the members both give drag, so it may count twice. Remove one: --set HydroDyn.AddBQuad=0."
        )
        caution(file, "AddBQuad", message, "double-drag")


def _check_added_matrices(file: InputFile) -> None:
    if file.integer("NBody") != 1 or file.integer("NAddDOF"):
        return
    used = [
        key
        for key in ("AddF0", "AddCLin", "AddBLin", "AddBQuad")
        if np.any(file.matrix(key, 1 if key == "AddF0" else 6))
    ]
    if file.integer("PotMod") == 0 and used:
        caution(
            file,
            used[0],
            f"with PotMod 0, HydroDyn ignores {' and '.join(used)}. Model them in the moorings.",
            "no-effect",
        )
    elif np.any(np.diag(file.matrix("AddCLin", 6))[2:5]):
        message = "AddCLin adds to the hull's own heave, roll or pitch stiffness. Leave hydrostatics out of it."
        caution(file, "AddCLin", message, "double-hydrostatics")

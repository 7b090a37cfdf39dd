"""Decks with other members, modules and layouts than the bundled ones."""

import hydrodyn_ext as hdx
from hydrodyn_ext.files.decks.editing import as_text, set_value
from hydrodyn_ext.files.decks.formats import TableFormat, Value, format_of
from support import FIXED, STRIPS_ALONE, TESTS


def set_rows(file, name, rows):
    """Replace the rows of a table. A row is its text, or its values."""
    table = file.table(name)
    lines = [row if isinstance(row, str) else "  ".join(map(as_text, row)) for row in rows]
    if table.format.length in file:
        set_value(file, table.format.length, len(lines))
    file.remove(table.rows)
    file.insert(table.units + 1, lines)


def with_tables(model, overrides=None, **tables):
    deck = hdx.Deck(model, overrides=overrides)
    for name, rows in tables.items():
        set_rows(deck["HydroDyn"], name, rows)
    return deck


def without_members(model):
    return with_tables(model, Members=[], Joints=[], Fill=[], MemberCyl=[])


def boxes(face_drag="", overrides=None):
    """A floater of rectangular members: a turned, tapered column with ballast, a level pontoon and a slanting one."""
    return with_tables(
        "oc3-spar",
        {"ElastoDyn.PtfmMass": 5.9e6} | STRIPS_ALONE | (overrides or {}),
        Axial=["1 1.5 0.8 1 0 0 1"],
        Joints=[
            "1 0 0 -110 1 0",
            "2 0 0 10 1 0",
            "3 6 2 -30 1 0",
            "4 -14 8 -30 1 0",
            "5 -6 -5 -20 1 0",
            "6 2 -12 -8 1 0",
        ],
        PropRec=["1 11 7 0.5", "2 7 6 0.5", "3 3 1.5 0.1"],
        SimplRec=["1.8 1.8 1.2 1.2 1.1 1.1 0.7 0.7 1 1 0.5 0.5 0.6 0.6 1 1 1 1"],
        Members=[
            f"{row} 1 2 False {face_drag}" for row in ("1 1 2 1 2 2 25 4", "2 3 4 3 3 2 10 6", "3 6 5 3 3 2 -40 5")
        ],
        Fill=["1 1 -105 1025"],
    )


def monopile(overrides=None):
    """The spar's turbine on a flexible pile in 20 m of water."""
    free = {key: True for key in FIXED if key.startswith("ElastoDyn")}
    platform = {"PtfmCMzt": 10, "PtfmRefzt": 10, "PtfmMass": 0, "PtfmRIner": 0, "PtfmPIner": 0, "PtfmYIner": 1e6}
    settings = FIXED | free | {f"ElastoDyn.{key}": value for key, value in platform.items()}
    settings |= {"fst.CompSub": 1, "fst.SubFile": str(TESTS / "data/SubDyn.dat"), "fst.WtrDpth": 20, "fst.DT": 0.05}
    settings |= {"SeaState.Z_Depth": "default", "fst.OutFileFmt": 4} | STRIPS_ALONE
    return with_tables(
        "oc3-spar",
        settings | (overrides or {}),
        Joints=["1 0 0 -20.0001 1 0", "2 0 0 10 1 0"],
        PropCyl=["1 6.5 0.06"],
        Members=["1 1 2 1 1 1 0 2 1 1 False"],
    )


def blank_file(module, without="", **values):
    """A file in which every number is 0 unless it is given. `without` has `Key` to leave out, or `Old=Key`."""
    labels = {key: old for old, _, key in (word.rpartition("=") for word in without.split())}
    lines = [f"--- {module}", "A test"]
    for section in format_of(module).sections:
        body = []
        for item in section.items:
            if isinstance(item, TableFormat):
                body += ["header", "(-)"]
            elif not isinstance(item, Value):
                body += ["OutList", "END"]
            elif label := labels.get(item.key.split("(")[0], item.key):
                value = values.get(
                    item.key.split("(")[0], {"f": "False", "s": '"none"', "d": "default"}.get(item.kind, 0)
                )
                body.append(f"{value}  {label}")
        lines += [f"--- {section.title}", *body] if body or (not section.items and len(lines) > 2) else []
    return "\n".join([*lines, ""])


def moordyn_text(rope, points, lines, scale=1.0):
    """`rope` is diameter, mass and EA; a point is kind, x, y, z, mass and volume; a line is its ends, length and
    segments.
    """
    root = scale**0.5
    options = {
        "dtM": 0.005 * root,
        "kbot": 1e6,
        "cbot": 3e4 * root,
        "dtIC": 2 * root,
        "TmaxIC": 60 * root,
        "threshIC": 1e-3,
    }
    tables = {
        "LINE TYPES": [["rope", *rope, -0.5, 0, 1.6, 1, 0.1, 0]],
        "POINTS": [[i, *point, scale**2 * (point[0] == "Free"), 0.5] for i, point in enumerate(points, 1)],
        "LINES": [[i, "rope", *line, "-"] for i, line in enumerate(lines, 1)],
    }
    text = ["------ MoorDyn ------", "A test"]
    for title, rows in tables.items():
        text += [f"------ {title} ------", "names", "(-)", *(" ".join(map(as_text, row)) for row in rows)]
    text += [
        "------ OPTIONS ------",
        *(f"{as_text(value)} {key}" for key, value in options.items()),
        "------ OUTPUTS ------",
    ]
    return "\n".join(
        [*text, *(f"{end}Ten{i + 1}" for i in range(len(lines)) for end in ("Fair", "Anch")), "END", "------", ""]
    )


def map_text(rope, points, lines, friction=0.5):
    """The same system for MAP++."""
    nodes = []
    for i, (kind, *position, mass, volume) in enumerate(points, 1):
        place = ["#" * (kind == "Free") + f"{each:.9f}" for each in position]
        name = {"Fixed": "fix", "Free": "connect"}.get(kind, kind)
        nodes.append([i, name, *place, mass, volume, *["0" if kind == "Free" else "#"] * 3])
    tables = {
        "LINE DICTIONARY": [["rope", *rope, friction, 0, 0, 0, 0]],
        "NODE PROPERTIES": nodes,
        "LINE PROPERTIES": [
            [i, "rope", length, a, b, "tension_fair tension_anch" + " omit_contact" * (points[a - 1][0] == "Free")]
            for i, (a, b, length, _) in enumerate(lines, 1)
        ],
        "SOLVER OPTIONS": [["outer_tol 1e-2"]],
    }
    text = []
    for title, rows in tables.items():
        text += [f"------ {title} ------", "names", "(-)", *(" ".join(map(as_text, row)) for row in rows)]
    return "\n".join([*text, ""])

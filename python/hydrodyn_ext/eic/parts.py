"""The parts of a hull that scatter waves: columns and pontoons, each a group of members on one axis."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Array
from ..errors import InputError, warn
from ..files.decks.deck import Deck
from ..files.decks.modules.hydrodyn import Member, describe_strips, read_members, read_water
from ..native.loads import Loads

#: A member much thinner than the widest is a brace. A few are meshed, as they lie in the waves that the columns
#: scatter. Those of a lattice would outnumber the columns' panels, and keep Morison's equation.
_BRACE_WIDTH, _MOST_BRACES = 0.2, 18
#: Members are in line if they miss each other by less than this share of their width.
_IN_LINE = 0.004


@dataclass(frozen=True)
class Part:
    name: str
    #: In order along the axis, from the bottom up.
    members: tuple[Member, ...]
    is_pontoon: bool
    #: Under still water, as the load library has them: the centre of its volume, that volume, and its draft.
    middle: Array
    volume: float
    draft: float

    @property
    def listed(self) -> str:
        """The members, as a row of the extension input names them."""
        return ",".join(map(str, sorted(member.id for member in self.members)))

    @property
    def kind(self) -> str:
        return "pontoon" if self.is_pontoon else "column"


class Hull:
    """The parts of a deck, and Morison's forces on them as the load library defines those."""

    def __init__(self, deck: Deck, named: Sequence[str] = ()) -> None:
        self.members, self.water = read_members(deck), read_water(deck)
        groups = [text.split("=")[-1] for text in named] or _find_parts(deck, self.members)
        strips = describe_strips(deck, self.members)
        plain = strips.members.copy()
        plain["potential"] = plain["maccamy_fuchs"] = 0
        text = "\n".join(["1 FormatVersion", "--- INERTIA", "Members CIh CIv", *(f"{group} 1 1" for group in groups)])
        try:
            self._loads = Loads(replace(strips, members=plain), "--column", text.encode())
        except InputError as error:
            raise InputError(f"The columns and pontoons cannot be used: {str(error).partition(': ')[2]}") from None
        by_id = {member.id: member for member in self.members}
        self.parts: list[Part] = []
        for index, entry in enumerate(entries := self._loads.summary("column")):
            name = named[index].split("=")[0].strip() if named and "=" in named[index] else str(index + 1)
            if (
                not name[:1].isalnum()
                or not name.replace("_", "").replace("-", "").isalnum()
                or name in [each.name for each in self.parts]
            ):
                raise InputError(
                    f"'{name}' cannot name a column. Use letters and digits, and a different name for each."
                )
            own = [by_id[int(key)] for key in entry["members"]]
            own.sort(key=lambda member, axis=own[0].axis: member.position.mean(0) @ axis)  # type: ignore[misc]
            self.parts.append(
                Part(name, tuple(own), entry["pontoon"], np.array(entry["middle"]), entry["wet_volume"], entry["draft"])
            )
        #: Of all members, under still water.
        self.volume: float = entries[0]["hull_volume"]
        inside = {member.id for part in self.parts for member in part.members}
        #: The wet members that belong to no part.
        self.others = [each for each in self.members if each.id not in inside and each.position[0, 2] < 0]
        for part in (each for each in self.parts if each.is_pontoon):
            _check_leaning(part.members[0])
        if any(each.potential or each.maccamy_fuchs for part in self.parts for each in part.members):
            warn(
                "Some parts are potential-flow or MacCamy-Fuchs members. A run takes the coefficients only once "
                "those are cleared.",
                "potential-flow-parts",
            )

    @property
    def middles(self) -> Array:
        return np.array([part.middle for part in self.parts])

    def terms(self, omega: ArrayLike) -> Array:
        """Horizontal inertia, vertical inertia and top pressure for unit amplitude: by term, part and frequency."""
        return np.stack([self._loads.column_terms(index, omega) for index in range(len(self.parts))], axis=1)


def width(member: Member) -> float:
    return float(max(2 * member.outer_radius.max(), member.outer_sides.max()))


def is_upright(member: Member) -> bool:
    return bool(member.axis[2] >= 0.9999)


def _check_leaning(member: Member) -> None:
    """A rounded joint is enough to tilt a thin plate, which then no longer continues its column."""
    apart = float(np.hypot(*(member.position[-1] - member.position[0])[:2]))
    if apart <= _IN_LINE * width(member) and member.axis[2] > 0.9:
        message = (
            f"member {member.id} is so short that the {1000 * apart:.2g} mm between its joints in x and y tilt it by "
            f"{np.degrees(np.arccos(member.axis[2])):.2g} degrees, so it is meshed as a pontoon. If it is upright, "
            "give both joints the same x and y."
        )
        warn(member.row.error(message), "leaning-member")


def _find_parts(deck: Deck, members: list[Member]) -> list[str]:
    """Columns come first. Pontoons in line are one only where they touch."""
    groups: list[list[Member]] = []
    wet = [each for each in members if each.position[0, 2] < 0 and each.position[-1, 2] > -read_water(deck).depth]
    for member in sorted(wet, key=lambda each: not is_upright(each)):
        joined = [group for group in groups if any(_continues(member, each) for each in group)]
        groups.insert(
            next((i for i, each in enumerate(groups) if joined and each is joined[0]), len(groups)),
            [*(m for each in joined for m in each), member],
        )
        groups = [group for group in groups if not any(group is each for each in joined)]
    if not groups:
        message = (
            "there is no member in the water, so there is nothing to find coefficients for. Add some with `hdx "
            "members`."
        )
        raise deck["HydroDyn"].error_at("NMembers", message)
    widths = [max(map(width, group)) for group in groups]
    kept = [group for group, own in zip(groups, widths, strict=True) if own >= _BRACE_WIDTH * max(widths)]
    kept = groups if len(groups) - len(kept) <= _MOST_BRACES else kept
    return [",".join(str(member.id) for member in group) for group in kept]


def _continues(member: Member, other: Member) -> bool:
    reach = _IN_LINE * min(width(member), width(other))
    if is_upright(member) or is_upright(other):
        return is_upright(member) == is_upright(other) and bool(
            np.linalg.norm((member.position[0] - other.position[0])[:2]) <= reach
        )
    gaps = np.linalg.norm(member.position[[0, -1], None] - other.position[[0, -1]], axis=-1)
    return bool(abs(member.axis @ other.axis) > 0.999999 and gaps.min() <= reach)

"""Whether a deck's strips are short enough for the inertia coefficients that act on them."""

import numpy as np

from ..errors import warn
from ..files.decks.deck import Deck
from ..files.decks.modules.hydrodyn import read_members, read_water
from ..files.decks.modules.seastate import wave_model
from ..files.decks.modules.wave_grid import sea_spectrum
from ..floater.strips import wave_field, wet_lengths, wet_slices
from ..native.loads import Loads
from ..sea.waves import wave_number

#: The RMS error that strips may leave in the parts' wave inertia. Real coefficients miss by more than this anyway.
_COARSE = 0.1


def check_strips(deck: Deck, loads: Loads) -> None:
    """A real coefficient is for the integral along its part, which a run takes as a sum over nodes.

    The mode `spectral` gives each part its whole load on any strips.
    """
    parts = [each["members"] for each in loads.summary("column") if each["mode"] != "spectral"]
    if not parts or wave_model(sea := deck["SeaState"])[0] not in (1, 2):
        return
    water, members = read_water(deck), {each.id: each for each in read_members(deck)}
    omega, variances = sea_spectrum(sea)
    k, heading = wave_number(omega, water.depth, water.gravity), sea.number("WaveDir")
    sizes, misses, worst = 0.0, 0.0, {}
    for part in parts:
        forces = np.zeros((2, len(k), 3), complex)
        for member in (members[int(key)] for key in part):
            nodes = member.position, member.area * wet_lengths(member, water.depth)[0]
            summed, exact = (
                np.tensordot(volumes, wave_field(points, k, heading, water)[0], 1)
                @ (np.eye(3) - np.outer(member.axis, member.axis))
                for points, volumes in (nodes, wet_slices(member, water.depth, k.max()))
            )
            forces += (exact, summed - exact)
            worst[member.id] = variances @ np.sum(abs(summed - exact) ** 2, 1)
        size, miss = np.sum(abs(forces) ** 2, 2) @ variances
        sizes, misses = sizes + size, misses + miss
    if misses > _COARSE**2 * sizes:
        member = members[max(worst, key=worst.__getitem__)]
        message = (
            f"the strips are too long for these waves, and leave about {np.sqrt(misses / sizes):.0%} of error in the "
            f"wave inertia. Lower MDivSize, first of all on member {member.id}, or use Mode 'spectral'."
        )
        warn(member.row.error(message), "coarse-strips")

"""How the `tower` preset's CL was chosen, and the preset on Feng's cylinder, to which it was not fitted.

python benchmarks/chimneys.py CHIMNEYS.csv

CL, AtRest, Saturation, the pull's threshold and the form of the Reynolds factor were chosen by trial on these stacks.
St is that of EN 1991-1-4, and Limit and the halving of the lift with Reynolds number follow its approach 2.
"""

import math
import sys

import numpy as np
import pandas as pd

from common import print_markdown
from hydrodyn_ext.files.decks.extension import ExtensionFile
from hydrodyn_ext.files.decks.modules.aerodyn import Tower
from hydrodyn_ext.files.tables.chimneys import read_chimneys
from hydrodyn_ext.reproductions.measured_lock_in import FENG, FENG_PEAK
from hydrodyn_ext.reproductions.stacks import LOCK_IN, peak


def main(path: str) -> None:
    chimneys, rows = read_chimneys(path), {}
    measured = np.array([each.rare if math.isnan(each.usual) else each.usual for each in chimneys])
    for lift in (0.27, 0.3, 0.33, 0.36, 0.4):
        text = f"1 FormatVersion\n--- TOWER VIV\nModel CL\nsync {lift}"
        ratios = np.array([peak(each, ExtensionFile("trial", text.encode()))[0] for each in chimneys]) / measured
        rows[f"CL {lift}"] = f"{np.median(ratios):.2f}", sum(ratios < 2 / 3), f"{ratios.min():.2f}"
    print_markdown(pd.DataFrame(rows, ["Median", "A third too low", "Lowest"]).T)

    diameter, frequency = 0.076, 9.0
    cylinder = Tower(np.array([0.0, 1.0]), np.full(2, diameter), np.full(2, 1.2), 1.2, 1.5e-5)
    loads = cylinder.loads(LOCK_IN, 1 / (32 * frequency), 3)
    mode = FENG["mass_ratio"] * 1.2 * math.pi * diameter**2 / 4, frequency, FENG["damping"]
    speeds = np.arange(5, 8, 0.125) * frequency * diameter
    largest = max(abs(loads.drive_mode(*mode, 1, speed, 32000)[-4000:]).max() for speed in speeds)
    print(f"Feng's cylinder peaks at {largest / diameter:.2f} diameters, where {FENG_PEAK[1]} was measured.")


if __name__ == "__main__":
    main(sys.argv[1])

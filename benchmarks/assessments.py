"""The time and memory of `hdx vim` and `hdx eic`, on all cores.

python benchmarks/assessments.py FOLDER [OTHER_HDX]

OTHER_HDX is the `hdx` program of another release, whose `eic` is then timed too. FOLDER must be new, as both resume.
"""

import itertools
import os
import subprocess
import sys
from pathlib import Path

from common import measured_command, seconds
from hydrodyn_ext.reproductions.eic_semi import COLUMNS


def main(folder: Path, other: str | None = None) -> None:
    folder.mkdir(parents=True)
    bins = [
        f"{0.1 * speed:.1f},{heading},{1 / 96}" for speed, heading in itertools.product(range(2, 10), range(0, 360, 30))
    ]
    (folder / "site.csv").write_text("\n".join(["Speed,Heading,Probability", *bins, ""]))
    commands = {
        "vim": ["vim", "oc3-spar", "--currents", folder / "site.csv", "--strength", "8e6"],
        "volturnus": ["eic", "volturnus"],
        "oc4-semi": ["eic", "oc4-semi"],
        "its columns": ["eic", "oc4-semi", *(f"--column={each}" for each in COLUMNS)],
    }
    times = {}
    for name, arguments in commands.items():
        before = sum(os.times()[2:4])
        times[name], memory = measured_command(*arguments, "-o", folder / name)
        spent = sum(os.times()[2:4]) - before
        print(f"{name}: {times[name]:.0f} s, {spent:.0f} s of processor time, {memory:.0f} MB", flush=True)
    if other:
        command = [other, *commands["oc4-semi"], "-o", folder / "other"]
        theirs = seconds(lambda: subprocess.run(command, capture_output=True, check=True))
        print(f"The other release: {theirs:.0f} s, which is {theirs / times['oc4-semi']:.1f} times as long")


if __name__ == "__main__":
    main(Path(sys.argv[1]), *sys.argv[2:])

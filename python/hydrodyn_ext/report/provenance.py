"""The parts of a report that say what was found on the way, and what produced it."""

import platform
import shlex
import sys
from collections.abc import Mapping, Sequence
from importlib.metadata import version
from pathlib import Path

import pandas as pd

from ..files.decks.editing import as_text
from ..findings import Collected, Finding
from .page import Page


def add_provenance(page: Page, inputs: Mapping[str, object], found: Collected | Sequence[Finding]) -> None:
    """The findings go to the top of the page, and the `inputs` to its end: files, settings and engine, unless None."""
    assert page.opens_with_answer, "a report opens with its answer, and has its figures below the findings"
    page.findings(found.findings if isinstance(found, Collected) else found)
    versions = {name: version(name) for name in ("hydrodyn_ext", "numpy", "scipy")} | {
        "Python": platform.python_version()
    }
    rows = {
        name: as_text(each) if isinstance(each, float | list) else str(each)
        for name, each in inputs.items()
        if each is not None
    }
    if Path(sys.argv[0]).name == "hdx" or Path(sys.argv[0]) == Path(__file__).parents[1] / "__main__.py":
        rows |= {"Command": shlex.join(["hdx", *sys.argv[1:]]), "Run in": str(Path.cwd())}
    rows["Versions"] = ", ".join(f"{name} {each}" for name, each in versions.items())
    page.heading("Inputs and versions")
    page.table(pd.DataFrame({"Input": list(rows), "Value": list(rows.values())}))

"""The commands and code in the docs work as written, and their links lead somewhere."""

import re
import shlex
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import typer.main

import hydrodyn_ext as hdx
from hydrodyn_ext.cli import app
from hydrodyn_ext.cli.options import overrides
from hydrodyn_ext.files.tables.components import read_components
from hydrodyn_ext.files.tables.design_curve import read_design_curve
from hydrodyn_ext.files.tables.hull import read_hull
from hydrodyn_ext.files.tables.tow_curve import read_tow_curve
from hydrodyn_ext.native.library import extension_columns
from hydrodyn_ext.resources import bundled_models
from hydrodyn_ext.sweeps.study_file import read_cases
from support import ROOT, command

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
COMMANDS = typer.main.get_command(app).commands


def read_description(path):
    """With a table of the tank that has the columns it names, and a pitch of 0.01 rad after the time at rest."""
    time = np.arange(0, 430, 0.1)
    pd.DataFrame({"Time": time, "waveStaff5": 0.0, "Ry": 0.01 * (time > 10)}).to_csv("run7.csv", index=False)
    assert hdx.read_series(path)["PtfmPitch"].to_numpy() == pytest.approx(-np.degrees(0.01))


def begins_a_bundled_table(path):
    assert (ROOT / "openfast_models/oc4-semi" / path.name).read_text().startswith(path.read_text())


#: For the example files that no quick command reads.
READERS = {
    "cases.csv": read_cases,
    "components.csv": read_components,
    "design-curve.csv": lambda path: read_design_curve(path, 12, 114, 1025),
    "hull.csv": lambda path: read_hull(path, 100),
    "record.csv": hdx.read_series,
    "run7.toml": read_description,
    "scatter.csv": hdx.read_scatter,
    "strakes.hdx.dat": lambda path: hdx.check("oc3-spar", ext=path),
    "tow.csv": read_tow_curve,
    **dict.fromkeys(("irregular.csv", "regular.csv"), begins_a_bundled_table),
    **dict.fromkeys(("currents.csv", "rose.csv", "wide.csv", "long.csv"), partial(hdx.load_site, bearing=90)),
}
#: Options of other programs, and those that the parser itself adds.
OTHER_OPTIONS = {"--help", "--version", "--wrap"}


def blocks(page):
    return re.findall(r"(?ms)^```(\w+)(?: file=(\S+))?\n(.*?)^```", page.read_text())


def parse(name, arguments):
    """A slow command's options. If its model is at hand, its extension input and --set keys must suit that too."""
    given = COMMANDS[name].make_context(name, arguments).params
    model, ext = str(given.get("model")), given.get("ext")
    if (model.endswith(".fst") and Path(model).is_file()) or model in bundled_models():
        settings = overrides([each for each in given.get("settings") or () if not each.startswith("@")])
        hdx.Deck(model, ext if ext and Path(ext).exists() else None, settings)


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page)], ids=lambda page: page.name)
def test_a_pages_blocks_run_in_order(tmp_path, monkeypatch, page):
    monkeypatch.chdir(tmp_path)
    names = {}
    for language, file, text in blocks(page):
        if file:
            (tmp_path / file).write_text(text)
            assert file in READERS or any(file in each[2] for each in blocks(page)), f"nothing reads {file}"
            READERS.get(file, str)(tmp_path / file)
        assert language in ("sh", "shell") or not re.search(r"(?m)^hdx ", text), "commands go in sh or shell blocks"
        if language == "python":
            exec(text, names)
        for line in text.splitlines() if language in ("sh", "shell") else ():
            program, name, *arguments = shlex.split(line, comments=True)
            assert program == "hdx"
            if language == "sh":
                command(name, *arguments)
            else:
                parse(name, arguments)


def options_of(*commands):
    return {option for each in commands for parameter in each.params for option in parameter.opts} | OTHER_OPTIONS


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_commands_options_and_paths_in_the_text_exist(page):
    text, targets = page.read_text(), re.findall(r"(?m)^(\w+):", (ROOT / "Makefile").read_text())
    for span in re.findall(r"`([^`\n]+)`", re.sub(r"(?ms)^```.*?^```", "", text)):
        first, *rest = span.split()
        if first == "hdx" and rest and rest[0].islower() and not rest[0].startswith("-"):
            assert set(re.findall(r" (--?[a-z][\w-]*)", span)) <= options_of(COMMANDS[rest[0]]), span
        elif re.match(r"--[a-z]", first):
            assert set(re.findall(r"--[a-z][\w-]*", span)) <= options_of(*COMMANDS.values()), span
        for path in re.findall(r"(?<![\w/])(?:benchmarks|tests|docs)/[\w/.-]+", span):
            assert (ROOT / path).exists(), span
    assert set(re.findall(r"(?m)(?:`|^|=\S+ )make (\w+)(?:`|$| +#)", text)) <= set(targets)
    assert not re.findall(r"(?<![\w./-])(?=[a-f]*\d)(?!\d+e\d+\b)[\da-f]{7}(?![\w.])", text), "no commit hashes"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    broken = []
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        headings = re.findall(r"(?m)^#+ (.*)", target.read_text()) if anchor and target.exists() else []
        if not target.exists() or (anchor and anchor not in [each.lower().replace(" ", "-") for each in headings]):
            broken.append((path, anchor))
    assert not broken


def test_every_command_and_column_is_documented():
    commands, columns = ((ROOT / "docs" / name).read_text() for name in ("commands.md", "input.md"))
    assert set(COMMANDS) <= set(re.findall(r"[\w-]+", " ".join(re.findall(r"(?m)^## .*", commands))))
    assert {name for names in extension_columns().values() for name in names} <= set(re.findall(r"`(\w+)`", columns))

"""A comparison for people (HTML) and for build servers (JUnit XML)."""

import os
import re
from pathlib import Path
from xml.etree import ElementTree

import pandas as pd

from ..analysis.comparison import Comparison, Verdict
from ..analysis.spectra import power_spectrum
from ..errors import InputError
from ..files.folders import claim_folder
from ..files.units import readable
from .figures import add_legend, density_label, draw_history, draw_spectrum, label, panels, with_unit
from .page import Page
from .provenance import add_provenance

_PLOTTED = 8


def write_comparison_report(comparison: Comparison, directory: str | os.PathLike[str]) -> Path:
    """Write report.html: the verdict, plots of the channels that differ most, and a table of them all."""
    claim_folder(Path(directory), "compare", ["report.html"])
    page = Page("Comparison: " + ("passed" if comparison.passed else "differs"))
    page.paragraph(str(comparison))
    ranked = sorted(comparison.verdicts, key=lambda verdict: -verdict.ratio)
    page.paragraph("A channel passes when its largest difference, divided by what the tolerance allows, is at most 1.")
    page.paragraph("The details give the result against the reference, in the units of the reference's file.")
    page.table(_table(ranked[:_PLOTTED]), keys=2)
    page.end_answer()
    if plotted := [each for each in ranked if each.ratio < float("inf")][:_PLOTTED]:
        page.heading("The channels that differ most")
    for verdict in plotted:
        time, ours, theirs = comparison.histories(verdict)
        factor, unit = readable(comparison.unit(verdict), abs(theirs).max())
        ours, theirs = factor * ours, factor * theirs
        figure, ((both, difference, spectra),) = panels(1, 3, f"{verdict.channel} of {verdict.file}", height=2.8)
        for name, values in (("reference", theirs), ("result", ours)):
            draw_history(both, time, values, name)
            if len(time) >= 4:
                draw_spectrum(spectra, power_spectrum(pd.DataFrame({"Time": time, name: values}))[name], name)
        draw_history(difference, time, ours - theirs, color="C3")
        label(both, "Time (s)", with_unit(verdict.channel, unit))
        label(difference, "Time (s)", with_unit("Result - reference", unit))
        label(spectra, "Frequency (Hz)", density_label(unit))
        add_legend(figure)
        page.figure(figure, f"{verdict.channel}: result, reference and their difference")
    if len(ranked) > _PLOTTED:
        page.heading("Every channel")
        page.table(_table(ranked), keys=2)
    add_provenance(page, _inputs(comparison), comparison.findings)
    return page.write(Path(directory) / "report.html")


def _table(verdicts: list[Verdict]) -> pd.DataFrame:
    rows = [
        (each.file, each.channel, "ok" if each.passed else "failed", float(f"{each.ratio:.3g}"), each.time, each.detail)
        for each in verdicts
    ]
    return pd.DataFrame(rows, columns=["file", "channel", "status", "difference / allowance", "time (s)", "detail"])


def _inputs(comparison: Comparison) -> dict[str, object]:
    inputs: dict[str, object] = {
        "Mode": comparison.mode,
        "Tolerance": comparison.tolerance,
        "Channels": ", ".join(dict.fromkeys(each.channel for each in comparison.verdicts if each.channel)) or None,
        "Start (s)": comparison.start,
    }
    for file, pair in comparison.sources.items():
        inputs[file] = " against ".join("a DataFrame" if isinstance(each, pd.DataFrame) else str(each) for each in pair)
    return inputs


def write_junit(comparison: Comparison, path: str | os.PathLike[str]) -> Path:
    """A test case for each channel of each file."""

    def legal(text: str) -> str:
        return re.sub("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff]", "?", text)

    failures = sum(not verdict.passed for verdict in comparison.verdicts)
    suite = ElementTree.Element(
        "testsuite", name="hdx compare", tests=str(len(comparison.verdicts)), failures=str(failures)
    )
    for verdict in comparison.verdicts:
        case = ElementTree.SubElement(
            suite, "testcase", classname=legal(verdict.file), name=legal(verdict.channel or "file")
        )
        if not verdict.passed:
            ElementTree.SubElement(case, "failure", message=legal(verdict.detail))
    path = Path(path)
    if path.suffix.lower() != ".xml":
        raise InputError("the name of a JUnit file must end in .xml.", path)
    path.parent.mkdir(parents=True, exist_ok=True)
    ElementTree.ElementTree(suite).write(path, encoding="utf-8", xml_declaration=True)
    return path

"""The folder of a reproduction as it fills: sweeps, tables, figures, and a report of them all."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

import pandas as pd
from matplotlib.figure import Figure

from ..display import as_html
from ..engines.interface import Progress
from ..errors import RunError, collect_warnings, warn
from ..files.tables.spreadsheet import write_table
from ..findings import Finding
from ..progress import in_stage
from ..report.figures import save_with_vector
from ..report.page import Page
from ..sweeps.study import Study
from ..sweeps.sweeping import sweep


@dataclass
class Reproduction:
    """The tables, figures and report of `reproduce` or `demo`."""

    directory: Path
    page: Page = field(repr=False)
    engine: str = "builtin"
    jobs: int | None = None
    #: Shorter and coarser runs, to try things out.
    quick: bool = False
    progress: Progress | None = field(default=None, repr=False)
    #: Each table by its name, with its title in `attrs["title"]`.
    tables: dict[str, pd.DataFrame] = field(default_factory=dict, repr=False)
    figures: list[Path] = field(default_factory=list)
    #: What each sweep ran.
    inputs: dict[str, object] = field(default_factory=dict, repr=False)
    findings: tuple[Finding, ...] = field(default=(), repr=False)

    @property
    def report(self) -> Path:
        return self.directory / "report.html"

    def _repr_html_(self) -> str:
        return as_html(*(part for table in self.tables.values() for part in (table.attrs["title"], table)))

    def sweep(self, study: Study) -> Iterator[tuple[pd.Series, pd.DataFrame]]:
        """Run a study in a folder of its name, and give each case's row of the summary with its output."""
        # Each reproduction chooses the part of its records that it analyses.
        with collect_warnings(quiet=True, without=["not-settled"]) as warnings, in_stage(study.name):
            result = sweep(
                study,
                self.directory / study.name,
                engine=self.engine,
                jobs=self.jobs,
                report=False,
                progress=self.progress,
            )
        settings = [Path(each).name for each in (study.model, study.ext) if each]
        self.inputs[f"Runs in {study.name}/"] = ", ".join(
            [*settings, *(f"{key}={value}" for key, value in study.overrides.items())]
        )
        for finding in warnings.findings:
            warn(finding.within(study.name))
        for _, row in result.summary.iterrows():
            if row["status"] != "ok":
                raise RunError(f"{row['case']} in {result.directory} failed: {row['error']}")
            yield row, result.data(row["case"])

    def table(self, name: str, title: str, table: pd.DataFrame, shown: pd.DataFrame | None = None) -> None:
        """The report has it as `shown`, if that is given."""
        table.attrs["title"] = title
        self.tables[name] = table
        write_table(table, self.directory / f"{name}.csv")
        self.page.heading(title)
        self.page.table(table if shown is None else shown)

    def figure(self, name: str, title: str, figure: Figure) -> None:
        self.figures.append(save_with_vector(figure, self.directory / f"{name}.png"))
        self.page.heading(title)
        self.page.figure(figure, title)

    def note(self, text: str) -> None:
        self.page.paragraph(text)

"""A self-contained HTML page. All text passes through `escape`, so users' text stays text."""

import base64
import hashlib
import math
from collections.abc import Sequence
from html import escape
from pathlib import Path

import pandas as pd
from matplotlib.figure import Figure

from ..files.text import write_atomically
from ..findings import Finding
from .figures import finished_png

_STYLE = """
body { font: 15px/1.45 system-ui, sans-serif; margin: 2em auto; max-width: 70em; padding: 0 1em; color: #1c2733 }
figure { margin: 1em 0 }
figcaption { color: #5b6b7a; font-size: 13px }
img { max-width: 100% }
.notice { background: #fdf3d8; border-left: 4px solid #d99a00; padding: .4em .8em }
.notice a { color: inherit }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; font-size: 13px; margin: 1em 0 }
th, td { padding: .25em .7em; border-bottom: 1px solid #e2e8ee; text-align: left }
.findings { border-bottom: 1px solid #ccd5de; padding-bottom: .8em }
.findings li { margin: .4em 0 }
.findings .allowed, .findings small { color: #5b6b7a }
h1, h2, p, li, td.long { overflow-wrap: anywhere }
th.number, td[data-value] { text-align: right }
td[data-value] { white-space: nowrap }
th { position: sticky; top: 0; background: #edf2f7; vertical-align: bottom }
th button { all: unset; cursor: pointer }
th button:focus-visible { outline: 2px solid #1f77b4 }
th[aria-sort=ascending] button::after { content: " \\25b2" }
th[aria-sort=descending] button::after { content: " \\25bc" }
tr.failed { background: #fde8e6 }
@media screen and (max-width: 1000px) {
  table.wide, .wide thead, .wide tbody { display: block }
  .wide tr { display: grid; grid-template-columns: repeat(auto-fill, minmax(11em, 1fr)); border-bottom: 2px solid
  #ccd5de }
  .wide th, .wide td, .wide td[data-value] { position: static; text-align: left; overflow-wrap: anywhere }
  .wide td::before { content: attr(data-label); display: block; color: #5b6b7a; font-size: 11px; white-space: normal }
}
@page { margin: 15mm }
@media print {
  body { font-size: 10pt; margin: 0; padding: 0; print-color-adjust: exact }
  table, figcaption { font-size: 7.5pt }
  th, td { padding: .2em .45em }
  th { position: static }
  th button { display: contents }
  h1 { font-size: 16pt }
  h2 { font-size: 12pt }
  h1, h2 { break-after: avoid }
  h2 + p { break-inside: avoid; break-after: avoid }
  tr, li, figure, table.short { break-inside: avoid }
  img { max-height: 215mm }
}
"""
#: In characters: the widest table that a page holds, and that a phone does. A wider one is parted, or shown as cards.
_PAGE_WIDTH, _PHONE_WIDTH = 125, 40
#: Longer text may break anywhere.
_LONGEST_TEXT = 24
#: A table with no more rows than this is printed on one sheet.
_SHORT_TABLE = 15
_SCRIPT = """
for (const head of document.querySelectorAll("th")) head.addEventListener("click", () => {
  const body = head.closest("table").tBodies[0], sign = head.ariaSort === "ascending" ? -1 : 1;
  for (const other of head.parentNode.cells) other.ariaSort = null;
  head.ariaSort = sign > 0 ? "ascending" : "descending";
  body.append(...[...body.rows].sort((first, second) => {
    const a = first.cells[head.cellIndex], b = second.cells[head.cellIndex];
    if (!a.textContent || !b.textContent) return !a.textContent - !b.textContent;
    if ("value" in a.dataset && "value" in b.dataset) return sign * (a.dataset.value - b.dataset.value);
    return sign * a.textContent.localeCompare(b.textContent, undefined, {numeric: true});
  }));
});
"""


class Page:
    def __init__(self, title: str) -> None:
        self._title = escape(title)
        self._parts = [f"<h1>{self._title}</h1>"]
        self._findings_at, self._heading = 1, ""

    def heading(self, text: str) -> None:
        """A heading that repeats the last one is left out."""
        if text != self._heading:
            self._heading = text
            self._parts.append(f"<h2>{escape(text)}</h2>")

    def paragraph(self, text: str) -> None:
        self._parts.append(f"<p>{escape(text)}</p>")

    def answer(self, text: str) -> None:
        """A paragraph that goes above the findings and figures, though the page already has those."""
        self._parts.insert(self._findings_at, f"<p>{escape(text)}</p>")
        self._findings_at += 1

    def end_answer(self) -> None:
        """What is on the page so far stays above the findings."""
        self._findings_at = len(self._parts)

    @property
    def opens_with_answer(self) -> bool:
        """Whether words stand above the findings, and no figure."""
        opening = self._parts[1 : self._findings_at]
        return any(each.startswith("<p>") for each in opening) and not any("<img " in each for each in opening)

    def findings(self, findings: Sequence[Finding]) -> None:
        """They stand below the title and any answer, above every figure, whenever this is called.

        An answer is never read without them, since a line above it counts the warnings.
        """
        items = [
            f'<li class="{each.severity}">{escape(each.labelled)}<br><small>{escape(each.remedy)}</small></li>'
            for each in sorted(findings, key=lambda each: each.severity == "allowed")
        ]
        listed = ['<ul class="findings">', *items, "</ul>"] if items else ['<p class="findings">There were none.</p>']
        self._parts[self._findings_at : self._findings_at] = ['<h2 id="warnings">Warnings</h2>', *listed]
        if self._findings_at > 1 and (count := sum(each.severity != "allowed" for each in findings)):
            link = f'<a href="#warnings">{f"{count} warnings" if count > 1 else "warning"}</a>'
            self._parts.insert(1, f'<p class="notice">Read the {link} below before you use this result.</p>')

    def figure(self, figure: Figure, description: str) -> None:
        """The description is its caption, unless the heading above says the same."""
        data = base64.b64encode(finished_png(figure)).decode()
        image = f'<img alt="{escape(description)}" src="data:image/png;base64,{data}">'
        caption = f"<figcaption>{escape(description)}</figcaption>" * (description != self._heading)
        self._parts.append(f"<figure>{image}{caption}</figure>")

    def table(self, table: pd.DataFrame, keys: int = 1) -> None:
        """Sortable by any column. A table too wide for the page is parted, and each part has the first `keys`
        columns.
        """
        failed = (table["status"] == "failed").tolist() if "status" in table else [False] * len(table)
        widths = [_width(str(name), table.iloc[:, index]) for index, name in enumerate(table.columns)]
        parts = [list(range(min(keys, len(widths))))]
        for index in range(keys, len(widths)):
            if len(parts[-1]) > keys and sum(widths[each] for each in (*parts[-1], index)) > _PAGE_WIDTH:
                parts.append(list(range(keys)))
            parts[-1].append(index)
        for part in parts:
            self._add_table(table.iloc[:, part], failed, wide=sum(widths[each] for each in part) > _PHONE_WIDTH)

    def _add_table(self, table: pd.DataFrame, failed: list[bool], *, wide: bool) -> None:
        names = [escape(str(name)) for name in table.columns]
        kinds = ["number" if kind.kind in "fiu" else "text" for kind in table.dtypes]
        head = "".join(
            f'<th class="{kind}"><button>{name}</button></th>' for name, kind in zip(names, kinds, strict=True)
        )
        rows = [
            ('<tr class="failed">' if marked else "<tr>") + "".join(map(_cell, row, names)) + "</tr>"
            for marked, row in zip(failed, table.itertuples(index=False), strict=True)
        ]
        style = "wide" * wide + " short" * (len(rows) <= _SHORT_TABLE)
        self._parts += [f'<table class="{style}"><thead><tr>{head}</tr></thead><tbody>', *rows, "</tbody></table>"]

    def write(self, path: Path) -> Path:
        digest = base64.b64encode(hashlib.sha256(_SCRIPT.encode()).digest()).decode()
        policy = f"default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-{digest}'"
        head = (
            f'<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">'
            f'<meta http-equiv="Content-Security-Policy" content="{policy}">'
            f"<title>{self._title}</title><style>{_STYLE}</style>"
        )
        path.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(path, "\n".join([head, *self._parts, f"<script>{_SCRIPT}</script></html>\n"]))
        return path


def _width(name: str, column: pd.Series) -> int:
    """Headings break at spaces, and long text anywhere."""
    longest = min(_LONGEST_TEXT, max((len(_shown(each)) for each in column), default=0))
    return max(longest, *map(len, name.split()), 0) + 3


def _shown(value: object) -> str:
    return "" if pd.isna(value) is True else f"{value:z.5g}" if isinstance(value, float) else str(value)


def _cell(value: object, name: str) -> str:
    number = isinstance(value, float | int) and not isinstance(value, bool) and not math.isnan(value)
    exact = f' data-value="{max(-1e308, min(1e308, value)):.10g}"' if number and isinstance(value, float | int) else ""
    long = ' class="long"' * (len(_shown(value)) > _LONGEST_TEXT)
    return f'<td data-label="{name}"{exact}{long}>{escape(_shown(value))}</td>'

"""The report of a fit of drag. It opens with the coefficients, their predictions, and whether bands were worth it."""

from collections.abc import Mapping, Sequence

import pandas as pd
from matplotlib.figure import Figure

from ..findings import Collected
from .page import Page
from .provenance import add_provenance
from .records import about_bands, by_band_table, for_reading

_HEADINGS = {
    f"{form}_{measure}": f"{name}: {measure}{' (%)' * (measure == 'error')}"
    for form, name in (("bands", "With bands"), ("single", "With a single Cd"))
    for measure in ("error", "correlation")
}


def drag_page(
    model: str,
    doubt: str,
    verdict: str,
    tables: Mapping[str, pd.DataFrame],
    bands: Sequence[float],
    figures: Mapping[str, Figure],
    inputs: Mapping[str, object],
    warnings: Collected,
) -> Page:
    """`tables` holds the fit's coefficients, others, predictions and bands. `bands` are the edges of the last."""
    page, by_band = Page(f"Drag coefficients of {model}"), by_band_table(tables["bands"])
    if doubt:
        page.paragraph(doubt)
    answer = "These coefficients fit the records best, and are in fitted.hdx.dat."
    if len(by_band):
        worst = by_band.iloc[int(by_band["Error (%)"].abs().argmax())]
        answer += (
            f" With them, the largest error in a band's standard deviation is {worst['Error (%)']:+z.1f}%, in "
            f"{worst['Channel']} of {worst['Record']}."
        )
    page.paragraph(answer)
    edges = {"fLow": "From (Hz)", "fHigh": "To (Hz)"}
    page.table(for_reading(tables["coefficients"].round({"Cd": 3, "uncertainty": 3}), edges))
    if len(tables["others"]):
        page.paragraph("These were fitted with them. An edge is in Hz, and a damping in the deck's units.")
        page.table(for_reading(tables["others"], {}))
    page.paragraph(verdict)
    page.end_answer()
    if len(tables["predictions"]):
        page.heading("Each record, predicted from the others")
        page.paragraph(about_bands(bands))
        digits = {name: 1 if name.endswith("error") else 2 for name in _HEADINGS}
        page.table(for_reading(tables["predictions"].round(digits), _HEADINGS), keys=3)
    if len(by_band):
        page.heading("Each record, after the fit to all of them")
        page.paragraph(about_bands(bands))
        page.table(by_band, keys=2)
    for heading, figure in figures.items():
        page.heading(heading)
        page.figure(figure, "Histories and spectra of the record, and of the model before and after the fit")
    add_provenance(page, inputs, warnings)
    return page

"""What `hdx eic` gives back."""

from dataclasses import dataclass, field
from pathlib import Path

import pandas as pd

from ..display import as_html
from ..findings import WithFindings


@dataclass(frozen=True)
class Identification(WithFindings):
    """What `identify_inertia` found."""

    directory: Path
    #: The members of each column and pontoon, by its name; and the wet members that keep the deck's coefficients.
    columns: dict[str, str]
    other_members: list[int]
    panels: int
    regular: pd.DataFrame = field(repr=False)
    irregular: pd.DataFrame = field(repr=False)
    errors: pd.DataFrame
    #: The names that are pontoons.
    pontoons: list[str] = field(default_factory=list)
    #: Of the mesh (m^3): PtfmVol0 for the potential-flow files.
    displacement: float | None = None
    report: Path | None = None
    #: The main files of the deck's copies: with potential flow, and with strip theory, the matched Ca and `spectral`.
    hybrid: Path | None = None
    strip_theory: Path | None = None
    #: Each `Coefficient`, what it `AppliesTo`, its value in the `Deck` and the `Matched` one; and those as overrides.
    matched_ca: pd.DataFrame = field(default_factory=pd.DataFrame)
    ca_settings: dict[str, float] = field(default_factory=dict)
    #: By `Motion`: its natural `Period`, and the added mass in `PotentialFlow`, in the `Deck` and when `Matched`.
    added_mass: pd.DataFrame = field(default_factory=pd.DataFrame)
    #: By `Omega` (rad/s): how far the `Force` and the `Radiation` load miss Haskind's relation (percent).
    haskind: pd.DataFrame = field(default_factory=pd.DataFrame, repr=False)
    #: The ranges of frequency (rad/s) in which they miss it by too much.
    untrusted: list[tuple[float, float]] = field(default_factory=list)
    #: By mode, such as "heave": the frequency (rad/s) above which its load is too small to trust for its own size.
    faded: dict[str, float] = field(default_factory=dict)

    @property
    def worst_errors(self) -> pd.DataFrame:
        """RMS errors (percent) of the deck, `table` (written) and `spectral`, by peak period at its worst heading."""
        names = sorted(name for name in self.errors if name.endswith(("_Deck", "_Written", "_Spectral")))
        return (
            self.errors.groupby("Tp")[names]
            .max()
            .rename(columns=lambda name: name.replace("RMS_", ", ").lower())
            .reset_index()
        )

    def _repr_html_(self) -> str:
        return as_html(f"{self.directory}: RMS errors (%) at the worst heading.", self.worst_errors)

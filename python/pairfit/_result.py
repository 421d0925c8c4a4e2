"""A result, with its tables as DataFrames."""

from __future__ import annotations

import html
import json
import warnings
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd

from ._command import PairfitWarning


@dataclass(frozen=True, repr=False)
class Result:
    """`json` has every field. `tables` has each saved CSV by its name, and `report` is HTML, which a notebook shows."""

    json: dict[str, Any]
    report: str
    tables: dict[str, pd.DataFrame] = field(default_factory=dict)

    @property
    def best(self) -> dict[str, Any]:
        """The fit itself; in a comparison, that of the first model in the ranking."""
        fits: list[dict[str, Any]] = self.json.get("fits", [])
        return next((fit for fit in fits if fit["model"] == self.json["ranking"][0]["model"]), self.json)

    @property
    def verdict(self) -> str:
        """`consistent`, `inconsistent` or `undetermined`."""
        return str(self.best["verdict"]["status"])

    @property
    def potential(self) -> pd.DataFrame:
        """The columns r, u, error and force."""
        return pd.DataFrame(self.best["potential"])

    @property
    def parameters(self) -> pd.DataFrame:
        """The columns value and error, by the name of each parameter."""
        return pd.DataFrame.from_dict(self.best["parameters"], orient="index", columns=["value", "error"])

    @property
    def warnings(self) -> pd.DataFrame:
        """The columns code and message."""
        return pd.DataFrame(self.json["warnings"], columns=["code", "message"])

    def __repr__(self) -> str:
        values = "".join(f", {name} = {row.value:.4g} ± {row.error:.2g}" for name, row in self.parameters.iterrows())
        return f"<pairfit: {self.best['model']}, {self.verdict}{values if self.verdict == 'consistent' else ''}>"

    def _repr_html_(self) -> str:
        style = "width: 100%; height: 40rem; border: 0"
        return f'<iframe sandbox title="pairfit report" style="{style}" srcdoc="{html.escape(self.report)}"></iframe>'


def _table(path: Path) -> pd.DataFrame:
    return pd.read_csv(path, dtype={"sample": str}, keep_default_na=False, na_values=[""])


def saved_in(folder: Path, tables: list[Path]) -> Result:
    result = Result(
        json=json.loads((folder / "result.json").read_text(encoding="utf-8")),
        report=(folder / "report.html").read_text(encoding="utf-8"),
        tables={path.stem: _table(path) for path in sorted(tables)},
    )
    told = [f"{each['code']}: {each['message']}" for each in result.json["warnings"]]
    if result.verdict != "consistent":
        told.insert(0, " ".join([f"The verdict is {result.verdict}.", *result.best["verdict"]["reasons"]]))
    for message in told:
        warnings.warn(message, PairfitWarning, stacklevel=4)
    return result

"""Infers the pair potential of colloidal particles, by calling the installed `pairfit` command.

Each option is a flag with underscores: `pixel_size=0.212` is `--pixel-size 0.212`.
"""

from __future__ import annotations

import json
import tempfile
import warnings
from pathlib import Path
from typing import Mapping, Sequence

import pandas as pd

from ._command import InputError, Option, PairfitError, PairfitWarning, run
from ._inputs import Data, as_path
from ._result import Result, saved_in

__all__ = ["InputError", "PairfitError", "PairfitWarning", "Result", "fit", "fit_samples", "invert", "locate"]


def fit(data: Data, **options: Option) -> Result:
    """Fits a path, a DataFrame with the columns x, y and frame, or an array of pictures."""
    return _analyse("fit", {"data": data}, options)


def fit_samples(samples: Mapping[str, Data] | Sequence[Data] | Data, **options: Option) -> Result:
    """Fits several samples, by name or in a list, or those of a study's table. `separate` makes them a series."""
    if isinstance(samples, (list, tuple)):
        named = {f"sample-{k + 1}": each for k, each in enumerate(samples)}
        if not all(isinstance(each, (str, Path)) for each in samples):
            return fit_samples(named, **options)
        return _analyse("fit", named, {"samples": True, **options})
    if not isinstance(samples, Mapping):
        return _analyse("fit", {"study": _with_full_paths(samples)}, {"samples": True, **options})
    with tempfile.TemporaryDirectory() as folder:
        files = [as_path(each, Path(folder), f"sample-{k + 1}") for k, each in enumerate(samples.values())]
        options.setdefault("separate", "none")
        return fit_samples(pd.DataFrame({"file": files, "label": list(samples)}), **options)


def invert(table: Data, density: float, dimension: int, **options: Option) -> Result:
    """Finds u(r) from a table with the columns r and g, and perhaps error."""
    return _analyse("invert", {"g": table}, {"density": density, "dimension": dimension, **options})


def locate(film: Data, **options: Option) -> pd.DataFrame:
    """The positions in a film or an array of pictures, in pixels, as trackpy can link them."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        flags: Mapping[str, Option] = {**options, "output": folder / "positions.csv", "json": True}
        for each in json.loads(run("locate", [as_path(film, folder, "film")], flags))["warnings"]:
            warnings.warn(f"{each['code']}: {each['message']}", PairfitWarning, stacklevel=2)
        return pd.read_csv(folder / "positions.csv")


def _with_full_paths(study: Data) -> Data:
    """A table in memory has no folder, so its files are named from the working one."""
    if isinstance(study, pd.DataFrame) and "file" in study:
        return study.assign(file=[str(Path(file).absolute()) for file in study["file"]])
    return study


def _analyse(command: str, inputs: Mapping[str, Data], options: Mapping[str, Option]) -> Result:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        out = Path(str(options.get("out") or folder / "out"))
        paths = [as_path(data, folder, stem) for stem, data in inputs.items()]
        earlier = {path: path.stat().st_mtime_ns for path in out.glob("*.csv")}
        run(command, paths, {**options, "out": out, "json": True})
        return saved_in(out, [path for path in out.glob("*.csv") if path.stat().st_mtime_ns != earlier.get(path)])

"""Writes what is in memory to files that the command reads."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ._command import InputError

# A path, a DataFrame, or an array of pictures: anything with the axes frame, y and x.
Data = Any

LEVELS = 65535


def as_path(data: Data, folder: Path, stem: str) -> str:
    if isinstance(data, (str, os.PathLike)):
        return str(Path(data).absolute())
    if isinstance(data, pd.DataFrame):
        path = folder / f"{stem}.csv"
        # trackpy keeps the frame as the index too, or only there.
        data.to_csv(path, index="frame" in data.index.names and "frame" not in data)
        return str(path)
    if isinstance(data, (list, tuple)) and any(isinstance(each, (str, os.PathLike, pd.DataFrame)) for each in data):
        raise InputError("Give one DataFrame, or one path, which may be a pattern. For several, use fit_samples.")
    return str(_write_pictures(np.asarray(data), folder / stem))


def _write_pictures(array: Any, folder: Path) -> Path:
    pictures = array[np.newaxis] if array.ndim == 2 else array
    if pictures.ndim != 3 or pictures.dtype.kind not in "uif" or pictures.size == 0 or pictures.shape[2] <= 3:
        raise InputError(
            f"An array must hold grey pictures, with the axes frame, y and x; this one has the shape {array.shape}. "
            "Give positions as a DataFrame."
        )
    low, high = float(pictures.min()), float(pictures.max())
    if not np.isfinite(high - low):
        raise InputError("The pictures hold values that are not finite. Replace them.")
    exact = pictures.dtype.kind != "f" and low >= 0 and high <= LEVELS
    top, kind = (255, "u1") if pictures.dtype == np.uint8 else (LEVELS, ">u2")
    folder.mkdir()
    for number, picture in enumerate(pictures):
        levels = picture if exact else np.rint((picture - low) * (LEVELS / (high - low or 1)))
        header = f"P5\n{picture.shape[1]} {picture.shape[0]}\n{top}\n".encode()
        (folder / f"{number:07}.pgm").write_bytes(header + levels.astype(kind).tobytes())
    return folder

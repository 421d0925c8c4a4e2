"""Saves the table frame,x,y of FILE, a video, in FOLDER in layouts that are easily misread.

Usage: write-layouts.py FILE FOLDER
The files in FOLDER/same hold the same frames as FILE. The others are tested one by one.
"""
import os
import sys

import h5py
import numpy as np
import openpyxl
import pandas as pd
from scipy.io import savemat

table = pd.read_csv(sys.argv[1], float_precision="round_trip")
os.chdir(sys.argv[2])
os.mkdir("same")
table["particle"] = table.groupby("frame").cumcount()
stack = table[["x", "y"]].to_numpy().reshape(table.frame.nunique(), -1, 2)
tracks = [rows[["frame", "x", "y"]] for _, rows in table.groupby("particle")]

cells = np.empty(len(tracks), dtype=object)
cells[:] = [rows.to_numpy() for rows in tracks]
savemat("same/cell-per-track.mat", {"tracks": cells})
records = np.array([tuple(rows[name].to_numpy() for name in rows) for rows in tracks], dtype=[(name, object) for name in "txy"])
savemat("same/struct-per-track.mat", {"tracks": records})
savemat("same/matrices.mat", {"X": stack[..., 0], "Y": stack[..., 1], "VX": stack[::-1, :, 0], "VY": stack[::-1, :, 1]})
savemat("same/units-in-names.mat", {"loc": {"xum": table.x.values, "yum": table.y.values, "frame": table.frame.values}})

with h5py.File("same/big-endian.h5", "w") as file:
    file["pos"] = stack.astype(">f8")
for name, orders in {"big-endian": ">>>", "mixed-endian": "<>>"}.items():
    with h5py.File(f"same/{name}-records.h5", "w") as file:
        kinds = [(column, order + "f8") for column, order in zip(table, orders)] + [("note", "S4")]
        file["spots"] = np.array([(*row[:3], b"text") for row in table.to_numpy()], dtype=kinds)
times = pd.to_datetime(1.7e18 + 2e5 * table.frame)
table[["x", "y"]].assign(time=times.dt.tz_localize("UTC")).to_hdf("same/times.h5", key="spots")


def workbook(name, sheets, **options):
    with pd.ExcelWriter(name, engine="openpyxl") as book:
        for sheet, rows in sheets.items():
            rows.to_excel(book, sheet_name=sheet, **options)


workbook("same/sheet-per-frame.xlsx", {f"Sheet{f + 1}": rows[["x", "y"]] for f, rows in table.groupby("frame")}, index=False)
workbook("same/sheet-per-track.xlsx", {f"Track {k}": rows for k, rows in enumerate(tracks)}, index=False)
workbook("same/bare-sheet-per-track.xlsx", {f"Track {k}": rows for k, rows in enumerate(tracks)}, index=False, header=False)
workbook("same/merged-cells.xlsx", {"Spots": table.set_index(["frame", "particle"])})
workbook("stray-cell.xlsx", {"Spots": table}, index=False)
book = openpyxl.load_workbook("stray-cell.xlsx")
book.active["AU1048576"] = 1
book.save("stray-cell.xlsx")

names = np.where(table.particle % 2, "β", "α")
table.assign(type=pd.Categorical(names)).to_hdf("types-categorical.h5", key="spots", format="table")
table.assign(type=pd.Categorical(names)).to_hdf("types-data-column.h5", key="spots", format="table", data_columns=True)
table.assign(type=names).to_hdf("types-text.h5", key="spots", format="table")
np.savez("types-text.npz", type=names, **table)
for kind, values in {"strings": names.astype(object), "enum": table.particle.values % 2}.items():
    with h5py.File(f"types-{kind}.h5", "w") as file:
        file.update(table)
        dtype = h5py.string_dtype() if kind == "strings" else h5py.enum_dtype({"α": 0, "β": 1})
        file.create_dataset("type", data=values, dtype=dtype)

depth = table.x.values.astype(object)
table.assign(z=depth).to_hdf("lost-z.h5", key="spots")
np.savez("lost-z.npz", z=depth, **table)
np.savez("lost-z-shorter.npz", z=table.x.values[1:], **table)
savemat("lost-z.mat", {"z": depth, **{name: table[name].values for name in table}})
table.assign(type=names.astype(object)).to_hdf("lost-type.h5", key="spots")

"""Saves the table frame,x,y of FILE, which has equally large frames, in FOLDER in each way that Python offers.

Usage: write-formats.py FILE FOLDER
"""
import os
import sys

import h5py
import numpy as np
import pandas as pd
from scipy.io import savemat

table = pd.read_csv(sys.argv[1], float_precision="round_trip")
os.chdir(sys.argv[2])
count = table.frame.nunique()
xy = table[["x", "y"]].to_numpy()
stack = xy.reshape(count, -1, 2)
matrix = table[["x", "y", "frame"]].to_numpy()
columns = {name: table[name].to_numpy() for name in table}
located = table[["y", "x"]].assign(mass=100.5, ecc=0.1, ep=np.nan, frame=table.frame)

located.to_csv("trackpy.csv")
located.set_index("frame", drop=False).to_csv("frame-twice.csv.gz")
table.to_csv("european.csv", sep=";", decimal=",", index=False, encoding="utf-16")
np.savetxt("savetxt.txt", matrix)
np.savetxt("savetxt-header.txt", matrix, delimiter=",", header="x y frame")
pd.DataFrame(matrix).to_csv("numbered.csv", index=False)

np.save("stack.npy", stack)
np.save("stack-fortran-big-endian.npy", np.asfortranarray(stack.astype(">f8")))
np.save("matrix.npy", matrix)
np.save("matrix-transposed.npy", matrix.T)
np.save("records.npy", located.to_records())
np.savez("columns.npz", settings=np.array({"fps": 30}), **columns)
np.savez_compressed("stack.npz", positions=stack, velocities=stack[::-1])
np.savez("matrix-and-frame.npz", positions=xy, frame=columns["frame"])
np.savez("series.npz", *stack)

cells = np.empty(count, dtype=object)
cells[:] = list(stack)
savemat("matrix.mat", {"tracks": matrix, "fps": 30.0, "note": "text"}, do_compression=True)
savemat("columns.mat", columns)
savemat("structure.mat", {"spots": columns}, do_compression=True)
savemat("cells.mat", {"pos": cells})
savemat("stack.mat", {"pos": stack.transpose(1, 2, 0)})
with h5py.File("v73.mat", "w", userblock_size=512) as file:
    file.create_dataset("tracks", data=matrix.T, compression="gzip").attrs["MATLAB_class"] = np.bytes_("double")
with h5py.File("v73-cells.mat", "w", userblock_size=512) as file:
    parts = [file.create_dataset(f"#refs#/{index}", data=points.T) for index, points in enumerate(stack)]
    for part in parts:
        part.attrs["MATLAB_class"] = np.bytes_("double")
    file.create_dataset("pos", data=[[part.ref for part in parts]], dtype=h5py.ref_dtype).attrs["MATLAB_class"] = np.bytes_("cell")
for name in "v73.mat", "v73-cells.mat":
    with open(name, "r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\x00\x02IM")

located.assign(note="text").to_hdf("fixed.h5", key="features")
table.set_index("frame").to_hdf("fixed-index.h5", key="features", complevel=5, complib="zlib")
table.assign(particle=np.arange(len(table)) % stack.shape[1]).set_index(["particle", "frame"]).to_hdf("fixed-levels.h5", key="tracks")
located.to_hdf("table.h5", key="features", format="table")
table.set_index("frame").to_hdf("table-index.h5", key="features", format="table")
with pd.HDFStore("trackpy-store.h5") as store:
    for frame, rows in located.groupby("frame"):
        store.put(f"Frame_{frame}", rows, format="table", data_columns=True)
with h5py.File("plain.h5", "w") as file:
    file["run/positions"] = stack

with pd.ExcelWriter("workbook.xlsx", engine="openpyxl") as book:
    pd.DataFrame({"sample": ["silica"], "fps": [30]}).to_excel(book, sheet_name="Notes")
    table.to_excel(book, sheet_name="Spots", startrow=2, startcol=1)
    book.sheets["Spots"]["A1"] = "Run 7, 2 µm spheres"

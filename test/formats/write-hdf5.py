"""Writes the positions of data.json, frames x particles x 2, in the ways that HDF5 and H5MD allow."""
import json
import shutil

import h5py
import numpy as np

data = np.array(json.load(open("data.json")))
frames, count, _ = data.shape


def element(group, name, values, steps=None, **options):
    group[f"{name}/step"] = np.arange(len(values)) if steps is None else steps
    group.create_dataset(f"{name}/value", data=values, **options)


def h5md(name, groups, **options):
    """Each group is a dictionary of elements, each with the arguments of `element`."""
    with h5py.File(f"{name}.h5", "w", **options) as file:
        file.create_group("h5md")
        for key, elements in groups.items():
            group = file.create_group(f"particles/{key}")
            group["box/edges"] = [64.0, 64.0]
            group["box"].attrs["boundary"] = "periodic"
            for each, arguments in elements.items():
                element(group, each, **arguments)


def part(values, **more):
    return {"position": {"values": values, **more}}


h5md("groups", {"A": part(data[:, :20]), "B": part(data[:, 20:]), "none": part(data[:, :0])})
h5md("subset", {"all": part(data), "few": part(data[::2, :5].astype("f4"), steps=np.arange(0, frames, 2))})
h5md("overlap", {"A": part(data[:, :20]), "B": part(data[:, 15:])})
ids = np.tile(np.arange(count), (frames, 1))
h5md("lagging", {"all": {**part(data), "id": {"values": ids[:-1]}}})
for name, fill, options in [("old", -10, {}), ("new", 999, {"libver": "latest", "userblock_size": 512}), ("zero", 0, {})]:
    padded = np.concatenate([data, np.full((frames, 1, 2), 5.0 if fill else 0.0)], axis=1)
    slots = np.concatenate([ids, np.full((frames, 1), fill)], axis=1).astype(">i4")
    h5md(f"fill-{name}", {"all": {**part(padded), "id": {"values": slots, "fillvalue": fill}}}, **options)

for name, fill in [("unwritten", None), ("unwritten-filled", 7.5)]:
    plist = h5py.h5p.create(h5py.h5p.DATASET_CREATE)
    plist.set_chunk((1, count, 2))
    if fill:
        plist.set_fill_value(np.array(fill))
    else:
        plist.set_fill_time(h5py.h5d.FILL_TIME_NEVER)
    with h5py.File(f"{name}.h5", "w") as file:
        h5py.h5d.create(file.id, b"pos", h5py.h5t.NATIVE_DOUBLE, h5py.h5s.create_simple(data.shape), plist)
        file["pos"][:2] = data[:2]

with h5py.File("live.h5", "w", libver="latest") as file:
    file.create_dataset("pos", data=data, maxshape=(None, count, 2))
    file.flush()
    shutil.copy("live.h5", "open.h5")
    file.swmr_mode = True
    shutil.copy("live.h5", "swmr.h5")

with h5py.File("enum.h5", "w") as file:
    file["x"], file["y"] = data[0].T
    kinds = h5py.enum_dtype({"big": 200, "small": 3}, basetype="u1")
    file.create_dataset("type", data=np.resize([200, 3], count), dtype=kinds)

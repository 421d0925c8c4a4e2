"""Saves the frames of a .npy file with MDAnalysis, in the current folder, in a tilted box of 64, 60 and 70 Å.

Usage: write-trajectories.py FILE
"""
import sys

import MDAnalysis as mda
import numpy as np

frames = np.load(sys.argv[1]).astype("f4")
universe = mda.Universe.empty(frames.shape[1], trajectory=True)
universe.add_TopologyAttr("types", ["1"] * frames.shape[1])
universe.add_TopologyAttr("masses", [1.0] * frames.shape[1])
for name in "bonds", "angles", "dihedrals", "impropers":
    universe.add_TopologyAttr(name, [])
universe.load_new(frames, velocities=frames[::-1].copy(), order="fac", dimensions=[64, 60, 70, 80, 85, 75])
for name in "dcd", "xtc", "trr", "ncdf":
    universe.atoms.write(f"mda.{name}", frames="all")
with mda.Writer("mda.h5md", universe.atoms.n_atoms, lengthunit="Angstrom", forceunit="kJ/(mol*Angstrom)", velocityunit="Angstrom/ps", timeunit="ps") as writer:
    for step in universe.trajectory:
        step.data["step"] = step.frame
        writer.write(universe)
universe.trajectory[0]
universe.atoms.write("mda.gro")
universe.atoms.write("mda.data")
np.savetxt("edges.txt", universe.trajectory.ts.triclinic_dimensions)

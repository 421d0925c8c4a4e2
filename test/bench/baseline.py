"""What other tools spend before they begin: read a CSV with pandas, and list each frame's pairs within 5 um."""
import sys

import pandas
from scipy.spatial import cKDTree

table = pandas.read_csv(sys.argv[1])
pairs = 0
for _, frame in table.groupby("frame"):
    pairs += len(cKDTree(frame[["x", "y"]].to_numpy()).query_pairs(5, output_type="ndarray"))
print(pairs)

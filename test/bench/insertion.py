"""Our own baseline: u(r) by test-particle insertion (Stones, Dullens and Aarts, Phys. Rev. Lett. 123, 098002).

    insertion.py DUMP RANGE BIN_WIDTH TEST_POINTS_PER_PARTICLE

DUMP is a LAMMPS dump of `id type x y` in a periodic square. It prints r and u, in kT, as JSON.

A test particle with energy Psi gives g_insertion(r) = <exp(-Psi)>_r / <exp(-Psi)>, the first mean being over those at r
from a real particle. The corrector u <- u - ln(g_histogram / g_insertion) is repeated until the two agree.
"""
import json
import sys

import numpy as np
from scipy.sparse import csr_matrix

TOLERANCE = 1e-3  # kT, in every bin: well below the error of any sample here
MOST_ITERATIONS = 500
MEMORY = 5  # the earlier steps that Anderson's acceleration mixes
BATCH = 200_000  # distances at a time, which stay in the processor's cache


def read_dump(path):
    """The positions as [frame, particle, axis], and the side of the box."""
    with open(path) as file:
        frames = [text.split("\n", 9) for text in file.read().split("ITEM: TIMESTEP")[1:]]
    side = float(frames[0][5].split()[1])
    rows = np.array([np.fromstring(lines[9], np.float32, sep=" ").reshape(-1, 4) for lines in frames])
    return rows[:, :, 2:] % np.float32(side), side


def pair_distances(positions, side, reach):
    """Each pair within reach, once. In order of x, a particle's partners are among the next few."""
    order = np.argsort(positions[:, :, 0], axis=1)
    x, y = (np.take_along_axis(positions[:, :, axis], order, axis=1) for axis in (0, 1))
    count = x.shape[1]
    wrapped_x, wrapped_y = np.hstack([x, x + side]), np.hstack([y, y])
    squares = []
    for ahead in range(1, count):
        dx = wrapped_x[:, ahead : ahead + count] - x
        if dx.min() >= reach:
            break
        dy = np.abs(wrapped_y[:, ahead : ahead + count] - y)
        square = dx**2 + np.minimum(dy, side - dy) ** 2
        squares.append(square[square < reach**2])
    return np.sqrt(np.concatenate(squares))


def bin_of(r, reach, width):
    """Bins count inward from the range."""
    return ((reach - r) * (1 / width)).astype(np.int32)


def test_neighbours(positions, side, closest, reach, width, bins, per_particle):
    """A sparse matrix of how many real particles each test particle has in each bin.

    Test particles stand on a square grid, shifted at random in each frame. That is less noisy than random points, and
    those near a real particle are found with no search. One inside a core has exp(-Psi) = 0, and is left out.
    """
    frames, count, _ = positions.shape
    across = round((per_particle * count) ** 0.5)
    spacing = side / across
    stencil = np.arange(int(2 * reach / spacing) + 1, dtype=np.int32)[:, None]
    shifts = np.random.default_rng(1).random((frames, 1, 2), np.float32)
    step = max(1, BATCH // (count * len(stencil) ** 2))
    rows, columns, kept = [], [], 0
    for first in range(0, frames, step):
        batch = positions[first : first + step] / spacing + shifts[first : first + step]
        at = np.ascontiguousarray(batch.reshape(-1, 2).T)[:, None, :]
        nodes = np.ceil(at - reach / spacing).astype(np.int32) + stencil
        dx2, dy2 = ((nodes.astype(np.float32) - at) * spacing) ** 2
        ix, iy = nodes % across
        frame = np.repeat(np.arange(len(batch), dtype=np.int32), count)
        point = (((frame * across + ix) * across)[:, None] + iy).ravel()
        square = (dx2[:, None] + dy2).ravel()
        free = np.ones(len(batch) * across**2, bool)
        free[point[np.flatnonzero(square < closest**2)]] = False
        near = np.flatnonzero((square < reach**2) & free.take(point))
        rows.append((np.cumsum(free, dtype=np.int32) + (kept - 1)).take(point.take(near)))
        columns.append(np.minimum(bin_of(np.sqrt(square.take(near)), reach, width), bins - 1))
        kept += np.count_nonzero(free)
    rows, columns = np.concatenate(rows), np.concatenate(columns)
    return csr_matrix((np.ones(len(rows)), (rows, columns)), shape=(kept, bins))


def invert(positions, side, reach, width, per_particle):
    frames, count, _ = positions.shape
    distances = pair_distances(positions, side, reach)
    closest = float(distances.min())
    index = bin_of(distances, reach, width)
    pairs = np.bincount(index)
    # The innermost bin takes in the stray pairs below it, so that no bin is empty.
    bins = int(np.flatnonzero(pairs >= 5)[-1]) + 1
    pairs = np.append(pairs[: bins - 1], pairs[bins - 1 :].sum()).clip(0.5)
    edges = np.append(reach - width * np.arange(bins), closest)

    # Both g(r) are kept as neighbours of one particle, since the shell's area cancels in their ratio.
    # A real particle has N - 1 others, and a test particle N.
    histogram = 2 * pairs / (frames * (count - 1))
    neighbours = test_neighbours(positions, side, closest, reach, width, bins, per_particle)
    transposed = neighbours.T

    u = -np.log(histogram / (count / side**2 * np.pi * -np.diff(edges**2)))
    corrected, corrections = [], []
    for iteration in range(1, MOST_ITERATIONS + 1):
        weights = np.exp(neighbours @ -u)
        correction = np.log((transposed @ weights / weights.sum()).clip(1e-300) / histogram)
        if np.abs(correction).max() < TOLERANCE:
            r = (edges[1:] + edges[:-1]) / 2
            return {"r": r[::-1].tolist(), "u": (u + correction)[::-1].tolist(), "iterations": iteration}
        corrected = [*corrected[-MEMORY:], u + correction]
        corrections = [*corrections[-MEMORY:], correction]
        u = corrected[-1]
        if iteration > 1:
            mix = np.linalg.lstsq(np.diff(corrections, axis=0).T, correction, rcond=None)[0]
            u = u - mix @ np.diff(corrected, axis=0)
    sys.exit(f"Insertion did not converge in {MOST_ITERATIONS} iterations.")


if __name__ == "__main__":
    print(json.dumps(invert(*read_dump(sys.argv[1]), *map(float, sys.argv[2:]))))

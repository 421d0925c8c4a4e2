"""`pairfit locate` beside trackpy 0.7, on films with known positions: python test/bench/locator.py FILM.tif ...

Beside each FILM.tif lies FILM.csv, with the true frame, x, y and radius in pixels. Needs trackpy, Numba, tifffile and pandas 2.
trackpy's settings are tuned against the true positions, which no user can do.
"""
import os

os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"
import resource, statistics, subprocess, sys, tempfile, time, warnings
from pathlib import Path

import numpy as np, pandas as pd, tifffile, trackpy as tp
from scipy.spatial import cKDTree

COMMAND = Path(__file__).resolve().parents[2] / "dist/bin/pairfit.js"
# The two slow methods get only a corner of the first frames, and all are scored there too.
CORNER, CORNER_FRAMES, ROUNDS = (200, 150), 3, 3
LONG = 1000
warnings.simplefilter("ignore")
tp.quiet()


def errors(found, truth, size):
    """The share missed or false, and the RMS error of the distance of pairs within 1.5 diameters, in diameters."""
    d = 2 * truth.radius.mean()
    inner = lambda p: ((p > d) & (p < np.array(size) - 1 - d)).all(1)
    total, lost, shifts = 0, 0, [np.zeros(0)]
    for frame, rows in truth.groupby("frame"):
        q, p = rows[["x", "y"]].to_numpy(), found[found.frame == frame][["x", "y"]].dropna().to_numpy(complex)
        # locate_brightfield_ring can return its positions as complex numbers.
        p = np.vstack([p.real, [-1e3, -1e3]])
        distance, j = cKDTree(p).query(q)
        matched = distance < 0.35 * d
        total += inner(q).sum()
        lost += (inner(q) & ~matched).sum() + inner(np.delete(p, j[matched], 0)).sum()
        p, q = p[j][matched & inner(q)], q[matched & inner(q)]
        a, b = cKDTree(q).query_pairs(1.5 * d, output_type="ndarray").T
        shifts.append(np.hypot(*(p[a] - p[b]).T) - np.hypot(*(q[a] - q[b]).T))
    shifts = np.hstack(shifts) / d
    return lost / total, np.sqrt(np.mean(shifts**2)) if len(shifts) else np.inf


def each(locate, pictures):
    return pd.concat([pd.DataFrame(dict(frame=[], x=[], y=[]))] + [locate(picture, k).assign(frame=k) for k, picture in enumerate(pictures)])


def best(trials, truth, size):
    """Of pairs of settings and positions, the one with the least sum of the two errors."""
    return min(trials, key=lambda trial: sum(errors(trial[1], truth, size)))


def tune_locate(pictures, truth, size):
    d, trials = 2 * truth.radius.mean(), []
    for invert in (False, True):
        for diameter in range(3, int(1.4 * d) + 2, 2):
            for separation in (0.6 * d, 0.85 * d):
                settings = dict(diameter=diameter, invert=invert, separation=separation, percentile=20)
                found = each(lambda picture, _: tp.locate(picture, **settings), pictures)
                for share in (0, 0.2, 0.35, 0.5, 0.65) if len(found) else ():
                    minmass = share * found.mass.nlargest(len(truth)).median()
                    trials.append((dict(settings, minmass=minmass), found[found.mass > minmass]))
    return best(trials, truth, size)[0]


def leastsq(corners, truth, settings):
    d = 2 * truth.radius.mean()

    def refine(picture, shape, diameter):
        start = tp.locate(picture, **settings)
        image = picture.max() - picture if settings["invert"] else picture
        start = start[["x", "y", "size"]].assign(signal=np.ptp(image) / 2, background=np.median(image))
        return tp.refine_leastsq(start, image, diameter, separation=0.9 * d, fit_function=shape, param_mode=dict(size="var"))

    choices = [(shape, diameter) for shape in ("gauss", "disc") for diameter in {settings["diameter"], max(3, int(0.35 * d) * 2 + 1)}]
    return best([(choice, each(lambda picture, _: refine(picture, *choice), corners)) for choice in choices], truth, CORNER)[1]


def ring(corners, truth):
    d = 2 * truth.radius.mean()

    def locate(picture, diameter):
        try:
            return tp.locate_brightfield_ring(picture, diameter, separation=0.7 * d, processes=1)
        except (ValueError, IndexError, KeyError, np.linalg.LinAlgError):
            return pd.DataFrame(dict(x=[], y=[]))

    return best([(k, each(lambda picture, _: locate(picture, k * d), corners)) for k in (0.8, 1, 1.2)], truth, CORNER)[1]


def pairfit(film):
    """The positions, and the CPU time of the whole process."""
    with tempfile.TemporaryDirectory() as folder:
        before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
        subprocess.run(["node", COMMAND, "locate", film, "--output", f"{folder}/found.csv"], check=True, capture_output=True)
        return pd.read_csv(f"{folder}/found.csv"), sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before


def longer(pictures, repeats):
    """pairfit's CPU time for each picture so many times over, in which its start and its learning count for less."""
    with tempfile.TemporaryDirectory() as folder:
        tifffile.imwrite(f"{folder}/film.tif", pictures.repeat(repeats, 0))
        return pairfit(f"{folder}/film.tif")[1]


def loop(pictures, settings):
    """The positions, and the CPU time of `locate` alone, with the pictures in memory and Numba's code compiled."""
    start = time.process_time()
    found = [tp.locate(picture, **settings) for picture in pictures]
    seconds = time.process_time() - start
    return each(lambda _, k: found[k], pictures), seconds


for film in map(Path, sys.argv[1:]):
    pictures, truth = tifffile.imread(film), pd.read_csv(film.with_suffix(".csv"))
    size, corners = pictures.shape[:0:-1], pictures[:CORNER_FRAMES, : CORNER[1], : CORNER[0]]
    settings = tune_locate(pictures[:1], truth[truth.frame == 0], size)
    runs = [(pairfit(film), loop(pictures, settings)) for _ in range(ROUNDS)]
    (ours, _), (theirs, _) = runs[0]
    cpu = [statistics.median(run[k][1] for run in runs) for k in (0, 1)]
    few = truth[(truth.frame < CORNER_FRAMES) & (truth.x < CORNER[0]) & (truth.y < CORNER[1])]
    scores = [errors(ours, truth, size), errors(theirs, truth, size), *(errors(found, few, CORNER) for found in (ours, leastsq(corners, few, settings), ring(corners, few)))]
    names = ["pairfit", "locate", "pairfit in the corner", "refine_leastsq", "locate_brightfield_ring"]
    print(film.stem, f"{len(pictures)} frames", f"CPU {cpu[0]:.2f} s / {cpu[1]:.2f} s = {cpu[0] / cpu[1]:.2f}", sep=" | ", end=" | ")
    repeats = -(-LONG // len(pictures))
    print(f"{repeats * len(pictures)} frames {longer(pictures, repeats) / (repeats * cpu[1]):.2f}", end=" | ")
    print(*(f"{name} {lost:.2%} lost, {shift:.2%}" for name, (lost, shift) in zip(names, scores)), sep=" | ", flush=True)

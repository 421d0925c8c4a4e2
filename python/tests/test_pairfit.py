"""Run with PAIRFIT naming the built command, and the module installed."""

import os
import subprocess
import tempfile
import unittest
import warnings
from pathlib import Path
from unittest import mock

import numpy as np
import pandas as pd

import pairfit

COULOMB = dict(model="screened-coulomb", diameter="1.58um", file_unit="um")


def simulated(path, *flags):
    subprocess.run([os.environ["PAIRFIT"], "simulate", "--output", path, *flags], check=True, capture_output=True)
    return path


class Module(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        warnings.simplefilter("ignore", pairfit.PairfitWarning)

    def test_a_table_and_its_file_give_the_same_true_answer(self):
        path = simulated(self.folder / "a.csv", "--frames", "40")
        result = pairfit.fit(pd.read_csv(path, comment="#"), **COULOMB)
        value, error = result.parameters.loc["screeningLength"]
        self.assertLess(abs(value - 0.2084), 3.5 * error)
        self.assertAlmostEqual(pairfit.fit(path, **COULOMB).parameters.value["screeningLength"], value)
        self.assertEqual(result.verdict, "consistent")
        self.assertEqual(list(result.potential), ["r", "u", "error", "force"])
        self.assertIn("&lt;svg", result._repr_html_())
        self.assertIn("screeningLength = 0.", repr(result))

    def test_frames_in_an_index_and_options_from_numpy(self):
        path = simulated(self.folder / "a.csv", "--frames", "20")
        table = pd.read_csv(path, comment="#").set_index(["frame", "particle"])
        result = pairfit.fit(table, orders=np.array([1, 3]), bounds={"screeningLength": (0.1, 0.4)}, **COULOMB)
        self.assertEqual([result.json["data"]["frames"], result.json["settings"]["orders"]], [20, [1, 3]])
        with self.assertRaisesRegex(pairfit.InputError, "fit_samples"):
            pairfit.fit([path, path])

    def test_a_series_has_a_row_for_each_sample(self):
        tables = {
            name: simulated(self.folder / f"{name}.csv", "--preset", "repulsive", "--frames", "40", *flags)
            for name, flags in dict(high=["--screening-length", "150nm"], low=["--seed", "2"]).items()
        }
        result = pairfit.fit_samples(tables, separate=["screeningLength"], **COULOMB)
        rows = result.tables["samples"].set_index("sample")
        self.assertLess(rows.screeningLength["high"], 0.85 * rows.screeningLength["low"])
        self.assertEqual(list(result.parameters.index), ["charge"])

    def test_pictures_of_any_type_are_located(self):
        random = np.random.default_rng(1)
        y, x = np.mgrid[:120, :160]
        grid = np.stack(np.meshgrid(np.arange(20, 150, 20), np.arange(20, 110, 20)), -1).reshape(-1, 2)
        places = grid + random.uniform(-4, 4, (3, *grid.shape))
        spots = np.array([sum(np.exp(-((x - a) ** 2 + (y - b) ** 2) / 8) for a, b in frame) for frame in places])
        pictures = 0.2 + 0.6 * spots + random.normal(0, 0.005, spots.shape)
        for array in (pictures, (255 * pictures).astype("u1"), (4000 * pictures).astype("u2")):
            found = pairfit.locate(array).query("frame == 2")[["x", "y"]].to_numpy()
            self.assertEqual(len(found), len(grid))
            self.assertLess(np.linalg.norm(found[:, None] - places[2], axis=2).min(1).max(), 0.2)

    def test_refusals_are_exceptions(self):
        with self.assertRaisesRegex(pairfit.InputError, "^Cannot read .*absent.csv"):
            pairfit.fit(self.folder / "absent.csv")
        with self.assertRaisesRegex(pairfit.InputError, "--pixel-size"):
            pairfit.fit("a.csv", pixel_sise=1)
        with self.assertRaisesRegex(pairfit.InputError, "DataFrame"):
            pairfit.fit(np.zeros((100, 2)))
        with mock.patch.dict(os.environ, PAIRFIT="absent"), self.assertRaisesRegex(pairfit.PairfitError, "npm"):
            pairfit.fit("a.csv")

    def test_a_doubtful_verdict_is_a_warning(self):
        r = np.arange(0.025, 4, 0.05)
        energy = 3 * np.exp(-r * r)
        with self.assertWarnsRegex(pairfit.PairfitWarning, "No assumption could be tested"):
            potential = pairfit.invert(pd.DataFrame(dict(r=r, g=np.exp(-energy))), density=0.01, dimension=2).potential
        self.assertAlmostEqual(np.interp(1, potential.r, potential.u), 3 / np.e, delta=0.15)


if __name__ == "__main__":
    unittest.main()

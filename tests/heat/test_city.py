"""The model against an independent statement of the same arithmetic."""

import runpy
import subprocess
import sys

import numpy as np

from renewal.assets.model import build_model
from renewal.inputs import load
from tests.support import shared_path


def test_every_option_of_a_radial_city_matches_the_independent_arithmetic(tmp_path):
    tools = shared_path("tools")
    subprocess.run([sys.executable, tools / "make_city.py", tmp_path, "--sections", "600"], check=True)
    expected = runpy.run_path(tools / "radial_heat.py")["RadialHeat"](tmp_path)
    model = build_model(load(tmp_path))
    options = model.options()
    np.testing.assert_array_equal(options.allowed, expected.allowed)
    np.testing.assert_allclose(options.loss, expected.value, rtol=1e-9, atol=1e-6)
    np.testing.assert_allclose(
        np.repeat(model.price, expected.years, axis=1), expected.cost[:, 1:], rtol=1e-12
    )

    choice = np.random.default_rng(1).integers(0, 11, len(model.length_m))
    hazard = model.supply.hazard(options.supply_failures[np.arange(len(choice)), choice])
    np.testing.assert_allclose(np.exp(-hazard), expected.evaluate(choice)["p"], rtol=1e-12)
    np.testing.assert_array_equal(model.supply.weight, expected.load)

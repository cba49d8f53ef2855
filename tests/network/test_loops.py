import pickle

import numpy as np
import pytest

from renewal.messages import Notices
from renewal.network import equivalents, loops_of
from renewal.network.reserve import factoring
from tests.network.graphs import enumerated_p, grid_ends, random_topology, supplied, topology

BRIDGE = [(0, 1), (0, 2), (1, 2), (1, 3), (2, 3)]


@pytest.fixture(params=["exact", "bounded"])
def treatment(request, monkeypatch):
    if request.param == "bounded":
        monkeypatch.setattr(factoring, "MOST_ELEMENTS", 1)
    return request.param


def one_class(network, notices=None):
    exposure, classes = np.ones((1, len(network.length_m))), np.zeros(len(network.consumer_nodes), int)
    return loops_of(network, exposure, classes, Notices() if notices is None else notices)


def random_case(seed):
    rng = np.random.default_rng(seed)
    network = random_topology(seed, most_nodes=8, most_chords=7)
    while not network.blocks:
        network = random_topology(rng.integers(1000, 10**6), most_nodes=8, most_chords=7)
    exposure = rng.uniform(0.2, 1, (3, len(network.length_m)))
    classes = rng.integers(3, size=len(network.consumer_nodes))
    failures = rng.exponential(rng.choice([0.01, 0.3, 2]), len(network.length_m))
    notices = Notices()
    return network, exposure, classes, failures, loops_of(network, exposure, classes, notices), list(notices)


@pytest.mark.parametrize("seed", range(80))
def test_p_equals_enumeration_or_is_stated_to_be_below_it(seed, treatment):
    network, exposure, classes, failures, loops, notices = random_case(seed)
    in_series = network.cuts.multiply(exposure[classes]) @ failures
    p = np.exp(-in_series - loops.hazard(failures[:, None])[:, 0])
    by_class = np.array([enumerated_p(network, np.exp(-row * failures)) for row in exposure])
    true = by_class[classes, np.arange(len(classes))]
    if notices:
        assert treatment == "bounded"
        assert (p <= true * (1 + 1e-12)).all()
    else:
        assert p == pytest.approx(true, rel=1e-10)


@pytest.mark.parametrize("seed", range(40))
def test_hazard_never_falls_and_the_gradient_is_its_slope(seed, treatment):
    _, _, classes, failures, loops, _ = random_case(seed)
    base, step = failures[:, None], np.eye(len(failures))
    assert (loops.hazard(base + step) >= loops.hazard(base) * (1 - 1e-12)).all()
    slope = (loops.hazard(base + 1e-6 * step) - loops.hazard(base - 1e-6 * step)) / 2e-6
    slope[::2] = 0
    gradient = loops.gradient(failures, np.arange(len(classes))[1::2][::-1])
    assert gradient.toarray() == pytest.approx(slope, rel=1e-5, abs=1e-8)
    assert set(gradient.indices) <= set(loops.sections)


def test_the_bridge_network_has_its_textbook_polynomial():
    p = 0.9
    hazard = one_class(topology(BRIDGE, [3])).hazard(np.full((5, 1), -np.log(p)))
    assert np.exp(-hazard[0, 0]) == pytest.approx(2 * p**2 + 2 * p**3 - 5 * p**4 + 2 * p**5)


def test_a_small_grid_is_exact():
    network, notices = topology(grid_ends(3, 4), range(12), sources=[5]), Notices()
    failures = np.random.default_rng(1).uniform(0, 0.5, 17)
    hazard = one_class(network, notices).hazard(failures[:, None])[:, 0]
    assert np.exp(-hazard) == pytest.approx(enumerated_p(network, np.exp(-failures)))
    assert not list(notices)


@pytest.mark.parametrize("failures", [1e-12, 1e-3, 0.2])
def test_a_long_ring_is_exact_however_sound_or_worn(failures):
    count = 2000
    network = topology([(node, (node + 1) % count) for node in range(count)], range(1, count))
    left = failures * np.arange(1, count)
    right = left[::-1]
    if failures > 0.1:
        expected = -np.log(np.exp(-left) + np.exp(-right) - np.exp(-left - right))
    else:
        expected = -np.log1p(-np.expm1(-left) * np.expm1(-right))
    hazard = one_class(network).hazard(np.full((count, 1), failures))[:, 0]
    assert hazard == pytest.approx(expected, rel=1e-9, abs=0)


def test_a_large_grid_gets_a_stated_bound_close_below_simulation():
    network, notices = topology(grid_ends(20, 20), range(1, 400)), Notices()
    q, count = 0.03, len(network.length_m)
    loops = one_class(network, notices)
    bound = np.exp(-loops.hazard(np.full((count, 1), -np.log1p(-q)))[:, 0])
    simulated = supplied(network, np.random.default_rng(0).random((10_000, count)) > q).mean(axis=0)
    assert [notice.code for notice in notices] == ["network.mesh_bounded"]
    assert (bound < 1 - q**2).all()
    assert (bound <= simulated).all()
    assert (bound > simulated - 0.015).all()


def test_sections_that_never_fail_or_always_do_give_finite_figures():
    loops = one_class(topology(BRIDGE, [3]))
    assert loops.hazard(np.zeros((5, 1)))[0, 0] == 0
    for failures in (np.zeros(5), np.full(5, 1e6)):
        assert np.isfinite(loops.hazard(failures[:, None])).all()
        assert np.isfinite(loops.gradient(failures, np.array([0])).toarray()).all()


def test_a_ring_that_feeds_nobody_adds_nothing():
    assert one_class(topology([(0, 1), (1, 2), (2, 3), (3, 1)], consumers=[1])) is None


def test_loops_can_be_sent_to_another_process():
    loops, failures = one_class(topology(BRIDGE, [3])), np.full((5, 1), 0.1)
    assert pickle.loads(pickle.dumps(loops)).hazard(failures) == loops.hazard(failures)


def test_equivalents_follow_the_series_and_parallel_formulas():
    network = topology([(0, 1), (1, 2), (0, 3), (0, 3)], consumers=[2, 3, 0])
    found = equivalents(network, np.array([1e-6, 3e-6, 2e-6, 5e-6]), np.array([10.0, 20, 8, 12]))
    assert found.flow_per_h == pytest.approx([4e-6, 2e-6 * 5e-6 * 20, 0], rel=1e-3, abs=0)
    assert found.repair_h[:2] == pytest.approx([17.5, 8 * 12 / 20])
    assert found.between_failures_h[0] == pytest.approx(250_000)
    assert np.isnan([found.between_failures_h[2], found.repair_h[2]]).all()


def test_equivalents_of_a_bridge_agree_with_counting_transitions():
    network = topology(BRIDGE, [3])
    flow, repair = np.array([0.01, 0.02, 0.03, 0.015, 0.005]), np.array([5.0, 9, 4, 7, 12])
    up = 1 / (1 + flow * repair)
    available = enumerated_p(network, up)[0]
    lost = [available - enumerated_p(network, np.where(down, 0, up))[0] for down in np.eye(5, dtype=bool)]
    frequency = np.dot(lost, flow)
    found = equivalents(network, flow, repair)
    assert found.flow_per_h[0] == pytest.approx(frequency / available)
    assert found.repair_h[0] == pytest.approx((1 - available) / frequency)

"""Published figures are from Derzhavin, Lysenko and Kovalenko, World of Transport 16(1), 2018."""

import numpy as np
import pytest
from scipy.stats import norm

import renewal
from renewal.track import states
from renewal.track.due import due_tonnage
from renewal.track.report import track_report
from tests.support import ROOT
from tests.track.lines import codes, kilometre, line

LIMITS = np.array([0.075, 0.2, 0.05, 0.25])
PUBLISHED_MT = {"rails": 817.1, "fastenings": 790.87, "mud": 793.32, "geometry": 798.096}


@pytest.fixture(scope="module")
def example():
    return renewal.load(ROOT / "data/track")


@pytest.fixture(scope="module")
def km131(example):
    return track_report(example, "km 131")


def test_due_tonnage_from_the_published_limits(example):
    assert track_report(example, "km 131", reached_mt=PUBLISHED_MT).due_tonnage_mt == pytest.approx(
        791.5, abs=0.05
    )


def test_due_tonnage_with_the_other_weight_for_geometry(tmp_path):
    project = line(tmp_path, [kilometre("a", 700)], {"track": {"geometry": {"weight": 0.25}}})
    assert track_report(project, reached_mt=PUBLISHED_MT).due_tonnage_mt == pytest.approx(793.6, abs=0.05)


def test_due_tonnage_from_the_laws(km131):
    assert km131.due_tonnage_mt == pytest.approx(791.5, abs=2)
    assert km131.due_year == 2027
    assert "tonnage_outside_range" not in codes(km131.notices)


def test_only_elements_ahead_of_the_rails_count():
    assert due_tonnage(800, [700, 900], [0.1, 0.9]) == 700
    assert due_tonnage(800, [850, 900], [0.1, 0.9]) == 800


def test_events_at_the_published_tonnage(km131):
    rails, fastenings = km131.elements[:2]
    assert (rails.share, fastenings.share) == pytest.approx((0.065, 0.370), abs=0.0005)
    assert [event.probability for event in fastenings.events] == pytest.approx([0.63, 0.2, 0.17], abs=0.0005)
    assert fastenings.events[1].count_per_km == pytest.approx(736)
    assert fastenings.limit_mt == pytest.approx(731.58, abs=0.05)


def test_tonnage_for_a_count(example):
    rails = track_report(example, "km 131", counts={"rails": 7}).elements[0]
    assert rails.asked_count_mt == pytest.approx(norm.ppf(7 / 80, 1119.7, 222))


@pytest.mark.parametrize(
    ("code", "severity"),
    [
        ("R1 F0 M0 G0", 1),
        ("R1 F1 M0 G0", 1.41),
        ("R1 F0 M1 G1", 1.73),
        ("R0 F2 M0 G0", 1.78),
        ("R1 F2 M0 G0", 2.04),
        ("R1 F2 M0 G1", 2.27),
    ],
)
def test_published_severities(code, severity):
    computed = states.severities(np.array([0.072, 0.356, 0.014, 0.066]), LIMITS)
    by_code = dict(zip(map(states.state_code, states.STATES), computed, strict=True))
    assert by_code[code] == pytest.approx(severity, abs=0.005)


def test_probabilities_sum_to_one_at_any_shares():
    probabilities = states.state_probabilities(np.random.default_rng(0).random((200, 4)), LIMITS)
    assert probabilities.shape == (200, 81)
    assert probabilities.min() >= 0
    assert probabilities.sum(axis=1) == pytest.approx(1)


@pytest.mark.parametrize("draws", [1000, 1_000_000])
def test_monte_carlo_converges(example, draws):
    report = track_report(example, "km 131", tonnage_mt=805, draws=draws, seed=3)
    error = max(abs(state.probability - state.simulated_probability) for state in report.states)
    assert 0 < error < 1.5 / np.sqrt(draws)


def test_monte_carlo_follows_its_seed(example, km131):
    assert track_report(example, "km 131").states == km131.states
    assert track_report(example, "km 131", seed=1).states != km131.states


def test_the_governing_state_is_fastenings_beyond_their_limit(km131):
    assert km131.governing.code == "R0 F2 M0 G0"
    assert km131.governing == max(km131.states, key=lambda state: state.probability * state.severity)


def test_states_arrive_as_the_elements_pass_their_limits(km131):
    last = km131.arrivals[-4:]
    assert [arrival.code for arrival in last] == ["R1 F2 M1 G1", "R1 F2 M2 G1", "R1 F2 M2 G2", "R2 F2 M2 G2"]
    assert last[1].after_mt == pytest.approx(793.32 - 731.58, abs=0.1)
    arrives = {state.code: state.arrives_mt for state in km131.states}
    assert all(arrives[arrival.code] == arrival.tonnage_mt for arrival in km131.arrivals)


def test_tamping_moves_geometry_and_mud_along_the_tonnage(tmp_path):
    report = track_report(line(tmp_path, [kilometre("a", 800, tonnage_since_tamping_mt=100)]))
    assert report.elements[3].share == pytest.approx(0.05)
    assert report.elements[3].limit_mt == pytest.approx(700 + norm.ppf(0.2, 806.5, 11.06))


def test_a_tonnage_outside_the_laws_range_is_flagged(example):
    assert "tonnage_outside_range" in codes(track_report(example, "km 131", tonnage_mt=820).notices)


@pytest.mark.parametrize(
    ("question", "code"),
    [
        ({"section": "km 999"}, "unknown_section"),
        ({"tonnage_mt": float("nan")}, "bad_tonnage"),
        ({"counts": {"rails": 80}}, "bad_count"),
        ({"reached_mt": {"sleepers": 1}}, "unknown_element"),
        ({"draws": 0}, "bad_draws"),
    ],
)
def test_bad_questions_are_explained(example, question, code):
    with pytest.raises(renewal.InputError) as error:
        track_report(example, **question)
    assert codes(error.value.notices) == [code]

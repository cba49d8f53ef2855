"""Published heat supply schemes; tests/reference/README.md names the sources."""

import numpy as np
import pandas as pd
import pytest

import renewal
from renewal.heat.buildings import cooling_hours
from tests.heat.networks import codes
from tests.support import ROOT

REFERENCE = ROOT / "tests" / "reference"
PER_YEAR = {"units": {"failure_rate_per_km_year": "1/(km*year)"}}


def expected(name, table):
    return pd.read_csv(REFERENCE / name / f"expected_{table}.csv", dtype={"id": str}).set_index("id")


def oysky_as_published(**reading):
    table = {"file": "as_published.csv", **reading}
    scenario = {"kind": "heat", "reliability": {"method": "series"}, "tables": {"sections": table}}
    return renewal.load(REFERENCE / "oysky", scenario)


@pytest.mark.parametrize(("name", "rows", "p0"), [("ozersk", 290, 0.98374), ("metlino", 18, 0.99972)])
def test_every_section_of_a_scheme(name, rows, p0):
    assessment, published = renewal.assess(renewal.load(REFERENCE / name)), expected(name, "sections")
    assert len(published) == len(assessment.sections) == rows
    found = assessment.sections.set_index("id").loc[published.index, published.columns]
    np.testing.assert_allclose(found, published, rtol=1e-4)
    assert assessment.p0 == pytest.approx(p0, abs=5e-6)


@pytest.mark.parametrize("folder", [REFERENCE / "metlino", ROOT / "data" / "metlino"])
def test_the_consumers_of_metlino(folder):
    published = expected("metlino", "consumers")
    found = renewal.assess(renewal.load(folder)).consumers.set_index("id").loc[published.index]
    for column, tolerance in {"distance_m": 0.02, "availability": 1e-5, "p": 0.02}.items():
        np.testing.assert_allclose(found[column], published[column], atol=tolerance, rtol=0)


def test_cooling_times():
    published = [5.48, 5.99, 6.61, 7.38, 8.34, 9.60, 11.30, 13.75, 17.57, 24.44, 40.87]
    np.testing.assert_allclose(cooling_hours(np.arange(-42.5, 10, 5), 40, 20, 12), published, atol=0.005)
    assert np.isinf(cooling_hours(np.array([12.0, 15.0]), 40, 20, 12)).all()


def test_oysky_rates_per_hour_are_refused_with_the_setting_that_mends_them():
    with pytest.raises(renewal.InputError) as error:
        oysky_as_published()
    assert "Средняя интенсивность отказов" in str(error.value)
    assert "units" in str(error.value)


def test_oysky_as_published_keeps_its_houses_apart_and_lists_its_false_rings():
    assessment = renewal.assess(oysky_as_published(**PER_YEAR))
    assert len(assessment.sections) == 49
    assert assessment.sections["diameter_mm"].agg(["min", "max"]).tolist() == pytest.approx([27, 150])
    assert assessment.consumers["id"].str.startswith("жилой дом").sum() == 23
    assert any("жилой дом" in warning for warning in assessment.warnings)
    rings = [notice.text() for notice in assessment.notices if notice.code == "network.ring"]
    assert len(rings) == 2
    assert all("ТК8" in ring for ring in rings)
    assert (assessment.consumers["p"] < 0.9).any()


def test_the_oysky_example_has_no_ring_and_its_worst_house_follows_by_hand():
    assessment = renewal.assess(renewal.load(ROOT / "data" / "oysky"))
    assert "network.ring" not in codes(assessment)
    old_km, far_km = (22 + 33.5 + 40 + 39 + 52 + 46) / 1000, (37 + 80 + 47 + 130) / 1000
    failures = 4.2205 * old_km + 0.2107 * 0.09 + 0.2556 * far_km
    assert assessment.summary["min_p"] == pytest.approx(np.exp(-failures * 5424 / 8760))


@pytest.mark.parametrize("name", ["oysky", "town"])
def test_the_plan_of_an_example_lifts_every_consumer_to_the_norm(name):
    plan = renewal.plan(renewal.load(ROOT / "data" / name), gap=0.02)
    assert plan.without_works.years[0].min_p < 0.9
    assert plan.norm_met
    assert plan.years[-1].min_p >= 0.9
    assert all(year.spend <= year.budget for year in plan.years)

import numpy as np
import pytest
from scipy import stats

import renewal
from renewal.track.fitting import fit_laws
from renewal.track.laws import FAMILIES
from renewal.track.report import track_report
from tests.track.lines import codes, kilometre, line

LAWS = [
    ({"law": "normal", "mean": 900, "sd": 150}, stats.norm(900, 150)),
    ({"law": "exponential", "mean": 2000}, stats.expon(scale=2000)),
    ({"law": "weibull", "shape": 3, "scale": 1100}, stats.weibull_min(3, scale=1100)),
]


@pytest.mark.parametrize(("row", "truth"), LAWS)
def test_given_laws_match_scipy(tmp_path, row, truth):
    project = line(tmp_path, [kilometre("a", 600)], laws=[{"element": "rails", "offset": 0.01, **row}])
    report = track_report(project, counts={"rails": 20})
    rails = report.elements[0]
    assert rails.curve == pytest.approx(0.01 + truth.cdf(report.curve_mt))
    assert rails.asked_count_mt == pytest.approx(truth.ppf(0.24))
    rate = renewal.assess(project).sections["failure_rate_per_km_year"][0]
    assert rate == pytest.approx(80 * (truth.cdf(640) - truth.cdf(600)))


@pytest.mark.parametrize(("row", "truth"), LAWS)
def test_worn_out_rails_keep_failing_at_the_medians_pace(tmp_path, row, truth):
    project = line(tmp_path, [kilometre("a", 3000)], laws=[{"element": "rails", **row}])
    rate = renewal.assess(project).sections["failure_rate_per_km_year"][0]
    assert rate == pytest.approx(80 * 40 * truth.pdf(truth.median()))


@pytest.mark.parametrize(("row", "truth"), LAWS)
def test_a_fit_recovers_the_family_and_its_parameters(tmp_path, row, truth):
    inspections = [
        {"section": "a", "tonnage_mt": mt, "rails": 80 * truth.cdf(mt)} for mt in range(400, 800, 80)
    ]
    law = track_report(line(tmp_path, [kilometre("a", 750)], inspections=inspections)).elements[0].law
    assert law.model_dump(include=set(row)) == pytest.approx(row)
    assert (law.source, law.offset, law.from_mt, law.to_mt) == ("fitted", 0, 400, 720)


def test_a_fit_recovers_an_offset_from_whole_counts():
    tonnage_mt = np.linspace(782.9, 817.1, 8)
    share = (100 * (0.05 + stats.norm.cdf(tonnage_mt, 806.5, 11.06))).round() / 100
    laws, found = fit_laws(np.zeros(8, int), tonnage_mt, share, 1)
    assert found[0]
    assert FAMILIES[laws.family[0]] == "normal"
    assert laws.offset[0] == pytest.approx(0.05, abs=0.01)
    assert laws.tonnage_mt(0.25)[0] == pytest.approx(797.2, abs=0.5)


def test_noisy_fits_find_the_limit():
    random = np.random.default_rng(2)
    group, tonnage_mt = np.repeat(np.arange(300), 6), np.tile(np.linspace(600, 780, 6), 300)
    mean = random.uniform(760, 860, 300)
    share = random.binomial(3680, stats.norm.cdf(tonnage_mt, mean[group], 100)) / 3680
    laws, found = fit_laws(group, tonnage_mt, share, 300)
    assert found.all()
    assert laws.tonnage_mt(0.2) == pytest.approx(stats.norm.ppf(0.2, mean, 100), abs=10)


@pytest.mark.parametrize(
    ("tonnage_mt", "share"),
    [
        ([700], [0.1]),
        ([700, 700], [0.1, 0.2]),
        ([600, 700], [0.2, 0.1]),
        ([600, 700], [0.1, 0.1]),
        ([600, 700], [0, 0]),
    ],
)
def test_inspections_without_a_rise_give_no_law(tonnage_mt, share):
    _, found = fit_laws(np.zeros(len(share), int), np.array(tonnage_mt, float), np.array(share, float), 1)
    assert not found[0]


def test_a_sections_own_law_comes_first(tmp_path):
    normal = {"element": "rails", "law": "normal", "sd": 200}
    project = line(
        tmp_path,
        [kilometre(name, 700) for name in "abc"],
        laws=[{"section": "a", "mean": 1000, **normal}, {"mean": 1200, **normal}],
        inspections=[
            {"section": name, "tonnage_mt": mt, "rails": count, "mud": 10 * count}
            for name, mt, count in [("a", 600, 2), ("a", 700, 4), ("b", 600, 3), ("b", 700, 5), ("c", 650, 3)]
        ],
    )
    reports = [track_report(project, name) for name in "abc"]
    assert [[element.law.source for element in report.elements[:3]] for report in reports] == [
        ["given", "published", "fitted"],
        ["fitted", "published", "fitted"],
        ["given_for_line", "published", "fitted_to_line"],
    ]
    assert "not_fitted" in codes(reports[0].notices)


def test_a_copy_of_a_published_law_has_its_range(tmp_path):
    laws = [{"element": "rails", "law": "normal", "mean": 1119.7, "sd": 222}]
    assert not track_report(line(tmp_path, [kilometre("a", 500)], laws=laws)).elements[0].within_law_range


@pytest.mark.parametrize(
    ("tables", "code", "row"),
    [
        ({"laws": [{"element": "mud", "law": "weibull", "shape": 2}]}, "law_incomplete", 2),
        ({"laws": [{"element": "mud", **LAWS[0][0]}] * 2}, "law_twice", 3),
        ({"laws": [{"element": "mud", "from_mt": 9, "to_mt": 1, **LAWS[0][0]}]}, "range_reversed", 2),
        ({"inspections": [{"section": "a", "tonnage_mt": 700, "rails": 81}]}, "count_too_high", 2),
    ],
)
def test_bad_rows_are_named(tmp_path, tables, code, row):
    with pytest.raises(renewal.InputError) as error:
        renewal.assess(line(tmp_path, [kilometre("a", 700)], **tables))
    errors = [notice for notice in error.value.notices if notice.level == "error"]
    assert (codes(errors), errors[0].row) == ([code], row)

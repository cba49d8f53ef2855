"""Points as the guidelines print them. A case lists value:points on both sides of each edge."""

import numpy as np
import pytest

import renewal
from renewal.messages import InputError
from tests.reliability.logs import codes
from tests.support import ROOT
from tests.water.pipes import assessed, load

IRON, HEAD, ROAD, SIZE = {"material": "cast_iron"}, "groundwater_head_m", "road_distance_m", "diameter_mm"
SHARED = [
    (
        "groundwater",
        {"groundwater": "mineralised"},
        HEAD,
        "0.99:80 1:85 2:85 2.01:90 3:90 3.01:95 4:95 4.01:100",
    ),
    ("groundwater", {"groundwater": "slightly_mineralised"}, HEAD, "0.5:55 1.5:60 2.5:65 3.5:70 4.5:75"),
    ("groundwater", {"groundwater": "fresh"}, HEAD, "0.5:30 1.5:35 2.5:40 3.5:45 4.5:50"),
    ("groundwater", {}, "groundwater", "none:7 :54"),
    ("traffic", {"traffic": "heavy"}, ROAD, "20:100 20.1:80 50:80 50.1:60"),
    ("traffic", {"traffic": "medium"}, ROAD, "10:50 10.1:40 20:40 20.1:30 50:30"),
    ("traffic", {"traffic": "light"}, ROAD, "0:10 1:5"),
    ("traffic", {}, "traffic", "heavy:60 light:10 :52.5"),
    ("depth", {}, "depth_m", "1.99:100 2:52 4:52 4.01:4 :52"),
    ("coating", {}, "coating", "none:100 one_sound:55 one_unsound:100 both_sound:3 both_one_unsound:55"),
    ("cathodic_protection", {}, "cathodic_protection", "none:100 ineffective:51 effective:2"),
    (
        "soil",
        {},
        "soil",
        "loam:5 dry_sand:20 dry_silt:35 dry_silt_with_clay:50 wet_sand:65 wet_silt:80 clay:100",
    ),
    ("soil", {}, "soil_resistivity_ohm_m", "4.9:100 5:70 20:70 20.1:40 50:40 50.1:5"),
    ("soil", {}, "polarising_current_ma_cm2", "0.05:5 0.06:25 0.2:25 0.21:50 0.3:50 0.31:75 0.4:75 0.41:100"),
    ("soil", {"soil": "dry_silt"}, "sample_mass_loss_g", "1:35 2:35 2.1:50 3:50 3.1:75 4:75 4.1:100"),
]
WATER = [
    (
        "material",
        {},
        "material",
        "asbestos_cement:100 cast_iron:20 steel:18 pvc:15 polyethylene:7 ductile_iron:6",
    ),
    (
        "age",
        {},
        "age",
        "4:20 5:10 10:10 11:4 15:4 16:35 20:35 21:45 25:45 26:65 30:65 31:75 35:75 36:90 41:100",
    ),
    ("age", IRON, "age", "1:15 4:15 5:10 11:4 16:30 21:45 26:60 31:70 35:70 36:85 40:85 41:100"),
    ("diameter", {}, SIZE, "150:100 151:99 250:99 251:22 400:17 500:11 600:9 700:7 800:5 950:2 951:1"),
    ("diameter", IRON, SIZE, "100:100 200:40 300:23 400:18 500:12 600:10 700:8 800:6 900:3 1200:1"),
    (
        "diameter",
        {"material": "ductile_iron"},
        SIZE,
        "100:100 200:20 300:10 400:9 500:8 600:5 700:4 800:3 900:1",
    ),
    ("pressure", {}, "pressure_m", "20:2 20.5:2 20.6:40 30:40 31:60 40:60 40.1:100"),
    (
        "failure_signs",
        {},
        "failure_signs",
        "surface:100 basements:50 heat_duct:45 excavation;collectors:10 none:2",
    ),
    (
        "failure_signs",
        {"leak_data": 1},
        "failure_signs",
        "surface:100 basements:45 heat_duct:40 pressure_drop:6",
    ),
]
PRESSURE_SEWER = [
    (
        "year_laid",
        {},
        "year_laid",
        "1945:10 1946:25 1955:25 1956:4 1965:4 1966:100 1975:100 1976:75 1985:75 1986:50",
    ),
    (
        "age",
        {},
        "age",
        "2:3 3:5 4:5 5:10 9:10 10:20 14:20 15:30 24:40 25:50 34:60 35:70 44:80 45:90 49:90 50:100",
    ),
    (
        "past_damage",
        {},
        "past_damage",
        "none:2 burst_seam:60 pinholes:100 worn_invert:40 worn_invert;pinholes:100",
    ),
    ("past_damage", IRON, "past_damage", "opened_socket:100 wear:40"),
    ("past_damage", {"material": "concrete"}, "past_damage", "opened_socket:100 partial_collapse:30"),
    ("pressure", {}, "pressure_m", "10:2 10.1:40 20:40 21:60 30:60 30.1:100"),
    ("diameter", {}, SIZE, "250:100 275:100 276:50 650:50 651:30 900:30 901:1"),
]
GRAVITY_SEWER = [
    ("groundwater", {}, HEAD, "0:2601 0.99:2782 1:2942 2:2942 2.1:3063 3:3063 3.1:3184 4:3184 4.1:3300"),
    (
        "depth",
        {},
        "depth_m",
        "1.9:2001 2:2060 2.5:2060 2.6:2140 3:2140 3.1:2250 3.5:2250 3.6:2400 4:2400 4.1:2600",
    ),
    ("soil", {}, "soil", "dry_sand:1801 loam:1850 wet_sand:1900 clay:2000"),
    ("year_laid", {}, "year_laid", "1910:1601 1911:1640 1940:1640 1941:1601 1950:1601 1951:1700 1955:1700"),
    ("year_laid", {}, "year_laid", "1956:1800 1964:1800 1965:1700 1970:1700 1971:1650 1980:1650 1981:1601"),
    ("diameter", {}, SIZE, "132:1401 133:1450 165:1450 166:1500 215:1500 216:1550 265:1550 266:1600"),
    ("traffic", {}, "traffic", "heavy:1301 medium:1350 light:1400"),
    ("cracks", {}, "cracks", "closed:1300 open_with_exfiltration;open_without_infiltration:1040 none:0 :0"),
    (
        "deformation",
        {},
        "deformation",
        "collapse:1000 local:920 damaged_neck:875 reverse_slope:840 break:801",
    ),
    (
        "inner_surface",
        {},
        "inner_surface",
        "abrasion:800 lining_destroyed:724 corrosion:706 bare_reinforcement:701",
    ),
    ("obstacles", {}, "obstacles", "roots:700 hard_deposits:440 foreign_objects:301"),
    ("joint_defects", {}, "joint_defects", "faulty_seal:300 broken_ends:150 misalignment:80 faulty_ring:1"),
    ("blocking", {"material": "ceramic"}, SIZE, "137:700 138:550 175:550 176:390 225:390 226:330 276:301"),
    (
        "blocking",
        {"material": "asbestos_cement"},
        SIZE,
        "141:700 189:360 200:340 235:315 279:305 291:303 300:301",
    ),
    ("blocking", IRON, SIZE, "169:700 170:435 200:380 235:340 250:320 300:301"),
    (
        "blocking",
        {"material": "polyethylene"},
        SIZE,
        "141:700 150:540 160:450 189:350 200:340 225:320 250:305",
    ),
]
CASES = {"water": SHARED + WATER, "pressure_sewer": SHARED + PRESSURE_SEWER, "gravity_sewer": GRAVITY_SEWER}


@pytest.mark.parametrize("kind", CASES)
def test_points_at_the_edges_of_the_bands(kind, tmp_path):
    rows, expected = [], []
    for factor, given, column, pairs in CASES[kind]:
        for value, points in (pair.split(":") for pair in pairs.split()):
            rows.append(given | ({"year_laid": 2027 - int(value)} if column == "age" else {column: value}))
            expected.append((f"points_{factor}", float(points)))
    found = assessed(tmp_path, rows, kind).to_dict("records")
    for row, section, (column, points) in zip(rows, found, expected, strict=True):
        assert section[column] == points, row


SITE = {
    "groundwater": "fresh",
    HEAD: 2.5,
    "traffic": "medium",
    ROAD: 15,
    "depth_m": 2.2,
    "coating": "one_sound",
    "cathodic_protection": "effective",
    "soil": "wet_sand",
    "pressure_m": 25,
}
SITE_POINTS = 40 + 40 + 52 + 55 + 2 + 65


def test_a_worked_water_main(tmp_path):
    limits = {"ph": 7.2, "iron_mg_l": 0.2, "oxygen_mg_l": 10, "residual_chlorine_mg_l": 0.3}
    limits |= {"chlorides_mg_l": 30, "sulphates_mg_l": 50, "carbonates_mg_l": 30}
    known = SITE | {"failure_signs": "basements"}
    sections = assessed(tmp_path, [known | limits, known | {k: v + 0.01 for k, v in limits.items()}, {}])
    rest = SITE_POINTS + 18 + 90 + 99 + 40 + 50
    middles = 54 + 52.5 + 52 + 51.5 + 51 + 52.5 + 51 + 51 + 51
    assert sections["passport_score"].tolist() == [rest + 2, rest + 100, 18 + 90 + 99 + middles]
    assert sections["factors_known"].tolist() == [12, 12, 3]


def test_a_worked_gravity_sewer(tmp_path):
    row = {HEAD: 1.5, "depth_m": 3.2, "soil": "clay", "traffic": "medium", "material": "ceramic"}
    row |= {"cracks": "закрытые", "obstacles": "Корни; посторонние предметы", "deformation": "нет"}
    (score,) = assessed(tmp_path, [row], "gravity_sewer")["passport_score"]
    assert score == 2942 + 2250 + 2000 + 1601 + 1500 + 1350 + 1300 + 700 + 390


def test_a_worked_pressure_sewer(tmp_path):
    rows = [SITE | {"past_damage": damage} for damage in ("pinholes", "none")]
    sections = assessed(tmp_path, rows, "pressure_sewer")
    rest = SITE_POINTS + 50 + 70 + 60 + 100
    assert sections["passport_score"].tolist() == [rest + 100, rest + 2]
    assert sections["verdict"].tolist() == ["relay_in_another_material", "protect_or_renovate"]


def test_a_filled_value_earns_no_points_of_its_own(tmp_path):
    assessment = renewal.assess(load(tmp_path, [{}, {"year_laid": ""}]))
    assert assessment.sections["points_age"].tolist() == [90, 52]
    assert "age (1)" in codes(assessment.notices)["water.unknown_factors"]["factors"]


def test_screening_at_the_thresholds(tmp_path):
    limits = {"steel": (1.2, 0.63, 0.63, 0.11), "cast_iron": (0.82, 0.41, 0.41, 0.10)}
    rows = [
        {"material": material, SIZE: size, "failure_rate_per_km_year": limit + excess}
        for material in limits
        for size, limit in zip((225, 226, 600, 601), limits[material], strict=True)
        for excess in (0, 0.001)
    ]
    sections = assessed(tmp_path, [*rows, {"material": "pvc", "failure_rate_per_km_year": 9}])
    assert sections["above_threshold"].tolist() == [False, True] * 8 + [False]
    assert np.isnan(sections["threshold_per_km_year"].iloc[-1])


def test_screening_goes_by_the_observed_rate(tmp_path):
    failures = [{"section": "s0", "date": f"2026-03-{day}"} for day in (14, 15, 16)]
    history = {"first_year": 2025, "last_year": 2026}
    sections = assessed(tmp_path, [{}, {}], tables={"failures": failures}, history=history)
    assert sections["observed_rate_per_km_year"].tolist() == [1.5, 0]
    assert sections["above_threshold"].tolist() == [True, False]


def test_a_finding_without_points_is_reported(tmp_path):
    notices = renewal.assess(load(tmp_path, [{}, {"cracks": "many"}], "gravity_sewer")).notices
    assert codes(notices)["water.unscored_findings"]["cells"] == "many"


def with_passport(folder, text, rows=({},), kind="water", encoding="utf-8"):
    (folder / "ours.toml").write_bytes(text.encode(encoding))
    return assessed(folder, rows, kind, water={"passport": "ours.toml"})


def test_a_value_that_no_section_has_is_reported(tmp_path):
    scale = '{ column = "zone", values = { Nort = 1, south = 2 } }'
    (tmp_path / "ours.toml").write_text(f"factors.zone.scales = [{scale}]")
    project = load(tmp_path, [{"zone": "North"}, {"zone": "South"}], water={"passport": "ours.toml"})
    assert codes(renewal.assess(project).notices)["water.passport_values"]["names"] == "Nort"


def test_the_manuals_passport(tmp_path):
    text = (ROOT / "docs/water-and-sewers.md").read_text("utf-8").split("```ini")[1].split("```")[0]
    sections = with_passport(tmp_path, text, [{"zone": "North", "depth_m": 3.5}, {"zone": "South"}])
    assert sections[["points_depth", "points_district"]].to_numpy().tolist() == [[40, 80], [60, 20]]
    assert "points_water_quality" not in sections


def test_verdicts_at_their_edges(tmp_path):
    totals = [49, 50, 99, 100, 599, 600]
    factors = (
        "groundwater traffic coating cathodic_protection soil year_laid age past_damage pressure diameter"
    )
    bands = ", ".join(f'"<= {depth}" = {total}' for depth, total in enumerate(totals))
    text = f"""extends = "pressure_sewer"
        leave_out = {factors.split()}
        factors.depth.scales = [{{ column = "depth_m", bands = {{ {bands} }} }}]"""
    sections = with_passport(tmp_path, text, [{"depth_m": depth} for depth in range(6)], "pressure_sewer")
    assert sections["passport_score"].tolist() == totals
    middle = ["inspect_in_2_years"] * 2 + ["protect_or_renovate"] * 2
    assert sections["verdict"].tolist() == ["inspect_in_5_years", *middle, "relay_in_another_material"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1251"])
def test_an_own_passport_replaces_the_built_in_one(encoding, tmp_path):
    text = '[[factors.zone.scales]]\r\ncolumn = "zone"\r\nvalues = { "Центр" = 70, "Север" = 10 }'
    sections = with_passport(tmp_path, text, [{"zone": "центр"}, {"zone": "Юг"}], encoding=encoding)
    assert sections["passport_score"].tolist() == [70, 40]
    assert sections["factors_known"].tolist() == [1, 0]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("[factors", "not valid TOML"),
        ("", "has no factors"),
        ('extends = "water"\nleave_out = ["colour"]', "colour"),
        ('extend = "water"', "no key extend"),
        ('factors.a.scales = [{ column = "depth_m" }]', "either bands or values"),
        ('factors.a.scales = [{ column = "depth_m", bands = { "< 4" = 1, "< 2" = 2 } }]', "must rise"),
        ('factors.a.scales = [{ column = "depth_m", bands = { more = 1, "< 2" = 2 } }]', "must rise"),
        ('factors.a.scales = [{ column = "depth_m", bands = { more = nan } }]', "Correct the value"),
        ('factors.a.scales = [{ column = "depht_m", bands = { more = 1 } }]', "depht_m"),
        ('factors.a.scales = [{ column = "depth_m", values = { deep = 1 } }]', "cannot be used here"),
    ],
)
def test_a_faulty_passport_is_explained(text, words, tmp_path):
    with pytest.raises(InputError, match=rf"ours\.toml.*{words}"):
        with_passport(tmp_path, text)

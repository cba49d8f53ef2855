"""Faults of the network, and what is guessed or filled in."""

import numpy as np
import pytest

from tests.inputs.registers import CLEAN, HEADER, columns, loaded, places, refused, said, settings


def links(*pairs):
    return "from,to,length,diameter\n" + "".join(f"{pair.replace('>', ',')},90,150\n" for pair in pairs)


def test_all_faults_of_all_files_are_reported_together(tmp_path):
    sections = f"{CLEAN}3,C,D,0,100,2001\n5,D,D,-4,100,2199\n6,X,Y,90,wide,1986\n"
    errors = refused(
        tmp_path,
        {"sources": ["S"], "budjet": 1},
        sections=sections,
        consumers="id,node,category\nschool,Bb,2\nfarm,Y,4\n",
        climate="temperature_c\n-5\n",
    )
    assert {(error.file, *place) for error, place in zip(errors, places(errors), strict=True)} == {
        ("scenario.toml", "key_misspelt", None, None),
        ("sections.csv", "duplicate", 5, "id"),
        ("sections.csv", "not_above", 5, "length_m"),
        ("sections.csv", "not_above", 6, "length_m"),
        ("sections.csv", "self_loop", 6, "to_node"),
        ("sections.csv", "future_year", 6, "year_laid"),
        ("sections.csv", "not_a_number", 7, "diameter_mm"),
        ("consumers.csv", "unknown_node", 2, "node"),
        ("consumers.csv", "above_most", 3, "category"),
        ("consumers.csv", "network.stranded_consumers", 3, "node"),
        ("climate.csv", "missing_column", 1, None),
    }


def test_a_fault_of_many_rows_is_counted_not_repeated(tmp_path):
    errors = refused(tmp_path, sections="length_m,diameter_mm\n" + "0,150\n" * 100)
    assert [error.row for error in errors] == [2, 3, 4, 5, 6, 7]
    assert errors[-1].values["count"] == 95


def test_spellings_of_a_node_are_joined_in_every_table(tmp_path):
    sections = links("Котельная>ТК-1", "ТК-1>Дом 1", "TK 1>ТК-1-1", "тк1>ТК-11")
    project = loaded(
        tmp_path,
        {"sources": ["котельная"]},
        sections=sections,
        consumers="node\nдом1\n",
        nodes="id,x,y\nTK1,5,7\n",
    )
    assert columns(project)["from_node"] == ["Котельная", "ТК-1", "ТК-1", "ТК-1"]
    assert columns(project)["to_node"][2:] == ["ТК-1-1", "ТК-11"]
    assert (project.sources, columns(project, "consumers")["node"]) == (("Котельная",), ["Дом 1"])
    assert columns(project, "nodes")["id"] == ["ТК-1"]
    assert said(project, "names_joined").level == "warning"


def test_joining_can_be_turned_off(tmp_path):
    project = loaded(tmp_path, settings(join_names=False), sections=links("S>a", "S>A"))
    assert columns(project, "consumers")["node"] == ["a", "A"]


def test_ids_keep_their_zeros_and_a_log_that_lost_them_still_matches(tmp_path):
    sections = "id,length_m,diameter_mm\n007,90,150\n01,90,150\n001,90,150\n"
    project = loaded(tmp_path, sections=sections, failures="section,date\n7,2020\n1,2020\n01,2020\n")
    assert columns(project)["id"] == ["007", "01", "001"]
    assert columns(project, "failures")["section"] == ["007", "1", "01"]


def test_a_section_without_an_id_never_takes_anothers(tmp_path):
    assert columns(loaded(tmp_path, sections="id,length,diameter\n,90,150\n1,90,150\n"))["id"] == [
        "1 (2)",
        "1",
    ]


def test_sources_and_consumers_are_guessed_and_reported(tmp_path):
    project = loaded(tmp_path, sections=links("S>A", "T>A", "A>B", "A>C"))
    assert (project.sources, columns(project, "consumers")["node"]) == (("S", "T"), ["B", "C"])
    assert said(project, "sources_guessed").values["names"] == "S, T"
    assert said(project, "consumers_guessed").values["names"] == "B, C"


def test_a_sewer_drains_to_its_outfall(tmp_path):
    project = loaded(tmp_path, {"kind": "gravity_sewer"}, sections=links("B>Out", "C>Out"))
    assert (project.sources, columns(project, "consumers")["node"]) == (("Out",), ["B", "C"])


def test_several_possible_sources_of_water_are_not_guessed(tmp_path):
    project = loaded(tmp_path, {"kind": "water"}, sections=links("S>A", "T>A", "A>B"))
    assert not project.has_topology
    assert said(project, "no_sources").level == "warning"
    assert places(refused(tmp_path, {"kind": "water"}, consumers="node\nB\n")) == [("no_sources", None, None)]


def test_a_consumer_in_mid_line_is_normal(tmp_path):
    assert loaded(tmp_path, {"sources": ["S"]}, sections=CLEAN, consumers="id,node\n1,A\n2,A\n").notices == ()


def test_an_unknown_source_suggests_the_nearest_node(tmp_path):
    (error,) = refused(tmp_path, {"sources": ["Boyler"]}, sections=links("Boiler>A"))
    assert "“Boyler” (Boiler?)" in error.text()


def test_an_island_is_named(tmp_path):
    project = loaded(tmp_path, {"sources": ["S"]}, sections=f"{CLEAN}far,X,Y,90,150,1986\n")
    island = said(project, "island")
    assert (island.row, island.values["sections"], island.values["nodes"]) == (5, "far", "X, Y")
    assert columns(project, "consumers")["node"] == ["B", "C"]


@pytest.mark.parametrize(
    ("scenario", "files", "ends"),
    [
        ({}, {}, ["house (1)", "house (2)"]),
        ({}, {"consumers": "node\nhouse (2)\n"}, ["house (1)", "house (2)"]),
        ({}, {"consumers": "node\nHouse\n"}, ["house", "house"]),
        (settings(split_dead_ends=False), {}, ["house", "house"]),
        ({"kind": "water"}, {}, ["house", "house"]),
        ({"kind": "water", **settings(split_dead_ends=True)}, {}, ["house (1)", "house (2)"]),
    ],
)
def test_a_name_that_only_ends_sections(tmp_path, scenario, files, ends):
    project = loaded(tmp_path, scenario, sections=links("S>A", "S>house", "A>house"), **files)
    assert columns(project)["to_node"][1:] == ends


def test_nodes_must_be_given_for_all_sections_or_none(tmp_path):
    assert places(refused(tmp_path, sections=links("S>A", "A>"))) == [("no_node", 3, "to")]
    assert places(refused(tmp_path, sections="from,length,diameter\nS,90,150\n")) == [
        ("one_end_only", None, None)
    ]
    assert not loaded(tmp_path, sections=links(">", ">")).has_topology


def test_gaps_are_filled_from_like_sections_and_marked(tmp_path):
    rows = ["100,1950,CI,", "100,1960,CI,", "300,1970,CI,", "500,2010,PE,", "0,,CI,", ",,PE,", "500,,PE,0.3"]
    sections = "length_m,diameter_mm,year_laid,material,failure_rate_per_km_year\n"
    project = loaded(tmp_path, sections=sections + "".join(f"90,{row}\n" for row in rows))
    assert columns(project)["diameter_mm"][4:] == [100, 500, 500]
    np.testing.assert_equal(columns(project)["year_laid"][4:], [1950, 2010, np.nan])
    assert np.flatnonzero(project.sections.filled["year_laid"]).tolist() == [4, 5]
    assert [notice.values["sections"] for notice in project.notices if notice.code.endswith("from_like")] == [
        "5 (100), 6 (500)",
        "5 (1950), 6 (2010)",
    ]


def test_pipes_need_some_diameter(tmp_path):
    assert places(refused(tmp_path, sections="length_m\n90\n")) == [("no_diameters", None, None)]
    assert columns(loaded(tmp_path, settings(fill={"diameter_mm": 150})))["diameter_mm"] == [150]


def test_single_odd_values_are_named(tmp_path):
    project = loaded(tmp_path, {"first_year": 2000}, sections=f"{CLEAN}4,C,D,90,0.15,1986\n")
    assert said(project, "odd_diameters").values["sections"] == "4 (0.15)"
    assert said(project, "laid_after_start").values["sections"] == "3 (2001)"


def test_keep_picks_rows_and_says_how_many_it_left(tmp_path):
    sections = "id,length,diameter,Status\n1,90,150,ACTIVE\n2,0,150,Abandoned\n"
    project = loaded(tmp_path, settings(keep={"status": ["active"]}), sections=sections)
    assert (columns(project)["id"], said(project, "rows_not_kept").values["count"]) == (["1"], 1)
    assert places(refused(tmp_path, settings(keep={"Status": ["on"]}))) == [("nothing_kept", None, "Status")]


def test_attributes_are_joined_by_id_and_misses_are_named(tmp_path):
    project = loaded(tmp_path, sections=CLEAN, attributes="id,year,material\n3,,CI\n1,1950,\n9,1950,PE\n")
    assert (columns(project)["year_laid"], columns(project)["material"]) == (
        [1950, 1994, 2001],
        ["", "", "cast_iron"],
    )
    assert said(project, "attributes_unmatched").values["names"] == "9"
    assert said(project, "attributes_lacking").values["names"] == "2"


def test_other_tables_must_name_sections_that_exist(tmp_path):
    sections = f"{HEADER.split(',diam')[0]},tonnage_mt,annual_tonnage_mt\nkm 1,S,A,1000,200,40\n"
    errors = refused(
        tmp_path, {"kind": "track"}, sections=sections, inspections="section,tonnage\nKM1,5\nkm 2,5\n"
    )
    assert places(errors) == [("unknown_section", 3, "section")]


def test_one_node_cannot_have_two_places_under_two_spellings(tmp_path):
    errors = refused(tmp_path, sections=CLEAN, nodes="id,x,y\nA,0,0\na,5,5\n")
    assert places(errors) == [("duplicate", 3, "id")]


def test_a_log_without_rows_counts_only_where_its_years_are_stated(tmp_path):
    assert "failures" not in loaded(tmp_path, sections=CLEAN, failures="section,date\n").tables
    assert len(loaded(tmp_path, {"history": {"first_year": 2020, "last_year": 2025}}).tables["failures"]) == 0

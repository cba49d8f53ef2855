import csv
import io
import math

import pytest

import renewal
from renewal.reports.results import assessment_files


@pytest.fixture
def network(network_id):
    return f"/v1/networks/{network_id}"


def test_the_tables_are_those_of_assess(service, network, village):
    assessment = renewal.assess(renewal.load(village), 2030)
    for name in ("sections", "consumers"):
        table = service.client.get(f"{network}/{name}", params={"format": "csv", "year": 2030})
        assert table.content == assessment_files(assessment)[f"{name}.csv"]
    items = service.get(f"{network}/consumers", year=2030)["items"]
    assert [item["p"] for item in items] == assessment.consumers["p"].tolist()
    assert service.get(f"{network}/assessment", year=2030)["min_p"] == assessment.summary["min_p"]


@pytest.mark.parametrize(
    ("query", "lengths"),
    [
        ({"limit": 2, "offset": 1}, [110, 120]),
        ({"offset": 9}, []),
        ({"sort": "street,-length_m"}, [140, 130, 120, 110, 100]),
        ({"filter": "street:Лесная"}, [100, 110]),
        ({"filter": ["id:d", "id:e", "id:=1+1"]}, [100, 130, 140]),
        ({"filter": ["year_laid>1990", "year_laid<=1996"]}, [110, 120]),
        ({"search": "тк-1/"}, [120]),
        ({"search": "nowhere", "sort": "rank"}, []),
    ],
)
def test_rows_are_chosen_and_ordered(service, network, query, lengths):
    assert [item["length_m"] for item in service.get(f"{network}/sections", **query)["items"]] == lengths


def test_a_page_counts_every_matching_row(service, network):
    page = service.get(
        f"{network}/sections", filter="length_m>100", columns="id,year_laid", limit=1, offset=3
    )
    assert page == {"items": [{"id": "e", "year_laid": 2002}], "total": 4, "limit": 1, "offset": 3}


@pytest.mark.parametrize(
    "query", ["sort=lenght", "columns=id,x", "filter=rank", "filter=rank>high", "limit=0"]
)
def test_a_query_that_cannot_be_read_is_refused(service, network, query):
    assert service.client.get(f"{network}/sections?{query}").status_code == 422


def test_csv_keeps_a_formula_as_text(service, network):
    response = service.client.get(f"{network}/sections", headers={"Accept": "text/csv"})
    assert next(csv.DictReader(io.StringIO(response.content.decode("utf-8-sig"))))["id"] == "'=1+1"


def test_geojson_and_the_map_follow_the_nodes(service, network):
    [feature] = service.get(f"{network}/sections", format="geojson", filter="id:d", columns="id")["features"]
    assert feature["geometry"] == {"type": "LineString", "coordinates": [[1100, 50], [1400, 200]]}
    assert feature["properties"] == {"id": "d"}
    drawn = service.get(f"{network}/map")
    assert (drawn["coordinates"], drawn["sections"]["lines"][3]) == ("plane", [[1100, 50, 1400, 200]])
    assert (drawn["consumers"]["point"][0], drawn["sources"]["point"]) == ([1300, 150], [[1000, 0]])


def test_a_consumers_weakest_sections_add_up_to_its_p(service, network):
    supply = service.get(f"{network}/supply", consumer="house 4")
    [consumer] = service.get(f"{network}/consumers", filter="id:house 4")["items"]
    assert (supply["path"], supply["distance_m"]) == (["=1+1", "d"], 230)
    assert math.exp(-sum(part["hazard"] for part in supply["weakest"])) == pytest.approx(consumer["p"])
    assert service.client.get(f"{network}/supply?consumer=nobody").status_code == 404


def test_an_unchanged_table_is_not_sent_again(service, network):
    tag = service.client.get(f"{network}/sections").headers["etag"]
    again = service.client.get(f"{network}/sections", headers={"If-None-Match": tag})
    assert (again.status_code, again.content, again.headers["etag"]) == (304, b"", tag)
    assert (
        service.client.get(f"{network}/sections?year=2020", headers={"If-None-Match": tag}).status_code == 200
    )

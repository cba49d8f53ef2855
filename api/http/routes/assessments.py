"""A network as it stands, with nothing renewed."""

from fastapi import APIRouter, Response

from api.http.answers import encoded, json_answer
from api.http.context import StoredNetwork, Year
from api.http.languages import AskedLanguage, shown
from api.http.maps import NetworkMap, network_map
from api.http.records import AssessmentSummary, ConsumerRow, Page, SectionRow
from api.http.tables import OTHER_FORMATS, TableQuery
from renewal.planning.weakest import SupplyPath

router = APIRouter(prefix="/v1/networks/{network_id}", tags=["assessment"])


@router.get("/assessment", response_model=AssessmentSummary)
def get_assessment(network: StoredNetwork, language: AskedLanguage, year: Year = None) -> Response:
    assessment = network.assessment(year)
    return json_answer(assessment.summary | {"notices": shown(assessment.notices, language)})


@router.get("/sections", response_model=Page[SectionRow], responses=OTHER_FORMATS)
def list_sections(network: StoredNetwork, query: TableQuery, year: Year = None) -> Response:
    """Each section's failure rate, damage, risk and rank."""
    table = network.assessment(year).sections
    return query.answer("sections", table, lambda rows: network.geometry.section_features(rows))


@router.get("/consumers", response_model=Page[ConsumerRow], responses=OTHER_FORMATS)
def list_consumers(network: StoredNetwork, query: TableQuery, year: Year = None) -> Response:
    """Each consumer's P and availability."""
    table = network.assessment(year).consumers
    return query.answer("consumers", table, lambda rows: network.geometry.consumer_features(rows))


@router.get("/map", response_model=NetworkMap)
def get_network_map(network: StoredNetwork) -> Response:
    """The whole network in one compact answer; a schematic where it has no coordinates."""
    return json_answer(network.kept("map", lambda: encoded(network_map(network))))


@router.get("/supply")
def get_supply(network: StoredNetwork, consumer: str, year: Year = None) -> SupplyPath:
    """A consumer's way from its source, and its weakest sections."""
    return network.supply(consumer, year)

"""The tables, map and documents of a finished plan."""

from fastapi import APIRouter, Response

from api.http.answers import XLSX, download, encoded, json_answer
from api.http.context import FinishedPlan, Service, Year
from api.http.headers import DOCUMENT_POLICY
from api.http.languages import AskedLanguage, localised
from api.http.maps import PlanMap, plan_map
from api.http.problems import problems
from api.http.records import ConsumerYearRow, Page, WorkRow
from api.http.tables import OTHER_FORMATS, TableQuery
from renewal.planning.results import YearFigures
from renewal.planning.weakest import SupplyPath
from renewal.reports.documents import report, workbook
from renewal.whatifs.comparison import strategies_beside
from renewal.whatifs.results import Comparison, Explanation

router = APIRouter(prefix="/v1/plans/{plan_id}", tags=["plans"], responses=problems(409))


@router.get("/works", response_model=Page[WorkRow], responses=OTHER_FORMATS)
def list_works(plan: FinishedPlan, query: TableQuery) -> Response:
    """The programme; as CSV, the command's programme.csv."""
    return query.answer("programme", plan.works, lambda rows: plan.network.geometry.section_features(rows))


@router.get("/years", response_model=Page[YearFigures], responses={200: {"content": {"text/csv": {}}}})
def list_years(plan: FinishedPlan, query: TableQuery) -> Response:
    return query.answer("years", plan.year_figures)


@router.get("/consumers", response_model=Page[ConsumerYearRow], responses=OTHER_FORMATS)
def list_consumer_years(plan: FinishedPlan, query: TableQuery) -> Response:
    """Each consumer's P in each year, with the works and without."""
    return query.answer(
        "consumers", plan.consumers, lambda rows: plan.network.geometry.consumer_features(rows)
    )


@router.get("/map", response_model=PlanMap)
def get_plan_map(service: Service, plan: FinishedPlan, plan_id: str) -> Response:
    """Risk and P by year, in the order of the network's map."""
    network = service.networks.get(service.jobs.get("plan", plan_id).network_id)
    stored = service.network_view(network.id, network.overrides)
    return json_answer(plan.kept("map", lambda: encoded(plan_map(plan, stored))))


@router.get("/supply")
def get_planned_supply(plan: FinishedPlan, consumer: str, year: Year = None) -> SupplyPath:
    """A consumer's way from its source, and its weakest sections after the works up to that year."""
    return plan.supply(consumer, year)


@router.get("/strategies", response_model=Comparison)
def get_strategies(plan: FinishedPlan, language: AskedLanguage) -> Response:
    """The rules of thumb on this plan's terms, beside it as `optimised`. Nothing is solved again."""
    comparison = plan.kept("strategies", lambda: strategies_beside(plan.network.project, plan.plan))
    return json_answer(localised(comparison, language))


@router.get("/explanation", response_model=Explanation)
def explain_section(plan: FinishedPlan, language: AskedLanguage, section: str) -> Response:
    """Why a section has its works, or none. What needs further solves is a job: POST /v1/explanations."""
    from renewal.whatifs.explanation import explain

    return json_answer(localised(explain(plan.network.project, plan.plan, section, solve=False), language))


@router.get("/programme.xlsx", response_class=Response, responses={200: {"content": {XLSX: {}}}})
def get_workbook(service: Service, plan: FinishedPlan, language: AskedLanguage, plan_id: str) -> Response:
    name = service.jobs.get("plan", plan_id).name
    content = plan.kept(
        ("workbook", name, language), lambda: workbook(plan.project(name), plan.plan, language)
    )
    return download("programme.xlsx", content, XLSX)


@router.get("/report.html", response_class=Response, responses={200: {"content": {"text/html": {}}}})
def get_report(service: Service, plan: FinishedPlan, language: AskedLanguage, plan_id: str) -> Response:
    name = service.jobs.get("plan", plan_id).name
    content = plan.kept(("report", name, language), lambda: report(plan.project(name), plan.plan, language))
    return Response(content, media_type="text/html", headers={"Content-Security-Policy": DOCUMENT_POLICY})

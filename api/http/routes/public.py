"""What needs no key, since it holds nothing of the users': liveness, metrics, messages and the page."""

from itertools import product
from pathlib import Path
from typing import Literal, get_args

from fastapi import APIRouter, Response
from fastapi.responses import FileResponse
from prometheus_client import CONTENT_TYPE_LATEST, generate_latest
from pydantic import BaseModel, Field

from api.http.context import Service
from api.http.languages import AskedLanguage
from api.http.problems import Problem, problems
from api.jobs.requests import JOB_TYPES
from api.store.tables import PRODUCT_VERSION, State
from renewal.messages import catalogue

router = APIRouter(tags=["service"])
STATIC_FOLDER = Path(__file__).parents[2] / "web" / "static"


class Health(BaseModel):
    status: Literal["ok"] = "ok"
    version: str = PRODUCT_VERSION
    workers: int = Field(description="With none, jobs stay queued")


@router.get("/health", responses={503: {"model": Problem, "description": "The database cannot be reached"}})
def get_health(service: Service) -> Health:
    return Health(workers=len(service.workers.alive()))


@router.get("/metrics", response_class=Response, responses={200: {"content": {"text/plain": {}}}})
def get_metrics(service: Service) -> Response:
    """For Prometheus."""
    metrics, counts = service.metrics, service.jobs.count_by_state()
    for labels in product(JOB_TYPES, get_args(State)):
        metrics.jobs.labels(*labels).set(counts.get(labels, 0))
    metrics.workers.set(len(service.workers.alive()))
    return Response(generate_latest(metrics.registry), media_type=CONTENT_TYPE_LATEST)


@router.get("/messages", responses=problems(422))
def get_messages(language: AskedLanguage) -> dict[str, str]:
    """The template of every message, by the `code` of a notice."""
    return catalogue(language)


@router.get("/", include_in_schema=False)
def get_page() -> Response:
    return FileResponse(STATIC_FOLDER / "index.html")

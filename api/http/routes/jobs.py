"""The routes that every type of job has: submit, list, poll, name, cancel and delete."""

import inspect
from collections.abc import Mapping
from typing import Annotated, Any

from fastapi import APIRouter, Header, Path, Query, Response
from pydantic.alias_generators import to_snake

from api.http.answers import json_answer
from api.http.context import ListWindow, Service
from api.http.languages import AskedLanguage, shown
from api.http.problems import problems
from api.http.records import Job, JobError, JobSummary, Page, Renaming
from api.http.submissions import submit
from api.jobs import requests
from api.store.tables import JobRow, State
from renewal.messages import Language
from renewal.planning.results import Plan
from renewal.whatifs.results import Comparison, Explanation, Frontier, Uncertainty

IdempotencyKey = Annotated[
    str | None,
    Header(max_length=255, pattern=requests.PLAIN_TEXT, description="A repeat returns the first job"),
]


def _add_submission(router: APIRouter, path: str, request_model: Any, job_model: Any) -> None:
    @router.post(
        path,
        name=f"submit_{to_snake(request_model.__name__.removesuffix('Request'))}",
        description=inspect.getdoc(request_model),
        status_code=202,
        response_model=job_model,
        responses=problems(409, 429),
    )
    def submit_job(
        service: Service,
        language: AskedLanguage,
        response: Response,
        body: request_model,
        idempotency_key: IdempotencyKey = None,
    ) -> Any:
        job = submit(service, body, idempotency_key or None)
        response.headers["Location"] = f"{router.prefix}/{job.id}"
        return _described(job, language)


def _router(
    plural: str, result_model: Any, submissions: Mapping[str, type[requests.JobRequest]]
) -> APIRouter:
    router, job_type = APIRouter(prefix=f"/v1/{plural}", tags=[plural]), submissions[""].job_type
    job_model = type(f"{job_type.title()}Job", (Job[result_model],), {})
    one = f"/{{{job_type}_id}}"
    job_id_type: Any = Annotated[str, Path(alias=f"{job_type}_id")]
    for path, request_model in submissions.items():
        _add_submission(router, path, request_model, job_model)

    @router.get("", name=f"list_{plural}")
    def list_jobs(
        service: Service,
        language: AskedLanguage,
        window: ListWindow,
        network_id: Annotated[requests.Id | None, Query()] = None,
        state: State | None = None,
    ) -> Page[JobSummary]:
        """The newest first."""
        rows, total = service.jobs.page(job_type, window, network_id, state)
        items = [JobSummary(**_summary(row, language)) for row in rows]
        return Page(items=items, total=total, limit=window.limit, offset=window.offset)

    @router.get(one, name=f"get_{job_type}", response_model=job_model)
    def get_job(
        service: Service,
        language: AskedLanguage,
        job_id: job_id_type,
        result: Annotated[bool, Query(description="False leaves the result out")] = True,
    ) -> Response:
        """Its state and progress and, once it has ended, its result."""
        job = service.jobs.get(job_type, job_id)
        described = Job[None](**_described(job, language)).model_dump_json(exclude={"result"}).encode()
        # A large result is passed on as it is stored, without being parsed.
        stored = service.jobs.result(job.id) if result and job.summary is not None else b"null"
        return json_answer(b'%b,"result":%b}' % (described[:-1], stored))

    @router.patch(one, name=f"rename_{job_type}")
    def rename_job(
        service: Service, language: AskedLanguage, job_id: job_id_type, body: Renaming
    ) -> JobSummary:
        return JobSummary(**_summary(service.jobs.rename(job_type, job_id, body.name), language))

    @router.post(f"{one}/cancel", name=f"cancel_{job_type}")
    def cancel_job(service: Service, language: AskedLanguage, job_id: job_id_type) -> JobSummary:
        """Stop, keeping the best result so far. Poll until the state changes; an ended job stays as it is."""
        return JobSummary(**_summary(service.jobs.cancel(job_type, job_id), language))

    @router.delete(one, name=f"delete_{job_type}", status_code=204, responses=problems(409))
    def delete_job(service: Service, job_id: job_id_type) -> None:
        """Refused while it, or a job that starts from it, is queued or running."""
        service.jobs.delete(job_type, job_id)

    return router


def _summary(job: JobRow, language: Language) -> dict[str, Any]:
    error = None
    if job.state == "failed":
        notices = shown(job.notices, language)
        errors = [notice for notice in notices if notice.level == "error"]
        detail = "\n".join(notice.text for notice in errors)
        error = JobError(code=errors[0].code, detail=detail, notices=notices)
    stored = {
        name: getattr(job, name) for name in JobSummary.model_fields.keys() & JobRow.model_fields.keys()
    }
    return stored | {"progress": job.history[-1] if job.history else None, "error": error}


def _described(job: JobRow, language: Language) -> dict[str, Any]:
    notices = [] if job.state == "failed" else shown(job.notices, language)
    return _summary(job, language) | {"scenario": job.scenario, "history": job.history, "notices": notices}


routers = [
    _router("plans", Plan, {"": requests.PlanRequest, "/next-year": requests.NextYearRequest}),
    _router("comparisons", Comparison, {"": requests.ComparisonRequest}),
    _router("frontiers", Frontier, {"": requests.FrontierRequest}),
    _router("explanations", Explanation, {"": requests.ExplanationRequest}),
    _router("uncertainties", Uncertainty, {"": requests.UncertaintyRequest}),
]

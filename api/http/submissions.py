"""From a request to a queued job. What can be refused at once is refused here."""

from typing import Any

from api.http.context import Context
from api.jobs import requests
from api.jobs.sources import overrides_of
from api.store.queries import ConflictError
from api.store.tables import JobRow
from renewal.inputs.merging import merged
from renewal.messages import InputError, Place
from renewal.whatifs.comparison import named_error


def submit(service: Context, request: requests.JobRequest, idempotency_key: str | None) -> JobRow:
    asked = request.model_dump(mode="json")
    if earlier := service.jobs.admit(request.job_type, asked, idempotency_key):
        return earlier
    if request.time_limit > (most := service.settings.max_time_limit_s):
        raise InputError.of("service.time_limit_too_long", most=most)
    if isinstance(request, requests.FromPlan):
        basis = _on_plan(service, request)
    else:
        assert isinstance(request, requests.NetworkRequest)
        basis = _on_network(service, request)
    if request.name is not None:
        basis["name"] = request.name
    job = JobRow(type=request.job_type, request=asked, idempotency_key=idempotency_key, **basis)
    return service.jobs.add(job, service.queue.enqueue)


def _on_network(service: Context, request: requests.NetworkRequest) -> dict[str, Any]:
    network = service.networks.get(request.network_id)
    overrides = merged(network.overrides, request.scenario)
    scenario = service.network_view(network.id, overrides).project.scenario
    if scenario.budget is None and not isinstance(request, requests.FrontierRequest):
        raise InputError.of("service.no_budget", Place("scenario.toml"))
    if isinstance(request, requests.ComparisonRequest):
        for name, changes in request.scenarios.items():
            try:
                service.source(network.id, merged(overrides, changes)).load()
            except InputError as error:
                raise named_error(name, error) from None
    settings = scenario.model_dump(mode="json", exclude_none=True)
    return {"name": network.name, "network_id": network.id, "overrides": overrides, "scenario": settings}


def _on_plan(service: Context, request: requests.FromPlan) -> dict[str, Any]:
    plan = service.jobs.get("plan", request.plan_id)
    if plan.summary is None:
        raise ConflictError.of("service.no_result")
    kept = plan.model_dump(include={"name", "network_id", "scenario"})
    return kept | {"plan_id": plan.id, "overrides": overrides_of(plan)}

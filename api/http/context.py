"""What the routes work with, and how they are given it."""

import json
from collections.abc import Mapping
from datetime import date
from typing import Annotated, Any, cast

from fastapi import Depends, Query, Request

from api.http.languages import readable
from api.http.metrics import Metrics
from api.http.views import NetworkView, PlanView, Recent
from api.jobs.queue import Queue
from api.jobs.requests import PLAIN_TEXT
from api.jobs.sources import Source, overrides_of, reading_limits
from api.settings import Settings
from api.store.database import Database
from api.store.jobs import Jobs
from api.store.networks import Networks
from api.store.queries import Window
from api.store.tables import JobRow
from api.store.workers import Workers
from renewal.planning.results import Plan

MOST_ROWS = 100_000
MOST_OFFSET = 2**31
_VIEWS_KEPT = 6


class Context:
    def __init__(self, settings: Settings, database: Database) -> None:
        self.settings = settings
        self.networks = Networks(database)
        self.jobs = Jobs(database, settings.max_queued_jobs)
        self.workers = Workers(database, settings.worker_timeout_s)
        self.queue = Queue(database)
        self.metrics = Metrics()
        self._network_views, self._plan_views = Recent(_VIEWS_KEPT), Recent(_VIEWS_KEPT)

    def source(self, network_id: str, overrides: Mapping[str, Any]) -> Source:
        return Source(self.networks.files(network_id), overrides, reading_limits(self.settings))

    def network_view(self, network_id: str, overrides: Mapping[str, Any]) -> NetworkView:
        # The default first year moves with the calendar.
        key = (network_id, json.dumps(overrides, sort_keys=True), date.today().year)
        return self._network_views.get(key, lambda: NetworkView(lambda: self.source(network_id, overrides)))

    def plan_view(self, job: JobRow) -> PlanView:
        def view() -> PlanView:
            plan = Plan.model_validate_json(self.jobs.result(job.id))
            plan = plan.model_copy(update={"notices": [readable(notice) for notice in plan.notices]})
            return PlanView(self.network_view(job.network_id, overrides_of(job)), plan)

        return self._plan_views.get(job.id, view)


async def _context(request: Request) -> Context:
    return cast(Context, request.app.state.context)


Service = Annotated[Context, Depends(_context)]


def _network(service: Service, network_id: str) -> NetworkView:
    return service.network_view(network_id, service.networks.get(network_id).overrides)


def _plan(service: Service, plan_id: str) -> PlanView:
    return service.plan_view(service.jobs.get("plan", plan_id))


async def _window(
    limit: Annotated[int, Query(ge=1, le=1000)] = 100,
    offset: Annotated[int, Query(ge=0, lt=MOST_OFFSET)] = 0,
    search: Annotated[str, Query(max_length=200, pattern=PLAIN_TEXT, description="Part of the name")] = "",
) -> Window:
    return Window(limit, offset, search)


StoredNetwork = Annotated[NetworkView, Depends(_network)]
FinishedPlan = Annotated[PlanView, Depends(_plan)]
ListWindow = Annotated[Window, Depends(_window)]
Year = Annotated[int | None, Query(ge=1800, le=2200, description="Default: the plan's first")]

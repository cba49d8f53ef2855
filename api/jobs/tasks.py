"""The work of each type of job, as it is done in the child process."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

from pydantic import BaseModel

from api.jobs import requests
from api.jobs.sources import Source
from api.store.attempts import Ending
from renewal.inputs.merging import merged
from renewal.messages import InputError
from renewal.planning.planner import plan
from renewal.planning.results import Plan
from renewal.whatifs.results import Document
from solver_models.process import warm_up

_SHORTEST_SEARCH_S = 1e-3


@dataclass(frozen=True)
class Task:
    request: requests.JobRequest
    source: Source
    earlier_plan: bytes | None = field(repr=False)  # as JSON, for a job that starts from one

    def run(self, on_progress: Callable[[BaseModel], None], should_stop: Callable[[], bool]) -> Ending:
        try:
            ending = self._work({"on_progress": on_progress, "should_stop": should_stop})
        except InputError as error:
            return Ending("cancelled") if should_stop() else Ending("failed", error.notices)
        is_proven = (ending.summary or {}).get("status") == "optimal"
        return replace(ending, state="cancelled") if should_stop() and not is_proven else ending

    def _work(self, watchers: dict[str, Any]) -> Ending:
        started, request = time.monotonic(), self.request
        warm_up()
        project = self.source.load()
        # A request's other keys are named as the arguments of the function that does the work.
        options = request.model_dump(exclude={"name", "network_id", "plan_id", "scenario", "scenarios"})
        options |= watchers
        options["time_limit"] = max(request.time_limit - (time.monotonic() - started), _SHORTEST_SEARCH_S)
        if isinstance(request, requests.PlanRequest):
            return _done(plan(project, **options))
        if isinstance(request, requests.ComparisonRequest):
            from renewal.whatifs.comparison import compare

            others = {name: self.source.overlaid(keys).load() for name, keys in request.scenarios.items()}
            return _done(compare(project, others, **options))
        if isinstance(request, requests.FrontierRequest):
            from renewal.whatifs.budgets import frontier

            return _done(frontier(project, **options))
        earlier = Plan.model_validate_json(self.earlier_plan or b"")
        if isinstance(request, requests.ExplanationRequest):
            from renewal.whatifs.explanation import explain

            return _done(explain(project, earlier, **options))
        if isinstance(request, requests.UncertaintyRequest):
            from renewal.whatifs.monte_carlo import uncertainty

            del options["time_limit"]  # the worker's deadline alone bounds it
            return _done(uncertainty(project, earlier, **options))
        from renewal.whatifs.next_year import replan

        later = replan(project, earlier, **options)
        overrides = merged(self.source.overrides, later.overrides)
        ending = _done(later.plan, kept=later.kept, objective_lost=later.objective_lost)
        return replace(ending, changes={"overrides": overrides, "scenario": later.plan.scenario})


def _done(result: Plan | Document, **more: float) -> Ending:
    figures = {key: value for key, value in result if isinstance(value, str | int | float | None)}
    summary = result.model_dump(mode="json", include=set(figures)) | more
    return Ending("done", result.notices, result.model_dump_json().encode(), summary)

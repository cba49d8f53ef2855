"""Figures for Prometheus."""

import time
from dataclasses import dataclass
from http import HTTPMethod

from prometheus_client import CollectorRegistry, Gauge, Histogram, ProcessCollector
from starlette.types import ASGIApp, Message, Receive, Scope, Send


class Metrics:
    """Requests are this process's own; jobs and workers are the whole service's."""

    def __init__(self) -> None:
        self.registry = CollectorRegistry()
        ProcessCollector(registry=self.registry)
        self.requests = Histogram(
            "renewal_request_seconds", "Time to answer", ["method", "route", "status"], registry=self.registry
        )
        self.jobs = Gauge("renewal_jobs", "Stored jobs", ["type", "state"], registry=self.registry)
        self.workers = Gauge("renewal_workers", "Workers that are alive", registry=self.registry)


@dataclass(frozen=True)
class Timing:
    app: ASGIApp
    metrics: Metrics

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        started = time.perf_counter()

        async def timed(message: Message) -> None:
            if message["type"] == "http.response.start":
                # Labels come from fixed sets, so that no client can make them grow.
                method = scope["method"] if scope["method"] in HTTPMethod.__members__ else "other"
                route = getattr(scope.get("route"), "path", "other")
                self.metrics.requests.labels(method, route, message["status"]).observe(
                    time.perf_counter() - started
                )
            await send(message)

        await self.app(scope, receive, timed)

"""The application: its routes, and the layers that a request passes on its way to them."""

import mimetypes

from fastapi import Depends, FastAPI
from fastapi.middleware.cors import CORSMiddleware
from fastapi.middleware.gzip import GZipMiddleware
from fastapi.security import APIKeyHeader, HTTPBearer
from fastapi.staticfiles import StaticFiles
from fastapi_offline import FastAPIOffline

from api.http.access import Gate
from api.http.context import Context
from api.http.headers import BrowserHeaders, ETags
from api.http.metrics import Timing
from api.http.problems import add_handlers, problems
from api.http.routes import analyses, assessments, jobs, networks, plans, public, reference, test_plans
from api.settings import Settings
from api.store.database import Database
from api.store.keys import Keys
from api.store.tables import PRODUCT_VERSION

_DESCRIPTION = """Which pipe or track sections to renew in which year.

Upload a network, submit a plan, poll it until its `state` is `done`, then read its tables and documents."""


def create_app(settings: Settings, database: Database, *, on_loopback: bool) -> FastAPI:
    app = FastAPIOffline(
        title="Renewal",
        version=PRODUCT_VERSION,
        description=_DESCRIPTION,
        redoc_url=None,
        static_url="/docs/static",
        swagger_ui_parameters={"validatorUrl": None},
        generate_unique_id_function=lambda route: route.name,
        separate_input_output_schemas=False,
    )
    app.state.context = context = Context(settings, database)
    add_handlers(app)
    _add_routes(app)
    # From the innermost layer outwards.
    app.add_middleware(ETags)
    app.add_middleware(GZipMiddleware, compresslevel=1)
    app.add_middleware(Gate, settings, Keys(database), on_loopback)
    if settings.cors_origins:
        app.add_middleware(
            CORSMiddleware,
            allow_origins=settings.cors_origins,
            allow_methods=["*"],
            allow_headers=["*"],
            expose_headers=["ETag", "Location", "Content-Disposition", "Retry-After"],
        )
    app.add_middleware(BrowserHeaders)
    app.add_middleware(Timing, context.metrics)
    return app


def _add_routes(app: FastAPI) -> None:
    # These only describe the keys in OpenAPI; `Gate` checks them.
    schemes = [
        Depends(HTTPBearer(auto_error=False)),
        Depends(APIKeyHeader(name="X-API-Key", auto_error=False)),
    ]
    of_networks = [networks.router, assessments.router, analyses.router]
    for router in [*of_networks, *jobs.routers, plans.router, test_plans.router, reference.router]:
        app.include_router(router, dependencies=schemes, responses=problems(400, 401, 403, 404, 413, 422))
    app.include_router(public.router)
    mimetypes.add_type("text/javascript", ".js")  # the Windows registry may say text/plain
    app.mount("/static", StaticFiles(directory=public.STATIC_FOLDER))

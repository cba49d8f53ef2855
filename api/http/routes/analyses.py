"""Questions that only some kinds of asset, or only some tables, can answer."""

from collections.abc import Callable
from typing import Annotated, Any

from fastapi import APIRouter, Query, Response
from pydantic import BaseModel

import renewal
from api.http.answers import json_answer
from api.http.context import StoredNetwork
from api.http.languages import AskedLanguage, localised
from api.http.views import NetworkView
from renewal.heat.links import rank_reserve_links
from renewal.heat.outage import outage
from renewal.heat.records import Outage, ReserveLinks
from renewal.messages import Language
from renewal.reliability.records import Backtest, FailureStatistics
from renewal.track.records import TrackReport
from renewal.track.report import track_report

router = APIRouter(prefix="/v1/networks/{network_id}", tags=["analyses"])


def _answer(
    network: NetworkView, language: Language, work: Callable[..., BaseModel], **asked: Any
) -> Response:
    record = network.kept((work, *asked.items()), lambda: work(network.project, **asked))
    return json_answer(localised(record, language))


@router.get("/failures", response_model=FailureStatistics)
def get_failure_statistics(network: StoredNetwork, language: AskedLanguage) -> Response:
    """Failure rates by material, diameter, age and year, from the failure log."""
    return _answer(network, language, renewal.failure_statistics)


@router.get("/backtest", response_model=Backtest)
def get_backtest(
    network: StoredNetwork,
    language: AskedLanguage,
    cut: Annotated[int | None, Query(ge=1800, le=2200, description="The last year that is fitted")] = None,
) -> Response:
    """The forecast scored on the years after the cut; by default, on the log's last five."""
    return _answer(network, language, renewal.backtest, cut=cut)


@router.get("/outage", response_model=Outage)
def get_outage(
    network: StoredNetwork,
    language: AskedLanguage,
    section: str,
    outdoor_c: Annotated[
        float | None, Query(allow_inf_nan=False, description="Default: the design's")
    ] = None,
) -> Response:
    """Heat: who loses how much while a section is out, and how soon their rooms get too cold."""
    return _answer(network, language, outage, section=section, outdoor_c=outdoor_c)


@router.get("/reserve-links", response_model=ReserveLinks)
def get_reserve_links(network: StoredNetwork, language: AskedLanguage) -> Response:
    """Heat: the `candidates` table, ranked by shortfall removed per unit of cost."""
    return _answer(network, language, rank_reserve_links)


@router.get("/track", response_model=TrackReport)
def get_track(
    network: StoredNetwork,
    language: AskedLanguage,
    section: Annotated[str | None, Query(description="Default: the nearest to its due tonnage")] = None,
    tonnage_mt: Annotated[float | None, Query(allow_inf_nan=False, description="Default: its own")] = None,
) -> Response:
    """A kilometre of track: its laws, its states, and when repair falls due."""
    return _answer(network, language, track_report, section=section, tonnage_mt=tonnage_mt)

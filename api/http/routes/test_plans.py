"""Compliance test plans of GOST 27.402-95. They are answered at once, and nothing is stored."""

from typing import Annotated

from fastapi import APIRouter, Response
from pydantic import Field

from api.http.answers import json_answer
from api.http.context import Service
from api.http.languages import AskedLanguage, localised
from api.jobs.requests import Body, Id, Text
from renewal.inputs.scenario.base import Year
from renewal.reliability import test_plans

router = APIRouter(prefix="/v1/test-plans", tags=["test plans"])
Times = Annotated[list[float], Field(max_length=2000)]


class DesignRequest(Body):
    alpha: float = Field(0.1, description="The supplier's risk of a wrong rejection")
    beta: float = Field(0.1, description="The buyer's risk of a wrong acceptance")
    ratio: float = Field(2.0, description="Acceptable over rejectable mean time between failures")
    kind: test_plans.PlanKind = "combined"
    max_failures: int | None = Field(None, ge=0, le=10**6, description="Always rejects", examples=[None])
    max_time: float | None = Field(None, description="In acceptable means between failures", examples=[None])

    def design(self) -> test_plans.CompliancePlan:
        return test_plans.design_test_plan(**self.model_dump(include=set(DesignRequest.model_fields)))


class EvaluationRequest(Body):
    accept: Times = Field(examples=[[1.1, 1.8, 2.5]])
    reject: Times = Field(examples=[[0, 0, 0.4]])
    at: list[float] = Field([0.6, 1, 2], max_length=100, description="True mean times between failures")


class DecisionRequest(DesignRequest):
    """The group is the sections that meet every condition given."""

    network_id: Id
    rate: float = Field(description="Required failures per km and year; for track, per km and Mt")
    laid_since: Year | None = None
    materials: tuple[Text, ...] = ()
    zones: tuple[Text, ...] = ()
    sections: tuple[Text, ...] = ()


@router.post("", response_model=test_plans.CompliancePlan)
def design_test_plan(language: AskedLanguage, body: DesignRequest) -> Response:
    return json_answer(localised(body.design(), language))


@router.post("/evaluation")
def evaluate_test_plan(body: EvaluationRequest) -> list[test_plans.OperatingPoint]:
    """Any plan's probability of acceptance and expected times."""
    return test_plans.evaluate_test_plan(body.accept, body.reject, body.at)


@router.post("/decision", response_model=test_plans.Decision)
def decide_test_plan(service: Service, language: AskedLanguage, body: DecisionRequest) -> Response:
    """Accept, reject or go on testing a group of sections, from the network's failure log."""
    network = service.networks.get(body.network_id)
    project = service.network_view(network.id, network.overrides).project
    group = body.model_dump(include={"laid_since", "materials", "zones", "sections"})
    return json_answer(
        localised(test_plans.decide_test_plan(project, body.design(), body.rate, **group), language)
    )

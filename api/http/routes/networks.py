"""Uploading, listing, naming and deleting networks."""

from typing import Annotated

from fastapi import APIRouter, File, Form, Query, Response, UploadFile
from fastapi.exceptions import RequestValidationError
from pydantic import TypeAdapter, ValidationError

from api.http.answers import download, json_answer
from api.http.context import Context, ListWindow, Service, StoredNetwork
from api.http.languages import AskedLanguage, localised, shown
from api.http.problems import problems
from api.http.records import Network, NetworkSummary, Page, Renaming, StoredFile
from api.http.uploads import add_network, uploaded_files
from api.jobs.requests import Id, Name, Overrides
from api.store.queries import NotFoundError
from api.store.tables import NetworkRow
from renewal.examples import example_files, example_names
from renewal.inputs.scenario import Scenario
from renewal.inputs.tables.surveys import Survey
from renewal.messages import Language

router = APIRouter(prefix="/v1", tags=["networks"])
_OVERRIDES = TypeAdapter(Overrides)
_LONGEST_NAME = 200


@router.post("/networks", status_code=201)
def upload_network(
    service: Service,
    language: AskedLanguage,
    response: Response,
    files: Annotated[list[UploadFile], File(description="The files of one project")],
    name: Annotated[Name | None, Form()] = None,
    scenario: Annotated[
        str, Form(description="JSON: keys laid over scenario.toml", examples=['{"kind": "heat"}'])
    ] = "{}",
    previous_id: Annotated[Id | None, Form(description="The version that this one follows")] = None,
) -> Network:
    """Check a project's files and store them as a new, unchangeable version of a network."""
    try:
        overrides = _OVERRIDES.validate_json(scenario)
    except ValidationError as error:
        raise RequestValidationError([f | {"loc": ("body", "scenario")} for f in error.errors()]) from None
    contents = uploaded_files(files)
    if name is None and previous_id is not None:
        name = service.networks.get(previous_id).name
    name = name or max(contents, key=lambda file: len(contents[file]))[:_LONGEST_NAME]
    return _created(service, add_network(service, contents, name, overrides, previous_id), response, language)


@router.post("/examples/{name}", status_code=201)
def open_example(service: Service, language: AskedLanguage, response: Response, name: str) -> Network:
    """Store one of the example projects as a network."""
    if name not in example_names():
        raise NotFoundError.of("service.not_found", name=name)
    return _created(service, add_network(service, example_files(name), name, {}), response, language)


@router.get("/networks")
def list_networks(
    service: Service, window: ListWindow, kind: Annotated[Name | None, Query()] = None
) -> Page[NetworkSummary]:
    """The newest first."""
    rows, total = service.networks.page(window, kind)
    items = [NetworkSummary.model_validate(row, from_attributes=True) for row in rows]
    return Page(items=items, total=total, limit=window.limit, offset=window.offset)


@router.get("/networks/{network_id}")
def get_network(service: Service, language: AskedLanguage, network_id: str) -> Network:
    return _described(service, service.networks.get(network_id), language)


@router.patch("/networks/{network_id}")
def rename_network(service: Service, language: AskedLanguage, network_id: str, body: Renaming) -> Network:
    return _described(service, service.networks.rename(network_id, body.name), language)


@router.delete("/networks/{network_id}", status_code=204, responses=problems(409))
def delete_network(service: Service, network_id: str) -> None:
    """With its files, plans and other jobs. Refused while one of those is queued or running."""
    service.networks.delete(network_id)


@router.get(
    "/networks/{network_id}/files/{name}",
    response_class=Response,
    responses={200: {"content": {"application/octet-stream": {}}}},
)
def get_file(service: Service, network_id: str, name: str) -> Response:
    """A file exactly as it was uploaded."""
    return download(name, service.networks.file(network_id, name), "application/octet-stream")


@router.get("/networks/{network_id}/survey", response_model=Survey)
def get_survey(service: Service, language: AskedLanguage, network_id: str) -> Response:
    """The headers of each file, and the columns that they were taken for."""
    source = service.source(network_id, service.networks.get(network_id).overrides)
    return json_answer(localised(source.survey(), language))


@router.get("/networks/{network_id}/scenario", response_model=Scenario)
def get_scenario(network: StoredNetwork) -> Response:
    """Every setting in force, the default actions and prices of the kind of asset included."""
    model = network.model
    scenario = model.scenario.model_copy(update={"actions": model.actions, "prices": model.prices})
    return json_answer(scenario.model_dump(mode="json", exclude_none=True))


def _created(service: Context, network: NetworkRow, response: Response, language: Language) -> Network:
    response.headers["Location"] = f"/v1/networks/{network.id}"
    return _described(service, network, language)


def _described(service: Context, network: NetworkRow, language: Language) -> Network:
    notices = shown(network.notices, language)
    files = [
        StoredFile(name=name, size=size) for name, size in service.networks.file_sizes(network.id).items()
    ]
    warnings = [notice.text for notice in notices]
    return Network(**network.model_dump(exclude={"notices"}), files=files, notices=notices, warnings=warnings)

"""What a client needs to know before it sends anything."""

from typing import Annotated

from fastapi import APIRouter, Path, Query, Request, Response
from pydantic import BaseModel, Field

from api.http.answers import XLSX, download
from api.http.context import Service
from api.http.languages import AskedLanguage
from api.http.records import Page
from api.settings import ServiceLimits
from api.store.tables import PRODUCT_VERSION, Role
from renewal.examples import examples
from renewal.inputs.catalogue import Column, ColumnType, catalogue
from renewal.inputs.template import blank_workbook
from renewal.kinds import KINDS
from renewal.messages import Language

router = APIRouter(prefix="/v1", tags=["reference"])
_A_KIND = f"^({'|'.join(KINDS)})$"


class About(BaseModel):
    version: str
    role: Role = Field(description="What this request's key may do")
    keys_required: bool
    limits: ServiceLimits


class Example(BaseModel):
    name: str
    kind: str
    description: str


class CatalogueColumn(BaseModel):
    name: str
    meaning: str
    type: ColumnType
    unit: str
    required: bool
    default: float | str | None
    synonyms: list[str]


class CatalogueTable(BaseModel):
    name: str
    meaning: str
    columns: list[CatalogueColumn]


@router.get("/service")
def get_service(service: Service, request: Request) -> About:
    limits = ServiceLimits(**service.settings.model_dump(include=set(ServiceLimits.model_fields)))
    role, keys_required = request.state.role, request.state.keys_required
    return About(version=PRODUCT_VERSION, role=role, keys_required=keys_required, limits=limits)


@router.get("/examples")
def list_examples() -> Page[Example]:
    items = [Example(**example._asdict()) for example in examples()]
    return Page(items=items, total=len(items), limit=len(items), offset=0)


@router.get("/columns")
def list_columns(
    language: AskedLanguage, kind: Annotated[str | None, Query(pattern=_A_KIND)] = None
) -> list[CatalogueTable]:
    """The tables and columns that a project may have."""
    return [
        CatalogueTable(
            name=table.name,
            meaning=getattr(table, language),
            columns=[_described(column, language) for column in table.columns_for(kind)],
        )
        for table in catalogue().values()
        if table.applies_to(kind)
    ]


@router.get("/templates/{kind}", response_class=Response, responses={200: {"content": {XLSX: {}}}})
def get_template(language: AskedLanguage, kind: Annotated[str, Path(pattern=_A_KIND)]) -> Response:
    """A blank workbook for a kind of asset."""
    return download(f"{kind}.xlsx", blank_workbook(kind, language), XLSX)


def _described(column: Column, language: Language) -> CatalogueColumn:
    return CatalogueColumn(**column.model_dump(), meaning=getattr(column, language))

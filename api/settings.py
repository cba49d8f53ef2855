"""The service's settings, read from `RENEWAL_*` variables."""

from typing import Annotated

from platformdirs import user_data_path
from pydantic import BaseModel, BeforeValidator, Field, ValidationError
from pydantic_settings import BaseSettings, NoDecode, SettingsConfigDict

from renewal.messages import Notices

BYTES_PER_MB = 1024 * 1024
_PREFIX = "RENEWAL_"


def _split(value: object) -> object:
    return value.replace(",", " ").lower().split() if isinstance(value, str) else value


Words = Annotated[list[str], NoDecode, BeforeValidator(_split)]


class ServiceLimits(BaseModel):
    """What the service accepts."""

    max_upload_mb: int = Field(200, gt=0, description="All files of one upload")
    max_unpacked_mb: int = Field(1000, gt=0, description="One workbook, unpacked")
    max_rows: int = Field(1_000_000, gt=0, description="Rows of one table")
    max_years: int = Field(30, gt=0, description="Years of a plan")
    max_queued_jobs: int = Field(100, gt=0, description="Jobs that wait for a worker")
    max_time_limit_s: float = Field(3600, gt=0, description="The longest `time_limit` of a job")
    job_memory_mb: int = Field(4096, gt=0, description="Memory of one job's processes together")


class Settings(BaseSettings, ServiceLimits):
    model_config = SettingsConfigDict(env_prefix=_PREFIX, env_ignore_empty=True, allow_inf_nan=False)

    database_url: str = f"sqlite:///{user_data_path('renewal', appauthor=False) / 'renewal.sqlite'}"
    cors_origins: Words = []
    allowed_hosts: Words = []
    jobs_per_worker: int = Field(2, gt=0)
    job_attempts: int = Field(3, gt=0)
    job_overrun_s: float = Field(120, gt=0)
    worker_timeout_s: float = Field(15, ge=3)


def read_settings() -> Settings:
    """Raises `InputError`, naming each variable that cannot be used."""
    try:
        return Settings()
    except ValidationError as error:
        notices = Notices()
        for fault in error.errors():
            name = _PREFIX + str(fault["loc"][0]).upper()
            notices.error("service.bad_setting", name=name, reason=fault["msg"])
        notices.raise_errors()
        raise

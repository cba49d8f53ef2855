"""Reading a plan's boundaries from a JSON file."""

import json
from pathlib import Path

from pydantic import BaseModel, ConfigDict, ValidationError

from renewal.messages import InputError, Place


class _PlanFile(BaseModel):
    model_config = ConfigDict(strict=True)

    accept: list[float]
    reject: list[float]


def read_boundaries(path: Path) -> tuple[list[float], list[float]]:
    """The file's `accept` and `reject`; other keys are ignored, so the output of `design` can be read."""
    place = Place(path.name)
    try:
        # Given bytes, json recognises UTF-8 with a mark and UTF-16, which PowerShell writes.
        plan = _PlanFile.model_validate(json.loads(path.read_bytes()))
    except OSError as error:
        raise InputError.of("test_plans.unreadable", place, reason=error.strerror or "") from error
    except json.JSONDecodeError as error:
        raise InputError.of("test_plans.not_json", Place(path.name, error.lineno)) from error
    except ValidationError as error:
        match error.errors()[0]["loc"]:
            case (key, count):
                raise InputError.of("test_plans.not_a_number", place, key=key, count=count) from error
            case _:
                raise InputError.of("test_plans.not_a_plan", place) from error
    except (ValueError, RecursionError) as error:
        raise InputError.of("test_plans.not_json", place) from error
    return plan.accept, plan.reject

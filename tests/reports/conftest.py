import pytest

import renewal
from renewal.planning.results import Plan
from tests.reports.documents import village


@pytest.fixture(scope="session")
def planned(tmp_path_factory):
    """The village, and its plan as read back from plan.json."""
    project = village(tmp_path_factory.mktemp("village"))
    return project, Plan.model_validate_json(renewal.plan(project).model_dump_json())

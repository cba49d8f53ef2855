"""What can be checked of the manual without running it; `test_wheel.py` runs its commands."""

import re
import tomllib

import pytest

import renewal
from renewal.inputs.scenario import Scenario
from tests.support import MANUAL, ROOT, blocks_of


@pytest.mark.parametrize("page", MANUAL, ids=lambda page: page.name)
def test_links_lead_to_files_and_settings_are_valid(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
    for _, text in blocks_of(page, "toml"):
        Scenario.model_validate({"kind": "heat"} | tomllib.loads(text))


def test_the_readme_lists_every_page():
    readme = (ROOT / "README.md").read_text("utf-8")
    assert [page.name for page in ROOT.glob("docs/*.md") if f"docs/{page.name}" not in readme] == []


def test_every_public_name_exists_and_is_described():
    page = (ROOT / "docs/python.md").read_text("utf-8")
    assert all(callable(getattr(renewal, name)) for name in renewal.__all__)
    assert [name for name in renewal.__all__ if f"`{name}" not in page] == []

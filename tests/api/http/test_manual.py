"""The manual's pages on the service say what the service does."""

import re

from api.settings import Settings
from tests.support import ROOT

API, OPERATION = ((ROOT / "docs" / f"{page}.md").read_text("utf-8") for page in ("api", "operation"))


def test_every_setting_is_listed_with_its_default():
    listed = dict(re.findall(r"^\| `RENEWAL_(\w+)` \| `?([^|`]+)", OPERATION, re.MULTILINE))
    assert set(listed) == {name.upper() for name in Settings.model_fields}
    for name, field in Settings.model_fields.items():
        if isinstance(field.default, int | float):
            assert float(listed[name.upper()]) == field.default, name


def test_every_route_is_named(service):
    for path in service.get("/openapi.json")["paths"]:
        assert "/" + re.sub(r"/{\w+}", "", path).rpartition("/")[2] in API, path


def test_the_dashboard_recipe_finds_the_plan_and_its_columns(service, network_id):
    for year in (2027, 2028):
        newest = service.submit(network_id=network_id, name=f"Approved {year}")
        service.ended(newest)
    [plan] = service.get(re.search(r"`(/v1/plans\?state=[^`]+)`", API)[1])["items"]
    assert f"/v1/plans/{plan['id']}" == newest
    assert {"norm_met", "spend", "damage", "gap"} <= set(plan["summary"])
    panels = re.findall(r"^\| [A-Z][\w ]+ \| `(/[^`]+)` \| (.+) \|$", API, re.MULTILINE)
    assert len(panels) == 4
    for table, names in panels:
        columns = ",".join(re.findall(r"\w+", names))
        assert service.client.get(
            f"{newest}{table}{'&' if '?' in table else '?'}columns={columns}"
        ).is_success

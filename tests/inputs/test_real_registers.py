"""Published registers, read as they are."""

import csv
import shutil
import subprocess
import sys

import pandas as pd
import pytest

from renewal import InputError, load
from renewal.planning.planner import check
from tests.inputs.registers import columns, said, settings
from tests.support import ROOT, shared_path

RATE_HEADER = "Средняя интенсивность отказов, 1/(км*ч)"


@pytest.fixture
def oysky(tmp_path):
    return shutil.copytree(ROOT / "tests/reference/oysky", tmp_path / "oysky")


def test_the_rates_of_oysky_stop_reading_until_their_unit_is_stated(oysky):
    with pytest.raises(InputError) as caught:
        load(oysky, {"kind": "heat"})
    (error,) = [notice for notice in caught.value.notices if notice.level == "error"]
    assert error.column == RATE_HEADER
    assert 'units = { failure_rate_per_km_year = "1/(km*year)" }' in error.text()


def test_oysky_as_published(oysky):
    project = load(oysky, {"kind": "heat", **settings(units={"failure_rate_per_km_year": "1/(km*year)"})})
    raw = pd.read_csv(oysky / "as_published.csv", sep=";", decimal=",", encoding="cp1251", skiprows=1)
    read = columns(project)
    assert read["id"] == [str(number) for number in range(1, 50)]
    assert read["length_m"] == raw.iloc[:, 2].tolist()
    assert read["diameter_mm"] == pytest.approx((raw.iloc[:, 3] * 1000).tolist())
    assert read["failure_rate_per_km_year"] == pytest.approx(raw[RATE_HEADER].tolist())
    assert "year_laid" not in read
    assert project.sources == ("Котельная п. Ойский",)
    assert said(project, "dead_ends_split").values["names"] == "жилой дом × 23"
    assert len(project.tables["consumers"]) == 27
    rings = [notice.values["nodes"] for notice in check(project) if notice.code == "network.ring"]
    assert len(rings) == 2
    assert all("ТК8" in ring for ring in rings)
    assert any("ТК9" in ring for ring in rings)


def test_kitchener_unchanged():
    folder = shared_path("real/kitchener")
    project = load(folder)
    mains = pd.read_csv(folder / "Water_Mains.csv")
    assert columns(project)["length_m"] == pytest.approx(mains["Shape__Length"].tolist())
    years = pd.to_datetime(mains["INSTALLATION_DATE"], format="%m/%d/%Y %I:%M:%S %p").dt.year
    assert project.sections.filled["year_laid"].tolist() == years.isna().tolist()
    assert project.sections.numbers("year_laid")[years.notna()].tolist() == years.dropna().tolist()
    breaks = pd.read_csv(folder / "Water_Main_Breaks.csv").query("`Type of Asset Broken` == 'MAIN'")
    dates = pd.to_datetime(breaks["Incident date"], format="%m/%d/%Y %I:%M:%S %p")
    assert columns(project, "failures")["date"] == dates.tolist()


def test_a_generated_city_draws_no_remark(tmp_path):
    subprocess.run(
        [sys.executable, shared_path("tools/make_city.py"), "--sections", "3000", tmp_path], check=True
    )
    project = load(tmp_path)
    with (tmp_path / "sections.csv").open() as file:
        assert columns(project)["to_node"] == [row["to_node"] for row in csv.DictReader(file)]
    assert project.notices == ()

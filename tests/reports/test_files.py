import errno
import os
from pathlib import Path

import pytest

from renewal.messages import InputError
from renewal.reports.files import write_files

EARLIER = {"plan.json": b"old plan", "programme.xlsx": b"old workbook"}
NEW = {"plan.json": b"new plan", "report.html": b"new report", "programme.xlsx": b"new workbook"}


@pytest.fixture
def folder(tmp_path):
    write_files(tmp_path / "out", EARLIER)
    return tmp_path / "out"


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


def fail(monkeypatch, owner, name, error, when):
    """Make a function raise on those calls for which `when(number of the call, arguments)` holds."""
    original, calls = getattr(owner, name), []

    def failing(*arguments, **keywords):
        calls.append(arguments)
        if when(len(calls), arguments):
            raise error
        return original(*arguments, **keywords)

    monkeypatch.setattr(owner, name, failing)


def test_files_are_replaced_and_others_left_alone(folder):
    (folder / "notes.txt").write_bytes(b"mine")
    write_files(folder, NEW)
    assert contents(folder) == NEW | {"notes.txt": b"mine"}


@pytest.mark.parametrize("step", range(1, 4))
def test_a_disk_that_fills_up_at_any_file_leaves_the_earlier_results(folder, monkeypatch, step):
    fail(monkeypatch, os, "fsync", OSError(errno.ENOSPC, "No space"), lambda call, _: call >= step)
    with pytest.raises(InputError, match=f"{list(NEW)[step - 1]}: The disk is full"):
        write_files(folder, NEW)
    assert contents(folder) == EARLIER


def test_a_workbook_open_in_excel_is_named_and_nothing_changes(folder, monkeypatch):
    with monkeypatch.context() as patch:
        fail(patch, Path, "open", PermissionError(), lambda _, given: given[0].name == "programme.xlsx")
        with pytest.raises(InputError, match=r"programme\.xlsx: The file is open in another program"):
            write_files(folder, NEW)
    assert contents(folder) == EARLIER


@pytest.mark.parametrize("step", range(1, 4))
@pytest.mark.parametrize(
    ("error", "raised"), [(PermissionError(), InputError), (KeyboardInterrupt(), KeyboardInterrupt)]
)
def test_a_swap_that_stops_halfway_is_undone_even_with_no_space_left(
    folder, monkeypatch, step, error, raised
):
    fail(monkeypatch, Path, "replace", error, lambda call, _: call == step)
    fail(monkeypatch, os, "fsync", OSError(errno.ENOSPC, "No space"), lambda call, _: call > 3)
    with pytest.raises(raised):
        write_files(folder, NEW)
    assert contents(folder) == EARLIER


def test_a_file_system_without_hard_links_is_undone_from_copies(folder, monkeypatch):
    fail(monkeypatch, os, "link", OSError(errno.EPERM, "No links"), lambda *_: True)
    fail(monkeypatch, Path, "replace", PermissionError(), lambda call, _: call == 3)
    with pytest.raises(InputError):
        write_files(folder, NEW)
    assert contents(folder) == EARLIER


def test_a_file_in_place_of_the_folder_is_explained(folder):
    with pytest.raises(InputError, match=r"plan\.json: Cannot write here"):
        write_files(folder / "plan.json", NEW)
    assert contents(folder) == EARLIER

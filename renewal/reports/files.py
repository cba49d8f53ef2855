"""Writing results so that a failure leaves the earlier ones whole."""

import errno
import os
import shutil
import uuid
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from renewal.messages import InputError, Place


def write_files(folder: Path, contents: Mapping[str, bytes]) -> None:
    """Replace a set of files in a folder: all of them, or, on a full disk or a locked file, none."""
    mark = uuid.uuid4().hex[:8]
    staged = {folder / name: folder / f".{name}.{mark}.new" for name in contents}
    kept = {target: path.with_suffix(".old") for target, path in staged.items()}
    target, replaced = folder, []
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for target, content in zip(staged, contents.values(), strict=True):
            if target.exists():
                # Windows refuses this for a workbook that is open in Excel.
                target.open("r+b").close()
                _keep_aside(target, kept[target])
            _write_durably(staged[target], content)
        for target, new in staged.items():
            new.replace(target)
            replaced.append(target)
    except OSError as error:
        raise _explained(error, target) from error
    finally:
        if len(replaced) < len(staged):
            _put_back(replaced, kept)
        for path in (*staged.values(), *kept.values()):
            with suppress(OSError):
                path.unlink()


def _write_durably(path: Path, content: bytes) -> None:
    with path.open("wb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())


def _keep_aside(path: Path, kept: Path) -> None:
    """A second name for the file, so that putting it back needs no free space."""
    try:
        os.link(path, kept)
    except OSError:
        shutil.copyfile(path, kept)


def _put_back(replaced: list[Path], kept: Mapping[Path, Path]) -> None:
    for target in replaced:
        if kept[target].exists():
            kept[target].replace(target)
        else:
            target.unlink()


def _explained(error: OSError, path: Path) -> InputError:
    if error.errno in (errno.ENOSPC, errno.EDQUOT):
        return InputError.of("common.disk_full", Place(str(path)))
    if isinstance(error, PermissionError):
        return InputError.of("common.file_locked", Place(str(path)))
    return InputError.of("common.cannot_write", Place(str(path)), reason=error.strerror or str(error))

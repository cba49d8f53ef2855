"""Writing results so that a failure leaves the earlier ones whole."""

import errno
import os
import uuid
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from renewal.messages import InputError, Place


def write_files(folder: Path, contents: Mapping[str, bytes]) -> None:
    """Replace a set of files in a folder: all of them, or, on a full disk or a locked file, none."""
    mark = uuid.uuid4().hex[:8]
    staged = {name: folder / f".{name}.{mark}.new" for name in contents}
    target = folder
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for name, content in contents.items():
            target = folder / name
            _check_replaceable(target)
            _write_durably(staged[name], content)
        _swap_in({folder / name: path for name, path in staged.items()})
    except OSError as error:
        raise _explained(error, target) from error
    finally:
        for path in staged.values():
            with suppress(OSError):
                path.unlink()


def _check_replaceable(path: Path) -> None:
    if path.exists():
        # Windows refuses this for a workbook that is open in Excel.
        path.open("r+b").close()


def _write_durably(path: Path, content: bytes) -> None:
    with path.open("wb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())


def _swap_in(staged: Mapping[Path, Path]) -> None:
    """Each replacement is atomic; if one fails, the files replaced before it are put back."""
    earlier: dict[Path, bytes | None] = {}
    try:
        for target, new in staged.items():
            content = target.read_bytes() if target.exists() else None
            new.replace(target)
            earlier[target] = content
    except OSError as error:
        for replaced, content in earlier.items():
            if content is None:
                replaced.unlink()
            else:
                _write_durably(staged[replaced], content)
                staged[replaced].replace(replaced)
        raise _explained(error, target) from error


def _explained(error: OSError, path: Path) -> InputError:
    if error.errno in (errno.ENOSPC, errno.EDQUOT):
        return InputError.of("common.disk_full", Place(str(path)))
    if isinstance(error, PermissionError):
        return InputError.of("common.file_locked", Place(str(path)))
    return InputError.of("common.cannot_write", Place(str(path)), reason=error.strerror or str(error))

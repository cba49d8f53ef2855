"""The files of one project."""

from pathlib import Path

from renewal.inputs.files.decoding import decode
from renewal.inputs.files.workbooks import Workbook, is_workbook
from renewal.inputs.limits import Limits
from renewal.inputs.names import folded
from renewal.inputs.reporting import quoted
from renewal.messages import InputError, Notices, Place, listed


class Folder:
    """A `confined` folder gives no file that lies outside it."""

    def __init__(self, path: Path, limits: Limits, *, confined: bool) -> None:
        self.path, self.limits, self._confined = path, limits, confined
        self._workbooks: dict[str, Workbook | None] = {}
        try:
            # "~$" marks the lock of a workbook that is open in Excel.
            self.names = sorted(
                each.name
                for each in path.iterdir()
                if not each.name.startswith((".", "~$")) and each.is_file()
            )
        except OSError as error:
            raise InputError.of("inputs.unreadable", Place(str(path)), reason=error.strerror or "") from None

    def spelled(self, name: str) -> str:
        """The name as the folder has it: a scenario written on Windows may differ in case and slashes."""
        alike = [each for each in self.names if folded(each) == folded(name)]
        return alike[0] if len(alike) == 1 else name.replace("\\", "/")

    def read(self, name: str) -> bytes:
        place = Place(quoted(name))
        try:
            path = (self.path / self.spelled(name)).resolve()
            if self._confined and not path.is_relative_to(self.path.resolve()):
                raise InputError.of("inputs.outside_folder", place)
            if not path.is_file():
                raise InputError.of("inputs.no_file", place, files=listed(self.names, 20))
            if path.stat().st_size > self.limits.unpacked_bytes:
                raise InputError.of("inputs.too_large", place, most_mb=self.limits.unpacked_bytes / 1e6)
            return path.read_bytes()
        except InputError:
            raise
        except (OSError, ValueError, RuntimeError) as error:  # also a null in the name, or a loop of links
            reason = getattr(error, "strerror", None) or type(error).__name__
            raise InputError.of("inputs.unreadable", place, reason=reason) from None

    def text(self, name: str, encoding: str | None, notices: Notices) -> str:
        return decode(self.read(name), name, notices, encoding)

    def workbook(self, name: str) -> Workbook | None:
        """None for a file of another sort."""
        if name not in self._workbooks:
            data = self.read(name)
            self._workbooks[name] = Workbook(data, name, self.limits) if is_workbook(data) else None
        return self._workbooks[name]

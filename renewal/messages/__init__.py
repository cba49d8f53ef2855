"""Everything said to a user, in English and Russian."""

from renewal.messages.notices import InputError, Notice, Notices, Place, listed
from renewal.messages.texts import LANGUAGES, Language, catalogue, format_number, translate

__all__ = [
    "LANGUAGES",
    "InputError",
    "Language",
    "Notice",
    "Notices",
    "Place",
    "catalogue",
    "format_number",
    "listed",
    "translate",
]

"""Flat tables as CSV."""

import pandas as pd

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def csv_bytes(frame: pd.DataFrame) -> bytes:
    """UTF-8 CSV in which a spreadsheet takes no text for a formula: such text gets a leading apostrophe."""
    guarded = frame.rename(columns=_as_text)
    for column in guarded.columns:
        if not pd.api.types.is_numeric_dtype(guarded[column]):
            guarded[column] = guarded[column].map(_as_text)
    text = guarded.to_csv(index=False, lineterminator="\r\n")
    # Excel needs the byte-order mark to read Cyrillic; plain ASCII is better off without it.
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")


def _as_text(value: object) -> object:
    return f"'{value}" if isinstance(value, str) and value.startswith(_FORMULA_STARTS) else value

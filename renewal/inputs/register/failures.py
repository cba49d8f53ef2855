"""A log of failures counted by year, as one of single failures."""

from dataclasses import replace

import numpy as np

from renewal.inputs.project import Table
from renewal.messages import InputError, Notices


def with_a_row_each(failures: Table, most_rows: int, notices: Notices) -> Table:
    if not failures.has("count"):
        return failures
    counts = failures.numbers("count", 1).astype(np.int64)
    if counts.sum() > most_rows:
        raise InputError.of("inputs.too_many_rows", failures.place("count"), most=most_rows)
    notices.assume("inputs.failures_counted", failures.place("count"), rows=len(counts), count=counts.sum())
    each = failures.only(np.repeat(np.arange(len(counts)), counts))
    return replace(each, frame=each.frame.drop(columns="count"))

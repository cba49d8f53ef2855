"""How long a search may run, and who watches it."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field

from renewal.defaults import DEFAULT_GAP, DEFAULT_TIME_LIMIT_S
from renewal.messages import InputError
from renewal.planning.results import Progress
from solver_models.problem import relative_gap
from solver_models.solution import Effort, Solution


@dataclass(frozen=True)
class Control:
    """The time limit counts from `started`, a reading of `time.monotonic`."""

    gap: float = DEFAULT_GAP
    time_limit_s: float = DEFAULT_TIME_LIMIT_S
    on_progress: Callable[[Progress], None] | None = None
    should_stop: Callable[[], bool] | None = None
    quick: bool = False  # stop at the first good plan, whatever its gap
    started: float = field(default_factory=time.monotonic)

    def __post_init__(self) -> None:
        if not 0 <= self.gap < 1:
            raise InputError.of("planning.bad_gap", gap=str(self.gap))
        if not self.time_limit_s > 0:
            raise InputError.of("planning.bad_time_limit", seconds=str(self.time_limit_s))

    @property
    def seconds_left(self) -> float:
        return self.started + self.time_limit_s - time.monotonic()

    def is_cancelled(self) -> bool:
        return self.should_stop is not None and self.should_stop()

    @property
    def is_over(self) -> bool:
        return self.seconds_left <= 0 or self.is_cancelled()

    def effort(self, share_of_time: float = 1.0) -> Effort:
        return Effort(self.gap, self.seconds_left * share_of_time, self.quick)

    def report(self, solution: Solution) -> None:
        if self.on_progress is not None and solution.choice is not None:
            bound = min(solution.bound, solution.value)
            progress = Progress(
                seconds=time.monotonic() - self.started,
                objective=solution.value,
                bound=bound,
                gap=relative_gap(solution.value, bound),
                shortfall=solution.shortfall,
                shortfall_bound=min(solution.shortfall_bound, solution.shortfall),
            )
            self.on_progress(progress)

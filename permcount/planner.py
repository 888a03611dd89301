"""The planner: which walk to run next, and in which symmetric image.

A walk to length N gives all shorter terms too, but the later half of them only near its end. So N
is reached in stages, each far dearer than the last: the last one takes most of the time, and a
limit still leaves the terms of the one before. The early stages also pick the image.

The planner sees only what walks cost, never a level or a term of theirs. So it decides how long a
count takes, and has no say in its result.
"""

import math
from collections import defaultdict
from collections.abc import Callable
from operator import attrgetter

from permcount import listing
from permcount.forecast import Forecast
from permcount.stages import Cost, Progress, Room, Stage, TooDear
from permkernel.basis import Basis, image, orientations
from permkernel.symmetry import Symmetry
from permrun.budget import Budget, OutOfBudget, in_bytes

Walker = Callable[[Stage], Cost]  # runs a walk; it may raise TooDear or MemoryError

_REVERSE = Symmetry(inverts=False, reverses=True, complements=False)
_FIRST_LENGTH, _SECOND_STEP = 6, 3  # of the two stages from which the first forecast is made
_SMALL_STATES, _SMALL_SECONDS = 2500, 0.1  # a walk this small is over before a probe would be
_PROBE_SHARE, _LONGEST_PROBE_SECONDS = 1 / 40, 3
_COST_OF_ARMING = 1.3  # of one state, beside that of building and expanding it
_FORESIGHT = 6  # the most lengths for which an image is trusted to keep its growth
_TRUSTED_SECONDS = 1  # a count is refused only on the evidence of a walk that took this long
_SECONDS_A_MEMBER, _BYTES_A_MEMBER = 4e-6, 200  # in a listing


def unmirrored(basis: Basis) -> list[Basis]:
    """Return the symmetric images, the basis first, less mirror images: they have as many states.

    >>> unmirrored(((0, 2, 1),))  # 132 and 312, without 231 and 213
    [((0, 2, 1),), ((2, 0, 1),)]
    """
    found: list[Basis] = []
    for other in orientations(basis):
        if image(other, _REVERSE) not in found:
            found.append(other)
    return found


def in_seconds(seconds: float) -> str:
    """Return a rough time as people write it.

    >>> [in_seconds(seconds) for seconds in (90, 600, 36000)]
    ['90 s', '10 min', '10 h']
    """
    if seconds < 120:
        return f"{seconds:.0f} s"
    if seconds < 7200:
        return f"{seconds / 60:.0f} min"
    return f"{seconds / 3600:.0f} h"


class Planner:
    """Remembers what the walks of one class have cost, and which image is cheapest."""

    def __init__(
        self,
        basis: Basis,
        may_turn: bool,
        budget: Budget,
        memory: int,
        room: Callable[[], Room | None] = lambda: None,
    ) -> None:
        """Unless `may_turn`, every walk is of `basis` itself.

        Levels must fit in `memory`, unless the store has other `room` for them.
        """
        self._budget, self._memory, self._other_room = budget, memory, room
        self._candidates = [basis]  # the images still in the running, cheapest first
        self._may_turn = may_turn  # true until the other images have been added
        self._last = Cost(length=0, states=1, seconds=0.0, memory=0)
        self._walked: dict[Basis, list[Cost]] = defaultdict(list)  # by image, shortest first
        self.forecast: Forecast | None = None

    @property
    def oriented(self) -> Basis:
        """The cheapest symmetric image of the basis found so far."""
        return self._candidates[0]

    @property
    def has_started(self) -> bool:
        return self._last.length > 0

    def small_stage(self, n: int) -> Stage:
        """Return the whole count as one walk, to be given up unless it is over at once."""
        return Stage(self.oriented, n, _SMALL_STATES, _SMALL_SECONDS)

    def next_length(self, n: int, ratio: float, hopeful: bool) -> int | None:
        """Return the length of the next stage towards n, at most about `ratio` times as dear.

        Unless `hopeful`, return None if no further length is expected to fit the budget.
        """
        if self.forecast is None:
            return min(n, self._last.length + _SECOND_STEP if self.has_started else _FIRST_LENGTH)
        seconds = self._budget.seconds_left
        goal = self.forecast.reach(n, 0.9 * seconds, self._room().size)
        if goal < n and seconds == math.inf and hopeful:
            self._refuse_if_too_large(self.forecast, n, goal)
        if goal == self.forecast.last.length and not hopeful:
            return None
        return self.forecast.next_stage(goal, ratio)

    def prefers_listing(self, length: int, shorter_members: int) -> bool:
        """Return whether it should be quicker to list the shorter members than to walk."""
        if self.forecast is None or self._last.seconds < 0.05 or length > listing.MAX_LENGTH:
            return False
        walking_seconds = min(self.forecast.seconds(length), 300 * self._last.seconds)
        is_quicker = shorter_members * _SECONDS_A_MEMBER < walking_seconds
        return is_quicker and shorter_members * _BYTES_A_MEMBER < self._memory

    def seconds_left(self, progress: Progress) -> float | None:
        """Return the forecast time to the end of a running walk, if there is a forecast."""
        if self.forecast is None or progress.length <= self._last.length:
            return None
        done = progress.states_read / (self._last.states * self.forecast.factor(progress.length))
        by_clock = self.forecast.seconds(progress.length) - progress.seconds
        return max(by_clock, progress.seconds * (1 - done) / 3, 1)

    def run_stage(self, length: int, n: int, walk: Walker) -> None:
        """Have one stage on the way to n walked, and learn from its cost."""
        cost = self._walk_at_most(length, walk)
        self._walked[self.oriented].append(cost)
        if cost.length < n:
            self._probe(cost, n, walk)
        cost = self._walked[self.oriented][-1]
        if self.has_started:
            self.forecast = self._forecast_of(self.oriented) or Forecast(self._last, cost)
        self._last = cost

    def _forecast_of(self, oriented: Basis) -> Forecast | None:
        costs = self._walked[oriented]
        if len(costs) < 2:
            return None
        return Forecast(costs[-2], costs[-1], costs[-3] if len(costs) > 2 else None)

    def _walk_at_most(self, length: int, walk: Walker) -> Cost:
        """Walk to `length`. If that is far dearer than forecast, settle for a shorter walk."""
        while length != self._last.length + 1:
            factor = 8 * (self.forecast.factor(length) if self.forecast else 30)
            most_states = factor * self._last.states + 20_000
            most_seconds = 4 * factor * self._last.seconds + 1
            try:
                return walk(Stage(self.oriented, length, most_states, most_seconds))
            except (TooDear, MemoryError):
                length = (self._last.length + length + 1) // 2
        return walk(Stage(self.oriented, length))

    def _probe(self, cost: Cost, n: int, walk: Walker) -> None:
        """Repeat a walk in the other images, while that is cheap beside the work ahead.

        Keep only the images that come close to the least cost. The one that promises the least
        work further on comes first.
        """
        if self._may_turn:
            self._may_turn = False
            self._candidates = unmirrored(self.oriented)
        ahead = Forecast(self._last, cost).seconds(n) if self.has_started else math.inf
        ahead = min(ahead, self._budget.seconds_left)
        if cost.seconds > min(_PROBE_SHARE * ahead, _LONGEST_PROBE_SECONDS):
            return
        costs, best = {self.oriented: cost}, cost
        for other in self._candidates[1:]:
            # Few states can still be slow ones, so the time is bounded too.
            stage = Stage(other, cost.length, _close_to(best), 4 * best.seconds + 0.1)
            try:
                costs[other] = walk(stage)
            except TooDear:
                continue
            self._walked[other].append(costs[other])
            best = min(best, costs[other], key=attrgetter("states"))

        def promise(basis: Basis) -> float:
            forecast = self._forecast_of(basis)
            factor = forecast.factor(min(n, cost.length + _FORESIGHT)) if forecast else 1
            return (costs[basis].states + _COST_OF_ARMING * costs[basis].armed) * factor

        close = [basis for basis in costs if costs[basis].states <= _close_to(best)]
        self._candidates = sorted(close, key=promise)

    def _room(self) -> Room:
        limit = f"the memory limit of {in_bytes(self._budget.memory)}"
        return self._other_room() or Room(self._memory, limit)

    def _refuse_if_too_large(self, forecast: Forecast, n: int, fits: int) -> None:
        room = self._room()
        if self._last.seconds > _TRUSTED_SECONDS and forecast.least_memory(n) > 1.1 * room.size:
            raise OutOfBudget(
                f"length {n} will not fit {room.name}; "
                f"length {fits} should, in about {in_seconds(forecast.seconds(fits))}"
            )


def _close_to(best: Cost) -> int:
    """Return the most states with which an image may still overtake the best."""
    return 5 * best.states // 2 + 100

"""The level store: it carries out a walk, and alone knows where the levels are.

A level is in this process's memory, with a copy in the checkpoint if there is one. That takes room
for two neighbouring levels. If there is a *site*, a walk that grows large goes on there, in parts
(`permcount.large`). The store chooses nothing, and holds nothing from one walk to the next.
"""

import math
from collections.abc import Callable
from contextlib import AbstractContextManager, suppress
from dataclasses import dataclass, field
from functools import partial
from time import monotonic
from typing import Protocol

from permcount.backend import LevelWalk, Routines
from permcount.checkpoint import Checkpoint, StoredLevel
from permcount.large.pieces import Level, Piece
from permcount.large.walking import Crew, LevelLost, handed_over, is_memory, next_level
from permcount.stages import Cost, Progress, Room, Stage, TooDear
from permkernel.basis import Basis
from permrun.budget import Budget, OutOfBudget, resident_memory

_CHECKPOINT_SECONDS = 1.0  # between two copies of a level
# The backend polls by its own clock within a level, but a small level is over before it does.
_LEVELS_BETWEEN_POLLS, _SMALL_LEVEL = 16, 1000
_LAST_SHARE = 1 / 5  # of the memory: after a level this large, the next might not fit
_MOST_STARTS = 5  # of a walk whose levels keep being lost


def free_memory(budget: Budget) -> int:
    """Return the bytes that the counter's own tables may take."""
    return max(int(0.97 * (budget.memory - resident_memory())), 0)


class Site(Protocol):
    """A place for levels other than this process's memory."""

    def room(self) -> Room: ...

    def takes_over_at(self) -> float:
        """Return the bytes from which a walk is better off here, even if it fits in memory."""

    def crew(self, stored: StoredLevel | None) -> AbstractContextManager[Crew]: ...


@dataclass
class _Trip:
    """One walk under way: what it has cost, and whom to tell."""

    stage: Stage
    budget: Budget
    found: Callable[[int, int], None]
    report: Callable[[Progress], None]
    start: float = field(default_factory=monotonic)
    states: int = 0  # in the levels that have been read
    memory: int = 0
    tables: int = 0
    armed: int = 0

    @property
    def patterns(self) -> Basis:
        return tuple(each for each in self.stage.oriented if len(each) <= self.stage.length)

    def check_states(self, level_size: int) -> None:
        if self.states + level_size > self.stage.most_states:
            raise TooDear

    def poll(self, depth: int, level_size: int, share_read: float) -> None:
        self.budget.check()
        if self.budget.progress is not None:
            read, seconds = self.states + share_read * level_size, monotonic() - self.start
            self.report(Progress(self.stage.length, depth, level_size, read, seconds))

    def cost(self) -> Cost:
        seconds = monotonic() - self.start
        return Cost(self.stage.length, self.states, seconds, self.memory, self.tables, self.armed)


@dataclass(frozen=True)
class LevelStore:
    routines: Routines
    budget: Budget
    memory: int  # in bytes, for the levels
    checkpoint: Checkpoint | None
    site: Site | None = None

    def room(self) -> Room | None:
        """Return what bounds a walk, if that is not the memory of this process."""
        return self.site.room() if self.site else None

    def walk(
        self,
        stage: Stage,
        found: Callable[[int, int], None],
        report: Callable[[Progress], None],
        stored: StoredLevel | None = None,
    ) -> Cost:
        """Walk to the stage's length, calling `found(length, term)` for each length in turn.

        `stored` is the walk's place in the checkpoint: it starts from the level there, if there is
        one, and leaves its own there as it goes. Raises TooDear, OutOfBudget or MemoryError.
        """
        self.budget.check()
        if self.site is None:
            trip = _Trip(stage, self.budget, found, report)
            self._in_memory(trip, stored, math.inf)
            return trip.cost()
        most = min(self.site.takes_over_at(), _LAST_SHARE * self.memory)
        for _ in range(_MOST_STARTS):
            trip = _Trip(stage, self.budget, found, report)
            with suppress(LevelLost), self.site.crew(stored) as crew:
                level, finished = crew.resumed() or (self._begin(trip, stored, most, crew), [])
                if level:
                    self._in_parts(trip, level, finished, crew)
                return trip.cost()
        raise OutOfBudget(f"the workers that held a level were lost {_MOST_STARTS} times")

    def _in_memory(
        self, trip: _Trip, stored: StoredLevel | None, most: float
    ) -> tuple[LevelWalk, list[int]]:
        """Walk to the end, or to the first level that takes more than `most` bytes."""
        stage = trip.stage
        walk = self.routines.Walk(trip.patterns, stage.length, self.budget.threads, self.memory)
        terms = [1]
        if self.checkpoint and stored:
            terms = self.checkpoint.load_level(stored, walk)
        for length, term in enumerate(terms):
            trip.found(length, term)
        trip.start = saved = monotonic()

        def poll() -> None:
            trip.poll(walk.depth, walk.states, walk.share_read)
            if monotonic() - trip.start > stage.most_seconds:
                raise TooDear

        while walk.depth < stage.length and not (walk.depth and walk.peak > most):
            level_size = walk.states
            trip.check_states(level_size)
            terms.append(int.from_bytes(walk.advance(poll), "little"))
            trip.states += level_size
            trip.found(walk.depth, terms[-1])
            if len(terms) % _LEVELS_BETWEEN_POLLS == 0 or level_size > _SMALL_LEVEL:
                poll()
            if self.checkpoint and stored and monotonic() - saved > _CHECKPOINT_SECONDS:
                self.checkpoint.save_level(stored, walk, terms)
                saved = monotonic()
        trip.memory, trip.tables, trip.armed = walk.level_memory, walk.table_memory, walk.armed
        return walk, terms

    def _begin(
        self, trip: _Trip, stored: StoredLevel | None, most: float, crew: Crew
    ) -> Level | None:
        """Walk in memory while that is safe. Return the level handed to the crew, if any."""

        def attempt(stored: StoredLevel | None, most: float) -> Level | None:
            walk, terms = self._in_memory(trip, stored, most)
            if walk.depth == trip.stage.length:
                return None
            threads, poll = self.budget.threads, self.budget.check
            return handed_over(walk, terms, self.routines, crew, threads, poll)

        try:
            return attempt(stored, most)
        except (MemoryError, OutOfBudget) as error:
            if not is_memory(error, self.budget):
                raise
        trip.states = 0
        return attempt(None, -1)

    def _in_parts(self, trip: _Trip, level: Level, finished: list[Piece], crew: Crew) -> None:
        """Walk to the end. The stage's time is no bound here: it was forecast from memory's pace."""
        for length, term in enumerate(level.terms):
            trip.found(length, term)
        while level.depth < trip.stage.length:
            trip.check_states(level.states)
            poll = partial(trip.poll, level.depth, level.states)
            following = next_level(trip.patterns, trip.stage.length, level, finished, crew, poll)
            trip.states += level.states
            trip.memory = max(trip.memory, level.size + following.size)
            level, finished = following, []
            trip.found(level.depth, level.terms[-1])
            crew.commit(level)

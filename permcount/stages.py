"""What passes between the planner and the level store. All of it is immutable.

A *walk* builds the levels 1 to some length, for one symmetric image of the basis. The planner asks
for one by a `Stage`. The store tells its `Progress` on the way, and its `Cost` at the end.
"""

import math
from typing import NamedTuple

from permkernel.basis import Basis


class Stage(NamedTuple):
    """A walk, and what it may cost before it is given up."""

    oriented: Basis
    length: int
    most_states: float = math.inf  # over all levels
    most_seconds: float = math.inf

    @property
    def is_tentative(self) -> bool:
        """Whether the planner will try something else if this walk fails."""
        return self.most_states < math.inf


class TooDear(Exception):
    """A walk passed what its stage allows."""


class Progress(NamedTuple):
    length: int
    depth: int  # of the level in hand
    states: int  # in that level
    states_read: float  # over all levels so far
    seconds: float


class Room(NamedTuple):
    """What bounds the walks of a store."""

    size: float  # the greatest `Cost.memory` that it can carry out
    name: str  # as in "length 40 will not fit ..."


class Cost(NamedTuple):
    length: int
    states: int  # over all levels
    seconds: float
    memory: int  # in bytes: what the levels need
    tables: int = 0  # and what is kept beside them, which grows far more slowly
    armed: int = 0  # the states that were closed under the rule of armed entries

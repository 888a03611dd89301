"""Dividing the next level into parts: as few as fit the memory, and keep every worker busy.

Sizes are guessed from the parts that are finished, and a part that proves too large is cut again.
That only steers. What decides is `members`, which checks that the parts tile the level.
"""

import math
from collections.abc import Iterable

from permcount.large.pieces import Level, Part, Piece
from permcount.reference.sieve import KEYS, WORD

_FILLING = 0.85  # the share of the memory that a part is meant to take
_LEAST_SHARE = 2**-16  # of a layer's keys: if so few do not fit, the states are not the cause
_LEAST_STATES = 20_000  # that lead to a part, if it is cut only to share the work
_TOLERANCE = 1.1  # by which a part may pass a worker's share, sooner than be cut
# What a slot of a parent costs, by the slots that its children gain. Two kinds of move gain none.
# Most new states come of gaining one: that weight is a rule of thumb, from timing eight classes.
_WORK_OF_A_SLOT = {-1: 1, 0: 2, 1: 8}


class Division:
    """The parts of the level after `source`, in a walk to `length`."""

    def __init__(self, source: Level, length: int, finished: Iterable[Piece] = ()) -> None:
        """The pieces `finished` are taken from an earlier run, unless they overlap."""
        self._source = source
        near = {layer.slots + change for layer in source.layers for change in (-1, 0, 1)}
        self._targets = sorted(slots for slots in near if slots < length - source.depth)
        self._waiting = [Part(slots) for slots in self._targets]
        self._most_share = dict.fromkeys(self._targets, 1.0)
        self._work = {slots: self._work_for(slots) for slots in self._targets}
        self.pieces: dict[str, Piece] = {}
        for piece in finished:
            if self._set_aside(piece.part):
                self.add(piece)

    @property
    def is_handed_out(self) -> bool:
        return not self._waiting

    @property
    def share_done(self) -> float:
        done = sum(self._work[part.slots] * part.share for part, *_ in self.pieces.values())
        return done / max(sum(self._work.values()), 1)

    def next_part(self, memory: int, workers: int) -> Part:
        """Hand out the next part, from where most work is left."""
        whole = max(self._waiting, key=lambda part: self._work[part.slots] * part.share)
        slots, first, last = whole
        cuts = max(self._cuts_to_fit(whole, memory), whole.share / self._most_share[slots], 1)
        keys = (last - first) // math.ceil(cuts)
        fair = self._fair_share(slots, workers) * KEYS
        if keys > _TOLERANCE * fair:
            keys = int(fair)
        part = Part(slots, first, min(first + max(keys, int(_LEAST_SHARE * KEYS)) + 1, last))
        self._set_aside(part)
        return part

    def add(self, piece: Piece) -> None:
        self.pieces[piece.token] = piece

    def put_back(self, part: Part) -> None:
        """Have a part built again, since it was lost on the way or afterwards."""
        self.pieces = {token: piece for token, piece in self.pieces.items() if piece.part != part}
        for other in list(self._waiting):
            if other.slots == part.slots and (other.last == part.first or other.first == part.last):
                self._waiting.remove(other)
                part = Part(part.slots, min(part.first, other.first), max(part.last, other.last))
        self._waiting.append(part)

    def too_large(self, part: Part) -> None:
        """Have a part built again in smaller ones. Raises MemoryError if that cannot help."""
        if part.share <= 2 * _LEAST_SHARE:
            raise MemoryError
        self._most_share[part.slots] = min(self._most_share[part.slots], part.share * 0.7)
        self.put_back(part)

    def members(self) -> int:
        """Return the term that the finished level gives, once sure that nothing is amiss."""
        for slots in self._targets:
            pieces = sorted(self._of_layer(slots), key=lambda piece: piece.part)
            firsts = [piece.part.first for piece in pieces]
            lasts = [piece.part.last for piece in pieces]
            taken = sum(piece.taken for piece in pieces) % WORD
            is_same = all(
                (piece.source, piece.offered) == (self._source.token, taken) for piece in pieces
            )
            if [*firsts, KEYS] != [0, *lasts] or not is_same:
                raise RuntimeError(f"the parts of level {self._source.depth + 1} do not add up")
        return sum(piece.members for piece in self.pieces.values())

    def _of_layer(self, slots: int) -> list[Piece]:
        return [piece for piece in self.pieces.values() if piece.part.slots == slots]

    def _work_for(self, slots: int) -> int:
        return sum(
            layer.states * layer.slots * _WORK_OF_A_SLOT[slots - layer.slots]
            for layer in self._source.leading_to(slots)
        )

    def _cuts_to_fit(self, part: Part, memory: int) -> float:
        pieces = self._of_layer(part.slots)
        if pieces:
            size = sum(piece.stock.memory for piece in pieces) / sum(p.part.share for p in pieces)
        else:
            near = self._source.leading_to(part.slots)
            size = self._source.growth * max(layer.memory for layer in near)
        overhead = max((piece.overhead for piece in pieces), default=0)
        return size * part.share / max(_FILLING * (memory - overhead), 1)

    def _fair_share(self, slots: int, workers: int) -> float:
        """Return how much of a layer is one worker's share of the level. It may be above 1.

        Each part costs another reading. So whole shares are cut off, and what is left over goes
        with the small layers.
        """
        states = sum(layer.states for layer in self._source.leading_to(slots))
        return max(sum(self._work.values()) / workers / self._work[slots], _LEAST_STATES / states)

    def _set_aside(self, part: Part) -> bool:
        """Take a part out of those that wait. Return whether it was among them."""
        for whole in self._waiting:
            if whole.slots == part.slots and whole.first <= part.first < part.last <= whole.last:
                self._waiting.remove(whole)
                ends = whole._replace(last=part.first), whole._replace(first=part.last)
                self._waiting += [end for end in ends if end.share]
                return True
        return False

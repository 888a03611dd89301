"""The counter in Python: a level maps each state to the number of prefixes that reach it.

Only equal states are merged. The accelerator merges more (see `permcount.footprints`), so this walk
checks it. A level costs one step of `permcount.threats` for each of the 4k moves of each state
with k slots.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence

from permcount import records
from permcount.threats import START, Completions, Poll, State, Threat, legal_moves
from permkernel.basis import Basis

_MOST_SLOTS_SEARCHED = 8  # the search for a completion is exponential in the slots
_BYTES_A_STATE = 4000  # roughly


class Walk:
    """A `permcount.backend.LevelWalk`. Only the accelerator has a use for `threads` and `memory`.

    >>> walk = Walk(((0, 2, 1),), 5, threads=1, memory=0)
    >>> [int.from_bytes(walk.advance(lambda: None), "little") for _ in range(5)]
    [1, 2, 5, 14, 42]
    """

    def __init__(self, basis: Basis, length: int, threads: int, memory: int) -> None:
        self.basis, self.length, self.depth = basis, length, 0
        self.level = {START: 1}
        self.peak = self.table_memory = self.armed = 0
        self.share_read = 0.0
        self.arming_pays = False
        self._completions = Completions(basis)

    @property
    def states(self) -> int:
        return len(self.level)

    @property
    def bits(self) -> int:
        return sum(self.level.values()).bit_length()

    @property
    def level_memory(self) -> int:
        return self.peak

    def advance(self, poll: Poll) -> bytes:
        """Add one entry in every legal way. Return how many permutations that completes."""
        following: dict[State, int] = defaultdict(int)
        complete = 0
        for done, (state, count) in enumerate(self.level.items()):
            self.share_read = done / len(self.level)
            if state.slots <= _MOST_SLOTS_SEARCHED and not self._completions.exist(state, poll):
                continue
            for _, child in legal_moves(self.basis, state, self.length - self.depth - 1):
                poll()
                if child.slots:
                    following[child] += count
                else:
                    complete += count
        self.peak = max(self.peak, _BYTES_A_STATE * (len(self.level) + len(following)))
        self.level, self.depth = following, self.depth + 1
        return complete.to_bytes(records.width_for(complete), "little")

    def dump(
        self, layer: Callable[[int, int, list[Threat]], None], chunk: Callable[[bytes], None]
    ) -> None:
        width = records.width_for(sum(self.level.values()))
        for slots in sorted({state.slots for state in self.level}):
            counts = {state: n for state, n in self.level.items() if state.slots == slots}
            threats = sorted({threat for state in counts for threat in state.threats})
            layer(slots, width, threats)
            for packed in records.Layer(slots, width, threats).pack(counts):
                chunk(packed)

    def load_start(self, depth: int, bits: int) -> None:
        self.depth, self.level = depth, {}

    def load_layer(self, slots: int, width: int, threats: Sequence[Threat]) -> None:
        self._loading = records.Layer(slots, width, threats)

    def load_chunk(self, packed: bytes) -> None:
        for state, count in self._loading.unpack(packed):
            self.level[state] = self.level.get(state, 0) + count

    def load_end(self) -> None:
        """The level needs no finishing here."""

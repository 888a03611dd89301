"""The one seam between the Python reference and the C++ accelerator.

The protocols say what both offer; `permcount.reference` says what each name computes. Counts
cross the seam as little-endian bytes, since they outgrow every machine integer.
"""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, NamedTuple, Protocol, cast

from permcount import reference
from permcount.records import Widths
from permcount.reference.machines import MachineTables, Rows
from permcount.reference.sieve import Portion
from permcount.threats import Poll, Threat
from permkernel.basis import Basis
from permkernel.perms import Perm
from permrun.backend import accelerator

if TYPE_CHECKING:
    from permcount.walks.frame import Frame
    from permcount.walks.moves import Shape

_INTERFACE = 9  # the version of these protocols, which native/module.cpp repeats


class LevelWalk(Protocol):
    """A count in progress. It holds one level: the states after `depth` entries, with counts."""

    arming_pays: (
        bool  # false once closing the states has been seen to merge too few; it only steers
    )

    @property
    def depth(self) -> int: ...

    @property
    def states(self) -> int: ...

    @property
    def bits(self) -> int:
        """The counts of this level sum to less than 2 ** bits."""

    @property
    def peak(self) -> int:
        """The most bytes that the walk has held."""

    @property
    def armed(self) -> int:
        """How many states it has closed as `permcount.armed` says, before merging them."""

    @property
    def level_memory(self) -> int:
        """About the fewest bytes that its levels could have done with, at some cost in time."""

    @property
    def table_memory(self) -> int:
        """The bytes that it keeps from level to level."""

    @property
    def share_read(self) -> float:
        """How much of its level a running `advance` has read, from 0 to 1."""

    def advance(self, poll: Poll, /) -> bytes:
        """Go to the next level, and return the number of members that have its length."""

    def dump(
        self, layer: Callable[[int, int, list[Threat]], None], chunk: Callable[[bytes], None], /
    ) -> None:
        """Hand over the level in the form of `permcount.records`: each layer, then its chunks."""

    def load_start(self, depth: int, bits: int, /) -> None:
        """Empty a new walk, to take what `dump` gave, in the same order."""

    def load_layer(self, slots: int, width: int, threats: Sequence[Threat], /) -> None: ...

    def load_chunk(self, records: bytes, /) -> None: ...

    def load_end(self) -> None: ...


class PartialWalk(LevelWalk, Protocol):
    """A walk that builds one part of one level. It is loaded with layers, but with no chunks."""

    def advance_part(
        self, slots: int, states: int, threats: int, portion: Callable[[], Portion], poll: Poll, /
    ) -> bytes:
        """Advance the chunks that `portion` gives until it gives none, by the moves not barred.

        Those must all lead to `slots` slots. The number of states, and of threats in each, only steer.
        """


class MoveSieve(Protocol):
    """Picks the moves that lead to one part. Several threads may use it at once."""

    def sift(
        self, chunk: bytes, old: Widths, renumbered: Sequence[int], new: Widths, /
    ) -> tuple[bytes, bytes, int, int]: ...


class MoveRanking(Protocol):
    """The members of one length in a fixed order."""

    def moves(self, rank: bytes, /) -> list[int]:
        """Return the moves that build the member of this rank."""


class MemberSearch(Protocol):
    """A listing in progress. Each call gives up to `most` further members."""

    @property
    def is_done(self) -> bool: ...

    def tuples(self, most: int, least_value: int, poll: Poll, /) -> list[Perm]: ...

    def lines(self, most: int, before: str, between: str, after: str, poll: Poll, /) -> str:
        """Return them 1-based, one to a line, with no line break at the end."""


class WeightedWalk(Protocol):
    """A refined count in progress, in which each state has a polynomial for its count."""

    @property
    def states(self) -> int: ...

    @property
    def peak(self) -> int:
        """The most bytes that the walk has held."""

    @property
    def work(self) -> int:
        """Its steps so far, each weighted by about its nanoseconds. No clock has a part in it."""

    def advance(self, poll: Poll, /) -> list[tuple[int, int, bytes]]:
        """Go to the next level. Return its finished permutations by two statistics, in order."""

    def edges(self) -> tuple[bytes, int]:
        """Return the kept edges of a finished walk from one start, and the number of its end.

        States are numbered level by level, from 0. An edge is three unsigned ints: a state, a move
        of the frame, and the next state. The edges are sorted.
        """


class MarkovChain(Protocol):
    def advance(self, steps: int, poll: Poll, /) -> Sequence[int]:
        """Take steps of `permcount.chains`, and return the member that they lead to."""


class WaitingWalk(Protocol):
    """A count by `permcount.waiting`. It keeps all that it has found, also if it is stopped."""

    @property
    def states(self) -> int:
        """Those in which moves have been tried."""

    @property
    def peak(self) -> int:
        """The most bytes that the walk has held."""

    def term(self, length: int, poll: Poll, /) -> bytes: ...


class Routines(Protocol):
    """The names of `permcount.reference` and of `permcount._native`."""

    def Walk(self, basis: Basis, length: int, threads: int, memory: int, /) -> LevelWalk: ...

    def PartWalk(self, basis: Basis, length: int, threads: int, memory: int, /) -> PartialWalk: ...

    def Sieve(
        self,
        basis: Basis,
        slots: int,
        target: int,
        threats: Sequence[Threat],
        probes: Sequence[Threat],
        first: int,
        last: int,
        /,
    ) -> MoveSieve: ...

    def return_memory(self) -> None: ...

    def census(
        self, chunk: bytes, widths: Widths, threats: int, /
    ) -> tuple[int, int, list[int]]: ...

    def recode(
        self, chunk: bytes, old: Widths, renumbered: Sequence[int], new: Widths, size: int, /
    ) -> list[bytes]: ...

    def Ranking(
        self, basis: Basis, length: int, threads: int, memory: int, width: int, poll: Poll, /
    ) -> MoveRanking:
        """Each rank, and the number of members, must fit in `width` bytes."""

    def Members(self, basis: Basis, size: int, /) -> MemberSearch:
        """The size is at least 1, and the patterns have at least 2 entries."""

    def RefinedWalk(
        self,
        frame: "Frame",
        starts: Sequence[tuple[int, "Shape"]],
        levels: int,
        keeps_edges: bool,
        threads: int,
        memory: int,
        /,
    ) -> WeightedWalk: ...

    def Chain(self, basis: Basis, start: Perm, seed: int, /) -> MarkovChain:
        """The start is a member, and the seed has at most 64 bits."""

    def tree_machine(self, basis: Basis, most: int, poll: Poll, /) -> MachineTables: ...

    def insertion_machine(self, basis: Basis, most: int, poll: Poll, /) -> MachineTables: ...

    def bounded_machine(self, basis: Basis, most_slots: int, most: int, poll: Poll, /) -> Rows: ...

    def refine(self, targets: Sequence[Sequence[int]], poll: Poll, /) -> list[int]: ...


class Backend(NamedTuple):
    routines: Routines
    is_compiled: bool


def backend() -> Backend:
    """Return the accelerator if it is installed, else the reference."""
    compiled = accelerator("permcount", _INTERFACE)
    if compiled is None:
        return Backend(reference, is_compiled=False)
    return Backend(cast(Routines, compiled), is_compiled=True)


def is_compiled() -> bool:
    return backend().is_compiled


def waiting_walk() -> Callable[[Basis, int], WaitingWalk] | None:
    """Return what makes one from a basis and a memory limit. Only the accelerator offers it."""
    compiled = accelerator("permcount", _INTERFACE)
    return (
        None
        if compiled is None
        else cast(Callable[[Basis, int], WaitingWalk], compiled.WaitingWalk)
    )

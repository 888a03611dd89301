"""A level built in parts is the level, whichever backend builds each part."""

from contextlib import contextmanager, nullcontext
from io import BytesIO

import pytest
from hypothesis import example, given, settings

from compare import oracle
from permcount import reference
from permcount.backend import backend
from permcount.footprints import Footprints
from permcount.large import division
from permcount.large.building import Workshop, build
from permcount.large.division import Division
from permcount.large.keys import probes
from permcount.large.pieces import Level, Stock, decompress, read_piece
from permcount.large.walking import Setback, handed_over, next_level
from permcount.reference.sieve import key
from permkernel.basis import minimal_basis

from helpers import bases, basis


def idle(*_):
    pass


class Bench:
    """A crew that keeps its pieces in a dictionary, and lets its backends take turns."""

    def __init__(self, *routines, workers=1, memory=1 << 30, threads=1):
        self.turns, self.size, self.room, self.threads = list(routines), workers, memory, threads
        self.files, self.orders, self.built, self.refused = {}, [], [], 0

    @contextmanager
    def writing(self, token):
        yield (file := BytesIO())
        self.files[token] = file.getvalue()

    def reading(self, token):
        return nullcontext(BytesIO(self.files[token]))

    def workers(self):
        return self.size

    def memory(self):
        return 1 << 30

    def is_free(self):
        return len(self.orders) < self.size

    def is_settled(self):
        return not self.orders

    def start(self, order):
        self.orders.append(order)

    def build(self, order):
        self.turns.append(self.turns.pop(0))
        shop = Workshop(self.turns[0], self.threads, self.room, idle)
        self.built.append(build(order, shop, self.reading, self.writing))
        return self.built[-1]

    def news(self, poll):
        if not self.orders:
            return []
        order = self.orders.pop()
        try:
            return [self.build(order)]
        except MemoryError:
            self.refused += 1
            return [Setback(order.part, is_too_large=True)]

    def commit(self, level):
        pass

    def level(self, patterns, length, depth, start=1):
        walk = self.turns[0].Walk(patterns, length, 1, 1 << 30)
        terms = [1, *(int.from_bytes(walk.advance(idle), "little") for _ in range(start))]
        level = handed_over(walk, terms, self.turns[0], self, 1, idle)
        while level.depth < depth:
            level = next_level(patterns, length, level, [], self, idle)
        return level

    def states(self, token):
        piece, chunks = read_piece(BytesIO(self.files[token]), token)
        return [pair for z in chunks for pair in piece.stock.layout.unpack(decompress(z))]


@pytest.fixture(autouse=True)
def _small_layers_are_shared_too(monkeypatch):
    monkeypatch.setattr(division, "_LEAST_STATES", 1)


@given(bases(least=2))
@example([(0, 1), (1, 0)])
@example([(1, 0, 2), (2, 0, 1)])  # it has dead ends
@settings(max_examples=max(settings.default.max_examples // 4, 1))
def test_parts_give_the_terms_of_the_oracle(patterns):
    bench = Bench(reference, backend().routines, backend().routines, workers=2)
    terms = bench.level(minimal_basis(patterns), 7, 7).terms
    assert terms == oracle.terms(patterns, 7)


@pytest.mark.parametrize("routines", [reference, backend().routines])
def test_each_state_lies_in_the_part_that_its_footprint_names(routines):
    patterns, length, depth = basis("1324"), 10, 5
    bench = Bench(routines, workers=3)
    level = bench.level(patterns, length, depth, start=depth - 1)
    footprints = Footprints(patterns)
    for piece in bench.built:
        sample = probes(patterns, piece.part.slots, length - depth)
        for state, _ in bench.states(piece.token):
            forbidden = footprints.of_state(state, length - depth)
            sketch = sum((probe in forbidden) << bit for bit, probe in enumerate(sample))
            assert piece.part.first <= key(sketch) < piece.part.last
    assert max(len(layer.tokens) for layer in level.layers) > 1


@pytest.mark.compiled
def test_parts_merge_as_much_as_a_whole_level_and_are_even():
    routines, patterns = backend().routines, basis("1324")
    whole = routines.Walk(patterns, 18, 1, 1 << 30)
    for _ in range(9):
        whole.advance(idle)
    bench = Bench(routines, workers=8, threads=2)
    level = bench.level(patterns, 18, 9, start=8)
    assert level.states == whole.states
    widest = max(level.layers, key=lambda layer: layer.states)
    pieces = [piece for piece in bench.built if piece.token in widest.tokens]
    densities = [piece.stock.states / piece.part.share for piece in pieces]
    assert len(densities) > 2 and max(densities) < 1.5 * min(densities)


@pytest.mark.slow
@pytest.mark.compiled
def test_many_slots_long_counts_and_many_threats():
    """Moves past the first word of a mask, counts past a word, and ids past a byte."""
    for pattern, length, start in [("123", 44, 20), ("23154", 24, 9)]:
        routines, patterns = backend().routines, basis(pattern)
        bench = Bench(routines)
        level = bench.level(patterns, length, length, start)
        whole = routines.Walk(patterns, length, 1, 1 << 30)
        terms = [int.from_bytes(whole.advance(idle), "little") for _ in range(length)]
        assert list(level.terms[1:]) == terms and terms[-1] > 1 << 64


def test_a_part_that_is_too_large_is_cut_again():
    bench = Bench(reference, memory=40_000)
    assert bench.level(basis("1324"), 9, 9).terms[-1] == 94776 and bench.refused
    with pytest.raises(MemoryError):
        Bench(reference, memory=1).level(basis("1324"), 5, 5)


@pytest.mark.parametrize("fault", ["gap", "twice", "other source", "other keys"])
def test_parts_that_do_not_add_up_give_no_term(fault):
    bench, patterns = Bench(backend().routines, workers=3), basis("1324")
    level = bench.level(patterns, 10, 4, start=4)
    next_level(patterns, 10, level, [], bench, idle)
    whole = Division(level, 10, bench.built)
    assert whole.is_handed_out and whole.members() == 103
    piece = next(piece for piece in bench.built if piece.part.share < 1 and piece.taken)
    if fault == "gap":
        whole.put_back(piece.part)
    elif fault == "twice":
        whole.add(piece._replace(stock=piece.stock._replace(tokens=("again",))))
    elif fault == "other source":
        whole.add(piece._replace(source="elsewhere"))
    else:
        whole.add(piece._replace(taken=piece.taken - 1))
    with pytest.raises(RuntimeError, match="do not add up"):
        whole.members()


@pytest.mark.parametrize("routines", [reference, backend().routines])
@pytest.mark.parametrize("chunk", [[5], [5, 2, 1], [5, 1, 0], [5, 1, 4]])
def test_records_that_are_cut_short_or_name_no_threat_are_refused(routines, chunk):
    with pytest.raises(ValueError):
        routines.census(bytes(chunk), (1, 1), 3)


def handed_out(states_by_slots, length, workers):
    """Return the slots and the share of each part of the level after the tenth, in their order."""
    layers = [Stock(slots, (), (), 1, states, 0, 0) for slots, states in states_by_slots.items()]
    whole, parts = Division(Level("", (1,) * 11, tuple(layers)), length), []
    while not whole.is_handed_out:
        parts.append(whole.next_part(1 << 30, workers))
    return [(part.slots, round(part.share, 2)) for part in parts]


def test_a_layer_is_cut_only_where_a_worker_has_had_its_share():
    # Keeping the slots is two thirds of the work, and filling one is the rest.
    assert handed_out({5: 1000}, 16, workers=1) == [(5, 1), (4, 1)]
    assert handed_out({5: 1000}, 16, workers=2) == [(5, 0.75), (4, 1), (5, 0.25)]
    assert sorted(handed_out({5: 1000}, 16, workers=3)) == [(4, 1), (5, 0.5), (5, 0.5)]


def test_the_layer_that_gains_a_slot_is_not_left_to_the_last():
    # With these sizes, Av(1324) takes longer over its top layer than over all but one of the others.
    order = handed_out({8: 1000, 9: 3600, 10: 2800}, 30, workers=2)
    assert {slots for slots, _ in order[:2]} == {10, 11}

"""The accelerator's levels, state by state, against the plain statement of footprints."""

from collections import Counter
from itertools import permutations
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from compare import oracle
from permcount.armed import ArmedFootprints
from permcount.backend import backend
from permcount.footprints import Footprints, merged_levels, placements
from permcount.records import Layer, as_threats
from permcount.threats import Completions, crowding, implies
from permkernel.basis import minimal_basis, spell_basis

from helpers import bases, basis

NEVER, IF_IT_PAYS, ALWAYS = range(3)  # when the accelerator uses keys, or arming
ARMED = {"keys": ALWAYS, "arming": ALWAYS}


def states_of(walk):
    """Return the accelerator's level as a list of states with their counts."""
    layers, states = [], []
    walk.dump(
        lambda slots, width, threats: layers.append(Layer(slots, width, as_threats(threats))),
        lambda chunk: states.extend(layers[-1].unpack(chunk)),
    )
    return states


def new_walk(patterns, length, threads=1, memory=1 << 32, words=None, keys=NEVER, arming=NEVER):
    walk = backend().routines.Walk(patterns, length, threads, memory)
    walk.keys, walk.arming = keys, arming
    if words is not None:
        walk.footprint_words = words
    return walk


def hold_to_the_statement(patterns, length, **limits):
    """Compare every level. Return how many states were met in each of the accelerator's cases."""
    walk = new_walk(patterns, length, **limits)
    footprints = (ArmedFootprints if walk.arming else Footprints)(patterns)
    completions = Completions(patterns)
    met = Counter()
    for depth, expected in enumerate(merged_levels(patterns, length, footprints), 1):
        entries_left = length - depth
        members = int.from_bytes(walk.advance(lambda: None), "little")
        states, with_footprints = states_of(walk), walk.layers_with_footprints()
        assert len({state for state, _ in states}) == len(states) == walk.states
        found = Counter({(0, frozenset()): members})
        for state, prefixes in states:
            key = state.slots, footprints.of_state(state, entries_left)
            if state.slots in with_footprints:
                assert key not in found, "two states with one footprint were not merged"
                met["by footprints"] += 1
            else:
                assert not any(implies(*pair) for pair in permutations(state.threats, 2))
                met["in pairs"] += 1
            assert all(state.slots + crowding(threat) <= entries_left for threat in state.threats)
            found[key] += prefixes
        assert set(+found) <= set(expected)
        for key, merged in expected.items():
            # The accelerator may drop any prefix that has no completion, and no other.
            if found[key] != merged.prefixes:
                assert found[key] < merged.prefixes
                assert not completions.exist(merged.state, lambda: None)
                met["dead ends"] += 1
    return met


def random_basis(seed):
    random = Random(seed)
    lengths = [random.choice([4, 4, 5]) for _ in range(random.randint(1, 3))]
    return minimal_basis(tuple(random.sample(range(n), n)) for n in lengths)


def many_long(short, count, length):
    """Return a short pattern and many long ones: that makes few states, with many placements."""
    random, patterns = Random(0), basis(short)
    while len(patterns) <= count:
        patterns = minimal_basis([*patterns, tuple(random.sample(range(length), length))])
    return patterns


def named(patterns):
    return ",".join(spell_basis(patterns))


def terms_of(walk, length):
    return [int.from_bytes(walk.advance(lambda: None), "little") for _ in range(length)]


@given(bases(1, 5, fewest=0), st.sampled_from([Footprints, ArmedFootprints]))
def test_the_statement_keeps_every_count(patterns, kind):
    levels = merged_levels(patterns, 7, kind(patterns))
    members = [sum(m.prefixes for m in level.values() if not m.state.slots) for level in levels]
    assert (1, *members) == oracle.terms(patterns, 7)


@pytest.mark.slow
@pytest.mark.compiled
@pytest.mark.parametrize("patterns", [random_basis(seed) for seed in range(6)], ids=named)
def test_random_bases_have_the_same_states(patterns):
    assert hold_to_the_statement(patterns, 12)["by footprints"]


@pytest.mark.slow
@pytest.mark.compiled
@pytest.mark.parametrize("patterns", [random_basis(seed) for seed in range(6, 12)], ids=named)
def test_random_bases_have_the_same_states_further(patterns):
    assert hold_to_the_statement(patterns, 15, threads=3)["by footprints"]


@pytest.mark.compiled
@pytest.mark.parametrize(
    ("text", "length"),
    [
        ("1324", 14),
        ("1234", 18),
        pytest.param("1324", 17, marks=pytest.mark.slow),
        pytest.param("25314", 14, marks=pytest.mark.slow),
    ],
)
def test_one_pattern_has_exactly_the_stated_states(text, length):
    assert set(hold_to_the_statement(basis(text), length, threads=3)) == {"by footprints"}


@pytest.mark.slow
@pytest.mark.compiled
def test_only_dead_ends_are_dropped():
    assert hold_to_the_statement(basis("1324 4312"), 13)["dead ends"]


@pytest.mark.slow
@pytest.mark.compiled
def test_footprints_of_thousands_of_bits():
    patterns = many_long("123", 12, 6)
    assert sum(1 for _ in placements(patterns, slots=5, entries_left=9)) > 1024
    assert hold_to_the_statement(patterns, 13)["by footprints"]


@pytest.mark.slow
@pytest.mark.compiled
@pytest.mark.parametrize(
    ("patterns", "length", "limits"),
    [
        ((*basis("132"), (9, 8, 6, 7, 4, 5, 3, 1, 2, 0)), 13, {}),
        (basis("25314"), 12, {"words": 1}),
        (basis("1342 25314"), 12, {"memory": 120_000}),
    ],
    ids=["a long pattern", "too many placements", "little memory"],
)
def test_layers_whose_footprints_do_not_fit(patterns, length, limits):
    met = hold_to_the_statement(patterns, length, **limits)
    assert met["by footprints"] and met["in pairs"]


@pytest.mark.compiled
@pytest.mark.parametrize(
    ("patterns", "length"),
    [*((random_basis(seed), 15) for seed in range(6)), (many_long("312", 6, 8), 13)],
)
def test_the_terms_are_the_same_with_no_footprints_and_with_some(patterns, length):
    def terms(words):
        return terms_of(new_walk(patterns, length, words=words), length)

    assert terms(words=0) == terms(words=2) == terms(words=None)


@pytest.mark.compiled
@pytest.mark.parametrize("patterns", [basis("1324"), *map(random_basis, range(3))], ids=named)
def test_keys_merge_just_what_footprints_do(patterns):
    assert hold_to_the_statement(patterns, 10, keys=ALWAYS)["by footprints"]


@pytest.mark.compiled
@pytest.mark.parametrize(
    ("text", "length"),
    [
        ("25314", 11),
        *(
            pytest.param(text, 13, marks=pytest.mark.slow)
            for text in ["25314", "25134", "24153", "15342", "14352", "14523", "24513", "14532"]
        ),
    ],
)
def test_arming_gives_exactly_the_stated_states(text, length):
    armed = hold_to_the_statement(basis(text), length, **ARMED)
    assert set(armed) == {"by footprints"}
    assert armed.total() < sum(map(len, merged_levels(basis(text), length))) - length


@pytest.mark.compiled
@given(bases(1, 6, fewest=0))
def test_keys_and_arming_keep_every_count(patterns):
    terms = terms_of(new_walk(patterns, 12, **ARMED), 12)
    assert terms == terms_of(new_walk(patterns, 12), 12)
    assert (1, *terms[:7]) == oracle.terms(patterns, 7)


@pytest.mark.compiled
@pytest.mark.parametrize(("text", "length"), [("1234", 38), ("123456", 26)])
def test_keys_with_counts_and_moves_of_several_words(text, length):
    terms = terms_of(new_walk(basis(text), length, **ARMED), length)
    assert terms[-1] > 1 << 64 and terms == terms_of(new_walk(basis(text), length), length)


@pytest.mark.compiled
@pytest.mark.parametrize("threads", [pytest.param(1, marks=pytest.mark.slow), 3])
def test_a_tally_that_does_not_fit_is_made_in_turns(threads):
    def walk(memory):
        return new_walk(basis("1324"), 24, threads, memory, keys=IF_IT_PAYS)

    roomy = walk(1 << 32)
    terms = terms_of(roomy, 24)
    limit = int(1.3 * roomy.level_memory)
    assert limit < 0.75 * roomy.peak and terms_of(walk(limit), 24) == terms


@pytest.mark.compiled
@pytest.mark.parametrize("text", ["24153", "25314"])
def test_keys_do_not_pile_up_on_their_way_from_tally_to_tally(text):
    """If tallies share their hashes, there are over 50 for each state, and they double with each length."""
    walk, states = new_walk(basis(text), 22, keys=IF_IT_PAYS, arming=IF_IT_PAYS), 0
    for _ in range(22):
        walk.advance(lambda: None)
        states += walk.states
    assert walk.armed and states < walk.collisions < 20 * states

// The Python face of the accelerator. backend.py has the protocol that it meets, and the package
// `reference` offers the same names in pure Python.
#include <nanobind/nanobind.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "machines.hpp"
#include "ranking.hpp"
#include "watched.hpp"

namespace nb = nanobind;
using Basis = std::vector<Perm>;
using Spelt = std::pair<Perm, std::vector<std::pair<int, int>>>;  // a threat: ranks and intervals

template <Machine (*build)(Rules&, size_t, Watch&)>
auto machine(const Basis& basis, size_t most, nb::callable poll) {
  return watched(poll, [&](Watch& watch) {
    Meter unlimited{SIZE_MAX};  // `poll` sees the memory of the whole process
    Rules rules(basis, unlimited);
    Machine m = build(rules, most, watch);
    return std::make_tuple(std::move(m.targets), std::move(m.spelling), std::move(m.letters));
  });
}

static std::vector<Spelt> spell(const Walk& walk, int slots) {
  std::vector<Spelt> threats;
  for (size_t id = 1; id < walk.level[slots]->used.size(); id++) {
    const Threat& t = walk.rules.known(slots).threats[id];
    threats.push_back({walk.rules.patterns.all[t.pattern].rank, {}});
    for (int i = 0; i < t.size; i++) threats.back().second.push_back({t.at[i].lo, t.at[i].hi});
  }
  return threats;
}

// Hands the level to `on_layer(slots, width, threats)` and `on_chunk(records)`.
static void dump(const Walk& walk, nb::callable on_layer, nb::callable on_chunk) {
  for (const auto& layer : walk.level) {
    if (!layer) continue;
    on_layer(layer->slots, layer->width, spell(walk, layer->slots));
    for (const Shard& shard : layer->shards)
      for (const Chunk& chunk : shard.chunks) on_chunk(nb::bytes(chunk.block.data(), chunk.used));
  }
}

// The numbers of slots whose layer was merged by footprints. Only the tests ask.
static std::vector<int> layers_with_footprints(const Walk& walk) {
  std::vector<int> found;
  for (const auto& layer : walk.level)
    if (layer && layer->has_footprints()) found.push_back(layer->slots);
  return found;
}

static void require(bool sound) {
  if (!sound) throw std::invalid_argument("the stored level does not fit this count");
}

static void load_layer(Walk& walk, int slots, int width, const std::vector<Spelt>& threats) {
  require(slots >= 1 && slots <= walk.length - walk.depth && width >= 1 && width < 1 << 20);
  const auto& all = walk.rules.patterns.all;
  std::map<Perm, int> number;
  for (size_t p = 0; p < all.size(); p++) number[all[p].rank] = int(p);
  Alphabet& alphabet = walk.rules.over(slots);
  for (const auto& [rank, intervals] : threats) {
    require(number.count(rank) && rank.size() == intervals.size() && rank.size() > 1);
    Threat t{number[rank], 0, {}};
    for (auto [lo, hi] : intervals) {
      require(0 <= lo && lo <= hi && hi < slots);
      t.at[t.size++] = {int16_t(lo), int16_t(hi)};
    }
    size_t expected = alphabet.threats.size();
    require(alphabet.intern(t) == expected);
  }
  require(size_t(slots) >= walk.level.size());
  walk.level.resize(slots + 1);
  walk.level[slots] =
      std::make_unique<Layer>(walk.rules, slots, walk.length - walk.depth - slots, width, 1);
}

static Chunk& add_chunk(Walk& walk, Layer& layer, const nb::bytes& records) {
  std::vector<Chunk>& chunks = layer.shards[0].chunks;
  chunks.push_back({Block(walk.meter, records.size() + Chunk::kPadding), records.size()});
  std::memcpy(chunks.back().block.data(), records.c_str(), records.size());
  return chunks.back();
}

static void load_chunk(Walk& walk, nb::bytes records) {
  require(!walk.level.empty());
  Layer& layer = *walk.level.back();
  Shard& shard = layer.shards[0];
  uint8_t* data = add_chunk(walk, layer, records).block.data();
  Ids ids;
  for (size_t at = 0; at < records.size();) {
    size_t n = 0;
    require(at + layer.record_size(0) <= records.size());
    std::memcpy(&n, data + at + layer.width, layer.id_bytes);
    require(at + layer.record_size(n) <= records.size());
    layer.read(data + at, ids);
    for (size_t i = 0; i < n; i++) {
      require(ids[i] && ids[i] < layer.used.size());
      layer.used[ids[i]] = true;
    }
    at += layer.record_size(n);
    shard.states++;
    shard.threats += n;
  }
}

// Builds one part of the next level. `portion()` gives chunks as (slots, records, barred moves), and
// none at the end. They must come from a Sieve, which has checked them.
// The other two numbers describe the whole level, and only steer.
static nb::bytes advance_part(Walk& walk, int slots, size_t states, int threats_per_state,
                              nb::callable portion, nb::callable poll) {
  for (auto& layer : walk.level)
    if (layer) std::fill(layer->used.begin(), layer->used.end(), true);
  walk.expect(states, threats_per_state);
  auto refill = [&] {
    nb::gil_scoped_acquire acquire;
    for (auto& layer : walk.level)
      if (layer) layer->shards[0].chunks.clear();
    auto chunks = nb::cast<std::vector<std::tuple<size_t, nb::bytes, nb::bytes>>>(portion());
    for (const auto& [from, records, barred] : chunks) {
      require(from < walk.level.size() && walk.level[from]);
      std::vector<Word>& moves = add_chunk(walk, *walk.level[from], records).barred;
      moves.resize(barred.size() / sizeof(Word));
      std::memcpy(moves.data(), barred.c_str(), moves.size() * sizeof(Word));
    }
    return !chunks.empty();
  };
  Part part{slots, refill};
  Count count = watched(poll, [&](Watch& watch) { return walk.advance(watch, &part); });
  return nb::bytes(count.data(), 8 * count.size());
}

void bind_members(nb::module_& m);
void bind_sieve(nb::module_& m);
void bind_refined(nb::module_& m);
void bind_chain(nb::module_& m);
void bind_waiting(nb::module_& m);

NB_MODULE(_native, m) {
  m.attr("INTERFACE") = 9;
  bind_members(m);
  bind_refined(m);
  bind_chain(m);
  bind_waiting(m);
  m.def("tree_machine", &machine<tree_machine>);
  m.def("insertion_machine", &machine<insertion_machine>);
  m.def("bounded_machine", [](const Basis& basis, int most_slots, size_t most, nb::callable poll) {
    return watched(poll, [&](Watch& watch) {
      Meter unlimited{SIZE_MAX};
      Rules rules(basis, unlimited);
      return bounded_machine(rules, most_slots, most, watch).targets;
    });
  });
  m.def("refine", [](const std::vector<Ids>& targets, nb::callable poll) {
    for (const Ids& row : targets)
      for (Id target : row)
        if (target >= targets.size()) throw std::invalid_argument("no such state");
    return watched(poll, [&](Watch& watch) { return refine(targets, watch); });
  });

  nb::class_<Walk>(m, "Walk")
      .def("__init__", [](Walk* self, const Basis& basis, int length, int threads, size_t memory) {
        new (self) Walk(basis, length, threads, memory, 0);
      })
      .def("advance", [](Walk& walk, nb::callable poll) {
        Count count = watched(poll, [&](Watch& watch) { return walk.advance(watch); });
        return nb::bytes(count.data(), 8 * count.size());
      })
      .def("advance_part", &advance_part)
      .def_ro("depth", &Walk::depth)
      .def_ro("bits", &Walk::bits)
      .def_ro("states", &Walk::states)
      .def_prop_ro("peak", [](const Walk& walk) { return walk.meter.peak.load(); })
      .def_prop_ro("share_read", [](const Walk& walk) {
        return double(walk.bytes_read) / std::max<size_t>(walk.bytes_to_read, 1);
      })
      .def_ro("armed", &Walk::armed)
      .def_ro("collisions", &Walk::collisions)
      .def_ro("level_memory", &Walk::level_memory)
      .def_ro("table_memory", &Walk::table_memory)
      .def_rw("footprint_words", &Walk::footprint_words)
      .def_rw("keys", &Walk::keys)
      .def_rw("arming", &Walk::arming)
      .def_prop_rw("arming_pays", [](Walk& walk) { return walk.arming_pays(); },
                   [](Walk& walk, bool pays) { walk.arming_pays() = pays; })
      .def("layers_with_footprints", &layers_with_footprints)
      .def("dump", &dump)
      .def("load_start", [](Walk& walk, int depth, int bits) {
        require(walk.depth == 0 && depth > 0 && depth <= walk.length && bits >= 0 && bits < 1 << 23);
        walk.depth = depth, walk.bits = bits, walk.level.clear();
      })
      .def("load_layer", &load_layer)
      .def("load_chunk", &load_chunk)
      .def("load_end", &Walk::settle);
  bind_sieve(m);

  nb::class_<Ranking>(m, "Ranking")
      .def("__init__", [](Ranking* self, const Basis& basis, int length, int threads, size_t memory,
                          int width, nb::callable poll) {
        if (length < 1 || width < 1) throw std::invalid_argument("nothing to rank");
        watched(poll, [&](Watch& watch) { new (self) Ranking(basis, length, threads, memory, width, watch); });
      })
      .def("moves", [](Ranking& ranking, nb::bytes rank) {
        if (rank.size() != size_t(ranking.width())) throw std::invalid_argument("wrong width");
        return ranking.moves(static_cast<const uint8_t*>(rank.data()));
      });
}

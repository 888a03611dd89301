// The counter: one level at a time, and within a level one layer at a time, each from the three layers
// that lead to it. reference/walk.py has it in Python, without the merging by footprints. Large layers
// are built by keys, the others state by state. The time is linear in the moves of all states.
#pragma once
#include "keyed.hpp"
#include "plain.hpp"

// When a device that costs time to set up is used. Only the tests say anything but kIfItPays.
enum Use { kNever, kIfItPays, kAlways };

class Walk {
 public:
  Meter meter;
  Rules rules;
  const int length;
  int depth = 0;
  int bits = 1;  // the counts of this level sum to less than 2^bits
  int footprint_words = kLongestFootprint;  // tests lower it, to meet layers whose footprints do not fit
  int keys = kIfItPays, arming = kIfItPays;  // each a Use; arming needs keys
  Level level;
  std::vector<Level> kept;  // the earlier levels, if `kept_width` asks for them
  std::atomic<size_t> bytes_read{0};
  size_t bytes_to_read = 0, states = 1;
  size_t armed = 0;         // the keys that have been closed under the rule of armed entries
  size_t collisions = 0;    // in the tallies; the tests hold them to a few for each state
  size_t level_memory = 0;  // about the least that the levels so far could have done with
  size_t table_memory = 0;  // what the tables that last from level to level take

  // With `kept_width`, all levels are kept, and every count has room for that many bytes.
  Walk(const std::vector<Perm>& basis, int length, int threads, size_t memory, int kept_width)
      : meter{memory}, rules(basis, meter), length(length), kept_width_(kept_width),
        threads_(std::max(threads, 1)), plain_(rules, threads_, meter) {
    // If all patterns order their two largest entries alike, the slots can be filled the other way.
    bool ascent = false, descent = false;
    for (const Pattern& p : rules.patterns.all) {
      ascent |= p.rank == Perm{0, 1};
      descent |= p.rank == Perm{1, 0};
    }
    has_dead_ends_ = ascent && descent;
    rules.over(1);
    level.resize(2);
    level[1] = std::make_unique<Layer>(rules, 1, length - 1, std::max(kept_width, 1), 1);
    Shard& root = level[1]->shards[0];
    *root.record(root.append(level[1]->record_size(0), meter)) = 1;
  }

  // Adds one entry in every legal way, and returns how many permutations that completes.
  Count advance(Watch& watch, const Part* part = nullptr) {
    if (depth >= length) throw std::out_of_range("the walk is over");
    rules.horizon = length - depth - 1;
    if (has_dead_ends_ && !part) drop_dead_ends(watch);
    tabulate(watch);
    // A state has at most 4 moves for each slot, so no count of the next level can pass this.
    int width = std::max(kept_width_, (bits + bit_length({4 * level.size()}) + 7) / 8);
    Count complete(words_for(width)), total(words_for(width));
    Level next(std::min(int(level.size()), rules.horizon) + 1);
    if (footprints_.size() < next.size()) footprints_.resize(next.size());
    measure_reading(next.size());
    size_t unfreed = bytes_of(level);
    for (int slots = int(next.size()); slots--;) {
      if (part && slots != part->slots) continue;
      Feed feed{level, slots, part, bytes_read};
      if (slots) next[slots] = build_layer(feed, part || kept_width_ ? width : width_for(feed), total, watch);
      else plain_.finish(feed, complete, watch);
      if (next[slots]) level_memory = std::max(level_memory, (unfreed += next[slots]->bytes()) + working_bytes_);
      if (!kept_width_ && feed.parents(-1)) unfreed -= level[slots + 1]->bytes(), level[slots + 1].reset();
    }
    review();
    if (kept_width_) kept.push_back(std::move(level));
    level = std::move(next), bits = bit_length(total), depth++;
    settle();
    table_memory = meter.held - bytes_of(level);
    if (has_dead_ends_ && part) drop_dead_ends(watch);
    return complete;
  }

  // Takes stock of a finished level.
  void settle() {
    size_t threats = 0;
    states = 0;
    for (auto& layer : level) {
      if (!layer) continue;
      size_t before = states;
      for (Shard& shard : layer->shards) states += shard.states, threats += shard.threats;
      if (states == before) layer.reset();
    }
    while (!level.empty() && !level.back()) level.pop_back();
    threats_per_state_ = int(threats / std::max<size_t>(states, 1));
  }

  // Each part is built by a new walk, which need not find this out again.
  bool& arming_pays() { return arming_pays_; }

  // In place of `settle`, for a level that is still to come in portions.
  void expect(size_t all_states, int threats_per_state) {
    states = all_states, threats_per_state_ = threats_per_state;
  }

  // Calls visit(record, ids, number of ids) for each record, until it returns false.
  template <class Visit>
  static void scan(const Layer& layer, const Chunk& chunk, Ids& ids, Visit visit) {
    for (size_t at = 0; at < chunk.used;) {
      uint8_t* record = chunk.block.data() + at;
      int n = layer.read(record, ids);
      if (!visit(record, n)) return;
      at += layer.record_size(n);
    }
  }

 private:
  // Arming is given up once it has merged less than this share of some levels with this many states.
  static constexpr size_t kLeastMerging = 6, kTrialStates = 5000;

  // Gives the count 0 to states that no order of fills completes, for as long as that pays.
  void drop_dead_ends(Watch& watch) {
    int64_t credit = 64;
    Ids ids;
    for (size_t slots = level.size(); slots-- > 2;) {
      if (!level[slots]) continue;
      Layer& layer = *level[slots];
      credit = std::max<int64_t>(credit, 8);
      for (Shard& shard : layer.shards)
        for (Chunk& chunk : shard.chunks)
          scan(layer, chunk, ids, [&](uint8_t* record, int n) {
            if (credit <= 0) return false;
            int64_t steps = 0;
            bool alive = !rules.is_dead(layer.slots, Ids(ids.begin(), ids.begin() + n), steps, watch);
            if (!alive) std::memset(record, 0, layer.width);
            credit += alive ? -1 - steps / 200 : 16;
            return true;
          });
    }
  }

  // Tabulates the moves that this level needs.
  void tabulate(Watch& watch) {
    for (size_t slots = level.size(); slots--;) {
      Layer* layer = level[slots].get();
      if (!layer) continue;
      rules.over(layer->slots + 1);
      rules.tabulate_basis(layer->slots, watch);
      for (Id id = 1; id < layer->used.size(); id++)
        if (layer->used[id]) rules.tabulate(layer->slots, id, watch);
    }
  }

  // Learns from a level which devices will pay in the next.
  void review() {
    if (moves_bounded_) legal_share_ = double(std::exchange(moves_made_, 0)) / std::exchange(moves_bounded_, 0);
    if (tallied_ < kTrialStates) return;
    arming_pays_ = merged_ > tallied_ / kLeastMerging;
    tallied_ = merged_ = 0;
  }

  static size_t bytes_of(const Level& layers) {
    size_t sum = 0;
    for (const auto& layer : layers) sum += layer ? layer->bytes() : 0;
    return sum;
  }

  // A layer is read once for each of the `layers` of the next level that it leads to.
  void measure_reading(size_t layers) {
    bytes_read = bytes_to_read = 0;
    for (size_t slots = 1; slots < level.size(); slots++)
      if (level[slots]) bytes_to_read += level[slots]->bytes() * std::min<size_t>(layers + 1 - slots, 3);
  }

  // A bound on the moves that lead to a layer.
  size_t moves_in(const Feed& feed) const {
    if (feed.part) return states * feed.slots;
    size_t parents = 0;
    for (int shift : {-1, 0, 1})
      if (const Layer* layer = feed.parents(shift))
        for (const Shard& shard : layer->shards) parents += shard.states * (shift ? 1 : 2);
    return parents * feed.slots;
  }

  // The bytes that any count of a layer fits in. The widest layers have far less than a level's sum.
  int width_for(const Feed& feed) const {
    int most = 0;
    for (int shift : {-1, 0, 1})
      if (const Layer* layer = feed.parents(shift)) most = std::max(most, std::min(layer->bits, bits));
    return (most + bit_length({4 * Word(feed.slots)}) + 7) / 8;
  }

  // Returns one layer of the next level, and adds its counts to `total`.
  std::unique_ptr<Layer> build_layer(const Feed& feed, int width, Count& total, Watch& watch) {
    size_t bound = moves_in(feed), moves = size_t(legal_share_ * bound), shards = 1;
    if (!bound) return nullptr;
    moves_bounded_ += bound;
    int slots = feed.slots, slack = rules.horizon - slots;
    auto& prints = footprints_[slots];
    // A footprint costs time in its length, and comparing threats in the square of their number.
    int most_words = std::min({64 + 24 * threats_per_state_, footprint_words, kLongestFootprint});
    if (!prints) prints = std::make_unique<Footprints>(rules.patterns, slots, slack, most_words);
    std::vector<Word> start = prints->unrealisable(slack);
    bool has_footprints =
        !start.empty() && prints->extend(rules.patterns, rules.known(slots), occurrences_, meter, watch);
    size_t setting_up = 500 + 3 * rules.known(slots).threats.size() * start.size();  // in moves
    bool by_keys = has_footprints && !kept_width_ && is_used(keys, moves > setting_up);

    bool is_large = moves * (by_keys ? 1 : has_footprints ? 4 + threats_per_state_ : 100) > 15000;
    size_t threads = is_large ? threads_ : 1;
    while (is_large && shards < std::min<size_t>(8 * std::max<size_t>(threads, 2), 256)) shards *= 2;
    auto layer = std::make_unique<Layer>(rules, slots, slack, width, int(shards));
    if (has_footprints) layer->sign_with(*prints, std::move(start));
    Count sum(words_for(width));
    if (!by_keys || !fill_by_keys(feed, *layer, threads, moves > 2 * setting_up, sum, watch))
      fill_by_states(feed, *layer, threads, sum, watch);
    layer->bits = bit_length(sum);
    sum.resize(total.size());
    add(total.data(), sum.data(), int(total.size()));
    return layer;
  }

  static bool is_used(int use, bool pays) { return use == kAlways || (use == kIfItPays && pays); }

  // False, with nothing done, if the keys or their tables would be too large.
  bool fill_by_keys(const Feed& feed, Layer& layer, size_t threads, bool may_arm, Count& total, Watch& watch) {
    size_t most_bytes = std::min<size_t>(meter.limit / 32, 1 << 26);
    const Footprints& prints = *footprints_[layer.slots];
    Keys layer_keys(prints, layer.view(), most_bytes, meter, watch);
    if (!layer_keys.words() || KeyedBuilder::bytes(feed, layer_keys) > most_bytes) return false;
    size_t armed_bytes = Armed::bytes(rules.known(layer.slots), layer_keys);
    bool arms = is_used(arming, may_arm && arming_pays_) && armed_bytes && armed_bytes < most_bytes &&
                threads * armed_bytes < meter.limit / 16;
    KeyedBuilder builder(rules, prints, layer_keys, feed, layer, threads, meter);
    total = builder.build(arms, watch);
    working_bytes_ = builder.working_bytes(arms);
    moves_made_ += builder.moves_made, collisions += builder.collisions;
    if (arms) armed += builder.tallied, tallied_ += builder.tallied, merged_ += builder.tallied - builder.kept;
    return true;
  }

  void fill_by_states(const Feed& feed, Layer& layer, size_t threads, Count& total, Watch& watch) {
    total = plain_.build(feed, layer, threads, watch);
    moves_made_ += plain_.moves_made, working_bytes_ = 0;
    for (Shard& shard : layer.shards) {
      working_bytes_ += shard.index.size();
      if (!kept_width_) shard.index = Block();
    }
  }

  const int kept_width_;
  const size_t threads_;
  PlainBuilder plain_;
  bool has_dead_ends_, arming_pays_ = true;
  size_t tallied_ = 0, merged_ = 0;  // of late: the states that were armed, and those merged by it
  size_t moves_bounded_ = 0, moves_made_ = 0;  // in this level
  double legal_share_ = 0.5;         // of the moves of the last level
  size_t working_bytes_ = 0;         // of the last layer, beside its records
  int threats_per_state_ = 0;
  std::vector<std::unique_ptr<Footprints>> footprints_;
  Occurrences occurrences_;
};

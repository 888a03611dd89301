// Builds a large layer by keys, in three steps.
//
// 1. The keys of a state's children are the union of those that each of its threats gives. So one pass
//    over its threats yields them all. They are tallied.
// 2. Each key is closed under the rule of armed entries, and they are tallied again.
// 3. Each key is turned back into a few threats, which make a shorter record.
//
// A state has about ten times as many moves as there are distinct keys, so the first step must be the
// cheapest. If its tally outgrows its room, the parents are read several times, for some shards each.
#pragma once
#include "armed.hpp"
#include "feed.hpp"
#include "tally.hpp"

class KeyedBuilder {
 public:
  size_t tallied = 0, kept = 0;  // the states after the first step, and after the second
  size_t collisions = 0;
  std::atomic<size_t> moves_made{0};

  KeyedBuilder(const Rules& rules, const Footprints& footprints, const Keys& keys, const Feed& feed,
               Layer& layer, size_t threads, Meter& meter)
      : rules_(rules), footprints_(footprints), keys_(keys), feed_(feed), layer_(layer), threads_(threads),
        meter_(meter), shape_{int(keys.words()), words_for(layer.width)}, total_(shape_.count) {
    for (int shift : {-1, 0, 1})
      if (const Layer* parents = feed.parents(shift)) children_[shift + 1] = children_of(*parents);
  }

  // What the tables of children take.
  static size_t bytes(const Feed& feed, const Keys& keys) {
    size_t rows = 0;
    for (int shift : {-1, 0, 1})
      if (const Layer* parents = feed.parents(shift)) rows += parents->used.size() * (shift ? 1 : 2);
    return rows * (feed.slots + 2) * keys.words() * sizeof(Word);
  }

  // Fills the layer, and returns the sum of its counts.
  Count build(bool arms, Watch& watch) {
    size_t shards = layer_.shards.size(), entries_left = layer_.slots + layer_.slack;
    Tally raw(shape_, 2 * entries_left, shards, meter_);
    Tally closed(shape_, 2 * entries_left + 1, arms ? shards : 0, meter_);
    for (size_t thread = 0; arms && thread < threads_; thread++)
      armed_.emplace_back(rules_, layer_.slots, footprints_, layer_.view(), keys_, meter_);
    size_t read_before = feed_.bytes_read;
    for (bool is_done = false; !is_done; raw.next_turn()) {
      if (!feed_.part) raw.room = room_for_tally(arms);
      feed_.bytes_read = read_before, moves_made = 0;
      std::deque<Queues> queues = queues_for(raw);
      feed_.read(threads_, watch, [&](size_t thread, const Layer& parents, const Chunk& chunk, Watch& own) {
        with_shape(shape_, [&](auto shape) { send_children(parents, chunk, queues[thread], shape, own); });
      });
      for (Queues& waiting : queues) waiting.flush();
      for (const Tally::Shard& shard : raw.shards) tallied += shard.size;
      is_done = !raw.has_postponed();
      if (arms) close(raw, closed, watch);
      else write(raw, watch);
    }
    write(closed, watch);
    collisions = raw.collisions() + closed.collisions();
    return total_;
  }

  // About the least memory that `build` could have done with, beside records and tables.
  size_t working_bytes(bool arms) const {
    size_t entry = (shape_.key + shape_.count) * sizeof(Word) * 4 / 3, records = layer_.bytes();
    return 2 * entry * tallied / layer_.shards.size() + (arms ? std::max(entry * kept, records) - records : 0);
  }

 private:
  // An entry is larger than a record. So that memory stays in proportion to the records, and some is
  // left for the next step, a tally takes no more than this.
  size_t room_for_tally(bool arms) const {
    size_t held = meter_.held, left = meter_.limit - held;
    return std::min(std::max<size_t>(2 * held, 128 << 20), arms ? left / 2 : left - left / 4);
  }

  std::deque<Queues> queues_for(Tally& tally) const {
    std::deque<Queues> queues;
    while (queues.size() < threads_) queues.emplace_back(tally);
    return queues;
  }

  // A row has the keys that one threat gives to the children, and then the moves that it makes illegal.
  // Row 0 is for the basis.
  BitRows children_of(const Layer& parents) const {
    const Alphabet& alphabet = rules_.known(parents.slots);
    BitRows rows(meter_, parents.used.size(), in_lanes(keys_end(parents) + parents.slots / 16 + 1));
    for (Id id = 0; id < parents.used.size(); id++) {
      if (id && !parents.used[id]) continue;
      const Row& row = alphabet.rows[id];
      std::copy(row.illegal.begin(), row.illegal.end(), rows[id] + keys_end(parents));
      for (int move = 0; move < 4 * parents.slots; move++) {
        if (!((feed_.moves_of(parents) & ~row.illegal[move / 64]) >> move % 64 & 1)) continue;
        Word* key = rows[id] + (move >> spacing(parents)) * keys_.words();
        auto join = [&](Id threat) {
          for (size_t w = 0; w < keys_.words(); w++) key[w] |= keys_.of(threat)[w];
        };
        if (id) join(row.steps[move].moved), join(row.steps[move].advanced);
        else std::for_each(alphabet.from_basis[move].begin(), alphabet.from_basis[move].end(), join);
      }
    }
    return rows;
  }
  // A move's code, shifted down by this, numbers the moves that lead here.
  int spacing(const Layer& parents) const { return parents.slots == layer_.slots ? 1 : 2; }
  size_t keys_end(const Layer& parents) const { return (4 * parents.slots >> spacing(parents)) * keys_.words(); }

  // Step 1, for one chunk.
  template <class Shape>
  NOT_INLINED void send_children(const Layer& parents, const Chunk& chunk, Queues& queues, Shape shape,
                                 Watch& watch) {
    const int shift = spacing(parents), last = (parents.slots - 1) / 16;
    const View rows = children_[layer_.slots - parents.slots + 1].view();
    const Word kinds = feed_.moves_of(parents), last_kinds = kinds >> 4 * (-parents.slots & 15);
    std::vector<Word> children(rows.words);
    const Word* illegal = children.data() + keys_end(parents);
    Ids ids;
    Count count(shape.count);
    size_t made = 0;
    Feed::states(parents, chunk, ids, count, [&](int size, const Word* barred) {
      unite(rows, ids.data(), size, children.data());
      for (int w = 0; w <= last; w++) {
        const Word* keys = &children[(64 * w >> shift) * shape.key];
        Word legal = (w == last ? last_kinds : kinds) & ~illegal[w] & ~(barred ? barred[w] : 0);
        for (; legal; legal &= legal - 1, made++)
          queues.push(keys + size_t(lowest_bit(legal) >> shift) * shape.key, count.data(), shape);
      }
      watch.tick(4 * parents.slots);
    });
    moves_made += made;
  }

  // Step 2. It empties `raw`.
  void close(Tally& raw, Tally& closed, Watch& watch) {
    std::deque<Queues> queues = queues_for(closed);
    share(raw.shards.size(), threads_, watch, [&](size_t thread, size_t number, Watch& own) {
      Keys::Space space(keys_);
      with_shape(shape_, [&](auto shape) {
        raw.shards[number].table.each(shape, [&](const Word* entry) {
          Word key[Keys::kMostWords];
          std::copy_n(entry, shape.key, key);
          armed_[thread].close(key, shape, space, own);
          queues[thread].push(key, entry + shape.key, shape);
          own.tick(40);
        });
      });
      raw.clear(raw.shards[number]);
    });
    for (Queues& waiting : queues) waiting.flush();
  }

  // Step 3. It empties the tally.
  void write(Tally& tally, Watch& watch) {
    std::mutex lock;
    share(tally.shards.size(), threads_, watch, [&](size_t, size_t number, Watch& own) {
      Keys::Space space(keys_);
      Count sum(shape_.count);
      with_shape(shape_, [&](auto shape) {
        tally.shards[number].table.each(shape, [&](const Word* entry) {
          int size = keys_.cover(entry, shape, space);
          layer_.append(layer_.shards[number], space.ids.data(), size, entry + shape.key, meter_);
          add(sum.data(), entry + shape.key, shape.count);
          own.tick(20);
        });
      });
      std::lock_guard<std::mutex> held(lock);
      add(total_.data(), sum.data(), shape_.count);
      kept += tally.shards[number].size;
      tally.clear(tally.shards[number]);
    });
  }

  const Rules& rules_;
  const Footprints& footprints_;
  const Keys& keys_;
  const Feed& feed_;
  Layer& layer_;
  const size_t threads_;
  Meter& meter_;
  const Shape shape_;
  Count total_;
  BitRows children_[3];      // by 1 + the change in slots
  std::deque<Armed> armed_;  // by thread
};

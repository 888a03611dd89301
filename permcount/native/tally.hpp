// Counts by key, in a hash table that threads share. An *entry* is a key and then a count, in whole
// words. No count is 0, so an entry of zeros is free.
#pragma once
#include "keys.hpp"
#include "layer.hpp"

// The words of an entry. The inner loops take either this, or one of the same that is a constant.
struct Shape { int key, count; };
template <int kKey>
struct FixedShape { static constexpr int key = kKey, count = 1; };

// Calls work(shape). The widest levels come early enough for counts of one word.
template <class Work>
void with_shape(Shape shape, Work work) {
  switch (shape.count == 1 ? shape.key : 0) {
    case 2: return work(FixedShape<2>());
    case 3: return work(FixedShape<3>());
    case 4: return work(FixedShape<4>());
    default: return work(shape);
  }
}

// Its high bits choose a place in a shard, and its low bits the shard.
INLINED Word hash_of(const Word* key, int words, Word salt) {
  Word hash = salt;
  for (int w = 0; w < words; w++) hash = (hash ^ key[w] ^ key[w] >> 29) * 0x9E3779B97F4A7C15, hash ^= hash >> 32;
  return hash;
}

template <class Shape>
INLINED bool is_free(const Word* entry, Shape shape) {
  Word any = 0;
  for (int w = 0; w < shape.count; w++) any |= entry[shape.key + w];
  return !any;
}

// Entries by open addressing.
struct Table {
  Word* entries = nullptr;
  size_t capacity = 0;

  size_t home(Word hash) const { return (hash >> 32) * capacity >> 32; }

  // Adds an entry, and returns whether its key is new. The key of zeros may be missed. Each other
  // entry that lay in its way is a collision.
  template <class Shape>
  INLINED bool add(Word hash, const Word* entry, Shape shape, size_t& collisions) const {
    const int words = shape.key + shape.count;
    for (Word* found = entries + home(hash) * words;; collisions++) {
      Word difference = 0;
      for (int w = 0; w < shape.key; w++) difference |= found[w] ^ entry[w];
      if (!difference) {  // a hash alone never decides
        if (shape.count == 1) found[shape.key] += entry[shape.key];
        else ::add(found + shape.key, entry + shape.key, shape.count);
        return false;
      }
      if (is_free(found, shape)) {
        for (int w = 0; w < words; w++) found[w] = entry[w];
        return true;
      }
      if ((found += words) == entries + capacity * words) found = entries;
    }
  }

  template <class Shape, class Visit>
  void each(Shape shape, Visit visit) const {
    constexpr size_t kRun = 256;  // entries are picked out a run at a time, which takes no branch
    const Word* taken[kRun];
    for (size_t first = 0; first < capacity; first += kRun) {
      size_t size = 0;
      for (size_t at = first; at < std::min(first + kRun, capacity); at++)
        taken[size] = entries + at * (shape.key + shape.count), size += !is_free(taken[size], shape);
      for (size_t i = 0; i < size; i++) visit(taken[i]);
    }
  }
};

// A tally that outgrows its room *postpones* some shards: they drop what they have and take no more.
// All arrivals must then be sent again, until each shard has had its turn.
//
// A tally is read in the order of its hashes, and many of its keys go on unchanged into the next one.
// If that had the same hashes, they would pile up at one end of its tables while those are still small,
// and the time would be quadratic. So tallies that follow each other need different `number`s.
class Tally {
 public:
  struct alignas(64) Shard {
    std::mutex lock;
    Table table;
    Block block;
    size_t size = 0, collisions = 0;
    bool is_open = true, is_postponed = false;
  };
  const Shape shape;
  const Word salt;
  std::vector<Shard> shards;  // a power of two
  size_t room = SIZE_MAX;     // in bytes

  Tally(Shape shape, Word number, size_t shards, Meter& meter)
      : shape(shape), salt(hash_of(&number, 1, 0x243F6A8885A308D3)), shards(shards), meter_(meter), open_(shards) {}

  size_t collisions() const {
    size_t sum = 0;
    for (const Shard& shard : shards) sum += shard.collisions;
    return sum;
  }

  bool has_postponed() const {
    return std::any_of(shards.begin(), shards.end(), [](const Shard& shard) { return shard.is_postponed; });
  }
  // Opens the postponed shards, and closes the others.
  void next_turn() {
    open_ = 0;
    for (Shard& shard : shards) open_ += shard.is_open = std::exchange(shard.is_postponed, false);
  }
  void clear(Shard& shard) { bytes_ -= shard.block.size(), shard.block = Block(), shard.table = {}, shard.size = 0; }

  // Makes room for more entries in an open shard whose lock is held, or postpones it.
  void reserve(Shard& shard, size_t more) {
    size_t least = shard.size + more + 2;
    if (5 * least < 4 * shard.table.capacity) return;
    // Small tables grow in large steps to save time, large ones in small steps to save memory.
    size_t entry = (shape.key + shape.count) * sizeof(Word), bytes = entry * least * (least < 1 << 13 ? 4 : 2);
    // Whole huge pages: with small ones, finding an entry's page costs more than fetching the entry.
    if (bytes > kHugePage / 3 && std::min(room, meter_.limit / 4) >= 2 * kHugePage * shards.size())
      bytes += -bytes % kHugePage;
    size_t capacity = bytes / entry;
    if (capacity >> 32) throw std::bad_alloc();
    if ((bytes_ += bytes) > room && close_one()) {
      bytes_ -= bytes, clear(shard);
      shard.is_open = false, shard.is_postponed = true;
      return;
    }
    Block block(meter_, bytes);
    Table larger{reinterpret_cast<Word*>(block.data()), capacity};
    with_shape(shape, [&](auto shape) {
      size_t collisions = 0;
      shard.table.each(shape, [&](const Word* entry) {
        larger.add(hash_of(entry, shape.key, salt), entry, shape, collisions);
      });
      shard.collisions += collisions;
    });
    bytes_ -= shard.block.size();
    shard.table = larger, shard.block = std::move(block);
  }

 private:
  static constexpr size_t kHugePage = 2 << 20;

  // False for the last open shard, which must go on.
  bool close_one() {
    for (size_t open = open_; open > 1;)
      if (open_.compare_exchange_weak(open, open - 1)) return true;
    return false;
  }

  Meter& meter_;
  std::atomic<size_t> open_, bytes_{0};
};

// One thread's arrivals, gathered so that each shard is locked once for many. The place of each is
// fetched while it waits, so that the cache misses overlap with other work.
class Queues {
 public:
  explicit Queues(Tally& tally)
      : tally_(tally), words_(1 + tally.shape.key + tally.shape.count), queues_(tally.shards.size()),
        space_(queues_.size() * kMost * words_), mask_(queues_.size() - 1), salt_(tally.salt) {
    for (size_t shard = 0; shard < queues_.size(); shard++) restart(shard);
  }

  template <class Shape>
  INLINED void push(const Word* key, const Word* count, Shape shape) {
    Word hash = hash_of(key, shape.key, salt_);
    Queue& queue = queues_[hash & mask_];
    Word* arrival = queue.end;
    if (!arrival) return;
    uintptr_t place = uintptr_t(queue.table.entries) + queue.table.home(hash) * (shape.key + shape.count) * 8;
    prefetch_far(place), prefetch_far(place + 64);
    *arrival++ = hash;
    for (int w = 0; w < shape.key; w++) *arrival++ = key[w];
    for (int w = 0; w < shape.count; w++) *arrival++ = count[w];
    if ((queue.end = arrival) >= queue.due) empty(hash & mask_, false);
  }

  void flush() {
    for (size_t shard = 0; shard < queues_.size(); shard++) empty(shard, true);
  }

 private:
  static constexpr size_t kDue = 48, kMost = 96;  // a shard that another thread holds can wait a little
  struct Queue {
    Word *end, *due;  // null if the shard is closed
    Table table;      // as it was last seen; it is only for fetching
  };

  // A compiler drops a call to this, as having no effect, unless it is inlined first.
  static INLINED void prefetch_far([[maybe_unused]] uintptr_t address) {
#ifdef __GNUC__
    __builtin_prefetch(reinterpret_cast<const void*>(address), 0, 2);
#endif
  }

  Word* first(size_t shard) { return &space_[shard * kMost * words_]; }
  void restart(size_t shard) {
    const Tally::Shard& seen = tally_.shards[shard];
    queues_[shard] = {seen.is_open ? first(shard) : nullptr, first(shard) + kDue * words_, seen.table};
  }

  NOT_INLINED void empty(size_t number, bool must) {
    const Word *begin = first(number), *end = queues_[number].end;
    if (!end || end == begin) return;
    Tally::Shard& shard = tally_.shards[number];
    std::unique_lock<std::mutex> held(shard.lock, std::try_to_lock);
    if (!held && !must && end < begin + kMost * words_) return;
    if (!held) held.lock();
    if (shard.is_open) tally_.reserve(shard, kMost);
    if (shard.is_open)
      with_shape(tally_.shape, [&, table = shard.table](auto shape) {
        size_t added = 0, collisions = 0;
        for (const Word* arrival = begin; arrival != end; arrival += 1 + shape.key + shape.count)
          added += table.add(*arrival, arrival + 1, shape, collisions);
        shard.size += added, shard.collisions += collisions;
      });
    restart(number);
  }

  Tally& tally_;
  const size_t words_;  // of an arrival: its hash, and then its entry
  std::vector<Queue> queues_;
  std::vector<Word> space_;
  const size_t mask_;
  const Word salt_;
};

// The states that have children in one layer of the next level: those with one slot more, by a fill,
// with as many, by keeping the left or the right, and with one fewer, by a middle move.
#pragma once
#include "crew.hpp"
#include "layer.hpp"

using Level = std::vector<std::unique_ptr<Layer>>;  // by number of slots

// Makes `advance` build only a part of one layer, from a level that comes in portions. Each chunk says
// which moves of its states to pass over. large/building.py has the method.
struct Part {
  int slots;                     // of the layer; all moves to other layers must be barred
  std::function<bool()> refill;  // puts the next portion in place of the spent one, if there is one
};

struct Feed {
  const Level& level;
  const int slots;  // of the children
  const Part* part;
  std::atomic<size_t>& bytes_read;

  // The parents whose moves change the slots by `shift`, if there are any.
  const Layer* parents(int shift) const {
    size_t before = slots - shift;
    return before < level.size() ? level[before].get() : nullptr;
  }

  // The moves that lead from these parents to the children, as bits of a word of 16 slots.
  Word moves_of(const Layer& parents) const {
    Word kinds = parents.slots > slots ? 1 : parents.slots == slots ? 6 : 8;
    return kinds * 0x1111111111111111;
  }

  // Calls work(thread, parents, chunk, that thread's watch) for every chunk. A part can be read only once.
  template <class Work>
  void read(size_t threads, Watch& watch, Work work) const {
    do {
      std::vector<std::pair<const Layer*, const Chunk*>> tasks;
      for (int shift : {0, -1, 1})
        if (const Layer* layer = parents(shift))
          for (const Shard& shard : layer->shards)
            for (const Chunk& chunk : shard.chunks) tasks.push_back({layer, &chunk});
      share(tasks.size(), threads, watch, [&](size_t thread, size_t task, Watch& thread_watch) {
        work(thread, *tasks[task].first, *tasks[task].second, thread_watch);
        bytes_read += tasks[task].second->used;
      });
    } while (part && part->refill());
  }

  // Calls visit(number of ids, barred moves or null) for each state whose count is not 0, with its
  // threats in `ids` and its count in `count`.
  template <class Visit>
  static void states(const Layer& layer, const Chunk& chunk, Ids& ids, Count& count, Visit visit) {
    const Word* barred = chunk.barred.empty() ? nullptr : chunk.barred.data();
    const int width = std::min(layer.width, 8 * int(count.size())), last = words_for(width) - 1;
    const Word last_bytes = ~Word(0) >> 8 * (-width & 7);
    std::fill(count.begin(), count.end(), 0);
    for (size_t at = 0; at < chunk.used;) {
      const uint8_t* record = chunk.block.data() + at;
      int size = layer.read(record, ids);
      at += layer.record_size(size);
      std::memcpy(&count[last], record + 8 * last, 8);
      Word any = count[last] &= last_bytes;
      for (int w = 0; w < last; w++) std::memcpy(&count[w], record + 8 * w, 8), any |= count[w];
      if (any) visit(size, barred);
      if (barred) barred += layer.slots / 16 + 1;
    }
  }
};

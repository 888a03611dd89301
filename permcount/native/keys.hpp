// Footprints cut down to the placements that matter. Call a placement *redundant* if the threats that
// forbid it are just those that forbid one of some other placements. A state then forbids it iff it
// forbids one of those. So the other placements, the *key*, decide the footprint: two states have
// equal keys iff they have equal footprints. Few are left, so a key is a few words long.
//
// Unlike a footprint, a key means something only beside the threats that it was worked out from.
#pragma once
#include <numeric>

#include "footprints.hpp"

inline int lowest_bit(Word word) {
#ifdef __GNUC__
  return __builtin_ctzll(word);
#else
  return int(std::bitset<64>((word - 1) & ~word).count());
#endif
}

inline size_t in_lanes(size_t words) { return (words + kLane - 1) / kLane * kLane; }

inline bool is_subset(const Word* part, const Word* whole, size_t words) {
  for (size_t w = 0; w < words; w++)
    if (part[w] & ~whole[w]) return false;
  return true;
}

// Rows of bits, zero at first. They start on a cache line, and count against the memory limit.
class BitRows {
 public:
  BitRows() = default;
  BitRows(Meter& meter, size_t rows, size_t words) : words_(words), block_(meter, 8 * rows * words + 64) {
    first_ = reinterpret_cast<Word*>((reinterpret_cast<uintptr_t>(block_.data()) | 63) + 1);
  }
  Word* operator[](size_t row) const { return first_ + row * words_; }
  size_t words() const { return words_; }
  void set(size_t row, size_t bit) { (*this)[row][bit / 64] |= Word(1) << bit % 64; }
  // For `unite`, which then gives the union of row 0 and some others. The rows must be whole lanes.
  View view() const { return {first_, first_, words_, words_}; }

 private:
  size_t words_ = 0;
  Block block_;
  Word* first_ = nullptr;
};

template <class Visit>
void each_bit(const Word* bits, size_t words, Visit visit) {
  for (size_t w = 0; w < words; w++)
    for (Word rest = bits[w]; rest; rest &= rest - 1) visit(64 * w + lowest_bit(rest));
}

class Keys {
 public:
  static constexpr size_t kMostWords = 32;

  // Gives up, leaving `words()` at 0, if the keys would be too long or need more than `most_bytes`.
  NOT_INLINED Keys(const Footprints& footprints, View view, size_t most_bytes, Meter& meter, Watch& watch) {
    size_t threats = footprints.weight.size(), set_words = in_lanes(threats / 64 + 1);
    if (64 * view.words * set_words * sizeof(Word) > most_bytes) return;
    widest_first_.resize(threats);
    std::iota(widest_first_.begin(), widest_first_.end(), 0);
    std::stable_sort(widest_first_.begin(), widest_first_.end(),
                     [&](Id a, Id b) { return footprints.weight[a] > footprints.weight[b]; });
    BitRows forbidders = by_placement(view, set_words, meter, watch);
    std::vector<size_t> kept = essential(forbidders, 64 * view.words, watch);
    size_t words = std::max<size_t>((kept.size() + 63) / 64, 2);
    if (words > kMostWords || 8 * 256 * words * set_words * sizeof(Word) > most_bytes) return;

    placements_ = std::move(kept);
    of_threat_ = BitRows(meter, threats, words), of_rank_ = BitRows(meter, threats, words);
    forbidders_ = BitRows(meter, 64 * words, set_words);
    for (size_t bit = 0; bit < placements_.size(); bit++) {
      std::copy_n(forbidders[placements_[bit]], set_words, forbidders_[bit]);
      each_bit(forbidders_[bit], set_words, [&](size_t rank) {
        of_threat_.set(widest_first_[rank], bit), of_rank_.set(rank, bit);
      });
    }
    tabulate_bytes(meter);
  }

  size_t words() const { return of_threat_.words(); }
  size_t threats() const { return widest_first_.size(); }
  const Word* of(Id id) const { return of_threat_[id]; }

  // One thread's working space.
  struct Space {
    explicit Space(const Keys& keys) : ids(64 * keys.words()), outside(keys.forbidders_.words()) {}
    Ids ids;
    std::vector<Word> outside;
  };

  // Writes a few threats that together have this key into `space.ids`, and returns their number.
  // Each is the widest that lies within the key and forbids the first placement still wanting.
  template <class Shape>
  NOT_INLINED int cover(const Word* key, Shape shape, Space& space) const {
    const int words = shape.key, set_words = int(threats() / 64 + 1);
    Id* ids = space.ids.data();
    Word* outside = space.outside.data();
    mark_outside(key, words, outside);
    Word wanting[kMostWords];
    std::copy_n(key, words, wanting);
    for (int size = 0;; size++) {
      Word any = 0;
      for (int w = 0; w < words; w++) any |= wanting[w];
      if (!any) return size;
      const Word* forbidders = forbidders_[first_bit(words, [&](size_t w) { return wanting[w]; })];
      size_t rank = first_bit(set_words, [&](size_t w) { return forbidders[w] & ~outside[w]; });
      ids[size] = widest_first_[rank];
      const Word* covered = of_rank_[0] + rank * words;
      for (int w = 0; w < words; w++) wanting[w] &= ~covered[w];
    }
  }

 private:
  // The first bit that is set; there must be one. It takes no branch on the bits, as none could be predicted.
  template <class WordAt>
  static INLINED size_t first_bit(size_t words, WordAt word_at) {
    size_t first = words - 1;
    for (size_t w = words - 1; w--;) first = word_at(w) ? w : first;
    return 64 * first + lowest_bit(word_at(first));
  }

  // The threats, widest first, that forbid a placement outside the key.
  INLINED void mark_outside(const Word* key, int words, Word* outside) const {
    const uint8_t* bytes = reinterpret_cast<const uint8_t*>(key);
    Id rows[8 * kMostWords];
    for (int i = 0; i < 8 * words; i++) rows[i] = 256 * i + uint8_t(~bytes[i]);
    unite(by_byte_.view(), rows, int(placements_.size() + 7) / 8, outside);
  }

  // For each placement that fits, the set of threats that forbid it, widest first.
  BitRows by_placement(View view, size_t set_words, Meter& meter, Watch& watch) const {
    BitRows forbidders(meter, 64 * view.words, set_words);
    std::vector<Word> fitting(view.words);
    for (size_t rank = 0; rank < threats(); rank++) {
      const Word* row = view.rows + widest_first_[rank] * view.stride;
      for (size_t w = 0; w < view.words; w++) fitting[w] = row[w] & ~view.start[w];
      each_bit(fitting.data(), view.words, [&](size_t placement) { forbidders.set(placement, rank); });
      watch.tick(4 * view.words);
    }
    return forbidders;
  }

  // The placements that are not redundant, those with the fewest forbidders first. The search stops
  // once they are too many for a key.
  static std::vector<size_t> essential(const BitRows& forbidders, size_t placements, Watch& watch) {
    size_t words = forbidders.words();
    std::vector<std::pair<size_t, size_t>> order;
    for (size_t placement = 0; placement < placements; placement++) {
      size_t count = 0;
      for (size_t w = 0; w < words; w++) count += std::bitset<64>(forbidders[placement][w]).count();
      if (count) order.push_back({count, placement});
    }
    std::sort(order.begin(), order.end());
    std::vector<size_t> kept;
    std::vector<Word> explained(words);
    for (auto [count, placement] : order) {
      std::fill(explained.begin(), explained.end(), 0);
      for (size_t other : kept)
        if (is_subset(forbidders[other], forbidders[placement], words))
          for (size_t w = 0; w < words; w++) explained[w] |= forbidders[other][w];
      if (!is_subset(forbidders[placement], explained.data(), words)) kept.push_back(placement);
      if (kept.size() > 64 * kMostWords) break;
      watch.tick(kept.size() / 4);
    }
    return kept;
  }

  // For each byte of a key and each of its values, the threats that forbid one of those placements.
  void tabulate_bytes(Meter& meter) {
    size_t bytes = (placements_.size() + 7) / 8, set_words = forbidders_.words();
    by_byte_ = BitRows(meter, 256 * bytes + 1, set_words);
    for (size_t byte = 0; byte < bytes; byte++)
      for (size_t value = 1; value < 256; value++) {
        const Word* lowest = forbidders_[8 * byte + lowest_bit(value)];
        const Word* others = by_byte_[256 * byte + (value & (value - 1))];
        for (size_t w = 0; w < set_words; w++) by_byte_[256 * byte + value][w] = lowest[w] | others[w];
      }
  }

  Ids widest_first_;
  std::vector<size_t> placements_;  // by bit of a key: its bit in a footprint
  BitRows of_threat_, of_rank_;     // keys, by id and by place in `widest_first_`
  BitRows forbidders_, by_byte_;    // sets of threats
};

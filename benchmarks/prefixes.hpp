// What av25314.cpp and av14325.cpp have in common. They are second opinions on the counter, with
// which they share no code: docs/series.md says why they are wanted.
//
// Write a permutation from left to right. The values not yet written form runs of consecutive
// values, numbered 0, 1, ... from the bottom; their sizes are left open. Cut c holds the written
// values between runs c - 1 and c. Each program sums up a prefix in two arrays of cuts. Prefixes
// with equal arrays are counted together. The arrays are compared in full, and the counts are exact.
#pragma once
#include <algorithm>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <string>
#include <vector>

using Count = unsigned __int128;  // 30! is less than 2^108
constexpr int kMaxLength = 30;    // so there are at most 15 runs, and a cut fits in four bits

// Writing a value of a run. `below` and `above` (0 or 1) say whether the run has others there.
struct Move {
  int run, below, above;
  int values_left;                                // at most, after this one
  int gain() const { return below + above - 1; }  // in runs
  int here() const { return run + below; }        // the cut of the new value
  int renumbered(int c) const { return c <= run ? c : c + gain(); }  // a cut, or another run
};

struct Key {
  uint64_t first = 0, second = 0;
  bool operator==(const Key& other) const { return first == other.first && second == other.second; }
};

// Half of a key: four bits for each entry of an array, and at the top one more number.
inline uint64_t packed(const int* array, int size, int top) {
  uint64_t word = uint64_t(top) << 60;
  for (int i = 0; i < size; i++) word |= uint64_t(array[i]) << 4 * i;
  return word;
}

// Fills the array, and returns the number at the top.
inline int unpack(uint64_t word, int* array) {
  for (int i = 0; i < 15; i++) array[i] = word >> 4 * i & 15;
  return int(word >> 60);
}

// The prefixes of one length. It is many hash tables, so that it grows and is freed in small steps.
struct Level {
  struct Entry { Key key; Count count = 0; };
  struct Table { std::vector<Entry> entries; size_t used = 0; };
  std::vector<Table> tables{256};

  static uint64_t hash(Key key) {
    uint64_t h = key.first * 0x9E3779B97F4A7C15;
    h = (h ^ h >> 29 ^ key.second) * 0xBF58476D1CE4E5B9;
    return (h ^ h >> 32) * 0x94D049BB133111EB;
  }
  static size_t home(const std::vector<Entry>& entries, Key key) {
    return (hash(key) >> 16 & 0xFFFFFFFF) * entries.size() >> 32;
  }
  void prefetch(Key key) const {
    const std::vector<Entry>& entries = tables[hash(key) >> 56].entries;
    __builtin_prefetch(entries.data() + home(entries, key));
  }
  static Entry& place(std::vector<Entry>& entries, Key key) {
    size_t at = home(entries, key);
    while (entries[at].count && !(entries[at].key == key))
      if (++at == entries.size()) at = 0;
    return entries[at];
  }
  void add(Key key, Count count) {
    Table& table = tables[hash(key) >> 56];
    if (5 * table.used >= 4 * table.entries.size()) {
      std::vector<Entry> larger(table.entries.size() * 3 / 2 + 16);
      for (const Entry& entry : table.entries)
        if (entry.count) place(larger, entry.key) = entry;
      table.entries.swap(larger);
    }
    Entry& entry = place(table.entries, key);
    table.used += !entry.count;
    entry.key = key, entry.count += count;
  }
};

inline std::string decimal(Count count) {
  return (count < 10 ? "" : decimal(count / 10)) + char('0' + int(count % 10));
}

// Prints the terms to the length on the command line, and the states of each level as an aside.
template <class Prefix>
int print_terms(int argc, char** argv) {
  int length = argc == 2 ? std::atoi(argv[1]) : 0;
  if (length < 1 || length > kMaxLength) return std::fputs("give a length from 1 to 30\n", stderr), 2;
  Level level;
  level.add(Prefix().key(), 1);
  std::puts("0 1");
  for (int n = 1; n <= length; n++) {
    Level next;
    Count finished = 0;
    size_t states = 0;
    std::vector<Key> children;
    for (Level::Table& table : level.tables) {
      for (const auto& [key, count] : table.entries) {
        if (!count) continue;
        const Prefix old(key);
        children.clear();
        for (int run = 0; run < old.runs; run++) {
          if (!old.allows(run)) continue;
          for (int sides = 0; sides < 4; sides++) {
            Move move{run, sides / 2, sides % 2, length - n};
            int runs = old.runs + move.gain();
            if (runs == 0) finished += count;
            if (runs == 0 || runs > move.values_left) continue;
            children.push_back(old.after(move).key()), next.prefetch(children.back());
          }
        }
        for (Key child : children) next.add(child, count);
      }
      states += table.used, table = {};
    }
    level = std::move(next);
    std::printf("%d %s\n", n, decimal(finished).c_str()), std::fflush(stdout);
    std::fprintf(stderr, "from %zu states\n", states);
  }
  return 0;
}

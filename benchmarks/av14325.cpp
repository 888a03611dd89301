// Counts Av(14325) by a recurrence derived for this one pattern. prefixes.hpp defines runs and cuts.
//
//   c++ -O3 -std=c++17 -o av14325 av14325.cpp && ./av14325 24
//
// A written 1, 14 or 143 can grow into a 14325, and this is all that matters about them:
//
//   least    the lowest cut with a value, or the top cut if there is none.
//   one[c]   the lowest cut with a value that was written before a larger value of cut c, or else c.
//            So a 3 that is written between the cuts one[c] and c ends a 143.
//   four[y]  the lowest cut with the 4 of a 143 whose 1 is below run y and whose 3 is above it, or
//            else the top cut. A value of run y would be the 2. So none may be written while there
//            is a run above that cut, as it would hold the 5.
#include "prefixes.hpp"

struct Prefix {
  int runs = 1, least = 1;
  int one[16] = {}, four[16] = {1};

  Prefix() = default;
  explicit Prefix(Key key) { runs = unpack(key.first, one), least = unpack(key.second, four); }
  Key key() const { return {packed(one, runs, runs), packed(four, runs, least)}; }

  bool allows(int run) const { return four[run] == runs; }

  Prefix after(Move move) const {
    Prefix p;
    p.runs = runs + move.gain();
    int s = move.run, here = move.here();
    for (int i = 0; i <= p.runs; i++) p.one[i] = i, p.four[i] = p.runs;
    for (int y = 0; y < runs; y++)
      if (y != s) p.four[move.renumbered(y)] = move.renumbered(four[y]);
    for (int c = 1; c < runs; c++) {
      int cut = move.renumbered(c);
      p.one[cut] = std::min(p.one[cut], move.renumbered(one[c]));
      if (one[c] <= s && s < c)  // the new value as a 3
        for (int y = one[c]; y < here; y++) p.four[y] = std::min(p.four[y], cut);
    }
    if (least <= s) p.one[here] = std::min(p.one[here], least);  // as a 4
    p.least = std::min(move.renumbered(least), here);            // and as a 1
    p.forget_harmless(move.values_left);
    return p;
  }

  // A 14 does its harm by lowering four[y] to c, for runs y from cut one[c] up to cut c. It can do
  // none in a run where four[y] is that low already. And if only one run is left for both its 3 and
  // its 2, then it can do none unless there are more values to come than runs.
  void forget_harmless(int values_left) {
    for (int c = 1; c < runs; c++) {
      while (one[c] < c && four[one[c]] <= c) one[c]++;
      if (one[c] == c - 1 && values_left == runs) one[c] = c;
    }
  }
};

int main(int argc, char** argv) { return print_terms<Prefix>(argc, argv); }

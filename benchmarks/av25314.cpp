// Counts Av(25314) by a recurrence derived for this one pattern. prefixes.hpp defines runs and cuts.
//
//   c++ -O3 -std=c++17 -o av25314 av25314.cpp && ./av25314 26
//
// A written 2, 25 or 253 can grow into a 25314, and two arrays say all that matters about them:
//
//   five[a]  the highest cut with a value that was written after a smaller value of cut a.
//            So a 3 that is written between the cuts a and five[a] ends a 253.
//   two[y]   the highest cut with the 2 of a 253 whose 3 is below run y and whose 5 is above it.
//            Run y holds the 4. So while it lasts, no value below the cut two[y] may be written.
//
// Both are 0 if there is no such cut.
#include "prefixes.hpp"

struct Prefix {
  int runs = 1;
  int five[16] = {}, two[16] = {};

  Prefix() = default;
  explicit Prefix(Key key) { runs = unpack(key.first, five), unpack(key.second, two); }
  Key key() const { return {packed(five, runs, runs), packed(two, runs, 0)}; }

  bool allows(int run) const { return run >= *std::max_element(two, two + runs); }

  Prefix after(Move move) const {
    Prefix p;
    p.runs = runs + move.gain();
    int s = move.run, here = move.here();
    for (int y = 0; y < runs; y++)
      if (y != s) p.two[move.renumbered(y)] = move.renumbered(two[y]);
    if (move.below) p.two[s] = two[s];
    if (move.above) p.two[here] = two[s];
    for (int a = 1; a < runs; a++) {
      int top = move.renumbered(five[a]);
      if (a <= s) {
        for (int y = here; y < top; y++) p.two[y] = std::max(p.two[y], a);  // the new value as a 3
        top = std::max(top, here);                                          // and as a 5
      }
      int& entry = p.five[move.renumbered(a)];
      entry = std::max(entry, top);
    }
    p.forget_harmless();
    return p;
  }

  // A 25 does its harm by raising two[y] to a, for runs y from cut a up to cut five[a]. It can do none
  // in a run where two[y] is that high already, nor from cut 0, which has no value below it.
  void forget_harmless() {
    five[0] = 0;
    for (int a = 1; a < runs; a++) {
      while (five[a] > a && two[five[a] - 1] >= a) five[a]--;
      if (five[a] <= a) five[a] = 0;
    }
  }
};

int main(int argc, char** argv) { return print_terms<Prefix>(argc, argv); }

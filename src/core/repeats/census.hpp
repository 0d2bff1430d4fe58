// Counting maximal repeats on the suffix tree. A family of f copies makes f(f-1)/2 pairs, so they
// are counted from the sizes of subtrees and never listed.
#pragma once

#include <array>
#include <utility>
#include <vector>

#include "repeats/packed_text.hpp"

namespace spantig::repeats {

// Walks a suffix tree bottom-up, from its leaves in order. Nodes of depth 0 are left out.
template <class Subtree>
class TreeWalk {
 public:
  // `depth` is what the leaf shares with the next, and 0 for the last. `join(left, right, depth)`
  // adds a child's summary to that of its elder siblings.
  template <class Join>
  void add(Subtree subtree, Index depth, Join join) {
    for (; !open_.empty() && open_.back().first >= depth; open_.pop_back()) {
      join(open_.back().second, subtree, open_.back().first);
      subtree = std::move(open_.back().second);
    }
    if (depth > 0) open_.emplace_back(depth, std::move(subtree));
  }

 private:
  std::vector<std::pair<Index, Subtree>> open_;
};

// The suffixes below a node: all of them, and those that follow each of the four bases.
struct Tally {
  double size;
  std::array<double, 4> after;

  static Tally of_leaf(unsigned before) {
    static constexpr Tally kLeaves[] = {
        {1, {1, 0, 0, 0}}, {1, {0, 1, 0, 0}}, {1, {0, 0, 1, 0}}, {1, {0, 0, 0, 1}}, {1, {}}};
    return kLeaves[before];
  }
};

// The maximal pairs and triples of each length: a_m and c_m of Bresler, Bresler and Tse (2013).
struct Census {
  std::vector<double> pairs, triples;

  // Suffixes from both sides differ to the right. They are maximal unless all follow one base.
  // Returns the triples that this adds.
  double join(Tally& left, const Tally& right, Index length) {
    double twos = left.size * right.size;
    left.size += right.size;
    double threes = twos * (left.size - 2);
    for (int base = 0; base < 4; ++base) {
      const double same = left.after[base] * right.after[base];
      left.after[base] += right.after[base];
      twos -= same;
      threes -= same * (left.after[base] - 2);
    }
    if (length >= count_of(pairs)) pairs.resize(length + 1), triples.resize(length + 1);
    pairs[length] += twos;
    triples[length] += threes / 2;
    return threes / 2;
  }

  void add(const Census& other) {
    const std::size_t size = std::max(pairs.size(), other.pairs.size());
    pairs.resize(size), triples.resize(size);
    for (Index length = 0; length < count_of(other.pairs); ++length) {
      pairs[length] += other.pairs[length], triples[length] += other.triples[length];
    }
  }
};

}  // namespace spantig::repeats

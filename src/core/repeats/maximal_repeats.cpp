#include "repeats/maximal_repeats.hpp"

#include <list>
#include <tuple>

#include "repeats/census.hpp"

namespace spantig::repeats {
namespace {

// Two suffixes that diverge are a maximal repeat if the bases to their left differ too.
bool differ(unsigned a, unsigned b) { return a != b || a == kStop; }

// `leaf(rank)` makes a subtree's summary. Nodes shallower than `shortest` are left out.
template <class Leaf, class Join>
void walk_tree(const SortedSuffixes& suffixes, Index shortest, Leaf leaf, Join join) {
  TreeWalk<decltype(leaf(0))> walk;
  for (Index rank = 0; rank < count_of(suffixes); ++rank) {
    Index depth = rank + 1 < count_of(suffixes) ? suffixes[rank + 1].shared : 0;
    if (depth < shortest) depth = 0;
    if (depth || suffixes[rank].shared >= shortest) walk.add(leaf(rank), depth, join);
  }
}

// Two pairs whose starts alternate, the longer first; or nothing.
std::vector<RepeatPair> find_crossing(std::vector<RepeatPair> pairs) {
  std::sort(pairs.begin(), pairs.end(), [](const RepeatPair& a, const RepeatPair& b) {
    return std::tie(a.first, b.second) < std::tie(b.first, a.second);
  });
  std::vector<RepeatPair> enclosing;
  for (const RepeatPair& pair : pairs) {
    while (!enclosing.empty() && enclosing.back().second <= pair.first) enclosing.pop_back();
    if (!enclosing.empty() && enclosing.back().second < pair.second) {
      if (enclosing.back().length < pair.length) return {pair, enclosing.back()};
      return {enclosing.back(), pair};
    }
    enclosing.push_back(pair);
  }
  return {};
}

}  // namespace

Cutoff cutoff_for(const std::vector<double>& pairs_of_length, Index max_pairs, Index floor) {
  Cutoff cutoff{std::max(count_of(pairs_of_length), floor), double(max_pairs)};
  for (; cutoff.length >= floor; --cutoff.length) {
    const double pairs =
        cutoff.length < count_of(pairs_of_length) ? pairs_of_length[cutoff.length] : 0;
    if (pairs > cutoff.room) return cutoff;
    cutoff.room -= pairs;
  }
  return {floor - 1, 0};
}

std::vector<double> count_pairs(const SortedSuffixes& suffixes) {
  Census census;
  walk_tree(
      suffixes, 1, [&](Index rank) { return Tally::of_leaf(suffixes[rank].before); },
      [&](Tally& left, const Tally& right, Index length) { census.join(left, right, length); });
  return std::move(census.pairs);
}

std::vector<RepeatPair> list_pairs(const SortedSuffixes& suffixes, Cutoff& cutoff) {
  using Subtree = std::array<std::list<Index>, kStop + 1>;
  std::vector<RepeatPair> pairs;
  auto combine = [&](const std::list<Index>& left, const std::list<Index>& right, Index length) {
    if (right.empty()) return;
    for (const Index a : left) {
      for (const Index b : right) {
        if (length == cutoff.length && --cutoff.room < 0) return;
        pairs.push_back({length, std::min(a, b), std::max(a, b)});
      }
    }
  };
  auto leaf = [&](Index rank) {
    Subtree subtree;
    subtree[suffixes[rank].before].push_back(suffixes[rank].start);
    return subtree;
  };
  auto join = [&](Subtree& left, Subtree& right, Index length) {
    for (unsigned a = 0; a <= kStop; ++a) {
      for (unsigned b = 0; b <= kStop; ++b) {
        if (differ(a, b)) combine(left[a], right[b], length);
      }
    }
    for (unsigned a = 0; a <= kStop; ++a) left[a].splice(left[a].end(), right[a]);
  };
  walk_tree(suffixes, std::max<Index>(1, cutoff.length), leaf, join);
  std::sort(pairs.begin(), pairs.end(), [](const RepeatPair& a, const RepeatPair& b) {
    return std::tie(b.length, a.first, a.second) < std::tie(a.length, b.first, b.second);
  });
  return pairs;
}

RepeatTriple longest_triple(const SortedSuffixes& suffixes) {
  using Subtree = std::pair<Index, Tally>;  // with its first rank
  Census census;
  Index longest = 0, first = 0, last = 0;
  auto leaf = [&](Index rank) { return Subtree(rank, Tally::of_leaf(suffixes[rank].before)); };
  walk_tree(suffixes, 1, leaf, [&](Subtree& left, const Subtree& right, Index length) {
    if (census.join(left.second, right.second, length) > 0 && length > longest) {
      longest = length, first = left.first, last = first + Index(left.second.size) - 1;
    }
  });
  if (!longest) return {};
  // The outermost two differ to the right. A third makes sure that they differ to the left.
  Index middle = first + 1;
  while (middle + 1 < last && !differ(suffixes[first].before, suffixes[middle].before)) ++middle;
  std::array starts{suffixes[first].start, suffixes[middle].start, suffixes[last].start};
  std::sort(starts.begin(), starts.end());
  return {longest, starts[0], starts[1], starts[2]};
}

std::vector<RepeatPair> longest_interleaved(const SortedSuffixes& suffixes, Index to_beat) {
  const std::vector<double> pairs_of_length = count_pairs(suffixes);
  // At most 2G chords of a circle avoid each other, so the list never grows beyond linear size.
  for (Index max_pairs = 1024;; max_pairs *= 8) {
    Cutoff cutoff = cutoff_for(pairs_of_length, max_pairs, to_beat + 1);
    const std::vector<RepeatPair> pairs = list_pairs(suffixes, cutoff);
    std::vector<RepeatPair> best = find_crossing(pairs);
    if (best.empty() && cutoff.length > to_beat) continue;
    for (Index without = 0, with = count_of(pairs); !best.empty() && without + 1 < with;) {
      const Index middle = (without + with) / 2;
      auto crossing = find_crossing({pairs.begin(), pairs.begin() + middle});
      (crossing.empty() ? without : with) = middle;
      if (!crossing.empty()) best = std::move(crossing);
    }
    return best;
  }
}

}  // namespace spantig::repeats

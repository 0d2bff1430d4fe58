#include "limits/maximal_repeats.hpp"

#include <array>
#include <list>
#include <tuple>

namespace spantig {
namespace {

// Suffixes are grouped by the base to their left. Two that part ways after `length` bases are a
// maximal repeat if they are in different groups, or both in the last one.
constexpr int kGroups = 5, kNoBase = 4;
int group_of(Base before) { return before == 'N' ? kNoBase : code_of(before); }
bool differ(int a, int b) { return a != b || a == kNoBase; }

// Walks the suffix tree bottom-up, leaving out nodes shallower than `shortest`. `leaf(rank)` makes
// a subtree's summary, and `join(left, right, depth)` adds a child's summary to its siblings'.
template <class Word, class Leaf, class Join>
void walk_tree(const SortedSuffixes<Word>& suffixes, Index shortest, Leaf leaf, Join join) {
  const Index n = count_of(suffixes.start);
  std::vector<std::pair<Index, decltype(leaf(0))>> open;
  for (Index rank = 0; rank < n; ++rank) {
    const Index depth = rank + 1 < n ? suffixes.shared[rank + 1] : 0;
    if (open.empty() && depth < shortest) continue;
    auto subtree = leaf(rank);
    for (; !open.empty() && open.back().first >= depth; open.pop_back()) {
      join(open.back().second, subtree, open.back().first);
      subtree = std::move(open.back().second);
    }
    if (depth >= shortest) open.emplace_back(depth, std::move(subtree));
  }
}

// Three of the suffixes below a node that differ both to the left and to the right.
template <class Word>
std::vector<Index> pick_triple(const SortedSuffixes<Word>& suffixes, Index first, Index count) {
  // The outermost two differ to the right.
  const Index last = first + count - 1;
  const int group = group_of(suffixes.before[first]);
  Index middle = first + 1;
  while (middle + 1 < last && !differ(group, group_of(suffixes.before[middle]))) ++middle;
  std::vector<Index> starts{suffixes.start[first], suffixes.start[middle], suffixes.start[last]};
  std::sort(starts.begin(), starts.end());
  return starts;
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

template <class Word>
RepeatCensus take_census(const SortedSuffixes<Word>& suffixes) {
  struct Subtree {
    Word first, size;
    std::array<Word, kGroups> in_group;
  };
  RepeatCensus census;
  Subtree triple{};
  auto leaf = [&](Index rank) {
    Subtree subtree{Word(rank), 1, {}};
    subtree.in_group[group_of(suffixes.before[rank])] = 1;
    return subtree;
  };
  walk_tree(suffixes, 1, leaf, [&](Subtree& left, const Subtree& right, Index length) {
    double pairs = double(left.size) * right.size;
    Word commonest = 0;
    for (int group = 0; group < kNoBase; ++group) {
      pairs -= double(left.in_group[group]) * right.in_group[group];
      commonest = std::max(commonest, left.in_group[group] += right.in_group[group]);
    }
    left.size += right.size;
    if (pairs > 0) {
      if (length >= count_of(census.pairs_of_length)) census.pairs_of_length.resize(length + 1);
      census.pairs_of_length[length] += pairs;
    }
    if (left.size >= 3 && commonest < left.size && length > census.triple_length) {
      census.triple_length = length;
      triple = left;
    }
  });
  if (triple.size) census.triple_starts = pick_triple(suffixes, triple.first, triple.size);
  return census;
}

template <class Word>
std::vector<RepeatPair> longest_pairs(const SortedSuffixes<Word>& suffixes,
                                      const RepeatCensus& census, Index most) {
  Index shortest = count_of(census.pairs_of_length) - 1;
  if (shortest < 1) return {};
  double room = most;  // for pairs of the shortest length
  while (shortest > 1 && census.pairs_of_length[shortest] < room) {
    room -= census.pairs_of_length[shortest--];
  }

  using Subtree = std::array<std::list<Word>, kGroups>;
  std::vector<RepeatPair> pairs;
  auto list_pairs = [&](const std::list<Word>& left, const std::list<Word>& right, Index length) {
    if (right.empty()) return;
    for (const Word a : left) {
      for (const Word b : right) {
        if (length == shortest && --room < 0) return;
        pairs.push_back({length, std::min(a, b), std::max(a, b)});
      }
    }
  };
  auto leaf = [&](Index rank) {
    Subtree subtree;
    subtree[group_of(suffixes.before[rank])].push_back(suffixes.start[rank]);
    return subtree;
  };
  walk_tree(suffixes, shortest, leaf, [&](Subtree& left, Subtree& right, Index length) {
    for (int a = 0; a < kGroups; ++a) {
      for (int b = 0; b < kGroups; ++b) {
        if (differ(a, b)) list_pairs(left[a], right[b], length);
      }
    }
    for (int a = 0; a < kGroups; ++a) left[a].splice(left[a].end(), right[a]);
  });
  std::sort(pairs.begin(), pairs.end(), [](const RepeatPair& a, const RepeatPair& b) {
    return std::tie(b.length, a.first, a.second) < std::tie(a.length, b.first, b.second);
  });
  return pairs;
}

template <class Word>
std::vector<RepeatPair> longest_interleaved(const SortedSuffixes<Word>& suffixes,
                                            const RepeatCensus& census) {
  // At most 2G chords of a circle avoid each other, so the list never grows beyond linear size.
  for (Index most = 1024;; most *= 16) {
    const std::vector<RepeatPair> pairs = longest_pairs(suffixes, census, most);
    std::vector<RepeatPair> best = find_crossing(pairs);
    if (best.empty() && count_of(pairs) == most) continue;
    for (Index without = 0, with = count_of(pairs); !best.empty() && without + 1 < with;) {
      const Index middle = (without + with) / 2;
      auto crossing = find_crossing({pairs.begin(), pairs.begin() + middle});
      (crossing.empty() ? without : with) = middle;
      if (!crossing.empty()) best = std::move(crossing);
    }
    return best;
  }
}

#define SPANTIG_INSTANTIATE(Word)                                                                  \
  template RepeatCensus take_census(const SortedSuffixes<Word>&);                                  \
  template std::vector<RepeatPair> longest_pairs(const SortedSuffixes<Word>&, const RepeatCensus&, \
                                                 Index);                                           \
  template std::vector<RepeatPair> longest_interleaved(const SortedSuffixes<Word>&,                \
                                                       const RepeatCensus&);
SPANTIG_INSTANTIATE(std::int32_t)
SPANTIG_INSTANTIATE(std::int64_t)

}  // namespace spantig

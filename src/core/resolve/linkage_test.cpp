#include "resolve/linkage_test.hpp"

#include <cmath>

#include "resolve/thresholds.hpp"

namespace spantig::resolve {

LinkageTest::LinkageTest(const PlacedPairs& pairs, Span<double> depths, double margin)
    : pairs_(pairs), depths_(depths), margin_(margin) {
  for (const Fragments& library : pairs.libraries()) rooms_.emplace_back(library);
}

bool LinkageTest::allows(Node first, Node second, Index distance) {
  const OrientedGraph& graph = pairs_.graph();
  const auto [entry, is_new] = known_.try_emplace(first * graph.nodes() + second);
  Links& links = entry->second;
  if (is_new) {
    collect(first, second, 0, links.all);
    collect(second ^ 1, first ^ 1, graph.length(second) - graph.length(first), links.all);
  }
  const auto [verdict, is_open] = links.verdicts.try_emplace(distance);
  if (is_open) verdict->second = judge(first, second, distance, links.all);
  return verdict->second;
}

// On this strand the nodes are `shift` bases further apart than on the one that was asked about.
void LinkageTest::collect(Node first, Node second, Index shift, std::vector<Link>& links) const {
  const auto &lefts = pairs_.touches(first), &rights = pairs_.touches(second);
  auto link = [&](const PlacedPairs::Touch& left, const PlacedPairs::Touch& right) {
    const int library = pairs_.library(left.read);
    if (left.read == right.read) links.push_back({library, true, left.start - right.start - shift});
    if (left.read < right.read) links.push_back({library, false, right.end - left.start + shift});
  };
  const bool from_left = lefts.size() <= rights.size();
  const auto& others = from_left ? rights : lefts;
  for (const auto& own : from_left ? lefts : rights) {
    auto other = std::partition_point(others.begin(), others.end(),
                                      [&](const auto& one) { return one.read / 2 < own.read / 2; });
    for (; other != others.end() && other->read / 2 == own.read / 2; ++other) {
      from_left ? link(own, *other) : link(*other, own);
    }
  }
}

bool LinkageTest::judge(Node first, Node second, Index distance,
                        const std::vector<Link>& links) const {
  const OrientedGraph& graph = pairs_.graph();
  // Where depth is low, so is the number of links.
  const double thinning = std::min(1.0, depths_[first / 2]) * std::min(1.0, depths_[second / 2]);
  auto too_few = [&](double found, double expected) {
    expected *= thinning;
    const double misfit = expected - found + (found ? found * std::log(found / expected) : 0);
    return kMinLinkShortfall * found < expected && misfit > margin_;
  };
  const Index left_end = graph.own_end(first), right_start = distance + graph.own_start(second);
  for (int number = 0; number < count_of(rooms_); ++number) {
    const Fragments& library = pairs_.libraries()[number];
    const Index left_start = graph.own_start(first) - library.read_length + 1;
    const Index right_end = distance + graph.own_end(second) + library.read_length - 1;
    if (left_start >= left_end || right_start >= right_end) continue;
    Index reads = 0, mates = 0;
    for (const Link& link : links) {
      if (link.library != number) continue;
      if (link.one_read) reads += link.offset == distance;
      if (!link.one_read) mates += library.chance(link.offset + distance) > 0;
    }
    const FragmentRoom& room = rooms_[number];
    const double for_mates = room(right_end - left_start) - room(right_start - left_start) -
                             room(right_end - left_end) + room(right_start - left_end);
    const Index for_reads = std::min(left_end, right_end - library.read_length + 1) -
                            std::max(left_start, right_start - library.read_length + 1);
    if (too_few(mates, library.rate * for_mates)) return false;
    if (too_few(reads, 2 * library.rate * std::max<Index>(0, for_reads))) return false;
  }
  return true;
}

}  // namespace spantig::resolve

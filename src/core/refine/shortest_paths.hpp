#pragma once

#include <algorithm>
#include <queue>
#include <unordered_set>
#include <vector>

#include "base/span.hpp"

namespace spantig::refine {

struct Step {
  Index source, target, length;
};

struct Reached {
  Index point, distance;
};

// Dijkstra's algorithm, for the `max_points` nearest within `max_distance`, in the order of their
// numbers. Steps are sorted by source, and none is negative.
inline std::vector<Reached> shortest_paths(Span<Step> steps, Span<Reached> seeds,
                                           Index max_distance, Index max_points) {
  using Entry = std::pair<Index, Index>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> ahead;
  for (const Reached& seed : seeds) ahead.emplace(seed.distance, seed.point);
  std::unordered_set<Index> seen;
  std::vector<Reached> reached;
  while (!ahead.empty() && ahead.top().first <= max_distance && count_of(reached) < max_points) {
    const auto [distance, point] = ahead.top();
    ahead.pop();
    if (!seen.insert(point).second) continue;
    reached.push_back({point, distance});
    auto is_before = [](const Step& step, Index source) { return step.source < source; };
    for (auto step = std::lower_bound(steps.begin(), steps.end(), point, is_before);
         step != steps.end() && step->source == point; ++step) {
      if (!seen.count(step->target)) ahead.emplace(distance + step->length, step->target);
    }
  }
  std::sort(reached.begin(), reached.end(), [](auto& a, auto& b) { return a.point < b.point; });
  return reached;
}

}  // namespace spantig::refine

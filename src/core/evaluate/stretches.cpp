#include "evaluate/stretches.hpp"

#include <utility>

namespace spantig::evaluate {

std::vector<Stretch> cut_into_stretches(Span<align::Segment> unsorted) {
  std::vector<align::Segment> segments(unsorted.begin(), unsorted.end());
  std::stable_sort(segments.begin(), segments.end(),
                   [](const align::Segment& a, const align::Segment& b) {
                     return a.end - a.start > b.end - b.start;
                   });
  std::vector<std::pair<Index, Index>> cuts;
  for (const align::Segment& segment : segments) {
    cuts.insert(cuts.end(), {{segment.record, segment.start}, {segment.record, segment.end}});
  }
  std::sort(cuts.begin(), cuts.end());
  cuts.erase(std::unique(cuts.begin(), cuts.end()), cuts.end());

  std::vector<Stretch> stretches(cuts.size());
  for (const align::Segment& segment : segments) {
    auto cut = std::lower_bound(cuts.begin(), cuts.end(), std::pair(segment.record, segment.start));
    for (; cut->second < segment.end; ++cut) {
      align::Segment& part = stretches[cut - cuts.begin()].emplace_back(segment);
      part.start = cut->second;
      part.end = cut[1].second;
    }
  }
  auto unplaced = [](const Stretch& stretch) { return stretch.empty(); };
  stretches.erase(std::remove_if(stretches.begin(), stretches.end(), unplaced), stretches.end());
  return stretches;
}

}  // namespace spantig::evaluate

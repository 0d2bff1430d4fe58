#pragma once

#include <algorithm>
#include <vector>

#include "base/span.hpp"

namespace spantig::refine {

struct FoundSite {
  Index wanted, site;
};

// Which of `wanted` are in the ascending `places`, and where. Quick where they ascend too.
inline std::vector<FoundSite> find_sites(Span<Index> places, Span<Index> wanted) {
  constexpr Index kNear = 16;
  std::vector<FoundSite> found;
  const Index* at = places.begin();
  for (Index i = 0; i < wanted.size(); ++i) {
    const Index place = wanted[i];
    if (places.end() - at > kNear && at[0] <= place && place <= at[kNear]) {
      at += std::count_if(at, at + kNear, [=](Index near) { return near < place; });
      if (*at != place) {
        --at;
        continue;
      }
    } else {
      at = std::upper_bound(places.begin(), places.end(), place);
      if (at == places.begin() || *--at != place) continue;
    }
    found.push_back({i, at - places.begin()});
  }
  return found;
}

}  // namespace spantig::refine

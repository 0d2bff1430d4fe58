#pragma once

#include <algorithm>

#include "base/span.hpp"

namespace spantig {

// Where the alphabetically first rotation of a circle starts, in linear time.
template <class T>
Index least_rotation(Span<T> circle) {
  const Index n = circle.size();
  auto at = [&](Index i) { return circle[i < n ? i : i - n]; };
  Index best = 0, rival = 1, shared = 0;
  while (rival < n && shared < n) {
    const T ours = at(best + shared), theirs = at(rival + shared);
    if (ours == theirs) {
      ++shared;
      continue;
    }
    if (ours < theirs) {
      rival += shared + 1;
    } else {
      best = std::max(best + shared + 1, rival);
      rival = best + 1;
    }
    shared = 0;
  }
  return best;
}

}  // namespace spantig

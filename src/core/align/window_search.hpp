#pragma once

#include <vector>

#include "align/thresholds.hpp"
#include "base/dna.hpp"

namespace spantig::align {

// Where windows of `size` bases occur in a text, by hash alone: list 2i is for window i, and list
// 2i + 1 for its reverse complement. A list stops at one more than kMaxPlaces.
std::vector<std::vector<Index>> search_windows(const std::vector<const Base*>& windows, Index size,
                                               Span<Base> text, int threads);

}  // namespace spantig::align

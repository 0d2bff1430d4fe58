#pragma once

#include <vector>

#include "align/exact_matches.hpp"

namespace spantig::evaluate {

// A stretch of the reference whose positions all have the same places, the longest segment's first.
using Stretch = std::vector<align::Segment>;

inline Index length_of(const Stretch& stretch) { return stretch[0].end - stretch[0].start; }

// In the order of the reference.
std::vector<Stretch> cut_into_stretches(Span<align::Segment> segments);

}  // namespace spantig::evaluate

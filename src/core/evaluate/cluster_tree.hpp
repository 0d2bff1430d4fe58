#pragma once

#include <vector>

#include "evaluate/pair_integral.hpp"

namespace spantig::evaluate {

// The sum of pair_integral over all ordered pairs of segments that share a record and a contig,
// and do not overlap in the record.
double sum_over_pairs(std::vector<align::Segment> segments, Circles circles, int threads);

}  // namespace spantig::evaluate

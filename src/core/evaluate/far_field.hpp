#pragma once

#include <optional>

#include "evaluate/pair_integral.hpp"

namespace spantig::evaluate {

struct Interval {
  Index low, high;

  double width() const { return high - low; }
};

// Segments of one direction, with their extents in the record and in the contig.
struct Cluster {
  Span<align::Segment> segments;
  Interval in_reference, in_contig;
};

// The sum of pair_integral over the pairs of one segment from each, to 1e-11 of their area, in
// time that follows their number and not its square. Nothing if the clusters are too close.
std::optional<double> sum_when_far_apart(const Cluster& a, const Cluster& b, Circles circles);

}  // namespace spantig::evaluate

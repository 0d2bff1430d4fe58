#pragma once

#include "align/exact_matches.hpp"

namespace spantig {

struct PdrSums {
  double score;  // over ordered pairs of positions
  Index placed;  // positions of the reference that have a place in the assembly
};

// Segments that overlap in the reference are alternatives, and each pair takes its best.
// A record's or a contig's circle is its length if it is circular, and otherwise 0.
PdrSums sum_pdr(Span<Segment> segments, Span<Index> record_circles, Span<Index> contig_circles,
                int threads);

}  // namespace spantig

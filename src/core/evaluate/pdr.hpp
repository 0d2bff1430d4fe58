#pragma once

#include "evaluate/pair_integral.hpp"

namespace spantig::evaluate {

// All but `placed` are sums over ordered pairs of positions.
struct PdrSums {
  Index placed;           // positions of the reference that have a place in the assembly
  double best, worst;     // the score, if each pair takes its best or its worst places
  double separated;       // pairs on one record that share no contig
  double falsely_joined;  // pairs on two records that cannot but share one
};

// Segments that overlap in the reference are alternatives.
PdrSums sum_pdr(Span<align::Segment> segments, Shapes shapes, int threads);

}  // namespace spantig::evaluate

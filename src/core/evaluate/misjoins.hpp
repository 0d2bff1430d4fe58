#pragma once

#include <vector>

#include "evaluate/pair_integral.hpp"

namespace spantig::evaluate {

// For chains of collinear alignments, in the order of the contigs, the loss that falls to the join
// after each. What two chains in one contig lose is shared equally by the joins between them.
std::vector<double> share_misjoin_losses(Span<align::Segment> chains, Shapes shapes, int threads);

}  // namespace spantig::evaluate

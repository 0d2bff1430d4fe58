// The tuned constants of the PDR sum. Each was chosen by judgement, unless it says that it is
// derived.
#pragma once

#include "base/span.hpp"

namespace spantig::evaluate {

// Pairs of segments that can be visited in the time that the far field takes for one segment.
constexpr Index kPairsPerFactor = 16;
// Mean distance of two far clusters, in their mean widths. Derived: the quadrature errs by 3e-11 at
// most where a distance is a third away from the mean.
constexpr double kMinSeparation = 3;
// Distance of two segments, in their summed lengths, from which a series gives their score.
// Derived: the first term left out is below 64^-6, or 1.5e-11.
constexpr int kMinSeriesDistance = 32;

}  // namespace spantig::evaluate

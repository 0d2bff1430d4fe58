// The tuned constants of the de Bruijn graph. Each was chosen by judgement: no paper or derivation
// is known for it.
#pragma once

#include "base/span.hpp"

namespace spantig::graph {

// Reads on one path through a node above which they prove only one traversal. This can only lower a
// count that is a lower bound anyway.
constexpr Index kMaxContexts = 256;
// Unitigs beyond the node over which those reads are compared. Likewise.
constexpr Index kFurthestLook = 32;

}  // namespace spantig::graph

// The tuned constants of the de Bruijn graph. Each was chosen by judgement: no paper or derivation
// is known for it.
#pragma once

#include "base/span.hpp"

namespace spantig::graph {

// Bases of the words by which K-mers are found, at least, and how many such words a K-mer has, at
// most. They change the size of the table and never the graph.
constexpr int kMinMinimizer = 31, kMaxWords = 33;

// Reads on one path through a node above which they prove only one traversal. This can only lower a
// count that is a lower bound anyway.
constexpr Index kMaxContexts = 256;
// Unitigs beyond the node over which those reads are compared. Likewise.
constexpr Index kFurthestLook = 32;

}  // namespace spantig::graph

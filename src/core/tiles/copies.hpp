#pragma once

#include "tiles/extension.hpp"

namespace spantig::tiles {

// Two stretches that are alike, as far as they are. On a circle, an end may run on past the origin.
struct CopyPair {
  Index contig, start, end, other_contig, other_start, other_end, reverse;
};

// The repeats of some contigs, from seeds that recur. In a tandem array the two copies overlap. Of
// a repeat with many copies, only neighbours are paired. With a tolerance of 0, copies are exact.
std::vector<CopyPair> find_copies(Sequences contigs, Span<bool> circular, int k, int spacing,
                                  Index min_length, const Tolerance& tolerance);

}  // namespace spantig::tiles

#pragma once

#include <vector>

#include "align/exact_matches.hpp"

namespace spantig::align {

// The block [start, end) of a record, within the flanks [low, high). On a circular record, those
// may pass the origin.
struct FlankedBlock {
  Index record, low, start, end, high;
};

// A gapless part of an alignment. Those of one alignment come together, in the reference's order.
struct AlignedPart {
  Index block, is_first;
  Segment segment;
};

// The best alignments of each block that has few and scattered edits, and is cut only by the ends
// of contigs. Any other block has none here, and needs a general aligner.
std::vector<AlignedPart> find_close_matches(Sequences reference, Sequences assembly,
                                            Span<FlankedBlock> blocks, int threads);

}  // namespace spantig::align

// Maps short reads to every place that they fit about as well as their best, as polishing a repeat
// needs. General aligners give one place, or a few.
#pragma once

#include "polish/read_pile.hpp"

namespace spantig::polish {

struct MappedPairs {
  std::vector<Placed> alignments;  // in the order of the reads
  std::vector<Index> edits;        // of each read at its best place, or -1 if it has none
};

// Reads 2i and 2i + 1 are mates. A circle must be written out for the length of a read. A pair is
// tied between all places at which it has at most `margin` edits more than at its best.
MappedPairs map_pairs(const BothStrands& text, const ReadSet& reads, int margin, int threads);

}  // namespace spantig::polish

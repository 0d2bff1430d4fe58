#pragma once

#include <vector>

#include "base/dna.hpp"

namespace spantig::align {

struct Section {
  Index contig, start, end;
};

// The sections of an assembly that share enough words with some queries to start an alignment of
// minimap2's, which then need index no more. N separates the queries.
std::vector<Section> find_likely_targets(Span<Base> queries, Sequences assembly, int threads);

}  // namespace spantig::align

#pragma once

#include "base/read_set.hpp"
#include "tiles/threading.hpp"

namespace spantig::tiles {

// Adds to the graph whatever each read has that it lacks, in the order given. What only one read
// has, junk and chimeras among it, is for pruning to remove.
void grow(TileGraph& graph, const ReadSet& reads, Span<Index> order, Tolerance tolerance,
          int threads);

}  // namespace spantig::tiles

#pragma once

#include "base/read_set.hpp"
#include "tiles/threading.hpp"

namespace spantig::tiles {

// Bases [read_start, read_end) of a read, on bases [start, end) of a contig. On a circle, `end`
// runs on past the origin, as many times round as the read goes. `tied` says that it fits elsewhere
// too.
struct ReadAlignment {
  Index read, read_start, read_end, contig, start, end, reverse, tied;
};

// Inside one alignment, a read has `size` bases more than [start, end) of the contig, or as
// many other bases.
struct Indel {
  Index read, contig, start, end, size;
};

struct IndelLimits {
  int min_size;
  int min_edits;  // in two tiles, for one of any size
};

struct Mapped {
  std::vector<ReadAlignment> alignments;
  std::vector<Indel> indels;
};

// The best alignments of each read, in its order. Each goes on as far as the bases agree, so the
// two on either side of a junction overlap in the read by whatever repeat lies at the junction.
Mapped map_reads(Sequences contigs, Span<bool> circular, const ReadSet& reads, TileSizes sizes,
                 const Tolerance& tolerance, IndelLimits limits, int threads);

}  // namespace spantig::tiles

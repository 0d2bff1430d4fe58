#pragma once

#include "pairs/packed_reads.hpp"
#include "resolve/oriented_graph.hpp"

namespace spantig::resolve {

struct ReadUnitigs {
  std::vector<Base> bases;
  std::vector<Index> offsets;
  std::vector<double> depths;
  std::vector<ContigLink> links;
};

// The condensed de Bruijn graph of the reads, with nothing smoothed away.
ReadUnitigs read_unitigs(const pairs::PackedReads& reads, int k, int threads);

}  // namespace spantig::resolve

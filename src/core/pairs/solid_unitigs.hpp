#pragma once

#include <string>
#include <vector>

#include "pairs/pair_index.hpp"

namespace spantig::pairs {

// The codes of the bases that follow a K-mer in the genome, as far as depth can tell.
std::vector<unsigned> solid_successors(const PairIndex& index, const RollingKmer& kmer, int solid);

// Unitigs of solid K-mers through reads from all over the input, of about `total` bases.
std::vector<std::string> sample_solid_unitigs(const PairIndex& index, Index total);

}  // namespace spantig::pairs

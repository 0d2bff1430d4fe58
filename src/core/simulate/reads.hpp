#pragma once

#include <vector>

#include "base/dna.hpp"

namespace spantig::simulate {

// Where a read comes from, and the seed of its errors. It may run across a circle's origin.
struct ReadOrigin {
  Index record, start, length, reverse, seed;
};

// Chances for each base of the template.
struct ErrorRates {
  double substitution, insertion, deletion;
};

struct ReadTally {
  Index length, substitutions, insertions, deletions;
};

struct CopiedReads {
  std::vector<Base> bases;
  std::vector<ReadTally> tallies;
};

CopiedReads copy_reads(Sequences genome, Span<ReadOrigin> origins, ErrorRates rates, int threads);

}  // namespace spantig::simulate

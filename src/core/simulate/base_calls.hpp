#pragma once

#include <string>
#include <vector>

#include "base/dna.hpp"

namespace spantig::simulate {

// For each stretch of a read, from first to last, 256 equally likely Phred qualities.
struct QualityProfile {
  static constexpr Index kChoices = 256;
  Span<std::uint8_t> qualities;
};

struct CalledMates {
  std::vector<std::string> fastq;  // of each mate file, or of one that is interleaved
  Index substitutions = 0;
};

// Reads `mates`, which come in turn. A base is miscalled as often as its quality says.
CalledMates call_mates(Sequences mates, QualityProfile profile, Index first_number,
                       std::uint64_t seed, bool interleaved, int threads);

}  // namespace spantig::simulate

// Calls the bases of long reads. Each base first gets a quality, and is then wrong as often as that
// says, so qualities are calibrated by construction. Only miscalled motifs depart from this.
#pragma once

#include <vector>

#include "base/dna.hpp"

namespace spantig::simulate {

// A stretch of a read. It may run across a circle's origin. With a negative record it is junk:
// a random unit of `start` bases, repeated.
struct ReadPiece {
  Index record, start, length, reverse;
};

// spantig/simulate/run_model.py gives the meaning of each.
struct CallErrors {
  double substitution_rate, insertion_rate, deletion_rate, indel_length;
  double homopolymer_rate, homopolymer_growth, homopolymer_deletion_share;
  double burst_rate, quality_spread, max_quality;
};

// Where a read has `bases`, it is called as `called`, with this chance.
struct Miscall {
  std::vector<Base> bases, called;
  double chance;
};

struct CallTally {
  Index length, substitutions, insertions, deletions;
};

struct CalledReads {
  std::vector<Base> bases;
  std::vector<std::uint8_t> qualities;  // Phred scores, with no offset
  std::vector<CallTally> tallies;       // of each piece
};

// `factors` multiply each piece's errors. Pieces are spelt end to end, in their order.
CalledReads call_pieces(Sequences sources, Span<ReadPiece> pieces, Span<double> factors,
                        const CallErrors& errors, const std::vector<Miscall>& miscalls,
                        std::uint64_t seed, int threads);

}  // namespace spantig::simulate

// The parts of reads that are no piece of the genome.
#pragma once

#include <vector>

#include "base/read_set.hpp"

namespace spantig::sample {

enum class PieceKind : Index { kGenomic, kJunk, kFoldedBack };

// Bases [start, end) of a read, with no adapter. Either end may be where the read folded back.
struct ReadPiece {
  Index read, start, end;
  PieceKind kind;
  Index folds_at_start, folds_at_end;
};

// Whether nearly all of it is a unit of a few bases, repeated.
bool is_low_complexity(Span<Base> bases);

// Where the sequence turns into its own reverse complement for the rest of one arm, or -1.
Index find_fold(Span<Base> bases);

// Each adapter is written as it stands before the start of a read. Reads stay in order.
std::vector<ReadPiece> screen_reads(const ReadSet& reads, Sequences adapters, int threads);

}  // namespace spantig::sample

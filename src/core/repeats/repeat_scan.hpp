#pragma once

#include <vector>

#include "base/dna.hpp"

namespace spantig::repeats {

// Two copies of a repeat, by their starts on the forward strand. The first is the earlier one.
struct PairRow {
  Index length, first_record, first_start, second_record, second_start, opposite;
};

// Pairs, longest first. None is left out that has `complete_from` bases or more.
struct PairList {
  std::vector<PairRow> rows;
  Index complete_from;
};

// A kind of repeat that the genome lacks has no rows.
struct RepeatScan {
  std::vector<double> pairs_of_length, triples_of_length;  // on one strand of one record
  PairList direct;                                         // likewise
  PairList any;                                            // on any strands of any records
  std::vector<PairRow> interleaved;                        // the longer first
  std::vector<PairRow> triple;                             // its first copy with each other one
  std::vector<PairRow> inverted, shared;
};

struct ScanSizes {
  Index direct, any;  // the most pairs to list
  Index kept;         // the suffixes to list them from, at first
};

RepeatScan scan_repeats(Sequences genome, Span<bool> circular, bool both_strands, ScanSizes sizes,
                        int threads);

}  // namespace spantig::repeats

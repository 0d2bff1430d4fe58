#pragma once

#include "evaluate/stretches.hpp"

namespace spantig::evaluate {

// Counts of ordered pairs of placed positions that lie on different records.
struct PairsBetweenRecords {
  double all;
  double always_joined;  // in one contig, whichever places are taken
  double ever_joined;    // in one contig, for some choice of places
};

PairsBetweenRecords count_between_records(const std::vector<Stretch>& stretches);

}  // namespace spantig::evaluate

#pragma once

#include <vector>

#include "repeats/census.hpp"
#include "repeats/maximal_repeats.hpp"

namespace spantig::repeats {

// All that one pass over the sorted suffixes learns. Places are positions of the text.
struct StreamSummary {
  Census census;          // on the forward strand of each record
  DeepSuffixes forward;   // a stream for each record
  DeepSuffixes together;  // one stream for all strands of all records
  RepeatPair inverted{}, shared{};
};

// `max_kept` bounds each of the two sets of deep suffixes.
StreamSummary read_sorted_suffixes(const PackedText& text, Index max_kept, int threads);

}  // namespace spantig::repeats

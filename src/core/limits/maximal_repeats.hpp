#pragma once

#include <vector>

#include "base/dna.hpp"

namespace spantig {

// The forward suffixes of one record, in sorted order. Word is the suffix array's integer type.
template <class Word>
struct SortedSuffixes {
  std::vector<Word> start;
  std::vector<Word> shared;  // bases in common with the suffix before; N matches nothing
  std::vector<Base> before;  // the base to the left, or N
};

struct RepeatPair {
  Index length, first, second;
};

struct RepeatCensus {
  std::vector<double> pairs_of_length;  // counted, never listed: f copies make f(f-1)/2 pairs
  Index triple_length = 0;
  std::vector<Index> triple_starts;
};

template <class Word>
RepeatCensus take_census(const SortedSuffixes<Word>& suffixes);

// The `most` longest maximal repeats, longest first.
template <class Word>
std::vector<RepeatPair> longest_pairs(const SortedSuffixes<Word>& suffixes,
                                      const RepeatCensus& census, Index most);

// The two interleaved repeats whose shorter one is longest, the longer one first; or nothing.
template <class Word>
std::vector<RepeatPair> longest_interleaved(const SortedSuffixes<Word>& suffixes,
                                            const RepeatCensus& census);

}  // namespace spantig

#pragma once

#include <optional>
#include <tuple>
#include <vector>

#include "limits/suffix_text.hpp"

namespace spantig {

// A repeat's length, and each copy's record, start on the forward strand and direction.
using RepeatCopy = std::tuple<Index, Index, bool>;
using Repeat = std::pair<Index, std::vector<RepeatCopy>>;

// A kind of repeat that the genome lacks has length 0 and no copies.
struct RepeatScan {
  std::vector<Repeat> longest;      // maximal pairs on one strand of one record, longest first
  std::vector<Repeat> interleaved;  // two pairs, the longer first, or none
  Repeat triple, inverted, shared;
  std::vector<double> pairs_of_length;
};

// Returns nothing if a match ran off the padding of a circle, and so may be longer than it looks.
template <class Word>
std::optional<RepeatScan> scan_repeats(const SuffixText& text, Span<Word> suffix_array,
                                       Index listed, int threads);

}  // namespace spantig

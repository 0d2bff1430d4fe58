#pragma once

#include <functional>

#include "repeats/suffix.hpp"

namespace spantig::repeats {

// Gives `take` every suffix that starts with a base, a sixteenth or so at a time, in an order that
// keeps those with a common prefix together. No suffix array is ever whole in memory.
//
// Where tied suffixes all follow the same base, they hold no maximal repeat. Their order is then
// left open, and their ties are understated.
void for_each_sorted_part(const PackedText& text, int threads,
                          const std::function<void(Span<Suffix>)>& take);

}  // namespace spantig::repeats

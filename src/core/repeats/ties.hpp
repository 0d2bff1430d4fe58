#pragma once

#include "repeats/suffix.hpp"

namespace spantig::repeats {

// Takes suffixes sorted by key and then by start, and orders those whose keys are whole and equal.
// All but the first of each such group get a Key::tie in place of their key.
//
// Where tied suffixes all follow the same base, they hold no maximal repeat. Their order is then
// left open, and their ties are understated. With `only_repeats`, they and all untied suffixes
// are dropped. Returns how many are left.
Index break_ties(const PackedText& text, Suffix* suffixes, Index count, bool only_repeats);

}  // namespace spantig::repeats

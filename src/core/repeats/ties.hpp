#pragma once

#include "repeats/suffix.hpp"

namespace spantig::repeats {

// Takes suffixes sorted by key and then by start, and orders those whose keys are whole and equal.
// All but the first of each such group get a Key::tie in place of their key.
void break_ties(const PackedText& text, Suffix* suffixes, Index count);

}  // namespace spantig::repeats

#pragma once

#include <functional>

#include "repeats/suffix.hpp"

namespace spantig::repeats {

// The suffixes whose keys start with the same kBases, in the order of the text.
struct Bucket {
  static constexpr Index kBases = 7;

  Suffix* suffixes;
  Index size;
};

// Gives `take` every suffix that starts with a base, some buckets at a time and in their order.
// Only a sixteenth or so of the suffixes is ever in memory.
void for_each_bucket(const PackedText& text, int threads,
                     const std::function<void(Span<Bucket>)>& take);

}  // namespace spantig::repeats

#pragma once

#include <vector>

#include "base/mapped_array.hpp"
#include "pairs/rolling_kmer.hpp"

namespace spantig::pairs {

// A K-mer's hash, with its depth in the spare bits.
using CountedKmer = std::uint64_t;
constexpr int kDeepest = (1 << RollingKmer::kSpareBits) - 1;

// The K-mers that occur more than once, on either strand. They are sorted within and across parts.
std::vector<MappedArray<CountedKmer>> count_recurring_kmers(const PairStore& reads, int k,
                                                            int threads);

}  // namespace spantig::pairs

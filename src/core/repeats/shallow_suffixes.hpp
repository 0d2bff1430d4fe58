// Dropping the suffixes of a bucket that share fewer than `min_shared` bases with any other. A few
// of them may stay.
#pragma once

#include <utility>

#include "repeats/suffix_buckets.hpp"

namespace spantig::repeats {

// Before sorting, by a hash of their first bases. The census needs all the forward ones.
inline void drop_shallow_reverse(Bucket& bucket, Index min_shared, Index forward_end,
                                 std::vector<std::uint8_t>& room) {
  Suffix *const begin = bucket.suffixes, *const end = begin + bucket.size;
  Suffix* const reverse = std::partition_point(
      begin, end, [=](const Suffix& one) { return one.start() < forward_end; });
  if (min_shared <= Bucket::kBases || reverse == end) return;
  const int bits = 66 - __builtin_clzll(bucket.size);
  room.assign(Index(1) << bits, 0);
  auto seen = [=, table = room.data()](const Suffix& suffix) -> std::uint8_t& {
    return table[(suffix.key.bits() >> (64 - 2 * min_shared)) * 0x9e3779b97f4a7c15 >> (64 - bits)];
  };
  for (const Suffix* suffix = reverse; suffix < end; ++suffix)
    seen(*suffix) = seen(*suffix) << 1 | 1;
  for (const Suffix* suffix = begin; suffix < reverse; ++suffix) seen(*suffix) = 2;
  Suffix* kept = reverse;
  for (Suffix* first = reverse; first < end; first += 64) {
    std::uint64_t recurring = 0;
    for (Index i = std::min<Index>(64, end - first) - 1; i >= 0; --i) {
      recurring = 2 * recurring + (seen(first[i]) > 1);
    }
    for (; recurring; recurring &= recurring - 1) *kept++ = first[__builtin_ctzll(recurring)];
  }
  bucket.size = kept - begin;
}

// After sorting, by their neighbours.
inline void drop_shallow(Bucket& bucket, Index min_shared) {
  if (min_shared <= Bucket::kBases) return;
  Suffix *const end = bucket.suffixes + bucket.size, *kept = bucket.suffixes;
  std::uint64_t carried = 0;
  for (Suffix* first = bucket.suffixes; first < end; first += 64) {
    std::uint64_t like_next = 0;
    for (Index i = std::min<Index>(64, end - first - 1) - 1; i >= 0; --i) {
      const std::uint64_t differ = first[i].key.bits() ^ first[i + 1].key.bits();
      like_next = 2 * like_next + !(differ >> (64 - 2 * min_shared));
    }
    std::uint64_t deep = like_next | like_next << 1 | std::exchange(carried, like_next >> 63);
    for (; deep; deep &= deep - 1) *kept++ = first[__builtin_ctzll(deep)];
  }
  bucket.size = kept - bucket.suffixes;
}

}  // namespace spantig::repeats

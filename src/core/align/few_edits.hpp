// Aligns a block that has few edits in time that grows with those (Ukkonen 1985), and not with its
// length: each diagonal's mismatches are one machine word.
#pragma once

#include <algorithm>
#include <optional>

#include "align/thresholds.hpp"
#include "base/bit_planes.hpp"

namespace spantig::align {

struct FewEdits {
  int edits, read_bases;
};

// All `size` bases of `text`, fewer than BitPlanes::kWidth, against the read from `start`. Nothing
// if that takes more than kFewEdits, or if only what follows can tell where it ends.
inline std::optional<FewEdits> align_few_edits(Planes text, int size, const BitPlanes& read,
                                               Index start) {
  auto mismatches = [&](int ahead) {
    const Planes own = read.at(start + ahead);
    return (own.low ^ text.low) | (own.high ^ text.high) | ~std::uint64_t(0) << size;
  };
  // By diagonal: its mismatches, and the bases of the text that the edits so far reach.
  constexpr int kMiddle = kFewEdits + 1;
  std::uint64_t differs[2 * kMiddle + 1];
  int reached[2 * kMiddle + 1];
  if ((reached[kMiddle] = __builtin_ctzll(differs[kMiddle] = mismatches(0))) == size)
    return FewEdits{0, size};
  for (int edits = 1; edits <= kFewEdits; ++edits) {
    const int low = kMiddle - edits, high = kMiddle + edits;
    differs[low] = mismatches(-edits), differs[high] = mismatches(edits);
    int furthest = 0, before = reached[low] = reached[high] = reached[high + 1] = -2;
    for (int i = low; i <= high; ++i) {
      const int row = std::min(size, std::max(before, std::max(reached[i], reached[i + 1]) + 1));
      before = reached[i];
      furthest = std::max(furthest, reached[i] = row + __builtin_ctzll(differs[i] >> row));
    }
    if (furthest < size) continue;
    const int* end = std::find(reached + low, reached + high + 1, size);
    if (std::count(end, static_cast<const int*>(reached) + high + 1, size) > 1) break;
    return FewEdits{edits, size + int(end - reached) - kMiddle};
  }
  return std::nullopt;
}

}  // namespace spantig::align

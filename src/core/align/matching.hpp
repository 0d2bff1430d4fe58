// How far two sequences read the same, eight bases at a time.
#pragma once

#include "base/dna.hpp"

namespace spantig::align {

// A sequence from some base on, along its own strand or backwards along the other.
struct StrandView {
  const Base* first;
  Index size, direction;

  Base operator[](Index i) const { return direction > 0 ? first[i] : complement(first[-i]); }

  // The first base is in the lowest byte. On the other strand, N becomes no letter at all.
  std::uint64_t eight_from(Index i) const {
    std::uint64_t word;
    std::memcpy(&word, direction > 0 ? first + i : first - i - 7, 8);
    if (direction > 0) return word;
    constexpr std::uint64_t kOnes = 0x0101010101010101;
    const std::uint64_t is_weak = ~word >> 1 & kOnes;
    return __builtin_bswap64(word ^ kOnes * ('C' ^ 'G') ^ is_weak * ('C' ^ 'G' ^ 'A' ^ 'T'));
  }
};

// The bases after a boundary of a sequence, or with direction -1, those before it.
inline StrandView view_from(Span<Base> bases, Index boundary, Index direction) {
  const Index size = direction > 0 ? bases.size() - boundary : boundary;
  return {bases.begin() + boundary - (direction < 0 && size > 0), size, direction};
}

// N matches nothing.
inline Index matching_length(StrandView ours, Index from_ours, StrandView theirs,
                             Index from_theirs) {
  constexpr std::uint64_t kOnlyInN = 0x0808080808080808;
  const Index limit = std::min(ours.size - from_ours, theirs.size - from_theirs);
  Index length = 0;
  for (; length + 8 <= limit; length += 8) {
    const std::uint64_t word = ours.eight_from(from_ours + length);
    const std::uint64_t differ =
        (word ^ theirs.eight_from(from_theirs + length)) | (word & kOnlyInN);
    if (differ) return length + __builtin_ctzll(differ) / 8;
  }
  for (; length < limit; ++length) {
    const Base base = ours[from_ours + length];
    if (base == 'N' || base != theirs[from_theirs + length]) break;
  }
  return length;
}

}  // namespace spantig::align

#pragma once

#include <algorithm>
#include <cstring>

#include "base/span.hpp"

namespace spantig {

// One of the letters A, C, G, T and N. The reader lets nothing else through.
using Base = std::uint8_t;

// A, C, T and G are 0 to 3, so that `code ^ 2` is the complement. Not defined for N.
inline unsigned code_of(Base base) { return (base >> 1) & 3; }
inline Base base_of(unsigned code) { return "ACTG"[code]; }
inline Base complement(Base base) { return base == 'N' ? base : base_of(code_of(base) ^ 2); }

constexpr std::uint64_t kEachByte = 0x0101010101010101;

// The first base is the lowest byte: x86-64 and ARM are little-endian.
inline std::uint64_t load_word(const std::uint8_t* bytes) {
  std::uint64_t word;
  std::memcpy(&word, bytes, sizeof word);
  return word;
}

// Of eight bases at once. A ^ T is 0x15 and C ^ G is 0x04; bit 1 tells which, and bit 3 tells N.
inline std::uint64_t reverse_complement_word(std::uint64_t word) {
  return __builtin_bswap64(word ^ 0x15 * kEachByte ^ (word >> 1 & kEachByte) * 0x11 ^
                           (word >> 1 & 4 * kEachByte));
}

inline void reverse_complement(Base* begin, Base* end) {
  for (; end - begin >= 16; begin += 8, end -= 8) {
    const std::uint64_t first = reverse_complement_word(load_word(end - 8));
    const std::uint64_t last = reverse_complement_word(load_word(begin));
    std::memcpy(begin, &first, 8), std::memcpy(end - 8, &last, 8);
  }
  std::reverse(begin, end);
  std::transform(begin, end, begin, complement);
}

// How many bases the two have in common at their starts, up to `limit`.
inline Index common_prefix(const Base* ours, const Base* theirs, Index limit) {
  Index same = 0;
  for (; same + 8 <= limit; same += 8) {
    if (const std::uint64_t differs = load_word(ours + same) ^ load_word(theirs + same))
      return same + __builtin_ctzll(differs) / 8;
  }
  while (same < limit && ours[same] == theirs[same]) ++same;
  return same;
}

// Concatenated records: record i is bases[offsets[i], offsets[i + 1]).
struct Sequences {
  Span<Base> bases;
  Span<Index> offsets;

  Index size() const { return offsets.size() - 1; }
  Span<Base> operator[](Index i) const {
    return {bases.begin() + offsets[i], offsets[i + 1] - offsets[i]};
  }
};

// Calls `visit` with each stretch of `record` that has no N and at least `shortest` bases.
template <class Visit>
void for_each_called_stretch(Span<Base> record, Index shortest, Visit visit) {
  const Base* begin = record.begin();
  while (begin < record.end()) {
    const void* found = std::memchr(begin, 'N', record.end() - begin);
    const Base* end = found ? static_cast<const Base*>(found) : record.end();
    if (end - begin >= shortest) visit(Span<Base>(begin, end - begin));
    begin = found ? end + 1 : end;
  }
}

}  // namespace spantig

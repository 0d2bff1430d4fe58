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

inline void reverse_complement(Base* begin, Base* end) {
  std::reverse(begin, end);
  std::transform(begin, end, begin, complement);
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

#pragma once

#include <vector>

#include "align/band.hpp"

namespace spantig::align {

// The bases [start, end) of a template, where a read has its bases [read_start, read_end).
// It is one substitution, or one insertion or deletion of any length.
struct Difference {
  int start, end, read_start, read_end;
};

// Aligns a read to a whole template, from the start of both. Gaps stand as far left as they can.
// Differences come in order.
std::vector<Difference> find_differences(Span<Base> text, Span<Base> read);

}  // namespace spantig::align

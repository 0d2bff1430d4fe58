#pragma once

#include <vector>

#include "base/dna.hpp"

namespace spantig::align {

// A stretch of the reference aligned to a contig without gaps: the boundary before base x falls at
// diagonal + direction * x of the contig. Direction is 1 or -1.
struct Segment {
  Index record, start, end, contig, diagonal, direction;
};

struct Window {
  Index record, start;
};

// The maximal exact matches that hold a whole window of `size` bases. Windows are sorted. On a
// circular record, a match may start below 0 or end past the length.
std::vector<Segment> find_exact_matches(Sequences reference, Span<bool> circular,
                                        Sequences assembly, Span<Window> windows, Index size,
                                        int threads);

}  // namespace spantig::align

// Aligns a read in time that grows with its errors and not its length: equal bases are skipped a
// word at a time, and a wavefront (Ukkonen 1985) runs from each mismatch to the next anchor.
#pragma once

#include <vector>

#include "base/dna.hpp"

namespace spantig::polish {

// From these offsets, the read lacks `lost` bases of the text and has `gained` of its own. It is
// one substitution, one insertion or deletion, or a stretch that did not align.
struct Mismatch {
  std::int32_t text, read;
  std::uint16_t lost, gained;

  bool is_substitution() const { return lost == 1 && gained == 1; }
  bool is_gap() const { return !lost || !gained; }
};

// Gaps stand as far right as they can. Offsets count from the starts of the alignment.
struct Aligned {
  int text_start = 0, read_start = 0, text_size = 0, read_size = 0;
  std::vector<Mismatch> mismatches;
};

// The two must start at about the same place. Each end is cut back to an anchor.
Aligned align_read(Span<Base> text, Span<Base> read);

}  // namespace spantig::polish

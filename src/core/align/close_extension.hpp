#pragma once

#include <vector>

#include "align/matching.hpp"

namespace spantig::align {

// Bases [start, end) of a query, aligned without gaps to those `shift` further on in a target.
struct GaplessPart {
  Index start, end, shift;
};

// Aligns two sequences from their starts to the end of either, with the fewest edits, as furthest
// reaching paths (Ukkonen 1985). Its time grows with the edits, and it gives up where they crowd.
class CloseExtension {
 public:
  // Whether an end was reached.
  bool extend(StrandView query, StrandView target, Index max_edits);

  // Of the last extension, if it reached an end. Parts come in order, and may be empty.
  Index edits() const { return count_of(waves_) - 1; }
  std::vector<GaplessPart> parts() const;

 private:
  // How far the query is read with one number of edits, at each shift from `low` to `high`.
  struct Wave {
    Index low, high, stored_at, furthest;
  };
  struct Step {
    Index start, from_shift;
  };

  Index reach(const Wave& wave, Index shift) const;
  Step step_to(const Wave& before, Index shift) const;

  std::vector<Wave> waves_;
  std::vector<Index> reaches_;
  Index last_shift_ = 0;
};

}  // namespace spantig::align

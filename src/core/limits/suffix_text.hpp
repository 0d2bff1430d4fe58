#pragma once

#include <vector>

#include "base/dna.hpp"

namespace spantig {

// The text whose suffix array shows a genome's repeats: every strand of every record, each between
// two N. A circle is followed by its own first bases, so that a match can cross its origin.
class SuffixText {
 public:
  struct Strand {
    Index begin, length, padding, record;
    bool reverse, circular;
  };

  SuffixText(Sequences genome, Span<bool> circular, bool both_strands, Index padding);

  const std::vector<Base>& text() const { return text_; }
  Index records() const { return strands_.back().record + 1; }
  const Strand& strand_at(Index position) const;
  // The base before a suffix, or N where there is none.
  Base base_before(const Strand& strand, Index position) const;

 private:
  std::vector<Base> text_;
  std::vector<Strand> strands_;
};

}  // namespace spantig

#pragma once

#include <vector>

#include "base/dna.hpp"
#include "polish/thresholds.hpp"

namespace spantig::polish {

// All contigs in one text, followed by its reverse complement. So every read matches the text as it
// was sequenced, and a place in the text has one context. A circle is written out for as far as its
// reads run on.
class BothStrands {
 public:
  struct Contig {
    Index origin, length, first_pane;
    bool circular;

    Index end() const { return origin + length; }
  };

  // `reach` is where the last alignment of each contig ends.
  BothStrands(Sequences sequences, Span<bool> circular, Span<Index> reach) {
    for (Index i = 0; i < sequences.size(); ++i) {
      const Span<Base> bases = sequences[i];
      const Index size = bases.size(), last = std::max(size, reach[i]) + kPadding;
      contigs.push_back({count_of(text_) + kPadding, size, count_of(contig_of_pane), circular[i]});
      contig_of_pane.insert(contig_of_pane.end(), (size + kPane - 1) / kPane, i);
      auto beyond = [&](Index at) {
        return circular[i] && size ? bases[(at % size + size) % size] : Base('N');
      };
      for (Index at = -kPadding; at < 0; ++at) text_.push_back(beyond(at));
      text_.insert(text_.end(), bases.begin(), bases.end());
      for (Index at = size; at < last; ++at) text_.push_back(beyond(at));
    }
    const Index half = count_of(text_);
    text_.resize(2 * half);
    std::transform(text_.begin(), text_.begin() + half, text_.rbegin(), complement);
  }

  const Base& operator[](Index at) const { return text_[at]; }
  Index half() const { return count_of(text_) / 2; }
  // The same boundary between two bases, on the other strand.
  Index mirrored(Index boundary) const { return count_of(text_) - boundary; }

  Index panes() const { return count_of(contig_of_pane); }
  const Contig& contig_in(Index pane) const { return contigs[contig_of_pane[pane]]; }
  std::pair<Index, Index> bounds_of(Index pane) const {
    const Contig& own = contig_in(pane);
    const Index start = own.origin + (pane - own.first_pane) * kPane;
    return {start, std::min(start + kPane, own.end())};
  }

  // Of the homopolymer that holds a base.
  Index homopolymer_start(Index at) const {
    const Index limit = at - kMaxSlide;
    while (at > limit && text_[at - 1] == text_[at] && text_[at] != 'N') --at;
    return at;
  }
  Index homopolymer_end(Index at) const {
    const Index limit = at + kMaxSlide;
    while (at < limit && text_[at + 1] == text_[at] && text_[at] != 'N') ++at;
    return at + 1;
  }
  // Calls `visit(start, length)` for each that starts in a pane and has at least so many bases.
  template <class Visit>
  void for_each_homopolymer(Index pane, int shortest, Visit visit) const {
    const auto [low, high] = bounds_of(pane);
    int same = 0;
    for (Index at = low - 1; at < high + shortest - 1; ++at) {
      same = (at >= low && text_[at] == text_[at - 1] ? same : 0) + 1;
      const Index start = at + 1 - shortest;
      if (same == shortest && start >= low && text_[at] != 'N')
        visit(start, int(homopolymer_end(start) - start));
    }
  }

  std::vector<Contig> contigs;
  std::vector<Index> contig_of_pane;

 private:
  std::vector<Base> text_;
};

}  // namespace spantig::polish

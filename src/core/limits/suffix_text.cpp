#include "limits/suffix_text.hpp"

namespace spantig {

SuffixText::SuffixText(Sequences genome, Span<bool> circular, bool both_strands, Index padding) {
  Index size = 1;
  for (Index record = 0; record < genome.size(); ++record) {
    const Index length = genome[record].size();
    for (int reverse = 0; reverse <= both_strands; ++reverse) {
      const Index pad = circular[record] ? std::min(padding, length) : 0;
      strands_.push_back({size, length, pad, record, reverse == 1, circular[record]});
      size += length + pad + 1;
    }
  }
  text_.assign(size, 'N');
  for (const Strand& strand : strands_) {
    Base* begin = text_.data() + strand.begin;
    Base* end = std::copy_n(genome[strand.record].begin(), strand.length, begin);
    if (strand.reverse) reverse_complement(begin, end);
    std::copy_n(begin, strand.padding, end);
  }
}

const SuffixText::Strand& SuffixText::strand_at(Index position) const {
  auto after = std::upper_bound(strands_.begin() + 1, strands_.end(), position,
                                [](Index p, const Strand& strand) { return p < strand.begin; });
  return after[-1];
}

Base SuffixText::base_before(const Strand& strand, Index position) const {
  if (strand.circular && position == strand.begin) position += strand.length;
  return text_[position - 1];
}

}  // namespace spantig

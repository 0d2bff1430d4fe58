#pragma once

#include <vector>

#include "pairs/kmer_depths.hpp"

namespace spantig::pairs {

// A read on a text. It is flipped if the text spells its reverse complement.
struct ReadPlace {
  Index read, start, end, flipped;
};

// Corrected pairs, and where they lie exactly on any text. Each read is filed under its rarest
// K-mer alone, so a repeat's K-mers call up only the reads that have nothing rarer.
class PairIndex {
 public:
  PairIndex(PairStore reads, int k, int threads);

  // Corrects the reads and files them, once. A pair is left out if either read is beyond repair.
  void correct_kmers(int solid, int threads);

  const PairStore& reads() const { return reads_; }
  const KmerDepths& depths() const { return depths_; }
  int solid() const { return solid_; }

  // Visits each read whose own K-mer ends past `from`. It may differ elsewhere, or overhang.
  template <class Visit>
  void for_each_filed(Span<Base> text, Index from, Visit visit) const {
    const int k = depths_.k();
    RollingKmer kmer(k);
    for (Index i = std::max<Index>(0, from - k + 1); i < text.size(); ++i) {
      kmer.push_base(text[i]);
      if (!kmer.whole()) continue;
      const Index slot = depths_.slot_of(kmer.canonical());
      for (std::uint32_t at = first_[slot]; at < first_[slot + 1]; ++at) {
        const Filed& filed = filed_[at];
        const Index size = reads_[filed.read].size();
        const bool flipped = filed.flipped != kmer.flipped();
        const Index start = i + 1 - (flipped ? size - filed.end + k : filed.end);
        visit(ReadPlace{filed.read, start, start + size, flipped});
      }
    }
  }

  bool matches(Span<Base> text, const ReadPlace& place) const {
    return place.start >= 0 && place.end <= text.size() &&
           reads_.stranded(place.read, place.flipped)
               .begins(&text[place.start], place.end - place.start);
  }

  std::vector<ReadPlace> place(Span<Base> text) const;

 private:
  struct Filed {
    std::uint32_t read, end : 31, flipped : 1;  // the K-mer's end in the read, and its strand
  };

  PairStore reads_;
  KmerDepths depths_;
  int solid_ = 2;
  std::vector<std::uint32_t> first_;  // for each slot of the depths, where its reads begin
  std::vector<Filed> filed_;
};

}  // namespace spantig::pairs

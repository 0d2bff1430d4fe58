#pragma once

#include <vector>

#include "pairs/kmer_depths.hpp"
#include "pairs/packed_reads.hpp"

namespace spantig::pairs {

// A read on a text. It is flipped if the text spells its reverse complement.
struct ReadPlace {
  Index read, start, end, flipped;
};

// Corrected pairs, and where they lie exactly on any text. Each read is filed under its rarest
// K-mer alone, so a repeat's K-mers call up only the reads that have nothing rarer.
class PairIndex {
 public:
  PairIndex(PairStore calls, int k, int threads);

  // Corrects the reads and files them, once. A pair is left out if either read is beyond repair.
  void correct_kmers(int solid, int threads);

  // There are none until they are corrected.
  const PackedReads& reads() const { return reads_; }
  const KmerDepths& depths() const { return depths_; }
  int solid() const { return solid_; }

  // Visits each read whose own K-mer ends past `from`, and a few whose K-mer only hashes alike.
  // It may differ elsewhere, or overhang.
  template <class Visit>
  void for_each_filed(Span<Base> text, Index from, Visit visit) const {
    const int k = depths_.k();
    RollingKmer kmer(k);
    for (Index i = std::max<Index>(0, from - k + 1); i < text.size(); ++i) {
      kmer.push_base(text[i]);
      if (!kmer.whole()) continue;
      const auto [bucket, check] = bucket_of(kmer);
      for (std::uint32_t at = first_[bucket]; at < first_[bucket + 1]; ++at) {
        const Filing filing = filings_[at];
        if (filing.check != check) continue;
        const Index read = filed_[at], size = reads_[read].size;
        const bool flipped = filing.flipped != kmer.flipped();
        const Index start = i + 1 - (flipped ? size - filing.start : filing.start + k);
        visit(ReadPlace{read, start, start + size, flipped});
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
  // A read's K-mer is one of its first 2,048.
  static constexpr int kStartBits = 11, kCheckBits = 4;
  struct Filing {
    std::uint16_t start : kStartBits, flipped : 1, check : kCheckBits;
  };

  // With a few more bits of the hash, which spare a look at most other K-mers' reads.
  std::pair<Index, unsigned> bucket_of(const RollingKmer& kmer) const {
    const std::uint64_t scaled = (kmer.hash() >> 32) * (first_.size() - 2);
    return {scaled >> 32, std::uint32_t(scaled) >> (32 - kCheckBits)};
  }
  PackedBlock correct_block(Index number, std::uint16_t* rarest) const;
  void file_reads(const MappedArray<std::uint16_t>& rarest);

  PairStore calls_;
  KmerDepths depths_;
  PackedReads reads_;
  int solid_ = 2;
  MappedArray<std::uint32_t> first_;  // for each bucket, where its reads begin
  MappedArray<std::uint32_t> filed_;
  MappedArray<Filing> filings_;
};

}  // namespace spantig::pairs

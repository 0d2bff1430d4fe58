#pragma once

#include <array>
#include <vector>

#include "pairs/kmer_depths.hpp"

namespace spantig::pairs {

// Corrects a read base by base, outwards from its deepest K-mer. Each base becomes whichever is
// likeliest, given its quality and the depth of the K-mer that it would complete. So the variant
// of one copy of a repeat stays, being as deep as unique sequence, while an error goes.
class ReadCorrector {
 public:
  // Below the depth `solid`, a K-mer is more likely an error than part of the genome.
  ReadCorrector(const KmerDepths& depths, int solid);

  // The read is cut where no K-mer continues it, and is empty if none of it can be trusted.
  // It never grows: what does not fit is cut off. Its qualities mean nothing.
  const std::vector<BaseCall>& correct(Span<BaseCall> read);
  // Of each K-mer of the read that was last corrected.
  const std::vector<int>& corrected_depths() const { return corrected_depths_; }

 private:
  struct Edit {
    unsigned code;
    int consumed;  // of the read's bases: 1, or 0 if it lacks a base, or 2 if it has one too many
  };
  void continue_with_rest(RollingKmer kmer, int depth);
  void prefetch_ahead(RollingKmer kmer, Index from) const;
  bool choose(const RollingKmer& kmer, Span<BaseCall> rest, Edit& best) const;
  double weigh(RollingKmer kmer, Span<BaseCall> after) const;

  const KmerDepths& depths_;
  int solid_;
  std::array<double, PairStore::kBestQuality + 1> error_chance_;
  std::vector<BaseCall> corrected_, rest_;
  std::vector<RollingKmer> kmers_;
  // Of the K-mers as they were called, of those that the rest completes, and of the corrected.
  std::vector<int> called_depths_, rest_depths_, corrected_depths_;
};

}  // namespace spantig::pairs

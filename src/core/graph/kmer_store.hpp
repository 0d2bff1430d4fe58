#pragma once

#include <unordered_map>
#include <vector>

#include "graph/kmer.hpp"

namespace spantig::graph {

// A K-mer of the store, read in one direction: twice its position, plus one if reversed.
using Site = Index;
constexpr Site kNoSite = -1;

// Every distinct K-mer of the reads, once, in stretches of sequence as the reads first showed them.
// A read that repeats stored sequence is compared with it directly, eight bases at a time, so the
// hash table is consulted about once for each base of the genome, not for each base of the reads.
// The table holds only minimizers, which neighbouring K-mers share. K is odd, so no K-mer is its
// own reverse complement.
class KmerStore {
 public:
  KmerStore(int k, bool both_strands);

  void add(Span<Base> read);
  Site find(const Base* kmer) const;

  int k() const { return k_; }
  const std::vector<Base>& bases() const { return bases_; }
  // The positions of each stretch's first K-mer and past its last one.
  const std::vector<std::pair<Index, Index>>& stretches() const { return stretches_; }
  // Sorted pairs of K-mers that follow each other in a read but not in a stretch, in both
  // directions.
  std::vector<std::pair<Site, Site>> jumps() const;

 private:
  // The least hash among a K-mer's words, and a bit for the offset of each word that has it.
  struct Minimizer {
    std::uint64_t hash, offsets;
  };

  Site find(const Base* kmer, Minimizer minimizer) const;
  void index(Minimizer minimizer, Index position);
  template <class Visit>
  void scan(const Base* bases, Index begin, Index end, Visit visit) const;
  void grow();
  Index append_stretch(Span<Base> read, Index at);
  Index follow(Span<Base> read, Index at, Site site) const;

  int k_, words_;  // in a K-mer
  bool both_strands_;
  std::vector<Base> bases_;  // stretches, each between two N
  std::vector<std::pair<Index, Index>> stretches_;
  std::vector<std::uint64_t> table_;  // part of the hash above a position; 0 is an empty slot
  Index entries_ = 0, last_indexed_ = 0;
  std::unordered_map<Index, Site> jumps_;  // by four times the site left, plus the next base
};

}  // namespace spantig::graph

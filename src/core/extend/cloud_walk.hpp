#pragma once

#include <vector>

#include "extend/candidates.hpp"
#include "extend/read_cloud.hpp"

namespace spantig {

// What the reads at a walk's tip say for each next base.
struct BaseVotes {
  std::array<double, 4> weight{};     // greatest for reads with the rarest anchors
  std::array<double, 4> objection{};  // the cost of taking any other base
};

// A candidate in the making, with the cloud's reads that overlap its tip and match all of it.
class CloudWalk {
 public:
  CloudWalk(const GrowingEnd& end, const ReadCloud& cloud);

  Index tip() const { return end_->size() + count_of(candidate.bases); }
  const RollingKmer& last_kmer() const { return kmer_; }
  const std::vector<CloudRead>& reads() const { return reads_; }
  std::array<int, 4> count_next_bases() const;
  std::vector<CloudRead> reads_with(unsigned code) const;
  BaseVotes votes() const;

  // Adds a base. Reads that disagree leave at a cost, reads that end are scored, and others join.
  void take(unsigned code);

  CandidateExtension candidate;

 private:
  unsigned next_code(const CloudRead& read) const { return read.read.code(tip() - read.start); }
  int rarest_depth(const CloudRead& read) const;
  double term_if_contradicted(const CloudRead& read, int depth) const;
  void place(const CloudRead& read);
  void set_term(const CloudRead& read, double value);

  const GrowingEnd* end_;
  const ReadCloud* cloud_;
  RollingKmer kmer_, prefix_;
  std::vector<CloudRead> reads_;
  std::vector<std::uint16_t> depths_;  // of the K-mers that end in the new bases
};

}  // namespace spantig

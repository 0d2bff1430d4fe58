#pragma once

#include <vector>

#include "extend/candidates.hpp"
#include "extend/read_cloud.hpp"

namespace spantig::extend {

// What the reads at a walk's tip say for each next base.
struct BaseVotes {
  std::array<double, 4> weight{};     // greatest for reads with the rarest anchors
  std::array<double, 4> objection{};  // the cost of taking it, from the reads with other bases
};

// A candidate in the making, with the cloud's reads that overlap its tip and match all of it.
class CloudWalk {
 public:
  CloudWalk(const GrowingEnd& end, const ReadCloud& cloud);

  Index tip() const { return end_->size() + count_of(candidate.bases); }
  const pairs::RollingKmer& last_kmer() const { return kmer_; }
  const std::vector<CloudRead>& reads() const { return reads_; }
  const std::array<int, 4>& next_base_counts() const { return counts_; }
  std::vector<CloudRead> reads_with(unsigned code) const;
  BaseVotes votes() const;

  // What the penalties add to those paid just before, which the same reads were missing for.
  double new_penalty(const std::vector<double>& penalties) const;
  void pay(const std::vector<double>& penalties, double prior);
  // Charges for each pair whose mate should have been found before `reached`.
  void charge_overdue(Index reached);

  // Adds a base. Reads that disagree leave at a cost, reads that end are scored, and others join.
  void take(unsigned code);

  CandidateExtension candidate;

 private:
  // For each base that may be taken, a bit for each other whose reads are not held against it.
  std::array<unsigned, 4> excused() const;
  void look_ahead();
  double term_if_contradicted(const CloudRead& read) const;
  double still_paid(std::size_t library) const;
  void place(const CloudRead& read);
  void set_term(Index anchor, double value);

  const GrowingEnd* end_;
  const ReadCloud* cloud_;
  pairs::RollingKmer kmer_, prefix_;
  std::vector<CloudRead> reads_;
  std::array<int, 4> counts_{};
  std::vector<double> paid_;  // for each library
  Index paid_at_ = 0;
};

}  // namespace spantig::extend

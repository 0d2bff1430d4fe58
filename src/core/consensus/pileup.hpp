#pragma once

#include <string>

#include "align/traceback.hpp"
#include "consensus/draft.hpp"
#include "consensus/thresholds.hpp"

namespace spantig::consensus {

// Chances for each base of the genome.
struct ErrorModel {
  double substitution, insertion, deletion;
  double stutter;  // the share of insertions that double a base, beyond those that do by chance
};

// The bases [start, end) of a unitig, replaced.
struct Edit {
  int start, end;
  std::string bases;
  double votes = 0;
};

// A few dozen tiles of a unitig, and the stretches of reads that touch them.
struct Pane {
  int unitig, first_tile, last_tile;
  std::vector<const Stretch*> stretches;
};

std::vector<Pane> panes_of(const Draft& draft);

// A read's bases in a pane, aligned. Positions are the unitig's.
struct Fragment {
  const Stretch* stretch;
  int start, end;
  std::vector<Base> bases;
  std::vector<align::Difference> differences;

  // A read that fits as well elsewhere speaks only where no other does.
  double weight() const { return stretch->tied ? kTiedWeight : 1; }
  bool covers(int from, int to) const;
  int base_at(int position) const;
};

class Pileup {
 public:
  Pileup(const Draft& draft, const Pane& pane, const ReadSet& reads, int max_depth);

  int start() const { return start_; }
  int end() const { return end_; }
  const std::vector<Base>& text() const { return text_; }
  const std::vector<Fragment>& fragments() const { return fragments_; }
  double depth_at(int position) const { return depths_[position - start_]; }

  // What reads propose in the pane, in order, if at least `min_votes` and a `share` of them do.
  std::vector<Edit> proposals(double share, double min_votes) const;
  // For each fragment: the log of how much likelier it is with the edit. 0 if it does not cover it.
  std::vector<float> evidence_for(const Edit& edit, const ErrorModel& model) const;
  // The bases over which an indel could slide.
  std::pair<int, int> reach_of(const Edit& edit) const;

 private:
  const std::vector<Base>& text_;
  int start_, end_;
  std::vector<Fragment> fragments_;
  std::vector<float> depths_;
};

}  // namespace spantig::consensus

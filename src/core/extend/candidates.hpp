#pragma once

#include <limits>
#include <vector>

#include "extend/growing_end.hpp"

namespace spantig::extend {

// A place where another copy goes on differently, and how far the reads across it prefer ours.
struct Fork {
  Index offset;  // in the new bases
  Base rival;
  double lead;
};

// One continuation of a growing end: a walk over the unitigs of its read cloud.
struct CandidateExtension {
  std::vector<Base> bases;
  double cost = 0;  // minus the log-likelihood that the new bases add
  // The least extra cost of a branch that was not followed.
  double margin = std::numeric_limits<double>::infinity();
  std::vector<Fork> close_forks;
  int unitigs = 1;
  bool dead_end = false;
  MateCounts mates;                          // that end in the new bases
  std::array<Index, kTiers> supported_to{};  // the furthest end of those mates
  // The parts of the cost.
  std::vector<PairTerm> terms;
  std::vector<double> missing;  // for each library
  double prior = 0;
};

// The best `max_walks` walks of `length` bases, with any that end sooner, cheapest first.
// A walk is given up when it falls `max_lag` nats behind the best.
std::vector<CandidateExtension> find_extensions(const GrowingEnd& end, Index length,
                                                Index max_walks, double max_lag);

// The part of a candidate's cost that owes nothing to the sequence before its last `bases`.
double cost_within(const GrowingEnd& end, const CandidateExtension& candidate, Index bases);

}  // namespace spantig::extend

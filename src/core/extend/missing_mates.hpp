#pragma once

#include <map>
#include <vector>

#include "extend/read_cloud.hpp"

namespace spantig::extend {

// The penalty for expected mates that are missing. If a base belongs to this copy, then every
// stretch behind it anchors its share of the reads that cover the base. Other copies can only add
// to them, so a surplus says nothing, and a gap among the anchors speaks against the base.
class MissingMates {
 public:
  explicit MissingMates(const GrowingEnd& end) : end_(end) {}

  // In nats for each library, given the reads that cover the base at `at` and agree with it.
  std::vector<double> penalties(Index at, const std::vector<CloudRead>& reads);
  // How many such reads one copy would give.
  double expected(Index at);

 private:
  // The expected reads whose anchors start before each place from `first` on.
  struct Expectation {
    Index first;
    std::vector<ByTier> before;
  };
  const Expectation& expectation(int library, Index at);

  const GrowingEnd& end_;
  std::map<std::pair<int, Index>, Expectation> known_;
};

// The greatest log-likelihood ratio of any stretch being empty but for stray reads. `marks` are
// the sorted places of the reads, on a scale of expected reads that ends at `total`.
double emptiest_stretch(Span<double> marks, double total);

}  // namespace spantig::extend

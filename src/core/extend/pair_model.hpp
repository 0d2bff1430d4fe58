#pragma once

#include <array>
#include <cmath>
#include <numeric>
#include <vector>

#include "extend/thresholds.hpp"
#include "pairs/pair_index.hpp"

namespace spantig::extend {

// What one copy of a sequence yields in a library. An insert includes both reads.
class InsertModel {
 public:
  // `density` is the chance of each insert from `shortest` on, and is empty if the library is
  // not to be used. `rate` is how many fragments start at each base.
  InsertModel(bool outward, Index read_length, double rate, Index shortest, Span<double> density)
      : outward(outward),
        read_length(read_length),
        rate(rate),
        shortest(shortest),
        longest(shortest + density.size() - 1),
        fit_(density.begin(), density.end()),
        below_(density.size() + 1) {
    std::partial_sum(density.begin(), density.end(), below_.begin() + 1);
    overdue = shortest +
              (std::lower_bound(below_.begin(), below_.end(), kOverdueQuantile) - below_.begin());
    double entropy = 0;
    for (const double chance : density) entropy -= chance > 0 ? chance * std::log(chance) : 0;
    for (double& chance : fit_) chance *= std::exp(entropy);
  }

  bool used() const { return !fit_.empty(); }
  bool allows(Index insert) const { return shortest <= insert && insert <= longest; }
  // The density over that of a typical insert, so that its logarithm averages zero.
  double fit(Index insert) const { return fit_[insert - shortest]; }
  double chance_up_to(Index insert) const {
    return below_[std::clamp<Index>(insert - shortest + 1, 0, count_of(fit_))];
  }

  bool outward;
  Index read_length;
  double rate;
  Index shortest, longest;
  Index overdue;  // few inserts are longer

 private:
  std::vector<double> fit_, below_;
};

// Sequence is sorted into tiers by its copies in the genome: 1, 2, 3 to 5, and more. What is
// counted for a tier includes the rarer ones. Tier 0 is sequence that the reads do not confirm.
constexpr int kTiers = 4;
using ByTier = std::array<double, kTiers>;

inline void add_from_tier(ByTier& sums, int tier, double amount) {
  for (int i = tier - 1; tier > 0 && i < kTiers; ++i) sums[i] += amount;
}

struct PairModel {
  const pairs::PairIndex& index;
  std::vector<InsertModel> libraries;
  double unit_depth;  // of a K-mer that the genome has once
  int min_overlap;    // of a read with the growing sequence: 16 bases at most

  int tier_of(int depth) const {
    if (depth < index.solid()) return 0;
    return 1 + (depth >= kTwoCopies * unit_depth) + (depth >= kThreeCopies * unit_depth) +
           (depth >= kSixCopies * unit_depth);
  }

  // By how much one copy is likelier than two, with thrice the variance of Poisson counts. It is 0
  // at even odds: the anchors of a repeat share their error, and slight leads would add up.
  double chance_unique(int depth) const {
    const double lead = std::tanh((kUniqueBias * unit_depth - depth * std::log(2.0)) / 6);
    const double clarity = std::min(1.0, unit_depth / kClearDepth);
    return std::max(0.0, lead) * clarity * clarity;
  }
};

}  // namespace spantig::extend

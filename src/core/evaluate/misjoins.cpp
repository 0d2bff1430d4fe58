#include "evaluate/misjoins.hpp"

#include "base/parallel.hpp"

namespace spantig::evaluate {

std::vector<double> share_misjoin_losses(Span<align::Segment> chains, Shapes shapes, int threads) {
  // A pair's share starts at its first chain and stops at its second, so a running sum gives all.
  const auto steps = map_batches(chains.size(), 64, threads, [&](Index begin, Index end) {
    std::vector<double> own;
    for (Index i = begin; i < end; ++i) {
      const align::Segment& a = chains[i];
      double step = 0;
      for (const Index side : {-1, 1}) {
        for (Index j = i + side; j >= 0 && j < chains.size() && chains[j].contig == a.contig;
             j += side) {
          const align::Segment& b = chains[j];
          const double score = a.record == b.record ? pair_integral(a, b, shapes.of(a)) : 0;
          step += 2 * (double(a.end - a.start) * (b.end - b.start) - score) / (j - i);
        }
      }
      own.push_back(step);
    }
    return own;
  });
  std::vector<double> losses = concatenate(steps);
  for (Index i = 1; i < chains.size(); ++i) {
    if (chains[i].contig == chains[i - 1].contig) losses[i] += losses[i - 1];
  }
  return losses;
}

}  // namespace spantig::evaluate

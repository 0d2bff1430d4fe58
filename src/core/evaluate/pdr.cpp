// Pairs on one record score 0 unless they share a contig, so only those are visited.
#include "evaluate/pdr.hpp"

#include <map>
#include <utility>

#include "base/parallel.hpp"
#include "evaluate/between_records.hpp"
#include "evaluate/cluster_tree.hpp"

namespace spantig::evaluate {
namespace {

struct Sums {
  double best = 0, worst = 0, sharing = 0;

  void add(Sums other, double times = 1) {
    best += times * other.best;
    worst += times * other.worst;
    sharing += times * other.sharing;
  }
};

// The stretches that have a place in each record and contig, by their numbers.
using Sharing = std::map<std::pair<Index, Index>, std::vector<Index>>;

Sums sum_single_places(const std::vector<Stretch>& stretches, const Sharing& sharing, Shapes shapes,
                       int threads) {
  Sums sums;
  for (const auto& entry : sharing) {
    std::vector<align::Segment> segments;
    double length = 0;
    for (const Index i : entry.second) {
      if (stretches[i].size() > 1) continue;
      segments.push_back(stretches[i][0]);
      length += length_of(stretches[i]);
    }
    if (segments.empty()) continue;
    const Circles circles = shapes.of(segments[0]);
    const double score = sum_over_pairs(std::move(segments), circles, threads);
    sums.add({score, score, length * length});
  }
  return sums;
}

Sums sum_pair(const Stretch& one, const Stretch& other, Shapes shapes) {
  const double area = double(length_of(one)) * length_of(other);
  double best = 0, worst = area;
  for (const align::Segment& a : one) {
    for (const align::Segment& b : other) {
      const double score = a.contig == b.contig ? pair_integral(b, a, shapes.of(a)) : 0;
      best = std::max(best, score);
      worst = std::min(worst, score);
      if (best >= area && worst == 0) return {best, worst, area};
    }
  }
  return {best, worst, area};
}

// The pairs in which a stretch has several places.
Sums sum_several_places(const std::vector<Stretch>& stretches, const Sharing& sharing,
                        Shapes shapes, int threads) {
  const Index batch = std::max<Index>(16, count_of(stretches) / 256);
  const auto parts = map_batches(count_of(stretches), batch, threads, [&](Index begin, Index end) {
    Sums sums;
    std::vector<Index> last_met(stretches.size(), -1);
    for (Index i = begin; i < end; ++i) {
      if (stretches[i].size() == 1) continue;
      for (const align::Segment& place : stretches[i]) {
        for (const Index j : sharing.at({place.record, place.contig})) {
          if (std::exchange(last_met[j], i) == i || (j > i && stretches[j].size() > 1)) continue;
          sums.add(sum_pair(stretches[i], stretches[j], shapes), i == j ? 1 : 2);
        }
      }
    }
    return sums;
  });
  Sums sums;
  for (const Sums& part : parts) sums.add(part);
  return sums;
}

}  // namespace

PdrSums sum_pdr(Span<align::Segment> segments, Shapes shapes, int threads) {
  const std::vector<Stretch> stretches = cut_into_stretches(segments);
  Index placed = 0;
  Sharing sharing;
  for (Index i = 0; i < count_of(stretches); ++i) {
    placed += length_of(stretches[i]);
    for (const align::Segment& place : stretches[i]) {
      auto& own = sharing[{place.record, place.contig}];
      if (own.empty() || own.back() != i) own.push_back(i);
    }
  }
  Sums within = sum_single_places(stretches, sharing, shapes, threads);
  within.add(sum_several_places(stretches, sharing, shapes, threads));
  const PairsBetweenRecords between = count_between_records(stretches);
  return {placed, within.best + (between.all - between.always_joined),
          within.worst + (between.all - between.ever_joined),
          double(placed) * placed - between.all - within.sharing, between.always_joined};
}

}  // namespace spantig::evaluate

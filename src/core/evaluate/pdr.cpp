#include "evaluate/pdr.hpp"

#include <map>
#include <numeric>
#include <utility>

#include "base/parallel.hpp"
#include "evaluate/pair_integral.hpp"

namespace spantig {
namespace {

// A stretch of the reference whose positions all have the same places, the longest segment's first.
using Stretch = std::vector<Segment>;

Index length_of(const Stretch& stretch) { return stretch[0].end - stretch[0].start; }

std::vector<Stretch> cut_into_stretches(Span<Segment> unsorted) {
  std::vector<Segment> segments(unsorted.begin(), unsorted.end());
  std::stable_sort(segments.begin(), segments.end(), [](const Segment& a, const Segment& b) {
    return a.end - a.start > b.end - b.start;
  });
  std::vector<std::pair<Index, Index>> cuts;
  for (const Segment& segment : segments) {
    cuts.insert(cuts.end(), {{segment.record, segment.start}, {segment.record, segment.end}});
  }
  std::sort(cuts.begin(), cuts.end());
  cuts.erase(std::unique(cuts.begin(), cuts.end()), cuts.end());

  std::vector<Stretch> stretches(cuts.size());
  for (const Segment& segment : segments) {
    auto cut = std::lower_bound(cuts.begin(), cuts.end(), std::pair(segment.record, segment.start));
    for (; cut->second < segment.end; ++cut) {
      Segment& part = stretches[cut - cuts.begin()].emplace_back(segment);
      part.start = cut->second;
      part.end = cut[1].second;
    }
  }
  auto unplaced = [](const Stretch& stretch) { return stretch.empty(); };
  stretches.erase(std::remove_if(stretches.begin(), stretches.end(), unplaced), stretches.end());
  return stretches;
}

template <class Key>
double sum_of_squares(const std::map<Key, double>& lengths) {
  double sum = 0;
  for (const auto& entry : lengths) sum += entry.second * entry.second;
  return sum;
}

// Pairs on different records score 1 unless both lie in one contig only. Totals count them.
double score_between_records(const std::vector<Stretch>& stretches, double placed) {
  std::map<Index, double> of_record, of_contig;
  std::map<std::pair<Index, Index>, double> of_both;
  for (const Stretch& stretch : stretches) {
    const Segment& first = stretch[0];
    of_record[first.record] += length_of(stretch);
    auto elsewhere = [&](const Segment& place) { return place.contig != first.contig; };
    if (std::any_of(stretch.begin(), stretch.end(), elsewhere)) continue;
    of_contig[first.contig] += length_of(stretch);
    of_both[{first.record, first.contig}] += length_of(stretch);
  }
  return (placed * placed - sum_of_squares(of_record)) -
         (sum_of_squares(of_contig) - sum_of_squares(of_both));
}

// Pairs on one record score 0 unless they share a contig, so only those are visited.
double score_within_records(const std::vector<Stretch>& stretches, Span<Index> record_circles,
                            Span<Index> contig_circles, int threads) {
  std::map<std::pair<Index, Index>, std::vector<std::pair<Index, Segment>>> sharing;
  for (Index i = 0; i < count_of(stretches); ++i) {
    for (const Segment& place : stretches[i]) {
      sharing[{place.record, place.contig}].emplace_back(i, place);
    }
  }
  const Index batch = std::max<Index>(16, count_of(stretches) / 256);
  const auto sums = map_batches(count_of(stretches), batch, threads, [&](Index begin, Index end) {
    double sum = 0;
    std::vector<double> best(stretches.size());
    std::vector<Index> partners;
    for (Index i = begin; i < end; ++i) {
      for (const Segment& a : stretches[i]) {
        // A linear contig is an arc of the reference's circle.
        const Index circle = record_circles[a.record], own = contig_circles[a.contig];
        const Circles circles{circle, circle && own ? own : circle};
        for (const auto& [j, b] : sharing.at({a.record, a.contig})) {
          if (j > i) break;
          if (best[j] >= double(a.end - a.start) * (b.end - b.start)) continue;
          if (best[j] == 0) partners.push_back(j);
          best[j] = std::max(best[j], pair_integral(b, a, circles));
        }
      }
      double row = 0;
      for (const Index j : partners) row += (i == j ? 1 : 2) * std::exchange(best[j], 0);
      partners.clear();
      sum += row;
    }
    return sum;
  });
  return std::accumulate(sums.begin(), sums.end(), 0.0);
}

}  // namespace

PdrSums sum_pdr(Span<Segment> segments, Span<Index> record_circles, Span<Index> contig_circles,
                int threads) {
  const std::vector<Stretch> stretches = cut_into_stretches(segments);
  Index placed = 0;
  for (const Stretch& stretch : stretches) placed += length_of(stretch);
  return {score_between_records(stretches, placed) +
              score_within_records(stretches, record_circles, contig_circles, threads),
          placed};
}

}  // namespace spantig

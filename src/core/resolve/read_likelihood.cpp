#include "resolve/read_likelihood.hpp"

#include <cmath>

#include "base/parallel.hpp"
#include "resolve/read_mapper.hpp"
#include "resolve/thresholds.hpp"

namespace spantig::resolve {
namespace {

// Summed over the read's placements, in units of the chance of its best, whose edits come second.
std::pair<double, int> alone(const std::vector<Mapping>& found, Index bases) {
  if (found.empty()) return {1, ReadMapper::unmapped_edits(bases)};
  double sum = 0;
  for (const Mapping& own : found) sum += std::pow(kEditChance, own.edits - found[0].edits);
  return {sum, found[0].edits};
}

double together(const OrientedGraph& contigs, const Fragments& library,
                const std::vector<Mapping>& lefts, const std::vector<Mapping>& rights) {
  double sum = 0;
  for (const Mapping& left : lefts) {
    const Node node = left.walk[0];
    for (const Mapping& right : rights) {
      if (right.walk[0] != node) continue;
      Index insert = right.end + (count_of(right.walk) - 1) * contigs.length(node) - left.start;
      const bool circular = !contigs.steps(node).empty();
      if (circular && insert < library.shortest) insert += contigs.length(node);
      const int edits = left.edits - lefts[0].edits + right.edits - rights[0].edits;
      sum += library.chance(insert) * std::pow(kEditChance, edits);
    }
  }
  return sum;
}

}  // namespace

double read_likelihood(const OrientedGraph& contigs, const pairs::PackedReads& reads,
                       const std::vector<Fragments>& libraries, int threads) {
  // The places, on both strands, from which a read or each library's fragments can come.
  double places = 0;
  for (Node node = 0; node < contigs.nodes(); ++node) places += contigs.length(node);
  std::vector<double> rooms;
  for (const Fragments& library : libraries) {
    const FragmentRoom room(library);
    rooms.push_back(1);
    for (Node node = 0; node < contigs.nodes(); ++node) {
      const Index length = contigs.length(node);
      rooms.back() += contigs.steps(node).empty() ? room(length) : length;
    }
  }

  const GraphSeeds seeds(contigs);
  const auto sums = map_batches(reads.size() / 2, 1 << 12, threads, [&](Index begin, Index end) {
    ReadMapper first(contigs, seeds), second(contigs, seeds);
    double sum = 0;
    for (Index pair = begin; pair < end; ++pair) {
      const int number = reads.library(2 * pair);
      const Fragments& library = libraries[number];
      const pairs::StrandedRead left = library.upstream(reads, pair);
      const pairs::StrandedRead right = library.downstream(reads, pair);
      if (library.density.empty() || !left.size) continue;
      const auto &lefts = first.map(left), &rights = second.map(right);
      const auto [left_sum, left_edits] = alone(lefts, left.size);
      const auto [right_sum, right_edits] = alone(rights, right.size);
      const double whole = together(contigs, library, lefts, rights) / rooms[number];
      const double apart = left_sum * right_sum / (places * places);
      sum += std::log((1 - kChimeric) * whole + kChimeric * apart) +
             (left_edits + right_edits) * std::log(kEditChance);
    }
    return sum;
  });
  return std::accumulate(sums.begin(), sums.end(), 0.0);
}

}  // namespace spantig::resolve

#include "resolve/placed_pairs.hpp"

#include <array>
#include <cmath>
#include <unordered_map>

#include "base/parallel.hpp"
#include "resolve/read_mapper.hpp"
#include "resolve/thresholds.hpp"

namespace spantig::resolve {

PlacedPairs::PlacedPairs(const OrientedGraph& graph, const pairs::PackedReads& reads,
                         std::vector<Fragments> libraries, int threads)
    : graph_(graph), reads_(reads), libraries_(std::move(libraries)), first_(reads.size() + 1) {
  for (const Fragments& own : libraries_) {
    commonest_.push_back(0);
    for (const double chance : own.density) commonest_.back() = std::max(commonest_.back(), chance);
  }
  const GraphSeeds seeds(graph);
  auto batches = map_batches(reads.size(), 1 << 13, threads, [&](Index begin, Index end) {
    ReadMapper mapper(graph, seeds);
    std::pair<std::vector<Placement>, Walk> own;
    for (Index read = begin; read < end; ++read) {
      const Fragments& kind = libraries_[library(read)];
      const auto& found =
          mapper.map(read % 2 ? kind.downstream(reads, read / 2) : kind.upstream(reads, read / 2));
      for (const Mapping& m : found) {
        own.first.push_back({std::uint32_t(read), std::uint32_t(own.second.size()),
                             std::int32_t(m.start), std::int32_t(m.end),
                             std::uint16_t(m.walk.size()),
                             std::uint16_t(m.edits - found[0].edits)});
        own.second.insert(own.second.end(), m.walk.begin(), m.walk.end());
      }
    }
    return own;
  });
  for (auto& batch : batches) {
    if (walks_.size() + batch.second.size() > UINT32_MAX) throw std::bad_alloc();
    for (Placement placement : batch.first) {
      placement.walk += walks_.size();
      placements_.push_back(placement);
      ++first_[placement.read + 1];
    }
    walks_.insert(walks_.end(), batch.second.begin(), batch.second.end());
    batch = {};
  }
  std::partial_sum(first_.begin(), first_.end(), first_.begin());
  index_by_node();
}

void PlacedPairs::index_by_node() {
  upstream_.resize(graph_.nodes());
  touches_.resize(graph_.nodes());
  for (Index i = 0; i < count_of(placements_); ++i) {
    const Placement& own = placements_[i];
    if (own.read % 2 == 0) upstream_[walks_[own.walk]].push_back(i);
    if (own.extra_edits) continue;
    for_each_node(own, [&](Node node, std::int32_t start, std::int32_t end) {
      touches_[node].push_back({own.read, start, end});
    });
  }
  for (auto& own : upstream_) {
    std::stable_sort(own.begin(), own.end(),
                     [&](Index a, Index b) { return placements_[a].start < placements_[b].start; });
  }
}

std::vector<Index> PlacedPairs::mapped_reads() const {
  std::vector<Index> counts(libraries_.size());
  for (Index read = 0; read < reads_.size(); ++read) {
    counts[library(read)] += first_[read + 1] > first_[read];
  }
  return counts;
}

std::vector<double> PlacedPairs::segment_reads() const {
  std::vector<double> counts(graph_.nodes());
  for (Node node = 0; node < graph_.nodes(); ++node) {
    for (const auto& [read, start, end] : touches_[node]) {
      if (end <= graph_.own_start(node) || start >= graph_.own_end(node)) continue;
      if (libraries_[library(read)].density.empty()) continue;
      Index best = 0;
      for (const Placement& own : placements_of(read)) best += !own.extra_edits;
      counts[node & ~1] += 1;
      counts[node | 1] += 1.0 / best;
    }
  }
  return counts;
}

PairWeights PlacedPairs::weigh(Span<Index> walk, Index ends_after, Index starts_before) const {
  std::vector<Index> starts(walk.size());
  std::unordered_multimap<Node, Index> steps_on;
  for (Index i = 0; i < walk.size(); ++i) {
    if (i) starts[i] = starts[i - 1] + graph_.advance(walk[i - 1], walk[i]);
    steps_on.emplace(walk[i], i);
  }
  auto lies_at = [&](const Placement& own, Index step) {
    const Node* nodes = &walks_[own.walk];
    return step + own.nodes <= walk.size() && std::equal(nodes, nodes + own.nodes, &walk[step]);
  };
  Index reach = 0;
  for (const Fragments& own : libraries_) reach = std::max(reach, own.longest());

  std::vector<std::array<Index, 4>> fits;  // the pair, its start and end, and its extra edits
  for (Index step = 0; step < walk.size(); ++step) {
    const auto& lefts = upstream_[walk[step]];
    auto at = std::partition_point(lefts.begin(), lefts.end(), [&](Index i) {
      return starts[step] + placements_[i].start + reach <= ends_after;
    });
    for (; at != lefts.end() && starts[step] + placements_[*at].start < starts_before; ++at) {
      const Placement& left = placements_[*at];
      if (!lies_at(left, step)) continue;
      const Index start = starts[step] + left.start;
      for (const Placement& right : placements_of(left.read + 1)) {
        for (auto [on, last] = steps_on.equal_range(walks_[right.walk]); on != last; ++on) {
          if (!lies_at(right, on->second)) continue;
          const Index end = starts[on->second + right.nodes - 1] + right.end;
          if (end <= ends_after || !libraries_[library(left.read)].chance(end - start)) continue;
          fits.push_back({left.read / 2, start, end, left.extra_edits + right.extra_edits});
        }
      }
    }
  }

  // A read inside an overlap lies on both nodes, which is one place.
  std::sort(fits.begin(), fits.end());
  PairWeights weights;
  for (Index i = 0; i < count_of(fits); ++i) {
    const auto [pair, start, end, edits] = fits[i];
    if (i && std::equal(&fits[i][0], &fits[i][3], &fits[i - 1][0])) continue;
    if (!i || fits[i - 1][0] != pair) {
      weights.pair.push_back(pair);
      weights.start.push_back(start);
      weights.exact.push_back(0);
      weights.full.push_back(0);
    }
    const int kind = library(2 * pair);
    const double weight = libraries_[kind].chance(end - start) / commonest_[kind];
    if (!edits) weights.exact.back() += weight;
    weights.full.back() += weight * std::pow(kEditChance, edits);
  }
  return weights;
}

}  // namespace spantig::resolve

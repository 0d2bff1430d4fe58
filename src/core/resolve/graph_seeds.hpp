#pragma once

#include <numeric>

#include "base/hash.hpp"
#include "pairs/rolling_kmer.hpp"
#include "resolve/oriented_graph.hpp"
#include "resolve/thresholds.hpp"

namespace spantig::resolve {

// Where each K-mer of the segments lies. Buckets hold no keys, so a hit is checked on the text.
class GraphSeeds {
 public:
  explicit GraphSeeds(const OrientedGraph& graph) : graph_(graph) {
    Index bases = 0, buckets = 1024;
    for (Node node = 0; node < graph.nodes(); node += 2) bases += graph.length(node);
    while (buckets < bases) buckets *= 2;
    mask_ = buckets - 1;
    first_.resize(buckets + 2);
    for_each_kmer([&](Index bucket, Site) { ++first_[bucket + 2]; });
    std::partial_sum(first_.begin(), first_.end(), first_.begin());
    sites_.resize(first_.back());
    for_each_kmer([&](Index bucket, Site site) { sites_[first_[bucket + 1]++] = site; });
  }

  // Visits the node and start of each copy of the K-mer, unless there are more than `max_copies`.
  template <class Visit>
  void for_each_copy(const Base* bases, Index max_copies, Visit visit) const {
    pairs::RollingKmer kmer(kSeedLength);
    for (int i = 0; i < kSeedLength; ++i) kmer.push_base(bases[i]);
    const Index bucket = mix(kmer.canonical()) & mask_;
    if (first_[bucket + 1] - first_[bucket] > max_copies) return;
    for (std::uint32_t at = first_[bucket]; at < first_[bucket + 1]; ++at) {
      const auto [node, start] = kmer.flipped() ? mirrored(sites_[at]) : sites_[at];
      if (std::equal(bases, bases + kSeedLength, &graph_.text(node)[start])) visit(node, start);
    }
  }

 private:
  struct Site {
    Node node;  // on which the K-mer is canonical
    std::int32_t start;
  };

  Site mirrored(Site site) const {
    return {site.node ^ 1, std::int32_t(graph_.length(site.node) - kSeedLength - site.start)};
  }

  template <class Visit>
  void for_each_kmer(Visit visit) const {
    for (Node node = 0; node < graph_.nodes(); node += 2) {
      pairs::RollingKmer kmer(kSeedLength);
      std::int32_t start = -kSeedLength;
      for (const Base base : graph_.text(node)) {
        kmer.push_base(base);
        const Site site{node, ++start};
        if (!kmer.whole()) continue;
        visit(mix(kmer.canonical()) & mask_, kmer.flipped() ? mirrored(site) : site);
      }
    }
  }

  const OrientedGraph& graph_;
  std::uint64_t mask_;
  std::vector<std::uint32_t> first_;
  std::vector<Site> sites_;
};

}  // namespace spantig::resolve

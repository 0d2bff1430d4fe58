#pragma once

#include <vector>

#include "extend/growing_end.hpp"

namespace spantig::extend {

// A mate mapped to the growing sequence, which it matches as far as that goes.
struct CloudRead {
  pairs::StrandedRead read;
  Index start;
  std::int32_t anchor;
  float fit;  // of the insert that this place implies
  int depth;  // of the rarest K-mer that ties the pair here: in the anchor, or in the mate so far
  unsigned next = 0;  // the code of its base at the tip of a walk

  Index end() const { return start + read.size; }
};

// The mates of a growing end's anchors, looked up by their first bases. These look-ups are the
// edges of the cloud's overlap graph, which is only ever walked from the end, and so never stored.
class ReadCloud {
 public:
  // Mates that must start after `horizon` are left out.
  ReadCloud(const GrowingEnd& end, Index horizon) : end_(end), next_(end.anchors().size()) {
    while ((std::size_t(1) << bits_) < 2 * next_.size()) ++bits_;
    heads_.assign(std::size_t(1) << bits_, -1);
    for (std::int32_t i = 0; i < count_of(next_); ++i) {
      const PairAnchor& anchor = end.anchors()[i];
      const Index earliest_end = anchor.start + end.model().libraries[anchor.library].shortest;
      if (earliest_end - anchor.mate.size > horizon) continue;
      longest_ = std::max<Index>(longest_, anchor.mate.size);
      std::int32_t& head = heads_[bucket(anchor.mate_prefix)];
      next_[i] = head;
      head = i;
    }
  }

  // Adds the mates that begin with `prefix`, if their inserts let them start at `start`.
  void add_starting(std::uint32_t prefix, Index start, std::vector<CloudRead>& reads) const {
    for (std::int32_t i = heads_[bucket(prefix)]; i >= 0; i = next_[i]) {
      const PairAnchor& anchor = end_.anchors()[i];
      const InsertModel& library = end_.model().libraries[anchor.library];
      const Index insert = start + anchor.mate.size - anchor.start;
      if (anchor.mate_prefix != prefix || !library.allows(insert)) continue;
      reads.push_back({anchor.mate, start, i, float(library.fit(insert)), anchor.depth});
    }
  }

  // Visits the mates that start at `from` or later, and match the sequence as far as both go.
  template <class Visit>
  void for_each_mapped(Index from, Visit visit) const {
    std::vector<CloudRead> starting;
    const int overlap = end_.model().min_overlap;
    pairs::RollingKmer prefix(overlap);
    for (Index at = std::max(end_.origin(), from); at < end_.size(); ++at) {
      prefix.push_base(*end_.bases_from(at));
      starting.clear();
      if (prefix.whole()) add_starting(prefix.forward(), at + 1 - overlap, starting);
      for (const CloudRead& mapped : starting) {
        const Index shared = std::min(mapped.end(), end_.size()) - mapped.start;
        if (mapped.read.begins(end_.bases_from(mapped.start), shared)) visit(mapped);
      }
    }
  }

  // The mates that overlap the end and reach past it.
  std::vector<CloudRead> overhanging() const {
    std::vector<CloudRead> reads;
    for_each_mapped(end_.size() - longest_, [&](const CloudRead& mapped) {
      if (mapped.end() > end_.size()) reads.push_back(mapped);
    });
    for (CloudRead& read : reads) {
      const Index first = read.start + end_.model().index.depths().k() - 1;
      for (Index at = first; at < end_.size(); ++at) {
        read.depth = std::min(read.depth, end_.depth_ending_at(at));
      }
    }
    return reads;
  }

 private:
  std::size_t bucket(std::uint32_t prefix) const {
    return prefix * std::uint64_t(0x9e3779b97f4a7c15) >> (64 - bits_);
  }

  const GrowingEnd& end_;
  int bits_ = 4;
  Index longest_ = 0;
  std::vector<std::int32_t> heads_, next_;
};

}  // namespace spantig::extend

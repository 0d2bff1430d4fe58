#pragma once

#include <vector>

#include "extend/pair_model.hpp"

namespace spantig::extend {

// A pair's share of the log-likelihood so far.
struct PairTerm {
  float value = 0;
  float fit = -1;  // of the best insert that its mate has been given

  bool placed() const { return fit >= 0; }
};

// A read on the growing sequence whose mate lies ahead of it.
struct PairAnchor {
  Index start;
  pairs::StrandedRead mate;
  std::uint32_t mate_prefix;  // the first `min_overlap` bases
  std::uint16_t depth;        // of the anchor's rarest K-mer
  std::uint16_t library;
};

struct MateCounts {
  ByTier found{}, expected{};
};

// As much of the end of a growing sequence as a pair can span, with the reads anchored on it.
// Positions count from the start of the whole sequence.
class GrowingEnd {
 public:
  GrowingEnd(const PairModel& model, Span<Base> sequence);

  // `terms` are those of the anchors, as the new bases left them.
  GrowingEnd grown(Span<Base> bases, const std::vector<PairTerm>& terms) const;

  const PairModel& model() const { return *model_; }
  Index origin() const { return origin_; }
  Index size() const { return origin_ + count_of(bases_); }
  const Base* bases_from(Index at) const { return bases_.data() + (at - origin_); }
  int depth_ending_at(Index at) const { return depths_[at - origin_]; }
  const std::vector<PairAnchor>& anchors() const { return anchors_; }
  const std::vector<PairTerm>& terms() const { return terms_; }

  // The tier of a library's typical read from `start`, or 0 if that overhangs.
  int tier(int library, Index start) const {
    const Index at = start - origin_;
    return at >= 0 && at < count_of(tiers_[library]) ? tiers_[library][at] : 0;
  }
  // The pairs that one copy would anchor here, whose mates end after `from` and by `to`.
  ByTier expected_mates(Index from, Index to) const;
  // The anchors whose mates can only lie past the end. A molecule that ends here has none.
  MateCounts mates_beyond() const;
  // Of the single-copy anchors whose mates may yet come, how many have them, and how many do not.
  std::pair<Index, Index> placed_and_waiting() const;

 private:
  void append(Span<Base> bases);
  void anchor(const pairs::ReadPlace& place);
  void forget_distant();

  const PairModel* model_;
  Index origin_ = 0, reach_ = 0;
  std::vector<Base> bases_;
  std::vector<std::uint16_t> depths_;
  std::vector<std::vector<std::uint8_t>> tiers_;
  std::vector<pairs::ReadPlace> overhanging_;
  std::vector<PairAnchor> anchors_;
  std::vector<PairTerm> terms_;
};

}  // namespace spantig::extend

#include "extend/growing_end.hpp"

#include "extend/read_cloud.hpp"
#include "extend/thresholds.hpp"

namespace spantig::extend {

GrowingEnd::GrowingEnd(const PairModel& model, Span<Base> sequence)
    : model_(&model), tiers_(model.libraries.size()) {
  for (const InsertModel& library : model.libraries) {
    reach_ = std::max(reach_, library.longest + 2 * library.read_length);
  }
  origin_ = std::max<Index>(0, sequence.size() - reach_);
  append({sequence.begin() + origin_, sequence.size() - origin_});
  // Pairs that lie whole on the seed are accounted for, and must not be missed later.
  ReadCloud(*this, size()).for_each_mapped(origin_, [&](const CloudRead& mate) {
    float& fit = terms_[mate.anchor].fit;
    if (mate.end() <= size()) fit = std::max(fit, mate.fit);
  });
}

GrowingEnd GrowingEnd::grown(Span<Base> bases, const std::vector<PairTerm>& terms) const {
  GrowingEnd longer = *this;
  longer.terms_ = terms;
  longer.append(bases);
  return longer;
}

void GrowingEnd::append(Span<Base> bases) {
  const pairs::PairIndex& index = model_->index;
  const Index k = index.depths().k(), before = count_of(bases_), lead = std::min(before, k - 1);
  bases_.insert(bases_.end(), bases.begin(), bases.end());
  const auto depths = index.depths().along({bases_.data() + before - lead, lead + bases.size()});
  depths_.insert(depths_.end(), depths.begin() + lead, depths.end());

  for (std::size_t library = 0; library < tiers_.size(); ++library) {
    const Index length = std::max(k, model_->libraries[library].read_length);
    for (Index start = count_of(tiers_[library]); start + length <= count_of(bases_); ++start) {
      std::uint16_t min_depth = pairs::kDeepest;
      for (Index i = start + k - 1; i < start + length; ++i)
        min_depth = std::min(min_depth, depths_[i]);
      tiers_[library].push_back(model_->tier_of(min_depth));
    }
  }

  std::vector<pairs::ReadPlace> earlier;
  earlier.swap(overhanging_);
  auto settle = [&](const pairs::ReadPlace& place) {
    const InsertModel& library = model_->libraries[index.reads().library(place.read)];
    if (!library.used() || bool(place.flipped) != library.outward) return;
    if (place.end > count_of(bases_)) return overhanging_.push_back(place);
    if (index.matches(bases_, place)) anchor(place);
  };
  for (const pairs::ReadPlace& place : earlier) settle(place);
  index.for_each_filed(bases_, before, settle);
  forget_distant();
}

void GrowingEnd::anchor(const pairs::ReadPlace& place) {
  const pairs::PackedReads& reads = model_->index.reads();
  const pairs::StrandedRead mate = reads.stranded(place.read ^ 1, !place.flipped);
  std::uint32_t prefix = 0;
  for (int i = 0; i < model_->min_overlap; ++i) prefix = prefix << 2 | mate.code(i);
  const auto first = depths_.begin() + place.start + model_->index.depths().k() - 1;
  const std::uint16_t depth = *std::min_element(first, depths_.begin() + place.end);
  anchors_.push_back(
      {origin_ + place.start, mate, prefix, depth, std::uint16_t(reads.library(place.read))});
  terms_.emplace_back();
}

void GrowingEnd::forget_distant() {
  std::size_t kept = 0;
  for (std::size_t i = 0; i < anchors_.size(); ++i) {
    if (anchors_[i].start + model_->libraries[anchors_[i].library].longest <= size()) continue;
    terms_[kept] = terms_[i];
    anchors_[kept++] = anchors_[i];
  }
  anchors_.resize(kept);
  terms_.resize(kept);

  const Index extra = count_of(bases_) - reach_;
  if (extra <= 0) return;
  origin_ += extra;
  bases_.erase(bases_.begin(), bases_.begin() + extra);
  depths_.erase(depths_.begin(), depths_.begin() + extra);
  for (auto& tiers : tiers_) {
    tiers.erase(tiers.begin(), tiers.begin() + std::min(extra, count_of(tiers)));
  }
  for (pairs::ReadPlace& place : overhanging_) place.start -= extra, place.end -= extra;
}

ByTier GrowingEnd::expected_mates(Index from, Index to) const {
  std::array<double, kTiers + 1> own{};
  for (int number = 0; number < count_of(tiers_); ++number) {
    const InsertModel& library = model_->libraries[number];
    for (Index start = from - library.longest; start <= to - library.shortest; ++start) {
      const double chance = library.chance_up_to(to - start) - library.chance_up_to(from - start);
      own[tier(number, start)] += library.rate * chance;
    }
  }
  ByTier expected{};
  for (int tier = 1; tier <= kTiers; ++tier) add_from_tier(expected, tier, own[tier]);
  return expected;
}

MateCounts GrowingEnd::mates_beyond() const {
  auto is_near = [&](int library, Index start) {
    const InsertModel& inserts = model_->libraries[library];
    return inserts.used() && inserts.chance_up_to(size() - start) < kBeyondQuantile;
  };
  MateCounts counts;
  for (const PairAnchor& anchor : anchors_) {
    if (!is_near(anchor.library, anchor.start)) continue;
    add_from_tier(counts.found, tier(anchor.library, anchor.start), 1);
  }
  for (int library = 0; library < count_of(tiers_); ++library) {
    for (Index start = size(); start >= origin_ && is_near(library, start); --start) {
      add_from_tier(counts.expected, tier(library, start), model_->libraries[library].rate);
    }
  }
  return counts;
}

std::pair<Index, Index> GrowingEnd::placed_and_waiting() const {
  Index placed = 0, waiting = 0;
  for (std::size_t i = 0; i < anchors_.size(); ++i) {
    const PairAnchor& anchor = anchors_[i];
    const bool overdue = size() - anchor.start >= model_->libraries[anchor.library].overdue;
    if (!overdue && model_->tier_of(anchor.depth) == 1) ++(terms_[i].placed() ? placed : waiting);
  }
  return {placed, waiting};
}

}  // namespace spantig::extend

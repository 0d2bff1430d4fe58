#include "align/close_extension.hpp"

#include "align/thresholds.hpp"

namespace spantig::align {

Index CloseExtension::reach(const Wave& wave, Index shift) const {
  return shift < wave.low || shift > wave.high ? -2 : reaches_[wave.stored_at + shift - wave.low];
}

// A substitution wins a tie.
CloseExtension::Step CloseExtension::step_to(const Wave& before, Index shift) const {
  Step step{reach(before, shift) + 1, shift};
  if (const Index start = reach(before, shift + 1) + 1; start > step.start)
    step = {start, shift + 1};
  if (const Index start = reach(before, shift - 1); start > step.start) step = {start, shift - 1};
  return step;
}

bool CloseExtension::extend(StrandView query, StrandView target, Index max_edits) {
  waves_.clear(), reaches_.clear();
  for (Wave wave{0, 0, 0, 0}; count_of(waves_) <= max_edits;) {
    Index ended = -1;
    for (Index shift = wave.low; shift <= wave.high; ++shift) {
      Index end = waves_.empty() ? 0 : step_to(waves_.back(), shift).start;
      end += matching_length(query, end, target, end + shift);
      reaches_.push_back(end);
      wave.furthest = std::max(wave.furthest, end);
      if (end < query.size && end + shift < target.size) continue;
      if (end > ended || (end == ended && std::abs(shift) < std::abs(last_shift_))) {
        ended = end, last_shift_ = shift;
      }
    }
    waves_.push_back(wave);
    if (ended >= 0) return true;
    if (edits() >= kCrowdedEdits &&
        wave.furthest < waves_[edits() - kCrowdedEdits].furthest + kCrowdedBases) {
      return false;
    }
    Index low = wave.low, high = wave.high;
    while (low < high && reach(wave, low) < wave.furthest - kCrowdedBases) ++low;
    while (low < high && reach(wave, high) < wave.furthest - kCrowdedBases) --high;
    wave = {low - 1, high + 1, count_of(reaches_), wave.furthest};
  }
  return false;
}

std::vector<GaplessPart> CloseExtension::parts() const {
  std::vector<GaplessPart> parts{{0, reach(waves_.back(), last_shift_), last_shift_}};
  for (Index wave = edits() - 1; wave >= 0; --wave) {
    const Step step = step_to(waves_[wave], parts.back().shift);
    if (step.from_shift == parts.back().shift) continue;
    parts.back().start = step.start;
    parts.push_back({0, reach(waves_[wave], step.from_shift), step.from_shift});
  }
  std::reverse(parts.begin(), parts.end());
  return parts;
}

}  // namespace spantig::align

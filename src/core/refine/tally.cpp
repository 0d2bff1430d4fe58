#include "refine/tally.hpp"

#include <utility>

namespace spantig::refine {
namespace {

std::vector<Index> take_below(std::vector<Index>& values, Index limit) {
  const auto end = std::partition(values.begin(), values.end(), [=](Index v) { return v < limit; });
  std::vector<Index> taken(values.begin(), end);
  values.erase(values.begin(), end);
  std::sort(taken.begin(), taken.end());
  return taken;
}

}  // namespace

void Tally::advance_to(Index place) {
  while (start_ + kWindow <= place && start_ < end_) close_window();
  if (start_ + kWindow <= place) start_ = place / kWindow * kWindow;
}

void Tally::finish() {
  while (start_ < end_) close_window();
}

std::vector<TallyWindow> Tally::take_windows() { return std::exchange(closed_, {}); }

void Tally::reach(Index end) {
  end_ = std::max(end_, end + 2 * kStride);
  if (end_ - start_ <= count_of(depths_)) return;
  depths_.resize((end_ - start_ + kWindow - 1) / kWindow * kWindow);
  changes_.resize(depths_.size() / kStride);
}

void Tally::add_stretch(Track track, Index start, Index end) {
  if (start >= end) return;
  reach(end);
  ++changes_[(start - start_ + kStride - 1) / kStride][track];
  --changes_[(end - start_ + kStride - 1) / kStride][track];
}

void Tally::add_variant(Index place, int allele) {
  reach(place);
  if (depths_[place - start_] < kDeepest) alleles_.push_back(8 * place + allele);
}

void Tally::add_depths(Index place, const std::uint8_t* counted, Index size) {
  reach(place + size);
  std::uint8_t* depths = &depths_[place - start_];
  for (Index i = 0; i < size; ++i) depths[i] += counted[i] & (depths[i] != kDeepest);
}

// Out of line, since it is rare and would be inlined into the loop over reads.
__attribute__((noinline)) void Tally::close_window() {
  TallyWindow window{start_, {depths_.begin(), depths_.begin() + kWindow}, {}, {}, {}};
  window.tracks.resize(kWindow / kStride * kTracks);
  for (Index stride = 0; stride < kWindow / kStride; ++stride) {
    for (int track = 0; track < kTracks; ++track) {
      levels_[track] += changes_[stride][track];
      window.tracks[stride * kTracks + track] = std::min(levels_[track], 0xffff);
    }
  }
  Index last = -1;
  for (const Index seen : take_below(alleles_, 8 * (start_ + kWindow))) {
    if (seen != last)
      window.variants.push_back({seen / 8, seen % 8, 0, depths_[seen / 8 - start_]});
    ++window.variants.back().count;
    last = seen;
  }
  window.clips = take_below(clips_, start_ + kWindow);
  closed_.push_back(std::move(window));
  depths_.erase(depths_.begin(), depths_.begin() + kWindow);
  changes_.erase(changes_.begin(), changes_.begin() + kWindow / kStride);
  start_ += kWindow;
}

}  // namespace spantig::refine

#include "repeats/deep_suffixes.hpp"

namespace spantig::repeats {

void DeepSuffixes::keep(SortedSuffixes& kept, const Suffix& previous, const Suffix& suffix,
                        Index shared) {
  if (kept.empty() || kept.back().start != previous.start()) {
    kept.push_back({previous.start(), 0, previous.before()});
  }
  kept.push_back({suffix.start(), shared, suffix.before()});
  if (++count_ > max_kept_) drop_the_shallower_half();
}

void DeepSuffixes::drop_the_shallower_half() {
  std::vector<Index> depths;
  for (const SortedSuffixes& kept : streams_) {
    for (const SortedSuffix& suffix : kept) {
      if (suffix.shared) depths.push_back(suffix.shared);
    }
  }
  const auto median = depths.begin() + depths.size() / 2;
  std::nth_element(depths.begin(), median, depths.end());
  floor_ = *median + 1;

  count_ = 0;
  for (SortedSuffixes& kept : streams_) {
    Index size = 0;
    for (Index i = 0; i < count_of(kept); ++i) {
      if (kept[i].shared < floor_) kept[i].shared = 0;
      count_ += kept[i].shared > 0;
      if (kept[i].shared || (i + 1 < count_of(kept) && kept[i + 1].shared >= floor_)) {
        kept[size++] = kept[i];
      }
    }
    kept.resize(size);
  }
}

}  // namespace spantig::repeats

#pragma once

#include <vector>

#include "repeats/suffix.hpp"

namespace spantig::repeats {

struct SortedSuffix {
  Index start;
  Index shared;  // with the one before
  unsigned before;
};
using SortedSuffixes = std::vector<SortedSuffix>;

// Of several sorted streams of suffixes, keeps those that share `floor()` bases or more with a
// neighbour: all that long repeats are listed from. The floor rises to keep them few.
class DeepSuffixes {
 public:
  DeepSuffixes(Index streams, Index max_kept) : streams_(streams), max_kept_(max_kept) {}

  void add(Index stream, const Suffix& previous, const Suffix& suffix, Index shared) {
    if (shared >= floor_) keep(streams_[stream], previous, suffix, shared);
  }
  Index floor() const { return floor_; }
  const SortedSuffixes& operator[](Index stream) const { return streams_[stream]; }

 private:
  void keep(SortedSuffixes& kept, const Suffix& previous, const Suffix& suffix, Index shared);
  void drop_the_shallower_half();

  std::vector<SortedSuffixes> streams_;
  Index max_kept_, count_ = 0, floor_ = 1;
};

}  // namespace spantig::repeats

#pragma once

#include <vector>

#include "base/read_set.hpp"

namespace spantig::sample {

// A few hundred bases of a read: the count of one of their commoner words, how many of their words
// have about that count or more, how many words they have, and the count of the commonest.
struct DepthWindow {
  Index read, count, solid, words, highest;
};

// The depth along each read, from a sample of the words of all reads. It needs no assembly.
class LocalDepth {
 public:
  // A window's commonest words may be of repeats, so a share of its words is `skipped`.
  LocalDepth(const ReadSet& reads, int k, double skipped, int threads);

  const std::vector<DepthWindow>& windows() const { return windows_; }

  // Takes each read, in the order given, that has a window with fewer reads taken than it `wants`.
  // Reads that an earlier call took count too. Returns all that are taken, in order.
  std::vector<Index> take(const ReadSet& reads, Span<Index> order, Span<double> wants);

 private:
  // Those of a read's words in order, with the first of each window's and the end of the last.
  struct Slots {
    std::vector<std::size_t> all, bounds;
  };
  void find_slots(const ReadSet& reads, Index read, const std::uint16_t* table, Slots& slots) const;

  int k_, sparser_ = 0;
  std::size_t slots_ = 1 << 16;
  std::vector<DepthWindow> windows_;
  std::vector<std::size_t> chosen_;  // the slot of each window's word
  std::vector<Index> first_window_;  // of each read, and the end of the last
  std::vector<std::uint16_t> taken_words_;
  std::vector<bool> is_taken_;
};

}  // namespace spantig::sample

#pragma once

#include <vector>

#include "tiles/seed_index.hpp"

namespace spantig::sample {

// A few hundred bases of a read: the count of their commonest word, how many of their words have a
// count near that, and how many words they have.
struct DepthWindow {
  Index read, count, solid, words;
};

// The depth along each read, from a sample of the words of all reads. It needs no assembly.
class LocalDepth {
 public:
  LocalDepth(Sequences reads, int k, int threads);

  const std::vector<DepthWindow>& windows() const { return windows_; }

  // Takes each read, in the order given, that has a window with fewer reads taken than it `wants`.
  // Reads that an earlier call took count too. Returns all that are taken, in order.
  std::vector<Index> take(Sequences reads, Span<Index> order, Span<double> wants);

 private:
  template <class Visit>
  void for_each_slot(Span<Base> read, Index begin, Index end, Visit visit) const {
    sampler_.scan(read, begin, end, [&](tiles::Seed seed) {
      visit(mix(seed.hash) & (slots_ - 1));
      return true;
    });
  }

  tiles::SeedIndex sampler_;
  std::size_t slots_ = 1 << 16;
  std::vector<DepthWindow> windows_;
  std::vector<std::size_t> commonest_;  // the slot of each window's word
  std::vector<Index> first_window_;     // of each read, and the end of the last
  std::vector<std::uint16_t> taken_words_;
  std::vector<bool> is_taken_;
};

}  // namespace spantig::sample

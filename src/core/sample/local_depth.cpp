#include "sample/local_depth.hpp"

#include "base/parallel.hpp"
#include "sample/thresholds.hpp"

namespace spantig::sample {
namespace {

void add_one(std::uint16_t& count) { count += count < 0xffff; }

}  // namespace

// Words that share a slot share a count. With a slot for each word of the reads, that adds under 1.
LocalDepth::LocalDepth(Sequences reads, int k, int threads)
    : sampler_(k, kDepthSpacing), first_window_{0}, is_taken_(reads.size()) {
  while (Index(slots_) < reads.bases.size() / kDepthSpacing) slots_ *= 2;
  std::vector<std::uint16_t> counts(slots_);
  std::vector<std::size_t> slots;
  for (Index read = 0; read < reads.size(); ++read) {
    slots.clear();
    for_each_slot(reads[read], 0, reads[read].size(), [&](auto slot) { slots.push_back(slot); });
    for (const std::size_t slot : slots) add_one(counts[slot]);
    first_window_.push_back(first_window_.back() +
                            std::max<Index>(1, reads[read].size() / kDepthWindow));
  }
  windows_.resize(first_window_.back()), commonest_.resize(first_window_.back());
  map_batches(reads.size(), 64, threads, [&](Index first, Index last) {
    std::vector<std::size_t> own;
    for (Index read = first; read < last; ++read) {
      const Index size = reads[read].size(), parts = first_window_[read + 1] - first_window_[read];
      for (Index part = 0; part < parts; ++part) {
        own.clear();
        for_each_slot(reads[read], size * part / parts, size * (part + 1) / parts,
                      [&](auto slot) { own.push_back(slot); });
        DepthWindow window{read, 0, 0, count_of(own)};
        const Index number = first_window_[read] + part;
        for (const std::size_t slot : own) {
          if (counts[slot] > window.count) window.count = counts[slot], commonest_[number] = slot;
        }
        for (const std::size_t slot : own)
          window.solid += kSolidFactor * counts[slot] >= window.count;
        windows_[number] = window;
      }
    }
    return 0;
  });
}

std::vector<Index> LocalDepth::take(Sequences reads, Span<Index> order, Span<double> wants) {
  taken_words_.resize(slots_);
  for (const Index read : order) {
    bool is_wanted = false;
    for (Index i = first_window_.at(read); i < first_window_.at(read + 1); ++i)
      is_wanted |= taken_words_[commonest_[i]] < wants[i];
    if (!is_wanted || is_taken_[read]) continue;
    is_taken_[read] = true;
    for_each_slot(reads[read], 0, reads[read].size(),
                  [&](auto slot) { add_one(taken_words_[slot]); });
  }
  std::vector<Index> taken;
  for (Index read = 0; read < reads.size(); ++read) {
    if (is_taken_[read]) taken.push_back(read);
  }
  return taken;
}

}  // namespace spantig::sample

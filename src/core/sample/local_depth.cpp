#include "sample/local_depth.hpp"

#include "base/huge_pages.hpp"
#include "base/parallel.hpp"
#include "sample/thresholds.hpp"
#include "sample/words.hpp"

namespace spantig::sample {
namespace {

// Other threads may be counting too.
void add_one(std::uint16_t& count) {
  std::uint16_t seen = __atomic_load_n(&count, __ATOMIC_RELAXED);
  while (seen < 0xffff && !__atomic_compare_exchange_n(&count, &seen, seen + 1, true,
                                                       __ATOMIC_RELAXED, __ATOMIC_RELAXED))
    continue;
}

}  // namespace

void LocalDepth::find_slots(const ReadSet& reads, Index read, const std::uint16_t* table,
                            Slots& slots) const {
  const Index size = reads.length(read), parts = first_window_[read + 1] - first_window_[read];
  slots.all.clear(), slots.bounds.assign(1, 0);
  for_each_word(reads[read], k_, kDepthTests + sparser_, [&](Word word) {
    while (word.position * parts >= size * count_of(slots.bounds))
      slots.bounds.push_back(slots.all.size());
    slots.all.push_back(word.hash & (slots_ - 1));
    __builtin_prefetch(table + slots.all.back());
  });
  slots.bounds.resize(parts + 1, slots.all.size());
}

// Words that share a slot share a count. With a slot for each word of the reads, that adds under 1.
LocalDepth::LocalDepth(const ReadSet& reads, int k, double skipped, int threads)
    : k_(k), first_window_{0}, is_taken_(reads.size()) {
  for (const Index bases : kSparserAbove) sparser_ += reads.total_length() > bases;
  while (Index(slots_) < reads.total_length() >> (kDepthTests + sparser_)) slots_ *= 2;
  for (Index read = 0; read < reads.size(); ++read) {
    const Index parts = reads.length(read) / (kDepthWindow << sparser_);
    first_window_.push_back(first_window_.back() + std::max<Index>(1, parts));
  }
  auto counts = zeros_on_huge_pages<std::uint16_t>(slots_);
  auto for_each_read = [&](auto visit) {
    map_batches(reads.size(), 64, threads, [&](Index first, Index last) {
      Slots slots;
      for (Index read = first; read < last; ++read)
        find_slots(reads, read, counts.data(), slots), visit(read, slots);
      return 0;
    });
  };
  for_each_read([&](Index, const Slots& slots) {
    for (const std::size_t slot : slots.all) add_one(counts[slot]);
  });
  windows_.resize(first_window_.back()), chosen_.resize(first_window_.back());
  for_each_read([&](Index read, Slots& slots) {
    for (Index part = 0; part + 1 < count_of(slots.bounds); ++part) {
      const auto first = slots.all.begin() + slots.bounds[part],
                 last = slots.all.begin() + slots.bounds[part + 1];
      DepthWindow window{read, 0, 0, last - first, 0};
      const Index number = first_window_[read] + part;
      if (first < last) {
        const auto chosen = first + Index(skipped * (window.words - 1));
        std::nth_element(first, chosen, last, [&](auto a, auto b) {
          return std::pair(counts[a], a) > std::pair(counts[b], b);
        });
        window.count = counts[chosen_[number] = *chosen];
      }
      for (auto slot = first; slot < last; ++slot) {
        window.solid += kSolidFactor * counts[*slot] >= window.count;
        window.highest = std::max<Index>(window.highest, counts[*slot]);
      }
      windows_[number] = window;
    }
  });
}

std::vector<Index> LocalDepth::take(const ReadSet& reads, Span<Index> order, Span<double> wants) {
  taken_words_.resize(slots_);
  Slots slots;
  for (const Index read : order) {
    bool is_wanted = false;
    for (Index i = first_window_.at(read); i < first_window_.at(read + 1); ++i)
      is_wanted |= taken_words_[chosen_[i]] < wants[i];
    if (!is_wanted || is_taken_[read]) continue;
    is_taken_[read] = true;
    find_slots(reads, read, taken_words_.data(), slots);
    for (const std::size_t slot : slots.all) add_one(taken_words_[slot]);
  }
  std::vector<Index> taken;
  for (Index read = 0; read < reads.size(); ++read) {
    if (is_taken_[read]) taken.push_back(read);
  }
  return taken;
}

}  // namespace spantig::sample

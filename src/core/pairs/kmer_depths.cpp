#include "pairs/kmer_depths.hpp"

#include <cstring>

namespace spantig::pairs {

// Sets the shards, and calls `append` with each slot and its entry. Empty shards point to slot 0.
template <class Append>
void KmerDepths::lay_out(const std::vector<MappedArray<CountedKmer>>& parts, Append append) {
  Index slot = 0;
  append(slot++, kGap);
  for (const auto& part : parts) {
    for (const CountedKmer* next = part.begin(); next < part.end();) {
      const CountedKmer* end =
          std::upper_bound<const CountedKmer*>(next, part.end(), *next | kSlotMask);
      Shard& shard = shards_[*next >> kSlotBits];
      shard.first = slot;
      shard.homes = (end - next) * 5 / 4;
      for (; next < end; ++next) {
        while (slot < home(*next)) append(slot++, kGap);
        append(slot++, *next);
      }
      do append(slot++, kGap);
      while (slot < Index(shard.first + shard.homes));
    }
  }
}

KmerDepths::KmerDepths(const PairStore& reads, int k, int threads)
    : k_(k), shards_(1 << (64 - kSlotBits)) {
  const auto parts = count_recurring_kmers(reads, k, threads);
  Index slots = 0;
  lay_out(parts, [&](Index, CountedKmer) { ++slots; });
  slots_ = MappedArray<std::uint8_t>(kSlotBytes * slots + 2);  // a slot is loaded as eight bytes
  lay_out(parts, [&](Index slot, CountedKmer entry) {
    std::memcpy(&slots_[kSlotBytes * slot], &entry, kSlotBytes);
  });
}

std::vector<std::uint16_t> KmerDepths::along(Span<Base> text) const {
  std::vector<std::uint16_t> depths;
  RollingKmer kmer(k_);
  for (const Base base : text) {
    kmer.push_base(base);
    depths.push_back(depth(kmer));
  }
  return depths;
}

std::vector<Index> KmerDepths::spectrum() const {
  std::vector<Index> counts(kDeepest + 1);
  for (Index slot = 0; slot < slots(); ++slot) ++counts[depth_at(slot)];
  counts[0] = 0;
  return counts;
}

}  // namespace spantig::pairs

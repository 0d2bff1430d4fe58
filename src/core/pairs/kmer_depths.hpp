#pragma once

#include <vector>

#include "pairs/kmer_counting.hpp"

namespace spantig::pairs {

// How often each K-mer occurs in the reads, on either strand. Those seen once count as absent.
//
// The first 16 bits of a hash choose a shard, so a slot needs only the other 34 and the depth: six
// bytes. A shard is sorted, with gaps that keep each K-mer at or just after the place that its hash
// suggests. So a search ends early even for an absent K-mer, and the table can be nearly full.
class KmerDepths {
 public:
  KmerDepths(const PairStore& reads, int k, int threads);

  int k() const { return k_; }
  Index slots() const { return slots_.size() / kSlotBytes; }
  // An absent K-mer gives slot 0, which is empty.
  Index slot_of(const RollingKmer& kmer) const {
    const std::uint64_t hash = kmer.hash(), key = hash & kSlotMask;
    Index slot = home(hash);
    while (entry(slot) < key) ++slot;
    return (entry(slot) ^ key) <= kDeepest ? slot : 0;
  }
  int depth_at(Index slot) const { return entry(slot) & kDeepest; }
  int depth(const RollingKmer& kmer) const { return kmer.whole() ? depth_at(slot_of(kmer)) : 0; }
  void prefetch(const RollingKmer& kmer) const {
    const std::uint8_t* first = &slots_[kSlotBytes * home(kmer.hash())];
    __builtin_prefetch(first), __builtin_prefetch(first + 4 * kSlotBytes);
    asm volatile("");  // or GCC takes this for a function without effect, and drops its calls
  }

  // The depth of the K-mer that ends at each base.
  std::vector<std::uint16_t> along(Span<Base> text) const;
  // How many K-mers have each depth.
  std::vector<Index> spectrum() const;

 private:
  static constexpr int kSlotBytes = 6, kSlotBits = 8 * kSlotBytes;
  static constexpr std::uint64_t kSlotMask = (std::uint64_t(1) << kSlotBits) - 1;
  static constexpr std::uint64_t kGap = kSlotMask - kDeepest;  // ends any search, with no depth

  struct Shard {
    std::uint64_t first : 40, homes : 24;
  };

  Index home(std::uint64_t hash) const {
    const Shard shard = shards_[hash >> kSlotBits];
    return shard.first + ((hash >> (kSlotBits - 32) & UINT32_MAX) * shard.homes >> 32);
  }
  std::uint64_t entry(Index slot) const {
    return load_word(&slots_[kSlotBytes * slot]) & kSlotMask;
  }
  template <class Append>
  void lay_out(const std::vector<MappedArray<CountedKmer>>& parts, Append append);

  int k_;
  std::vector<Shard> shards_;
  MappedArray<std::uint8_t> slots_;
};

}  // namespace spantig::pairs

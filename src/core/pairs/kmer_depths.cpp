#include "pairs/kmer_depths.hpp"

#include "base/huge_pages.hpp"
#include "base/parallel.hpp"

namespace spantig::pairs {

// Most distinct K-mers are errors that occur once. To bound their memory, each pass over the reads
// counts one part of the K-mers and keeps only those that recur.
KmerDepths::KmerDepths(const PairStore& reads, int k, int threads) : k_(k) {
  const Index for_memory = std::clamp<Index>(reads.bases() / 80'000'000 + 1, 1, 8);
  const Index parts = std::max<Index>(for_memory, std::min(threads, 16));
  const Table kept = concatenate(map_batches(
      parts, 1, threads, [&](Index part, Index) { return count_part(reads, part, parts); }));
  slots_ = spread(kept, 3 * count_of(kept) / 2);
}

KmerDepths::Table KmerDepths::spread(const Table& entries, Index room) {
  Index size = 1024;
  while (size <= room) size *= 2;
  Table table = zeros_on_huge_pages<std::uint64_t>(size);
  for (const std::uint64_t entry : entries) {
    if (entry) table[probe(table, entry >> kDepthBits)] = entry;
  }
  return table;
}

KmerDepths::Table KmerDepths::count_part(const PairStore& reads, Index part, Index parts) const {
  constexpr Index kBatch = 4096, kAhead = 16;
  Table table(1 << 16), batch;
  Index used = 0, waiting = 0;
  for (Index read = 0; read < reads.size(); ++read) {
    batch.resize(std::max(count_of(batch), waiting + reads[read].size() + kAhead));
    RollingKmer kmer(k_);
    for (const BaseCall call : reads[read]) {
      kmer.push_call(call);
      batch[waiting] = kmer.canonical();
      const Index own_part = (kmer.canonical() * 0x9e3779b97f4a7c15 >> 32) * parts >> 32;
      waiting += kmer.whole() & (own_part == part);
    }
    if (waiting < kBatch && read + 1 < reads.size()) continue;
    if (4 * (used + waiting) > 3 * count_of(table)) table = spread(table, 4 * (used + waiting) / 3);
    for (Index i = 0; i < waiting; ++i) {
      __builtin_prefetch(home(table, batch[i + kAhead]));
      std::uint64_t& slot = table[probe(table, batch[i])];
      used += !slot;
      slot = (slot | batch[i] << kDepthBits) + ((slot & kDeepest) < kDeepest);
    }
    waiting = 0;
  }
  Table recurring;
  std::copy_if(table.begin(), table.end(), std::back_inserter(recurring),
               [](std::uint64_t slot) { return (slot & kDeepest) > 1; });
  return recurring;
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
  for (const std::uint64_t slot : slots_) counts[slot & kDeepest] += slot != 0;
  return counts;
}

}  // namespace spantig::pairs

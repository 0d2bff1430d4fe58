#include "pairs/kmer_counting.hpp"

#include <array>
#include <mutex>

#include "base/parallel.hpp"
#include "pairs/thresholds.hpp"

namespace spantig::pairs {
namespace {

// A pass has a table for each value of so many bits, so that threads seldom wait for one, and
// little is held twice while one grows.
constexpr int kTableBits = 4, kTables = 1 << kTableBits;

// Counts the K-mers whose hashes share their first `shared_bits`.
class CountingTable {
 public:
  void add(const std::vector<std::uint64_t>& hashes, int shared_bits) {
    constexpr Index kAhead = 16;
    const std::lock_guard<std::mutex> lock(mutex_);
    shared_bits_ = shared_bits;
    const Index count = count_of(hashes);
    if (4 * (used_ + count) > 3 * slots_.size()) grow(2 * (used_ + count));
    for (Index i = 0; i < count; ++i) {
      __builtin_prefetch(&slots_[home(hashes[std::min(i + kAhead, count - 1)])]);
      CountedKmer& slot = slot_of(hashes[i]);
      used_ += !slot;
      slot = (slot | hashes[i]) + ((slot & kDeepest) < kDeepest);
    }
  }

  MappedArray<CountedKmer> take_recurring() {
    const MappedArray<CountedKmer> slots = std::move(slots_);
    CountedKmer* const end = std::remove_if(slots.begin(), slots.end(),
                                            [](CountedKmer slot) { return (slot & kDeepest) < 2; });
    MappedArray<CountedKmer> recurring(end - slots.begin());
    std::copy(slots.begin(), end, recurring.begin());
    std::sort(recurring.begin(), recurring.end());
    return recurring;
  }

 private:
  Index home(std::uint64_t hash) const {
    return (hash << shared_bits_ >> 32) * slots_.size() >> 32;
  }
  CountedKmer& slot_of(std::uint64_t hash) {
    Index at = home(hash);
    while (slots_[at] && (slots_[at] ^ hash) > kDeepest) at = at + 1 < slots_.size() ? at + 1 : 0;
    return slots_[at];
  }
  void grow(Index size) {
    const auto old = std::exchange(slots_, MappedArray<CountedKmer>(size));
    for (const CountedKmer slot : old) {
      if (slot) slot_of(slot & ~CountedKmer(kDeepest)) = slot;
    }
  }

  std::mutex mutex_;
  MappedArray<CountedKmer> slots_;
  Index used_ = 0;
  int shared_bits_ = 0;
};

// For each table, the hashes in the block whose first `pass_bits` are `pass`.
auto hashes_by_table(const CallBlock& block, int k, int pass_bits, std::uint64_t pass) {
  std::array<std::vector<std::uint64_t>, kTables> by_table;
  for (auto& own : by_table) own.reserve(block.calls.size() / kTables >> pass_bits);
  std::vector<std::uint64_t> hashes;
  const std::uint64_t first = pass << (63 - pass_bits) << 1, span = UINT64_MAX >> pass_bits;
  for (Index read = 0; read < block.size(); ++read) {
    hashes.resize(std::max(count_of(hashes), block[read].size()));
    Index kept = 0;
    RollingKmer kmer(k);
    for (const BaseCall call : block[read]) {
      kmer.push_call(call);
      const std::uint64_t hash = hashes[kept] = kmer.hash();
      kept += kmer.whole() & (hash - first <= span);
    }
    for (Index i = 0; i < kept; ++i) {
      by_table[hashes[i] << pass_bits >> (64 - kTableBits)].push_back(hashes[i]);
    }
  }
  return by_table;
}

}  // namespace

// Most distinct K-mers are errors that occur once. To bound their memory, each pass over the reads
// counts one part of the K-mers and keeps only those that recur.
std::vector<MappedArray<CountedKmer>> count_recurring_kmers(const PairStore& reads, int k,
                                                            int threads) {
  int pass_bits = 0;
  while (reads.bases() >> pass_bits > kBasesPerPass && 1 << pass_bits < kMaxPasses) ++pass_bits;
  std::vector<MappedArray<CountedKmer>> parts;
  for (int pass = 0; pass < 1 << pass_bits; ++pass) {
    std::array<CountingTable, kTables> tables;
    map_batches(reads.blocks(), 1, threads, [&](Index block, Index) {
      const auto hashes = hashes_by_table(reads.block(block), k, pass_bits, pass);
      for (Index i = block; i < block + kTables; ++i) {
        tables[i % kTables].add(hashes[i % kTables], pass_bits + kTableBits);
      }
      return 0;
    });
    auto recurring = map_batches(kTables, 1, threads,
                                 [&](Index i, Index) { return tables[i].take_recurring(); });
    std::move(recurring.begin(), recurring.end(), std::back_inserter(parts));
  }
  return parts;
}

}  // namespace spantig::pairs

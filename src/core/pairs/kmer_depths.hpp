#pragma once

#include <vector>

#include "base/hash.hpp"
#include "pairs/pair_store.hpp"

namespace spantig::pairs {

// The last K bases of a text, on both strands.
class RollingKmer {
 public:
  explicit RollingKmer(int k) : k_(k) {}

  void push(unsigned code) {
    forward_ = (forward_ << 2 | code) & ((std::uint64_t(1) << 2 * k_) - 1);
    reverse_ = reverse_ >> 2 | std::uint64_t(code ^ 2) << 2 * (k_ - 1);
    ++filled_;
  }
  void push_base(Base base) { base == 'N' ? void(filled_ = 0) : push(code_of(base)); }
  void push_call(BaseCall call) { call_quality(call) ? push(call_code(call)) : void(filled_ = 0); }
  RollingKmer then(unsigned code) const {
    RollingKmer next = *this;
    next.push(code);
    return next;
  }
  RollingKmer turned() const {
    RollingKmer other = *this;
    std::swap(other.forward_, other.reverse_);
    return other;
  }

  bool whole() const { return filled_ >= k_; }
  bool flipped() const { return reverse_ < forward_; }
  std::uint64_t forward() const { return forward_; }
  std::uint64_t canonical() const { return std::min(forward_, reverse_); }

 private:
  std::uint64_t forward_ = 0, reverse_ = 0;
  Index filled_ = 0;
  int k_;
};

// How often each K-mer occurs in the reads, on either strand. Those seen once count as absent.
class KmerDepths {
 public:
  static constexpr int kLongest = 25, kDepthBits = 64 - 2 * kLongest;
  static constexpr int kDeepest = (1 << kDepthBits) - 1;

  KmerDepths(const PairStore& reads, int k, int threads);

  int k() const { return k_; }
  Index slots() const { return count_of(slots_); }
  // An absent K-mer gives an empty slot.
  Index slot_of(std::uint64_t canonical) const { return probe(slots_, canonical); }
  int depth_at(Index slot) const { return slots_[slot] & kDeepest; }
  int depth(const RollingKmer& kmer) const {
    return kmer.whole() ? depth_at(slot_of(kmer.canonical())) : 0;
  }
  void prefetch(std::uint64_t canonical) const { __builtin_prefetch(home(slots_, canonical)); }

  // The depth of the K-mer that ends at each base.
  std::vector<std::uint16_t> along(Span<Base> text) const;
  // How many K-mers have each depth.
  std::vector<Index> spectrum() const;

 private:
  // A slot holds a K-mer above its depth. The size is a power of two.
  using Table = std::vector<std::uint64_t>;

  static const std::uint64_t* home(const Table& table, std::uint64_t canonical) {
    return &table[mix(canonical) & (table.size() - 1)];
  }
  static Index probe(const Table& table, std::uint64_t canonical) {
    std::size_t at = home(table, canonical) - table.data();
    while (table[at] && table[at] >> kDepthBits != canonical) at = (at + 1) & (table.size() - 1);
    return at;
  }
  static Table spread(const Table& entries, Index room);
  Table count_part(const PairStore& reads, Index part, Index parts) const;

  int k_;
  Table slots_;
};

}  // namespace spantig::pairs

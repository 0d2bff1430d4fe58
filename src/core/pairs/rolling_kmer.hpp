#pragma once

#include "pairs/pair_store.hpp"

namespace spantig::pairs {

// The last K bases of a text, on both strands.
class RollingKmer {
 public:
  static constexpr int kLongest = 25, kSpareBits = 64 - 2 * kLongest;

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
  // One to one with the canonical K-mer, and so a key. The low `kSpareBits` are zero.
  std::uint64_t hash() const { return canonical() * 0x9e3779b97f4a7c15 << kSpareBits; }

 private:
  std::uint64_t forward_ = 0, reverse_ = 0;
  Index filled_ = 0;
  int k_;
};

}  // namespace spantig::pairs

#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "base/huge_pages.hpp"
#include "base/newer_instructions.hpp"
#include "base/span.hpp"

namespace spantig::align {

// Numbers distinct codes from 0, in the order in which they come, for a search in which most
// look-ups fail.
class CodeTable {
 public:
  explicit CodeTable(Span<std::uint64_t> codes) {
    constexpr Index kAhead = 16;
    while (Index(1) << (64 - shift_) < 2 * codes.size()) --shift_;
    slots_ = zeros_on_huge_pages<std::uint32_t>(Index(1) << (64 - shift_));
    filter_ = zeros_on_huge_pages<std::uint64_t>(slots_.size() / 8);
    numbers_.reserve(codes.size());
    for (Index i = 0; i < codes.size(); ++i) {
      const std::uint64_t own = hash(codes[i]),
                          later = hash(codes[std::min(i + kAhead, codes.size() - 1)]);
      __builtin_prefetch(&slots_[later >> shift_]),
          __builtin_prefetch(&filter_[later >> (shift_ + 3)]);
      std::uint32_t& slot = slots_[slot_of(own)];
      if (!slot) distinct_.push_back(own), slot = distinct_.size();
      filter_[own >> (shift_ + 3)] |= std::uint64_t(1) << first_bit(own) | std::uint64_t(1)
                                                                               << second_bit(own);
      numbers_.push_back(slot - 1);
    }
  }

  Index size() const { return count_of(distinct_); }
  // Of the code that was given i-th.
  Index number_of(Index i) const { return numbers_[i]; }

  // Calls `found(i, number)` for each i below `count` at which `next_code()` gives a known code.
  template <class NextCode, class Found>
  void search(Index count, NextCode next_code, Found found) const {
    constexpr Index kAtOnce = 1024;
    std::uint64_t hashes[kAtOnce];
    std::uint16_t passed[kAtOnce];
    std::optional<NextCode> resumed(next_code);
    for (Index first = 0; first < count; first += kAtOnce) {
      const Index size = std::min(kAtOnce, count - first);
      const Index likely = with_newer_instructions([&] {
        NextCode next = *resumed;  // a copy stays in registers
        for (Index i = 0; i < size; ++i) hashes[i] = hash(next());
        resumed.emplace(next);
        return filter(hashes, size, passed);
      });
      for (Index i = 0; i < likely; ++i) __builtin_prefetch(&slots_[hashes[passed[i]] >> shift_]);
      for (Index i = 0; i < likely; ++i) {
        if (const Index slot = slots_[slot_of(hashes[passed[i]])])
          found(first + passed[i], slot - 1);
      }
    }
  }

 private:
  // A bijection, so that hashes can stand for codes.
  static std::uint64_t hash(std::uint64_t code) { return code * 0x9e3779b97f4a7c15; }
  static unsigned first_bit(std::uint64_t hash) { return hash >> 26 & 63; }
  static unsigned second_bit(std::uint64_t hash) { return hash >> 32 & 63; }

  // Lists the hashes that may be known. Nothing waits for a word, so many are fetched at a time.
  Index filter(const std::uint64_t* hashes, Index count, std::uint16_t* passed) const {
    Index likely = 0;
    for (Index first = 0; first < count; first += 64) {
      std::uint64_t passes = 0;
      for (Index i = std::min(count, first + 64) - 1; i >= first; --i) {
        const std::uint64_t word = filter_[hashes[i] >> (shift_ + 3)];
        passes = 2 * passes + (word >> first_bit(hashes[i]) & word >> second_bit(hashes[i]) & 1);
      }
      for (; passes; passes &= passes - 1) passed[likely++] = first + __builtin_ctzll(passes);
    }
    return likely;
  }

  std::size_t slot_of(std::uint64_t hash) const {
    std::size_t slot = hash >> shift_;
    while (slots_[slot] && distinct_[slots_[slot] - 1] != hash) {
      slot = (slot + 1) & (slots_.size() - 1);
    }
    return slot;
  }

  int shift_ = 50;
  std::vector<std::uint32_t> slots_, numbers_;
  std::vector<std::uint64_t> distinct_, filter_;
};

}  // namespace spantig::align

#pragma once

#include <algorithm>
#include <vector>

#include "base/dna.hpp"

namespace spantig::pairs {

// A base's code in the low two bits, and its quality above them. N has quality 0.
using BaseCall = std::uint8_t;

inline unsigned call_code(BaseCall call) { return call & 3; }
inline int call_quality(BaseCall call) { return call >> 2; }

// A read as it is spelt along one strand of a sequence.
struct StrandedRead {
  const BaseCall* calls;
  std::int32_t size;
  bool flipped;

  unsigned code(Index i) const {
    // Without a branch, which would be mispredicted for every other read.
    return call_code(calls[i + flipped * (size - 1 - 2 * i)]) ^ 2 * flipped;
  }
  // Whether its first `count` bases are those of `text`.
  bool begins(const Base* text, Index count) const {
    for (Index i = 0; i < count; ++i) {
      if (base_of(code(i)) != text[i]) return false;
    }
    return true;
  }
};

// The reads of all libraries, at a byte a base. Reads 2i and 2i + 1 are mates.
class PairStore {
 public:
  static constexpr int kBestQuality = 40;

  // The reads come in pairs. Qualities are as FASTQ spells them.
  void add(Span<Base> bases, Span<std::uint8_t> qualities, Span<Index> sizes, int library) {
    BaseCall* calls = batches_.emplace_back(bases.size()).data();
    for (Index i = 0; i < bases.size(); ++i) {
      const int quality = std::clamp(qualities[i] - '!', 1, kBestQuality);
      calls[i] = bases[i] == 'N' ? 0 : code_of(bases[i]) | quality << 2;
    }
    for (const Index size : sizes) {
      reads_.push_back({calls, std::int32_t(size), library});
      calls += size;
    }
    bases_ += bases.size();
  }

  Index size() const { return count_of(reads_); }
  Index bases() const { return bases_; }
  int library(Index read) const { return reads_[read].library; }
  Span<BaseCall> operator[](Index read) const { return {reads_[read].calls, reads_[read].size}; }
  StrandedRead stranded(Index read, bool flipped) const {
    return {reads_[read].calls, reads_[read].size, flipped};
  }

  // A read cannot grow: what does not fit is cut off.
  void replace(Index read, const std::vector<BaseCall>& calls) {
    reads_[read].size = std::min<Index>(reads_[read].size, count_of(calls));
    std::copy_n(calls.begin(), reads_[read].size, reads_[read].calls);
  }

 private:
  struct Entry {
    BaseCall* calls;
    std::int32_t size, library;
  };
  std::vector<std::vector<BaseCall>> batches_;
  std::vector<Entry> reads_;
  Index bases_ = 0;
};

}  // namespace spantig::pairs

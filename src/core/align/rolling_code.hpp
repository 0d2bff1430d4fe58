#pragma once

#include "base/dna.hpp"

namespace spantig::align {

// The last kLength bases, as the lesser of the codes of their two strands.
template <Index kLength>
class RollingCode {
 public:
  // The first call of next() gives the code of the bases from `bases` on.
  explicit RollingCode(const Base* bases) : next_(bases) {
    for (Index i = 1; i < kLength; ++i) next();
  }

  std::uint64_t next() {
    const std::uint64_t code = code_of(*next_++);
    forward_ = (forward_ << 2 | code) & (~std::uint64_t(0) >> (64 - 2 * kLength));
    backward_ = backward_ >> 2 | (code ^ 2) << (2 * kLength - 2);
    return std::min(forward_, backward_);
  }
  bool is_reverse() const { return backward_ < forward_; }

 private:
  const Base* next_;
  std::uint64_t forward_ = 0, backward_ = 0;
};

}  // namespace spantig::align

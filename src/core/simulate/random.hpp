#pragma once

#include "base/hash.hpp"

namespace spantig::simulate {

// SplitMix64. The standard library's distributions differ between platforms; this does not.
class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(seed) {}
  std::uint64_t next() { return mix(state_ += 0x9e3779b97f4a7c15); }
  double uniform() { return (next() >> 11) * 0x1p-53; }
  unsigned below(unsigned bound) { return next() % bound; }

 private:
  std::uint64_t state_;
};

}  // namespace spantig::simulate

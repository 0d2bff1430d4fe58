#pragma once

#include <cstdint>

namespace spantig {

// The finaliser of SplitMix64: a bijection in which each bit depends on all the others.
inline std::uint64_t mix(std::uint64_t x) {
  x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9;
  x = (x ^ (x >> 27)) * 0x94d049bb133111eb;
  return x ^ (x >> 31);
}

}  // namespace spantig

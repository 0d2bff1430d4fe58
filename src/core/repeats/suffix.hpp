#pragma once

#include "repeats/packed_text.hpp"

namespace spantig::repeats {

// A suffix's first bases, padded with 0, above their number. Keys sort as their suffixes do.
class Key {
 public:
  static constexpr Index kBases = 29;

  Key() = default;
  explicit Key(std::uint64_t bits) : bits_(bits) {}
  Key(std::uint64_t bases, std::uint64_t stops) {
    const unsigned length = __builtin_clzll(stops | kTail) / 2;
    bits_ = (bases & ~(~std::uint64_t(0) >> 2 * length)) | length;
  }

  // What stands for the key of a suffix that starts like the one before it for kBases or more.
  static Key tie(Index shared) { return Key(std::uint64_t(shared) << kTailBits | kTail); }
  bool is_tie() const { return (bits_ & kTail) == kTail; }
  Index tie_length() const { return bits_ >> kTailBits; }

  std::uint64_t bits() const { return bits_; }
  Index length() const { return bits_ & kTail; }
  Index shared_with(Key other) const {
    const Index same = __builtin_clzll((bits_ ^ other.bits_) | kTail) / 2;
    return std::min({same, length(), other.length()});
  }

 private:
  static constexpr unsigned kTailBits = 64 - 2 * kBases;
  static constexpr std::uint64_t kTail = (1 << kTailBits) - 1;

  std::uint64_t bits_;
};

class Suffix {
 public:
  Suffix() = default;
  Suffix(Key key, unsigned before, Index start) : key(key), place_(start << 3 | before) {}

  Index start() const { return place_ >> 3; }
  // The code of the base to the left.
  unsigned before() const { return place_ & 7; }

  Key key;

 private:
  Index place_;  // not as bit fields, which compilers write a part at a time
};

}  // namespace spantig::repeats

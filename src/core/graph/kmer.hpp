#pragma once

#include "base/dna.hpp"
#include "base/hash.hpp"

namespace spantig::graph {

// A window of K bases that slides along a sequence without N, with a hash of each strand. Equal
// hashes prove nothing: compare the bases.
class Kmer {
 public:
  Kmer(const Base* bases, int k) : bases_(bases), k_(k) {
    for (int i = 0; i < k; ++i) {
      if (i) top_ *= kRadix;
      forward_ = forward_ * kRadix + code_of(bases[i]);
      reverse_ += top_ * (code_of(bases[i]) ^ 2);
    }
  }

  void slide() {
    const unsigned out = code_of(bases_[0]), in = code_of(bases_[k_]);
    forward_ = (forward_ - top_ * out) * kRadix + in;
    reverse_ = (reverse_ - (out ^ 2)) * kInverseRadix + top_ * (in ^ 2);
    ++bases_;
  }

  std::uint64_t hash(bool both_strands) const {
    return mix(both_strands ? std::min(forward_, reverse_) : forward_);
  }

 private:
  static constexpr std::uint64_t kRadix = 0x9e3779b97f4a7c15, kInverseRadix = 0xf1de83e19937733d;
  static_assert(kRadix * kInverseRadix == 1);

  const Base* bases_;
  int k_;
  std::uint64_t forward_ = 0, reverse_ = 0, top_ = 1;
};

}  // namespace spantig::graph

#pragma once

#include "base/read_set.hpp"

namespace spantig::sample {

struct Recruit {
  Index read, bait;
};

// Each read that has at least a `share` of a bait's sampled words, on either strand.
std::vector<Recruit> recruit_reads(const ReadSet& reads, Sequences baits, double share,
                                   int threads);

// The sampled words of some reads, kept for those who recruit from them many times.
class ReadWords {
 public:
  ReadWords(const ReadSet& reads, int threads);
  std::vector<Recruit> recruit(Sequences baits, double share, int threads) const;

 private:
  using Hashes = std::vector<std::uint32_t>;
  std::vector<Hashes> hashes_;
};

}  // namespace spantig::sample

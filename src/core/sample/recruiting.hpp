#pragma once

#include "base/read_set.hpp"

namespace spantig::sample {

struct Recruit {
  Index read, bait;
};

// Each read that has at least a `share` of a bait's sampled words, on either strand.
std::vector<Recruit> recruit_reads(const ReadSet& reads, Sequences baits, double share,
                                   int threads);

}  // namespace spantig::sample

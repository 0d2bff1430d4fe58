// The tuned constants of K-mer counting and correction. Each was chosen by judgement, unless it
// says that it is derived.
#pragma once

#include "base/span.hpp"

namespace spantig::pairs {

// Bases of reads for each pass that counts K-mers, and the most passes. At 1% errors, a pass then
// takes about 350 MB.
constexpr Index kBasesPerPass = 200'000'000, kMaxPasses = 8;
// Chance of an insertion at a base, and likewise of a deletion.
constexpr double kIndelChance = 1e-4;
// Chance that a base is wrong, however good its quality.
constexpr double kMinErrorChance = 3e-4;
// The same, however bad its quality. Derived: a random base is wrong three times in four.
constexpr double kMaxErrorChance = 0.75;
// Bases after an edit whose K-mers must bear it out.
constexpr Index kLookAhead = 8;
// Bases without an edit that make up for one edit.
constexpr int kEditLoad = 8;
// Bases still to make up at which a read is cut: it has run into an adapter or another fragment.
constexpr int kMaxLoad = 3 * kEditLoad;
// Factor by which a K-mer is rarer than its sibling if it is an error of it.
constexpr int kErrorRatio = 30;
// Reads from which unitigs are sampled.
constexpr Index kMaxStarts = 20'000;
// Bases that a sampled unitig grows to each side.
constexpr Index kLongestArm = 150'000;

}  // namespace spantig::pairs

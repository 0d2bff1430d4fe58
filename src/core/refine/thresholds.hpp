// The tuned constants of refinement by a cross. Each was chosen by judgement: no paper or
// derivation is known for it.
#pragma once

#include "base/span.hpp"

namespace spantig::refine {

// Bases in a clip that counts.
constexpr Index kShortestClip = 15;
// Bases that a fragment must reach past a place to span it. Aligners run a few past a misjoin
// rather than clip.
constexpr Index kOverhang = 20;
// Bases in the fragment of a proper pair.
constexpr Index kLongestFragment = 100'000;
// Bases in a fragment that counts towards the sizes of inserts. Inward pairs are never so long.
constexpr Index kLongestInsert = 3000;
// Posterior probability above which a genotype is called.
constexpr float kConfident = 0.85f;
// Prior odds that a marker is not swapped. A draft is most often of one parent throughout.
constexpr double kOddsOfKeepingPhase = 20;

}  // namespace spantig::refine

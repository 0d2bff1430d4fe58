// The tuned constants of simulated long reads. Each was chosen by judgement. The rates that were
// fitted to real reads are in the presets.
#pragma once

#include "base/span.hpp"

namespace spantig::simulate {

// Correlation of neighbouring qualities.
constexpr double kMemory = 0.8;
// Standard deviation of qualities, in Phred units. Whole qualities give any mean rate only if they
// vary.
constexpr double kMinSpread = 0.7;
// Errors for each base, outside homopolymers.
constexpr double kMaxErrorRate = 0.4;
// Bases in a burst of errors, on average.
constexpr double kBurstLength = 25;
// Errors for each base of a burst.
constexpr double kBurstErrorRate = 0.25;
// Bases in a homopolymer beyond which its errors for each base stop growing.
constexpr Index kMaxHomopolymer = 12;
// Bases gained or lost for each base of a homopolymer.
constexpr double kMaxHomopolymerRate = 0.2;
// Share of miscalled motifs with no dip in quality.
constexpr double kConfidentMiscalls = 0.15;
// Phred qualities, from the worst up, among which the others are drawn.
constexpr int kMiscallQualities = 8;

}  // namespace spantig::simulate

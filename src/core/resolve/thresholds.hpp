// The tuned constants of repeat resolution. Each was chosen by judgement: no paper or derivation is
// known for it.
#pragma once

#include "base/span.hpp"

namespace spantig::resolve {

// Mapping reads to the graph

// Bases in a seed.
constexpr int kSeedLength = 21;
// Bases between a read's seeds.
constexpr Index kSeedStride = 16;
// Places of a seed above which it is skipped.
constexpr Index kMaxSeedCopies = 1000;
// Steps of the search for one read.
constexpr Index kMaxMappingSteps = 20'000;
// Placements that are kept for one read.
constexpr Index kMaxMappings = 256;
// Bases in an indel.
constexpr Index kLongestIndel = 12;
// Bases that must match after an edit.
constexpr Index kAgreement = 12;
// Edits by which a placement may be worse than the read's best.
constexpr int kSlack = 1;
// Edits that it costs to clip an end of a read.
constexpr int kClipEdits = 3;
// Clipped bases that cost one more.
constexpr int kClippedBasesPerEdit = 16;
// Edits that an unmapped read costs, beyond those of clipping all of it.
constexpr int kUnmappedEdits = 3;

// Likelihood

// Chance that a corrected read has one given edit at a base.
constexpr double kEditChance = 0.002;
// Share of pairs whose reads come from unrelated places.
constexpr double kChimeric = 0.01;

// Pathlets

// Factor by which links must fall short of those expected, to rule out a distance.
constexpr int kMinLinkShortfall = 4;
// Reads or pairs from a single-copy segment to a node, for its walk to need that node. Leaving so
// many unexplained costs more than the margin within which answers are listed.
constexpr Index kMinRequiredLinks = 3;
// Nodes in one pathlet.
constexpr Index kMaxNodes = 2000;

}  // namespace spantig::resolve

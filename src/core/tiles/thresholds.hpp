// The tuned constants of the tile graph. Each was chosen by judgement: no paper or derivation is
// known for it.
#pragma once

#include "base/span.hpp"

namespace spantig::tiles {

// Seeds

// Places that are kept for one seed.
constexpr int kMaxSeedPlaces = 64;
// Seeds along a read that are tried first, at most.
constexpr int kProbes = 12;
// Bases of a short read for each of those seeds.
constexpr int kBasesPerProbe = 48;
// Seeds with no other place that settle a walk, so that repeated seeds on it are skipped.
constexpr int kTellingSeeds = 3;
// Bases before the first seed, where walks must be compared closely. With none behind it, the rest
// of its tile counts as edits.
constexpr Index kSeedInset = 8;
// Tiles in the middle of a read whose seeds are searched for other copies.
constexpr int kTilesForCopies = 4;
// Places of a seed above which it is not tried between walks.
constexpr int kMaxTries = 8;
// Tiles of a graph, and the edits a base that an alignment may have, from and below which seeds are
// sifted before they are followed.
constexpr int kCrowdedTiles = 50'000;
constexpr double kMaxCrowdedRate = 0.2;
// Tiles from a seed within which a fork of such a graph is crossed again. Arms that stayed alike
// for longer would have been one.
constexpr int kMaxUnseenTiles = 12;
// Walks that may be cut back past their seeds before a stretch of the read is given up.
constexpr int kMaxUndone = 3;

// Extending a walk

// Open alignments at each multiple of which the allowed drop in score shrinks.
constexpr Index kMaxOpen = 24;
// What each such multiple adds to the divisor of that drop, which starts at 1.
constexpr int kCrowdedDropStep = 4;
// Edits a base that an alignment may have, below which its best cell may stand for its band.
constexpr double kMaxStraightRate = 0.25;
// Latest alignments among which two that meet again are merged.
constexpr Index kRecentStates = 48;
// Bases by which their ends in the read may differ.
constexpr int kMeetingSlack = 4;
// Tiles that a walk needs to be remembered, unless it is long.
constexpr int kMinWalkTiles = 3;
// Edits within which two walks tie: just less than one.
constexpr double kTieMargin = 0.9;
// Bases by which a mapped read's end is extended at a time, and so the precision of that end.
constexpr int kMappingStride = 6;
// Tiles at the end of a walk that are aligned again to find that end.
constexpr int kRealignedTiles = 2;
// Bases that a read gains or loses in one tile, from which that may be part of a long indel.
constexpr int kMinTileShift = 3;

// Repeats of an assembly

// Places of a seed up to which every two are compared.
constexpr Index kMaxCopies = 12;
// Beyond that, the following places with which each is compared.
constexpr Index kNearestCopies = 2;
// Bases between two copies. The alignment of closer ones could slip to that of the contig with
// itself.
constexpr Index kMinCopyOffset = 50;
// Bases of a copy that are compared at a time.
constexpr Index kCopyChunk = 512;
// Bases by which a seed may lie off the diagonal of a known pair of copies, and belong to it.
constexpr Index kCopySlack = 8;

// Gaps between the walks of a read

// Bases of a read that may be skipped.
constexpr int kLongestGap = 3000;
// Tiles that the search for a path across a gap may visit.
constexpr int kMaxGapVisits = 2000;
// Factor by which that path may be shorter than the gap.
constexpr int kMaxGapShrinkage = 3;
// Traversals with one miss among them: the prior on how often reads skip a tile.
constexpr int kPriorTraversals = 1000;
// Factor over that usual rate from which a tile is at fault, and not the read.
constexpr int kMaxMissFactor = 8;
// Misses for each traversal from which it is at fault in any case.
constexpr double kMaxMissShare = 0.5;

// Growing and pruning

// Times that one read may be threaded again after it has added tiles.
constexpr Index kMaxRestarts = 64;
// Tiles in a row with seeds of earlier ones, at which a new unitig repeats itself.
constexpr int kRepeatedTiles = 4;
// Seeds for each one that recurs nearby, below which bases are a short tandem array.
constexpr int kSeedsPerRecurrence = 12;
// Reads that may add to one free end in a round.
constexpr int kMaxReadsAtEnd = 12;
// Tiles before a free end within which a walk that stops has reached it.
constexpr int kFreeEndReach = 3;
// Tiles at each end of a walk that support no link, at most.
constexpr int kMaxUncountedTiles = 3;
// Length of a weakly supported path within a unitig that is spared, in minimum overlaps.
constexpr int kMaxSparedOverlaps = 4;
// Length over which the depth at a unitig's end is taken, in minimum overlaps.
constexpr int kEndOverlaps = 30;

}  // namespace spantig::tiles

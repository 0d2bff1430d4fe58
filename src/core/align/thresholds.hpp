// The tuned constants of alignment. Each was chosen by judgement: no paper or derivation is known
// for it.
#pragma once

#include "base/span.hpp"

namespace spantig::align {

// Bases: how far the band reaches to each side of the best score.
constexpr int kBandReach = 16;
// Edits in a block, up to which a wavefront is quicker than the band.
constexpr int kFewEdits = 7;
// Equal bases that end a stretch of differences, edits that one may have, and the bases of a read
// for each of its edits, where differences are found by wavefronts. Beyond these, the band is used.
constexpr int kAnchor = 14, kMaxStretchEdits = 30, kMinBasesPerEdit = 12;
// Places of one window. Without a limit, a satellite array would match itself at every multiple of
// its period.
constexpr Index kMaxPlaces = 32;

// Close matches of blocks

// Bases of a seed, which is odd so that none is its own reverse complement, and from one to the
// next.
constexpr Index kSeedLength = 25, kSeedSpacing = 40;
// Places of a seed that votes at the first try, and at the second.
constexpr Index kRareSeedPlaces = 8, kMaxSeedPlaces = 1000;
// Places of one block that are extended.
constexpr Index kMaxCandidates = 128;
// Bases of a hit, and for each of its edits. The first is what minimap2 asks of a chain.
constexpr Index kMinHitLength = 40, kMinBasesForEdit = 16;
// Edits within so many bases that end an extension: a long indel or a breakpoint needs gap
// penalties.
constexpr Index kCrowdedEdits = 14, kCrowdedBases = 56;
// Bases between two indels, below which they are one.
constexpr Index kMinBasesBetweenIndels = 6;

struct Scoring {
  Index match, mismatch, gap, gap_base;
};
// minimap2's scores choose the best hit. Ties are judged as for its hits in align/thresholds.py.
constexpr Scoring kRanking{2, 4, 4, 2}, kTying{1, 2, 0, 2};

// Likely targets

// Bases of a word: minimap2's k.
constexpr Index kTargetWord = 15;
// Bases between two words of one alignment, and that it may reach beyond the outermost.
constexpr Index kTargetReach = 400;

}  // namespace spantig::align

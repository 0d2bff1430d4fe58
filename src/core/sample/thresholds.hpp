// The tuned constants of screening and thinning reads. Each was chosen by judgement, unless it says
// that it is derived.
#pragma once

#include "base/span.hpp"

namespace spantig::sample {

// Adapters

// Bases in an exact match with an adapter.
constexpr int kAdapterWord = 10;
// Bases by which indels may shift the words of one adapter.
constexpr int kMaxDrift = 5;
// Latest matches that a word may continue.
constexpr int kRecentMatches = 16;
// Unreadable bases before an adapter.
constexpr Index kMaxLeader = 120;
// Matching bases beyond one word up to which a match counts only at the edge of a read.
constexpr int kLoneWordSlack = 3;
// Matching bases that split a read. Derived: 22 given bases match by chance once in 4^22, or 2e13,
// times.
constexpr Index kMinInside = 22;

// Low complexity

// Bases that are judged together.
constexpr Index kComplexityWindow = 100;
// Bases in the unit of a simple repeat.
constexpr Index kMaxPeriod = 12;
// Bases for each 6-mer that recurs within that period, below which a window is periodic. In random
// sequence 12 in 4^6 recur, or 0.3%.
constexpr int kBasesPerRecurrence = 5;
// Windows of a junk read for each that need not be periodic.
constexpr int kWindowsPerException = 10;

// Fold-backs

// Bases in a word that both arms share.
constexpr int kFoldWord = 13;
// Tests that a word must pass to be sampled, each of which half do.
constexpr int kFoldTests = 2;
// Pairs of words that are tried as the innermost.
constexpr int kMaxFoldTries = 64;
// Bases between the innermost words.
constexpr Index kMaxUnmatched = 500;
// Bases in an arm.
constexpr Index kMinArm = 40;
// Bases by which the arms may differ in length from one word to the next.
constexpr int kArmDrift = 4;
// Bases between two words that allow one more of those.
constexpr int kBasesPerArmDrift = 8;
// Words that the arms must share.
constexpr int kMinFoldWords = 3;
// Bases of an arm that call for one more of those.
constexpr int kBasesPerFoldWord = 500;
// Bases of the shorter arm that may lie beyond the outermost word.
constexpr int kMaxBeyondArm = 300;
// Bases of an arm that allow one more of those.
constexpr int kBasesPerBeyondArm = 10;
// Bases of each arm that are aligned, and their edits a base. Unrelated AT-rich DNA has over 0.4.
constexpr Index kAlignedArm = 2000;
constexpr double kMaxArmEdits = 0.36;
// Edits at the turn, beyond those of errors.
constexpr Index kMaxLoop = 10;
// Bases between the innermost words for each edit that is put down to errors.
constexpr int kBasesPerLoopError = 8;

// Recruiting

// Bases in a word of a bait, and the tests that it must pass to be sampled.
constexpr int kBaitWord = 21, kBaitTests = 4;

// Local depth

// Tests that a word must pass to be counted, each of which half do.
constexpr int kDepthTests = 4;
// Bases of all reads, above each of which words are half as dense and windows twice as long.
constexpr Index kSparserAbove[] = {Index(1) << 27, Index(1) << 29};
// Bases of a read that get one depth.
constexpr Index kDepthWindow = 500;
// Factor by which a solid word may be rarer than its window's count.
constexpr int kSolidFactor = 3;

}  // namespace spantig::sample

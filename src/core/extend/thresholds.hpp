// The tuned constants of extension. Each was chosen by judgement: no paper or derivation is known
// for it.
#pragma once

namespace spantig::extend {

// Copy number

// Depths, in single copies, from which sequence has 2, 3 and 6 copies: each a little below halfway
// from one copy fewer.
constexpr double kTwoCopies = 1.4;
constexpr double kThreeCopies = 2.4;
constexpr double kSixCopies = 5.4;
// Depth, in single copies, from which the other base at a fork is another copy's, and no error.
constexpr double kMinCopyDepth = 0.4;
// K-mer depth of a single copy below which whole stretches of two copies look like one.
constexpr double kClearDepth = 16;
// Factor on a single copy's depth in the odds of one copy against two. Poisson counts give 1; less
// favours two.
constexpr double kUniqueBias = 0.95;

// Pairs

// Share of inserts that are shorter than one whose mate is overdue.
constexpr double kOverdueQuantile = 0.98;
// Share of inserts that may fit before the end, for an anchor's mate to count as beyond it.
constexpr double kBeyondQuantile = 0.05;
// Chance that a read from here agrees with the walk. It may have an error that was kept.
constexpr double kTrust = 0.98;
// The same, if it overlaps the tip by less than K.
constexpr double kTrustInShortOverlap = 0.8;
// Chance that an anchor's mate is found. Its fragment may have been a chimera.
constexpr double kTrustInMate = 0.9;
// Factor on an insert's log-likelihood. The density is an estimate, and hundreds of pairs share its
// error.
constexpr double kInsertWeight = 0.5;
// Nats: how unlikely it must be that reads from here would all overlap the tip so little.
constexpr double kShortnessToExcuse = 4;
// Share of one copy's reads that errors make look like ours.
constexpr double kStrayShare = 0.05;
// Share of the expected reads that a stretch is held to. Real coverage is less even than Poisson's.
constexpr double kDepthAllowance = 0.8;
// Stretches that have a chance to be empty, for each expected read.
constexpr double kStretchesPerRead = 0.5;

// Branches

// Nats by which a branch may lag behind the best and still be followed.
constexpr double kMaxPenalty = 20;
// The same for objections, which the right branch in a tandem repeat draws until its reads are
// placed.
constexpr double kMaxObjection = 200;
// Share of the votes that any branch is granted as its prior.
constexpr double kMinShare = 1e-4;
// Reads above which a base that only one shows is no branch, and from which expected mates are
// missed.
constexpr double kFewReads = 4;
// Share of its library's read length that a read has, if it was not cut short.
constexpr double kWholeRead = 0.9;

}  // namespace spantig::extend

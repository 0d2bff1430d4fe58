// The tuned constants of X-phasing. Each was chosen by judgement: no paper or derivation is known
// for it.
#pragma once

namespace spantig::phasing {

// Finding sites

// Share of the depth that must show an allele.
constexpr double kMinAlleleShare = 0.015;
// Poisson standard deviations by which its reads must exceed those that errors give.
constexpr int kMinDeviations = 4;
// Share of the reads that have the allele, at the start of expectation maximisation.
constexpr double kFirstMixtureShare = 0.3;
// Rounds of expectation maximisation.
constexpr int kMixtureRounds = 8;
// Share of reads that show any one allele by error, at the least.
constexpr double kMinMiscalls = 0.02;
// Nats by which one strand's miscalls must explain an allele better, for it to be dropped.
constexpr double kAgainstBothStrands = 3;
// Such miscalls that show a run to have motifs: so many, and more for each site of both strands.
constexpr double kMinMiscalledSites = 3, kMiscalledByChance = 0.05;
// Nats by which both strands must then explain an allele better, beyond how common each kind is.
constexpr double kForBothStrands = 3;
// Bases within which the best candidate stands for all.
constexpr int kSiteSpacing = 10;
// Bases within which a candidate may be another allele of the same site.
constexpr int kSameSite = 2;
// Nats by which a read must favour an allele to show it.
constexpr float kClearCall = 1;

// Telling copies from errors

// Factor by which a site may be misread more often than the usual one.
constexpr double kHardestSite = 8;
// Share of one copy's reads up to which the rate of such mistakes may be fitted.
constexpr double kMaxMistakeOfCopy = 0.45;
// Rounds of correcting the reads' alleles.
constexpr int kAlleleRounds = 8;
// Tokens on each side of a site over which reads are compared.
constexpr int kFurthestToken = 64;
// Reads that vote on one allele. More are sampled evenly.
constexpr int kMaxNeighbours = 300;
// Tokens on each side of a corrected allele in which the round changes no other.
constexpr int kNearTokens = 8;
// Nats: the prior against an allele that would need a copy of its own.
constexpr double kAgainstANewCopy = 2;
// Nats that the reads on one side can take from an allele.
constexpr double kMaxAllelePenalty = 25;

// Paths through a repeat

// Chance that a read is aligned to the wrong flank.
constexpr double kFlankMistake = 0.02;
// Nats for a copy, against mistakes, below which a path that rests on a site is cut.
constexpr double kOutvoted = -2;
// Reads on a path from which too little evidence is blamed on the site.
constexpr double kPlentyOfReads = 6;
// Rounds of forgetting such sites.
constexpr int kMaxForgettingRounds = 5;

}  // namespace spantig::phasing

// The tuned constants of polishing. Each was chosen by judgement, and checked by
// validation/base_accuracy.py. None is an optimum.
#pragma once

#include <array>

#include "base/span.hpp"

namespace spantig::polish {

// Aligning

// Matching bases that end a stretch of differences: the first, and one more for so many edits, up
// to the last.
constexpr int kMinAnchor = 7, kEditsForLongerAnchor = 6, kMaxAnchor = 12;
// Edits in one stretch, beyond which a shared K-mer is looked for instead.
constexpr int kMaxWave = 48;
// Bases of that K-mer, and the furthest that it is looked for.
constexpr int kRejoinK = 14, kMaxRejoin = 16384;
// Bases gained or lost from which an indel is long: no two reads need spell it alike.
constexpr int kLongIndel = 10;
// Bases of the longest indel that is weighed here. A longer one splits the reads' alignments.
constexpr int kMaxIndel = 200;

// Piling up

// Bases of a contig whose reads are listed together.
constexpr int kPane = 2048;
// Bases of a circle that are written again on each side, or Ns beside a linear contig.
constexpr int kPadding = 512;
// Bases in a bin of depth.
constexpr int kDepthBin = 64;
// Reads of one strand that are used at a place: of those that fit only there, and of the others.
constexpr int kMaxAnchoredDepth = 50, kMaxTiedDepth = 100;
// Bases that a read must have on each side of a site.
constexpr int kFlank = 8;
// Bases that an indel may slide along a homopolymer or a tandem repeat.
constexpr int kMaxSlide = 100;

// Choosing the sites to weigh

// Reads by which the contig's base must lead: so many, and this share of the depth.
constexpr double kSafeLead = 2.5, kSafeLeadShare = 0.15;
// The vote of a base of quality 0. It grows to 1 at three quarters of the mean quality.
constexpr double kPoorVote = 0.4;
// Of the mean quality, from which a call is confident.
constexpr double kConfidentShare = 0.75;
// Share of the depth, beyond twice the error rate, from which confident calls are always weighed.
constexpr double kMinConfidentVotes = 0.15;
// The chance that errors alone give a site so many miscalls, below which they recur there.
constexpr double kRecurrenceChance = 1e-3;
// Bases of the shortest homopolymer whose length is checked even if the reads agree on it.
constexpr int kMinCheckedHomopolymer = 4;
// Reads of the other strand that show a base to be no miscall of a motif.
constexpr int kEnoughOfOtherStrand = 3;
// Nats below the best at which an allele is no longer followed.
constexpr double kNegligible = 10;
// Bases between two edits that are weighed together, and the most that such a site spans.
constexpr int kSiteGap = 5, kMaxSite = 48;
// Reads as which all tied ones count in that search, where at most one other reaches.
constexpr double kTiedVotesAlone = 4;
// Edits that one allele may combine.
constexpr int kMaxCombined = 8;

// The model

// The lowest Phred score of each bin. The first holds the bases that have none.
constexpr std::array<int, 14> kQualityEdges = {0, 1, 4, 6, 8, 10, 13, 16, 20, 25, 30, 35, 40, 60};
// Bases of the longest homopolymer that has rates of its own, and the most that one gains or loses.
constexpr int kMaxHomopolymer = 20, kMaxSlip = 6;
// Bases of the longest homopolymer that a draft is trusted to have right, and of the longest whose
// errors depend on the bases beside it.
constexpr int kShortHomopolymer = 2, kContextHomopolymer = 5;
// Bases on each side of a miscalled one in which its motif may lie.
constexpr int kMotifReach = 15;
// Bases by which an alignment may stray from the straight line through a site.
constexpr int kBandSlack = 3;

// Weighing

// Nats that one read can give. It may be of another place.
constexpr double kMaxEvidence = 9;
// Nats by which a read must favour an allele to show it.
constexpr double kClearCall = 1;
// On one strand of one site, an error may be likelier than the model says: by how many times its
// odds grow, and how often.
constexpr std::array<std::array<double, 2>, 5> kHardSites = {
    {{0, 0.978}, {3, 2e-2}, {20, 2e-3}, {150, 1e-4}, {1500, 5e-6}}};
// The chance that the copies of a repeat differ at a site that is in doubt.
constexpr double kCopiesDiffer = 0.1;
// Times a contig's depth, and reads beyond that, at which short reads are also of other copies.
constexpr double kRepeatDepth = 2, kRepeatExcess = 10;

// Mapping pairs

// Bases of a seed, the distance between those of the contigs, and the places tried in a read.
constexpr int kSeedK = 19, kSeedStep = 4, kSeedsInRead = 5;
// Places of a seed, beyond which it is not used.
constexpr int kMaxSeedPlaces = 200;
// Edits for each aligned base, and the share of a read that must align.
constexpr double kMaxEditRate = 0.08, kMinAlignedShare = 0.5;
// Unaligned bases that count as one edit.
constexpr int kClippedForEdit = 8;
// Bases between the starts of two mates.
constexpr int kMaxMateDistance = 1500;
// Edits that it costs a read to lie far from its mate.
constexpr int kApartCost = 4;

}  // namespace spantig::polish

// The tuned constants of consensus. Each was chosen by judgement: no paper or derivation is known
// for it.
#pragma once

namespace spantig::consensus {

// Pileups

// Tiles that are piled up together.
constexpr int kTilesInPane = 40;
// Tiles on each side of a pane that are aligned with it.
constexpr int kTilesBeside = 2;
// Bases of a neighbouring unitig that are aligned too, to place an indel at the end.
constexpr int kBasesBeside = 16;
// Bases at each end of a fragment that do not vote.
constexpr int kUnsureEnd = 5;
// Bases on each side of an edit over which its likelihood is summed.
constexpr int kContext = 9;
// Bases that an indel may slide along a homopolymer or a tandem repeat.
constexpr int kMaxSlide = 60;
// Votes of a read that fits as well elsewhere. Any other read has 1.
constexpr double kTiedWeight = 0.05;
// Votes that any edit needs: just more than those of one tied read.
constexpr double kMinVotes = 0.06;

// Polishing

// Share of the depth that makes an edit when there is no error model: just over half.
constexpr double kMajority = 0.501;
// Share of the depth from which an edit is weighed by likelihood.
constexpr double kContestedShare = 0.2;
// Share of the depth from which an edit is made without weighing.
constexpr double kClearShare = 0.8;
// Nats that one read can give, for each base of an edit.
constexpr double kMaxEvidence = 10;
// Nats that a weighed edit must gain, so that a tie changes nothing.
constexpr double kMinEditScore = 0.01;
// Bases on each side of a weighed edit in which the round makes no other.
constexpr int kEditSpacing = 6;
// Bases on each side of an edit that the next round looks at again.
constexpr int kRecheckReach = 30;

}  // namespace spantig::consensus

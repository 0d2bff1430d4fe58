#pragma once

#include <optional>

#include "consensus/pileup.hpp"

namespace spantig::consensus {

// How the reads differed from the draft, and how much of it was changed.
struct PolishTally {
  Index bases, substitutions, insertions, deletions, doubling_insertions, edits;
};

// The bases at the two ends of a unitig that must stay as they are.
struct KeptEnds {
  Index front, back;
};

// One round of consensus. With a model, likelihood settles each vote that is not clear, and only
// what lies near the last such round's edits is looked at again. Without one, the majority wins.
PolishTally polish(Draft& draft, const ReadSet& reads, const std::optional<ErrorModel>& model,
                   Span<KeptEnds> kept, int max_depth, int threads);

}  // namespace spantig::consensus

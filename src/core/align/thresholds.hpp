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

}  // namespace spantig::align

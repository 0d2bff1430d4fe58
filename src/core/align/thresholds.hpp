// The tuned constants of alignment. Each was chosen by judgement: no paper or derivation is known
// for it.
#pragma once

#include "base/span.hpp"

namespace spantig::align {

// Bases: how far the band reaches to each side of the best score.
constexpr int kBandReach = 16;
// Places of one window. Without a limit, a satellite array would match itself at every multiple of
// its period.
constexpr Index kMaxPlaces = 32;

}  // namespace spantig::align

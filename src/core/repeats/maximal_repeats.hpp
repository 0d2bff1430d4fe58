// Listing the longest maximal repeats among sorted suffixes.
#pragma once

#include <vector>

#include "repeats/deep_suffixes.hpp"

namespace spantig::repeats {

struct RepeatPair {
  Index length, first, second;
};

struct RepeatTriple {
  Index length = 0, first = 0, second = 0, third = 0;
};

// Which pairs to list: all that are longer than `length`, and `room` of that length.
struct Cutoff {
  Index length;
  double room;
};

// The cutoff for the `max_pairs` longest pairs, none of them shorter than `floor`.
Cutoff cutoff_for(const std::vector<double>& pairs_of_length, Index max_pairs, Index floor);

std::vector<double> count_pairs(const SortedSuffixes& suffixes);

// Longest first. What is listed is taken from the cutoff's room.
std::vector<RepeatPair> list_pairs(const SortedSuffixes& suffixes, Cutoff& cutoff);

RepeatTriple longest_triple(const SortedSuffixes& suffixes);

// The two interleaved repeats whose shorter one is longest, the longer one first; or nothing, if
// no two are both longer than `to_beat`.
std::vector<RepeatPair> longest_interleaved(const SortedSuffixes& suffixes, Index to_beat);

}  // namespace spantig::repeats

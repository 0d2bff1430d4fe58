#pragma once

#include <vector>

#include "align/code_table.hpp"
#include "base/dna.hpp"

namespace spantig::align {

// A seed of kSeedLength bases, as the lesser of the codes of its two strands.
struct Seed {
  std::uint64_t code : 63, reverse : 1;

  static Seed at(const Base* bases);
};

// Where some seeds occur in a text, on either strand. The text is read once, and is not indexed.
class SeedPlaces {
 public:
  struct Place {
    std::uint64_t start : 63, reverse : 1;
  };

  SeedPlaces(Span<Seed> seeds, Span<Base> text, int threads);

  // By the seed's number. A list stops at one more than kMaxSeedPlaces.
  Span<Place> operator[](Index seed) const {
    const Index list = table_.number_of(seed);
    return {places_.data() + list_starts_[list], list_starts_[list + 1] - list_starts_[list]};
  }

 private:
  CodeTable table_;
  std::vector<Index> list_starts_;
  std::vector<Place> places_;
};

}  // namespace spantig::align

#pragma once

#include <unordered_map>
#include <vector>

#include "base/dna.hpp"

namespace spantig::sample {

// Finds adapters by their exact words, which place an adapter's inner end to within a few bases.
class AdapterSearch {
 public:
  explicit AdapterSearch(Sequences adapters);

  // The stretches of a read that lie between its adapters.
  std::vector<std::pair<Index, Index>> inserts(Span<Base> read) const;

 private:
  struct Word {
    int adapter;  // odd for the reverse complement, which follows an insert
    int offset, length;
  };
  struct Match {
    int adapter;
    Index start, end;  // of the whole adapter, which may run off the read
    Index covered, covered_to;
  };

  std::vector<Match> matches(Span<Base> read) const;

  std::vector<std::uint64_t> is_word_;  // a bit for each
  std::unordered_multimap<unsigned, Word> words_;
};

}  // namespace spantig::sample

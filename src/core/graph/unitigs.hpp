#pragma once

#include <array>
#include <vector>

#include "graph/kmer_store.hpp"

namespace spantig::graph {

// A unitig read in one direction: twice its number, plus one if reversed.
using Symbol = std::int32_t;
constexpr Symbol kNoSymbol = -1;

// The condensed de Bruijn graph. Lengths and offsets count K-mers, not bases.
class Unitigs {
 public:
  explicit Unitigs(const KmerStore& store);

  int k() const { return k_; }
  Index symbols() const { return 2 * count_of(lengths_); }
  Index length(Symbol symbol) const { return lengths_[symbol / 2]; }
  // The symbol that each next base leads to, by the base's code.
  const std::array<Symbol, 4>& successors(Symbol symbol) const { return successors_[symbol]; }
  // The symbol that holds a stored K-mer, and the K-mer's offset in it.
  std::pair<Symbol, Index> locate(Site site) const;
  // Appends the symbol's bases, without the K - 1 that `out` ends with if it is not empty.
  void spell(Symbol symbol, std::vector<Base>& out) const;

 private:
  // A part of a stored stretch that no jump enters or leaves but at its ends.
  struct Piece {
    Index begin, end;
    Symbol symbol = kNoSymbol;  // in which it reads forwards
    Index offset = 0;
  };

  void cut_pieces(const KmerStore& store, const std::vector<std::pair<Site, Site>>& jumps);
  Index piece_at(Site site) const;

  int k_;
  std::vector<Piece> pieces_;
  std::vector<Base> bases_;
  std::vector<Index> starts_, lengths_;
  std::vector<std::array<Symbol, 4>> successors_;
};

}  // namespace spantig::graph

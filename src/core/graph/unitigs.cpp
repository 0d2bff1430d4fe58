#include "graph/unitigs.hpp"

#include <limits>
#include <stdexcept>

namespace spantig::graph {
namespace {

// Pieces, like sites and symbols, are numbered twice over: `piece ^ 1` is the other direction.
class PieceLinks {
 public:
  explicit PieceLinks(Index pieces) : next_(2 * pieces), degree_(2 * pieces) {}

  void add(Index from, Index to) { next_[from][degree_[from]++] = to; }
  Span<Symbol> after(Index piece) const { return {next_[piece].data(), degree_[piece]}; }
  // The piece that always follows this one and follows no other, or -1.
  Index sole_successor(Index piece) const {
    if (degree_[piece] != 1) return -1;
    const Index next = next_[piece][0];
    return degree_[next ^ 1] == 1 && next != (piece ^ 1) ? next : -1;
  }
  Index start_of_unitig(Index piece) const {
    Index first = piece ^ 1;
    for (Index next; (next = sole_successor(first)) >= 0 && next != (piece ^ 1);) first = next;
    return first ^ 1;
  }

 private:
  std::vector<std::array<Symbol, 4>> next_;
  std::vector<std::uint8_t> degree_;
};

void append_directed(const Base* begin, Index size, bool reverse, Index skip,
                     std::vector<Base>& out) {
  const Base* from = reverse ? begin : begin + skip;
  out.insert(out.end(), from, from + (size - skip));
  Base* end = out.data() + out.size();
  if (reverse) reverse_complement(end - (size - skip), end);
}

}  // namespace

Unitigs::Unitigs(const KmerStore& store) : k_(store.k()) {
  const auto jumps = store.jumps();
  cut_pieces(store, jumps);
  PieceLinks links(count_of(pieces_));
  for (const auto& [from, to] : jumps) links.add(piece_at(from), piece_at(to));
  for (Index i = 1; i < count_of(pieces_); ++i) {
    if (pieces_[i - 1].end != pieces_[i].begin) continue;
    links.add(2 * i - 2, 2 * i);
    links.add(2 * i + 1, 2 * i - 1);
  }

  std::vector<Index> last_piece;  // of each symbol
  std::vector<Index> unitig;
  for (Index seed = 0; seed < count_of(pieces_); ++seed) {
    if (pieces_[seed].symbol != kNoSymbol) continue;
    unitig.assign(1, links.start_of_unitig(2 * seed));
    for (Index next; (next = links.sole_successor(unitig.back())) >= 0 && next != unitig[0];) {
      unitig.push_back(next);
    }
    Index length = 0, offset = 0;
    for (const Index link : unitig) length += pieces_[link / 2].end - pieces_[link / 2].begin;
    starts_.push_back(count_of(bases_));
    for (const Index link : unitig) {
      Piece& piece = pieces_[link / 2];
      const Index size = piece.end - piece.begin;
      piece.symbol = symbols() + link % 2;
      piece.offset = link % 2 ? length - offset - size : offset;
      append_directed(&store.bases()[piece.begin], size + k_ - 1, link % 2, offset ? k_ - 1 : 0,
                      bases_);
      offset += size;
    }
    lengths_.push_back(length);
    last_piece.insert(last_piece.end(), {unitig.back(), unitig.front() ^ 1});
  }

  successors_.assign(symbols(), {kNoSymbol, kNoSymbol, kNoSymbol, kNoSymbol});
  for (Symbol symbol = 0; symbol < symbols(); ++symbol) {
    for (const Index next : links.after(last_piece[symbol])) {
      const Piece& piece = pieces_[next / 2];
      const Base base =
          next % 2 ? complement(store.bases()[piece.end - 1]) : store.bases()[piece.begin + k_ - 1];
      successors_[symbol][code_of(base)] = piece.symbol ^ (next % 2);
    }
  }
}

void Unitigs::cut_pieces(const KmerStore& store, const std::vector<std::pair<Site, Site>>& jumps) {
  std::vector<Index> cuts;
  for (const auto& jump : jumps) cuts.push_back(jump.first / 2 + (jump.first % 2 == 0));
  std::sort(cuts.begin(), cuts.end());
  auto cut = cuts.begin();
  for (auto [begin, end] : store.stretches()) {
    for (; cut != cuts.end() && *cut < end; ++cut) {
      if (*cut <= begin) continue;
      pieces_.push_back({begin, *cut});
      begin = *cut;
    }
    pieces_.push_back({begin, end});
  }
  if (2 * count_of(pieces_) > std::numeric_limits<Symbol>::max()) {
    throw std::length_error("the K-mer graph has more than a billion branches");
  }
}

Index Unitigs::piece_at(Site site) const {
  auto after = std::upper_bound(pieces_.begin(), pieces_.end(), site / 2,
                                [](Index at, const Piece& piece) { return at < piece.begin; });
  return 2 * (after - pieces_.begin() - 1) + site % 2;
}

std::pair<Symbol, Index> Unitigs::locate(Site site) const {
  const Piece& piece = pieces_[piece_at(site) / 2];
  const Index offset = piece.offset + site / 2 - piece.begin;
  if (site % 2 == 0) return {piece.symbol, offset};
  return {piece.symbol ^ 1, length(piece.symbol) - 1 - offset};
}

void Unitigs::spell(Symbol symbol, std::vector<Base>& out) const {
  append_directed(&bases_[starts_[symbol / 2]], length(symbol) + k_ - 1, symbol % 2,
                  out.empty() ? 0 : k_ - 1, out);
}

}  // namespace spantig::graph

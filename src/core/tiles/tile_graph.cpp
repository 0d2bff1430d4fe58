#include "tiles/tile_graph.hpp"

#include "tiles/thresholds.hpp"

namespace spantig::tiles {

bool TileGraph::has_link(Tile from, Tile to) const {
  return std::find(next(from).begin(), next(from).end(), to) != next(from).end();
}

void TileGraph::spell(Tile tile, std::vector<Base>& out) const {
  const auto [low, high] = planes(tile);
  for (int i = 0; i < length(tile); ++i)
    out.push_back(base_of((low >> i & 1) | (high >> i & 1) << 1));
}

Tile TileGraph::add_tile(Span<Base> bases) {
  const Tile tile = count();
  Base text[64];
  std::replace_copy(bases.begin(), bases.end(), text, Base('N'), Base('A'));
  for (int strand = 0; strand < 2; ++strand, reverse_complement(text, text + bases.size())) {
    std::fill(text + bases.size(), text + 64, 'A');
    tiles_.push_back({planes_of_64(text), std::uint8_t(bases.size())});
  }
  seeds_.add(bases, tile);
  return tile;
}

bool TileGraph::repeats_from(Span<Base> bases, Tile first, Tile last) const {
  bool repeats = false;
  std::vector<Place> places;
  seeds_.scan(bases, 0, bases.size(), [&](Seed seed) {
    seeds_.find(seed, places);
    for (const Place place : places) repeats |= place.tile >= first && place.tile <= last;
    return !repeats;
  });
  return repeats;
}

bool TileGraph::is_in_short_array(Span<Base> bases, int position) const {
  std::vector<std::uint64_t> hashes;
  const int begin = std::max(0, position - sizes_.overlap * 3 / 2);
  seeds_.scan(bases, begin, std::min<Index>(bases.size(), begin + 3 * sizes_.overlap),
              [&](Seed seed) {
                hashes.push_back(seed.hash);
                return true;
              });
  std::sort(hashes.begin(), hashes.end());
  const Index again = hashes.end() - std::unique(hashes.begin(), hashes.end());
  return kSeedsPerRecurrence * again > count_of(hashes);
}

bool TileGraph::add_unitig(Tile from, Span<Base> bases, Tile to, bool glues) {
  const Index parts = (bases.size() + sizes_.tile - 1) / sizes_.tile;
  const Tile first = count(), apart = 2 * (sizes_.overlap / sizes_.tile + 1);
  for (Index part = 0, repeated = 0; part < parts; ++part) {
    const Index begin = bases.size() * part / parts, end = bases.size() * (part + 1) / parts;
    const Span<Base> own(&bases[begin], end - begin);
    repeated = glues && repeats_from(own, first, count() - apart) ? repeated + 1 : 0;
    if (repeated == kRepeatedTiles) {
      if (!is_in_short_array(bases, begin)) return false;
      repeated = 0;
    }
    const Tile tile = add_tile(own);
    if (from != kNoTile) link(from, tile);
    from = tile;
  }
  if (from != kNoTile && to != kNoTile) link(from, to);
  return true;
}

void TileGraph::link(Tile from, Tile to) {
  if (has_link(from, to)) return;
  add_link(from, to);
  if (to != (from ^ 1)) add_link(to ^ 1, from ^ 1);
}

void TileGraph::add_link(Tile from, Tile to) {
  Entry& own = tiles_[from];
  if (own.has_forked) {
    forks_[own.next].push_back(to);
  } else if (own.next == kNoTile) {
    own.next = to;
  } else {
    forks_.push_back({own.next, to});
    own.has_forked = true, own.next = forks_.size() - 1;
  }
}

void TileGraph::unlink(Tile from, Tile to) {
  for (const auto& [source, target] : {std::pair(from, to), std::pair(to ^ 1, from ^ 1)}) {
    Entry& own = tiles_[source];
    if (own.has_forked) {
      auto& next = forks_[own.next];
      next.erase(std::remove(next.begin(), next.end(), target), next.end());
    } else if (own.next == target) {
      own.next = kNoTile;
    }
  }
}

void TileGraph::remove(Tile tile) {
  for (const Tile side : {tile, tile ^ 1}) {
    while (!next(side).empty()) unlink(side, next(side).back());
    tiles_[side].gone = true;
  }
}

}  // namespace spantig::tiles

#include "tiles/tiling.hpp"

#include <unordered_map>
#include <unordered_set>

#include "base/parallel.hpp"
#include "tiles/growth.hpp"
#include "tiles/thresholds.hpp"

namespace spantig::tiles {

Unitigs::Unitigs(const TileGraph& graph) : unitig_of(graph.count(), -1), index_of(graph.count()) {
  auto follower = [&](Tile tile) {
    const auto& next = graph.next(tile);
    const bool joined = next.size() == 1 && graph.next(next[0] ^ 1).size() == 1;
    return joined && next[0] != (tile ^ 1) ? next[0] : kNoTile;
  };
  for (Tile seed = 0; seed < graph.count(); seed += 2) {
    if (unitig_of[seed] >= 0 || graph.is_gone(seed)) continue;
    Tile back = seed ^ 1;
    while (follower(back) != kNoTile && follower(back) != (seed ^ 1)) back = follower(back);
    const Index unitig = 2 * tiles.size();
    auto& own = tiles.emplace_back();
    // A circle starts at its seed.
    Tile tile = follower(back) == kNoTile ? back ^ 1 : seed;
    for (; tile != kNoTile && unitig_of[tile] < 0; tile = follower(tile)) {
      unitig_of[tile] = unitig, unitig_of[tile ^ 1] = unitig + 1;
      index_of[tile] = index_of[tile ^ 1] = own.size();
      own.push_back(tile);
    }
  }
}

void Tiling::add_apart(Sequences sequences, Span<bool> circular) {
  for (Index i = 0; i < sequences.size(); ++i) {
    const Tile first = graph.count();
    graph.add_unitig(kNoTile, sequences[i], circular[i] ? first : kNoTile, false);
  }
}

void Tiling::thread_where(Sequences reads, const Tolerance& tolerance, int threads,
                          const std::function<bool(Index)>& wanted) {
  map_batches(reads.size(), 16, threads, [&](Index begin, Index end) {
    for (Index i = begin; i < end; ++i) {
      if (!wanted(i)) continue;
      walks[i] = thread_read(graph, reads[i], tolerance);
      skip_gaps(graph, reads[i], walks[i], [](const auto&) { return true; });
      for (Walk& walk : walks[i]) walk.steps.shrink_to_fit();
    }
    return 0;
  });
}

void Tiling::thread(Sequences reads, const Tolerance& tolerance, int threads) {
  walks.assign(reads.size(), {});
  thread_where(reads, tolerance, threads, [](Index) { return true; });
}

void Tiling::rethread(Sequences reads, const Tolerance& tolerance, int threads) {
  thread_where(reads, tolerance, threads, [&](Index read) {
    const Walks& own = walks[read];
    for (const Walk& walk : own) {
      for (Index i = 0; i < count_of(walk.steps); ++i) {
        const Tile tile = walk.steps[i].tile;
        if (graph.is_gone(tile) || (i && !graph.has_link(walk.steps[i - 1].tile, tile)))
          return true;
      }
    }
    // A fork that has gone may have cut a walk short, or barred the path across a gap.
    return own.size() > 1;
  });
}

Tile Tiling::free_end_near(Tile tile) const {
  for (int step = 0; step < kFreeEndReach && graph.next(tile).size() == 1; ++step)
    tile = graph.next(tile)[0];
  return graph.next(tile).empty() ? tile : kNoTile;
}

// Where reads pile up at the end of a molecule, more than a few would add only their chimeras.
Index Tiling::grow_free_ends(Sequences reads, const Tolerance& tolerance, int threads) {
  std::vector<Index> chosen, growing;
  std::unordered_map<Tile, int> reads_at;
  for (Index read = 0; read < reads.size(); ++read) {
    bool runs_off = false, is_early = false;
    for (const Walk& walk : walks[read]) {
      for (const Tile end :
           {walk.begin > 0 ? free_end_near(walk.steps[0].tile ^ 1) : kNoTile,
            walk.end() < reads[read].size() ? free_end_near(walk.steps.back().tile) : kNoTile}) {
        if (end != kNoTile) runs_off = true, is_early |= ++reads_at[end] <= kMaxReadsAtEnd;
      }
    }
    if (runs_off) chosen.push_back(read);
    if (is_early) growing.push_back(read);
  }
  grow(graph, reads, growing, tolerance, threads);
  thread_where(reads, tolerance, threads,
               [&](Index read) { return std::binary_search(chosen.begin(), chosen.end(), read); });
  return count_of(chosen);
}

// Reads from both sides align a little into a chimera's junction, so the ends of walks do not
// count, except where the graph ends too.
std::vector<std::vector<Index>> Tiling::link_support() const {
  const Index reach =
      std::clamp(graph.sizes().overlap / graph.sizes().tile / 2, 1, kMaxUncountedTiles);
  std::vector<std::vector<Index>> support(graph.count());
  for (Tile tile = 0; tile < graph.count(); ++tile) support[tile].resize(graph.next(tile).size());
  auto count = [&](Tile from, Tile to) {
    const auto& next = graph.next(from);
    const auto found = std::find(next.begin(), next.end(), to);
    if (found != next.end()) ++support[from][found - next.begin()];
  };
  for (const Walks& own : walks) {
    for (const Walk& walk : own) {
      const auto& steps = walk.steps;
      const Index front = graph.next(steps[0].tile ^ 1).empty() ? 0 : reach;
      const Index back = graph.next(steps.back().tile).empty() ? 0 : reach;
      for (Index i = front + 1; i + back < count_of(steps); ++i) {
        const Tile from = steps[i - 1].tile, to = steps[i].tile;
        count(from, to);
        if (to != (from ^ 1)) count(to ^ 1, from ^ 1);
      }
    }
  }
  return support;
}

void Tiling::drop_unsupported(Index min_reads) {
  const auto support = link_support();
  std::unordered_set<std::int64_t> weak;
  auto key = [](Tile from, Tile to) { return std::int64_t(from) << 32 | to; };
  std::vector<std::pair<Tile, Tile>> doomed;
  for (Tile tile = 0; tile < graph.count(); ++tile) {
    const auto& own = support[tile];
    for (Index i = 0; i < count_of(own); ++i) {
      if (own[i] >= min_reads) continue;
      weak.insert(key(tile, graph.next(tile)[i]));
      if (own[i] < *std::max_element(own.begin(), own.end()))
        doomed.emplace_back(tile, graph.next(tile)[i]);
    }
  }
  for (const auto& [from, to] : doomed) graph.unlink(from, to);

  // Where coverage dips, one read may span a short path between two well-supported unitigs.
  const Unitigs unitigs(graph);
  std::unordered_set<std::int64_t> spared;
  const Index longest = kMaxSparedOverlaps * graph.sizes().overlap / graph.sizes().tile;
  for (const auto& tiles : unitigs.tiles) {
    for (Index first = 1, last; first < count_of(tiles); first = last + 1) {
      for (last = first; last < count_of(tiles) && weak.count(key(tiles[last - 1], tiles[last]));)
        ++last;
      if (first == 1 || last == count_of(tiles) || last - first > longest) continue;
      for (Index i = first; i < last; ++i) {
        spared.insert({key(tiles[i - 1], tiles[i]), key(tiles[i] ^ 1, tiles[i - 1] ^ 1)});
      }
    }
  }
  for (const std::int64_t link : weak) {
    if (!spared.count(link)) graph.unlink(link >> 32, Tile(link));
  }
  for (Tile tile = 0; tile < graph.count(); tile += 2) {
    if (graph.next(tile).empty() && graph.next(tile ^ 1).empty()) graph.remove(tile);
  }
}

std::vector<Index> Tiling::tile_depths() const {
  std::vector<Index> depths(graph.count() / 2);
  for (const Walks& own : walks) {
    for (const Walk& walk : own) {
      for (const Step& step : walk.steps) ++depths[step.tile / 2];
    }
  }
  return depths;
}

std::pair<std::vector<UnitigRow>, std::vector<LinkRow>> Tiling::describe() const {
  const Unitigs unitigs(graph);
  const auto support = link_support();
  const std::vector<Index> depths = tile_depths();
  std::vector<UnitigRow> rows;
  std::vector<LinkRow> links;
  for (Index unitig = 0; unitig < 2 * count_of(unitigs.tiles); ++unitig) {
    UnitigRow& row = rows.emplace_back();
    for (const Tile tile : unitigs.tiles[unitig / 2]) {
      row.length += graph.length(tile), row.bases_of_reads += graph.length(tile) * depths[tile / 2];
      for (int code = 0; code < 4; ++code)
        row.letters[code] += __builtin_popcountll(graph.block(tile).rows_of[code]);
    }
    const auto& tiles = unitigs.tiles[unitig / 2];
    for (Index i = 0; i < count_of(tiles) && row.end_length < kEndOverlaps * graph.sizes().overlap;
         ++i) {
      const Tile tile = unitig % 2 ? tiles[i] : tiles.rbegin()[i];
      row.end_length += graph.length(tile);
      row.end_bases_of_reads += graph.length(tile) * depths[tile / 2];
    }
    const Tile last = unitigs.last(unitig);
    for (Index i = 0; i < count_of(support[last]); ++i) {
      links.push_back({unitig, unitigs.unitig_of[graph.next(last)[i]], support[last][i]});
    }
  }
  return {std::move(rows), std::move(links)};
}

void Tiling::remove(Span<Index> removed, Span<LinkRow> links) {
  const Unitigs unitigs(graph);
  for (const LinkRow& link : links)
    graph.unlink(unitigs.last(link.source), unitigs.first(link.target));
  for (const Index unitig : removed) {
    for (const Tile tile : unitigs.tiles.at(unitig / 2)) graph.remove(tile);
  }
}

std::vector<WalkRow> Tiling::describe_walks() const {
  std::vector<WalkRow> rows;
  for (Index read = 0; read < count_of(walks); ++read) {
    for (const Walk& walk : walks[read]) {
      rows.push_back({read, walk.length(), walk.edits, walk.diverges_front + walk.diverges_back});
    }
  }
  return rows;
}

}  // namespace spantig::tiles

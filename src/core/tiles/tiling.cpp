#include "tiles/tiling.hpp"

#include <numeric>
#include <stdexcept>
#include <unordered_map>
#include <unordered_set>

#include "base/parallel.hpp"
#include "tiles/growth.hpp"
#include "tiles/link_support.hpp"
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
  graph.reserve(sequences.bases.size(), sequences.size());
  for (Index i = 0; i < sequences.size(); ++i) {
    const Tile first = graph.count();
    graph.add_unitig(kNoTile, sequences[i], circular[i] ? first : kNoTile, false);
  }
}

void Tiling::link(Span<LinkRow> links) {
  const Unitigs unitigs(graph);
  for (const LinkRow& link : links) {
    if (std::min(link.source, link.target) < 0 ||
        std::max(link.source, link.target) >= 2 * count_of(unitigs.tiles))
      throw std::invalid_argument("a link names no unitig");
    graph.link(unitigs.last(link.source), unitigs.first(link.target));
  }
}

void Tiling::thread_where(const ReadSet& reads, const Tolerance& tolerance, int threads,
                          const std::function<bool(Index)>& wanted) {
  map_batches(reads.size(), 16, threads, [&](Index begin, Index end) {
    for (Index i = begin; i < end; ++i) {
      if (!wanted(i)) continue;
      const Fetched read = reads[i];
      Walks own = thread_read(graph, read, tolerance);
      skip_gaps(graph, read, own, [](const auto&) { return true; });
      walks[i] = std::vector<StoredWalk>(own.begin(), own.end());
    }
    return 0;
  });
}

void Tiling::thread(const ReadSet& reads, const Tolerance& tolerance, int threads) {
  walks.assign(reads.size(), {});
  thread_where(reads, tolerance, threads, [](Index) { return true; });
}

void Tiling::rethread(const ReadSet& reads, const Tolerance& tolerance, int threads) {
  // How many tiles, up to each, are not linked to the one before.
  std::vector<std::int32_t> breaks(graph.count() / 2);
  for (Tile tile = 2; tile < graph.count(); tile += 2)
    breaks[tile / 2] = breaks[tile / 2 - 1] + !graph.has_link(tile - 2, tile);
  thread_where(reads, tolerance, threads, [&](Index read) {
    const auto& own = walks[read];
    for (const StoredWalk& walk : own) {
      Tile before = kNoTile;
      for (const StoredWalk::Run& run : walk.runs()) {
        const auto [low, high] = std::minmax({run.first / 2, run.last() / 2});
        if (breaks[high] != breaks[low] || graph.is_gone(run.first) ||
            (before != kNoTile && !graph.has_link(before, run.first)))
          return true;
        before = run.last();
      }
    }
    // A fork that has gone may have cut a walk short, or barred the path across a gap.
    if (own.size() != 1) return !own.empty();
    const WalkHeader& walk = own[0].header();
    const int slack = graph.sizes().tile;
    return (walk.begin > slack && !walk.diverges_front) ||
           (own[0].end() + slack < reads.length(read) && !walk.diverges_back);
  });
}

Tile Tiling::free_end_near(Tile tile) const {
  for (int step = 0; step < kFreeEndReach && graph.next(tile).size() == 1; ++step)
    tile = graph.next(tile)[0];
  return graph.next(tile).empty() ? tile : kNoTile;
}

// Where reads pile up at the end of a molecule, more than a few would add only their chimeras.
Index Tiling::grow_free_ends(const ReadSet& reads, const Tolerance& tolerance, int threads) {
  std::vector<Index> chosen, growing;
  std::unordered_map<Tile, int> reads_at;
  for (Index read = 0; read < reads.size(); ++read) {
    bool runs_off = false, is_early = false;
    for (const StoredWalk& walk : walks[read]) {
      for (const Tile end :
           {walk.header().begin > 0 ? free_end_near(walk.first_tile() ^ 1) : kNoTile,
            walk.end() < reads.length(read) ? free_end_near(walk.last_tile()) : kNoTile}) {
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

void Tiling::drop_unsupported(Index min_reads) {
  const LinkSupport support(graph, walks);
  std::unordered_set<std::int64_t> weak;
  auto key = [](Tile from, Tile to) { return std::int64_t(from) << 32 | to; };
  std::vector<std::pair<Tile, Tile>> doomed;
  for (Tile tile = 0; tile < graph.count(); ++tile) {
    Index most = 0;
    for (const Tile to : graph.next(tile)) most = std::max(most, support(tile, to));
    for (const Tile to : graph.next(tile)) {
      if (support(tile, to) >= min_reads) continue;
      weak.insert(key(tile, to));
      if (support(tile, to) < most) doomed.emplace_back(tile, to);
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

std::vector<std::int32_t> Tiling::tile_depths() const {
  std::vector<std::int32_t> depths(graph.count() / 2 + 1);
  for (const auto& own : walks) {
    for (const StoredWalk& walk : own) {
      for (const StoredWalk::Run& run : walk.runs()) {
        const auto [low, high] = std::minmax({run.first / 2, run.last() / 2});
        ++depths[low], --depths[high + 1];
      }
    }
  }
  depths.pop_back();
  std::partial_sum(depths.begin(), depths.end(), depths.begin());
  return depths;
}

std::pair<std::vector<UnitigRow>, std::vector<LinkRow>> Tiling::describe() const {
  const Unitigs unitigs(graph);
  const LinkSupport support(graph, walks);
  const auto depths = tile_depths();
  std::vector<UnitigRow> rows;
  std::vector<LinkRow> links;
  for (Index unitig = 0; unitig < 2 * count_of(unitigs.tiles); ++unitig) {
    const auto& tiles = unitigs.tiles[unitig / 2];
    UnitigRow& row = rows.emplace_back(unitig % 2 ? rows.back() : UnitigRow{});
    row.end_length = row.end_bases_of_reads = 0;
    for (Index i = 0; unitig % 2 == 0 && i < count_of(tiles); ++i) {
      const align::Block block = graph.block(tiles[i]);
      row.length += block.size, row.bases_of_reads += Index(block.size) * depths[tiles[i] / 2];
      for (int code = 0; code < 4; ++code)
        row.letters[code] += __builtin_popcountll(block.rows_of[code]);
    }
    for (Index i = 0; i < count_of(tiles) && row.end_length < kEndOverlaps * graph.sizes().overlap;
         ++i) {
      const Tile tile = unitig % 2 ? tiles[i] : tiles.rbegin()[i];
      row.end_length += graph.length(tile);
      row.end_bases_of_reads += graph.length(tile) * depths[tile / 2];
    }
    const Tile last = unitigs.last(unitig);
    for (const Tile to : graph.next(last))
      links.push_back({unitig, unitigs.unitig_of[to], support(last, to)});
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
    for (const StoredWalk& walk : walks[read]) {
      const WalkHeader& own = walk.header();
      rows.push_back({read, walk.length(), own.edits, own.diverges_front + own.diverges_back});
    }
  }
  return rows;
}

}  // namespace spantig::tiles

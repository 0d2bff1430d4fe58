#include "consensus/draft.hpp"

#include <numeric>
#include <set>
#include <utility>

namespace spantig::consensus {

Draft::Draft(const tiles::Tiling& tiling, const ReadSet& reads) {
  const tiles::TileGraph& graph = tiling.graph;
  const tiles::Unitigs layout(graph);
  for (const auto& tiles : layout.tiles) {
    DraftUnitig& unitig = unitigs.emplace_back();
    unitig.tile_starts.push_back(0);
    for (const tiles::Tile tile : tiles) {
      graph.spell(tile, unitig.bases);
      unitig.tile_starts.push_back(unitig.bases.size());
    }
  }
  stretches.resize(unitigs.size());
  for (Index read = 0; read < count_of(tiling.walks); ++read) {
    const Index min_length = std::min<Index>(graph.sizes().overlap, reads.length(read)) / 2;
    for (const tiles::StoredWalk& walk : tiling.walks[read]) {
      if (walk.length() >= min_length)
        add_route(layout, walk.unpacked().trusted(), read, reads.length(read));
    }
  }
}

void Draft::add_route(const tiles::Unitigs& layout, const tiles::Walk& walk, Index read,
                      int read_length) {
  Route& route = routes.emplace_back(Route{read, {}, walk.unused_front, walk.unused_back});
  const auto& steps = walk.steps;
  auto index = [&](Index step) { return layout.index_of[steps[step].tile]; };
  for (Index first = 0, last = 1; first < count_of(steps); first = last++) {
    const int unitig = layout.unitig_of.at(steps[first].tile);
    const bool reverse = unitig % 2;
    while (last < count_of(steps) && steps[last - 1].tile != layout.last(unitig)) ++last;
    const int low = index(reverse ? last - 1 : first);
    route.visits.push_back(
        {unitig, low, int(low + last - first), walk.begin_of(first), steps[last - 1].end});

    for (Index from = first, to; from < last; from = to + 1) {
      for (to = from; to < last && steps[to].aligned;) ++to;
      if (to == from) continue;
      Stretch own{int(routes.size()) - 1,
                  int(route.visits.size()) - 1,
                  index(reverse ? to - 1 : from),
                  from == 0 ? walk.unused_front : 0,
                  to == count_of(steps) ? walk.unused_back : 0,
                  reverse,
                  walk.tied,
                  walk.repeated};
      if (from == first && from > 0 && steps[from - 1].aligned)
        own.unitig_below = layout.unitig_of[steps[from - 1].tile];
      if (to == last && to < count_of(steps) && steps[to].aligned)
        own.unitig_above = layout.unitig_of[steps[to].tile];
      own.last_tile = own.first_tile + to - from;
      auto add_mark = [&](int tile) {
        const int step = tile - own.first_tile;
        own.marks.push_back(reverse ? read_length - walk.begin_of(to - step)
                                    : walk.begin_of(from + step));
      };
      own.marks.reserve((to - from) / (2 * kTilesBeside) + 3);
      add_mark(own.first_tile);
      for (int tile = (2 * Stretch::marked_up_to(own.first_tile) + 1) * kTilesBeside;
           tile < own.last_tile; tile += 2 * kTilesBeside)
        add_mark(tile);
      add_mark(own.last_tile);
      if (reverse) {
        std::swap(own.unused_low, own.unused_high);
        std::swap(own.unitig_below, own.unitig_above);
        for (int* beside : {&own.unitig_below, &own.unitig_above}) *beside ^= *beside >= 0;
      }
      stretches[unitig / 2].push_back(std::move(own));
    }
  }
}

std::pair<int, int> Draft::range_of(const Route& route, Index number) const {
  const Visit& visit = route.visits[number];
  const auto& starts = unitigs[visit.unitig / 2].tile_starts;
  int low = number == 0 ? route.unused_front : 0;
  int high = number + 1 == count_of(route.visits) ? route.unused_back : 0;
  if (visit.unitig % 2) std::swap(low, high);
  const int begin = std::min(starts[visit.first] + low, starts[visit.last]);
  return {begin, std::max(begin, starts[visit.last] - high)};
}

std::vector<StretchRow> Draft::describe_stretches() const {
  std::vector<StretchRow> rows;
  for (Index unitig = 0; unitig < count_of(unitigs); ++unitig) {
    const auto& starts = unitigs[unitig].tile_starts;
    for (const Stretch& own : stretches[unitig]) {
      rows.push_back({unitig, own.route, starts[own.first_tile] + own.unused_low,
                      starts[own.last_tile] - own.unused_high});
    }
  }
  return rows;
}

void Draft::overwrite(Index unitig, Index start, Span<Base> bases) {
  auto& own = unitigs.at(unitig).bases;
  for (Index i = 0; i < bases.size(); ++i) own[(start + i) % own.size()] = bases[i];
}

void Draft::reroute(Index number, Span<Index> path) {
  std::vector<Visit>& visits = routes.at(number).visits;
  const std::vector<Visit> before = std::exchange(visits, {});
  std::vector<int> moved_to(before.size(), -1);
  for (Index i = 0, next = 0; i < path.size(); ++i) {
    Index old = i + 1 == path.size() ? count_of(before) - 1 : next;
    while (old + 1 < count_of(before) && before[old].unitig != path[i]) ++old;
    if (i + 1 < path.size() && old + 1 == count_of(before)) {
      visits.push_back({int(path[i]), 0, int(unitigs[path[i] / 2].tile_starts.size()) - 1, 0, 0});
      continue;
    }
    visits.push_back(before[old]);
    moved_to[old] = i, next = old + 1;
  }
  renumber_visits(number, before, moved_to);
}

void Draft::silence(Span<bool> reads) {
  auto is_silent = [&](const Stretch& own) { return reads[routes[own.route].read]; };
  for (Index number = 0; number < count_of(unitigs); ++number) {
    DraftUnitig& unitig = unitigs[number];
    std::vector<Stretch>& own = stretches[number];
    std::vector<bool> is_covered(unitig.tile_starts.size());
    for (const Stretch& one : own) {
      if (is_silent(one))
        std::fill(is_covered.begin() + one.first_tile, is_covered.begin() + one.last_tile + 1,
                  true);
    }
    own.erase(std::remove_if(own.begin(), own.end(), is_silent), own.end());
    unitig.changed.clear();
    for (Index tile = 0; tile < count_of(is_covered); ++tile) {
      if (is_covered[tile]) unitig.changed.push_back(unitig.tile_starts[tile]);
    }
  }
}

void Draft::shorten(Index number, Index first, Index last) {
  Route& route = routes.at(number);
  const std::vector<Visit> before = route.visits;
  route.visits.assign(before.begin() + first, before.begin() + last);
  if (first > 0) route.unused_front = 0;
  if (last < count_of(before)) route.unused_back = 0;
  std::vector<int> moved_to(before.size(), -1);
  std::iota(moved_to.begin() + first, moved_to.begin() + last, 0);
  renumber_visits(number, before, moved_to);
}

void Draft::renumber_visits(Index number, const std::vector<Visit>& before,
                            const std::vector<int>& moved_to) {
  std::set<int> touched;
  for (const Visit& visit : before) touched.insert(visit.unitig / 2);
  for (const int unitig : touched) {
    auto by_route = [](const Stretch& own, Index route) { return own.route < route; };
    auto own =
        std::lower_bound(stretches[unitig].begin(), stretches[unitig].end(), number, by_route);
    for (; own != stretches[unitig].end() && own->route == number; ++own) {
      if (own->visit >= 0) own->visit = moved_to[own->visit];
    }
  }
}

std::vector<VisitRow> Draft::describe() const {
  std::vector<VisitRow> rows;
  for (Index i = 0; i < count_of(routes); ++i) {
    for (const Visit& visit : routes[i].visits) {
      const bool whole =
          visit.last - visit.first + 1 == count_of(unitigs[visit.unitig / 2].tile_starts);
      const Index size = count_of(unitigs[visit.unitig / 2].bases);
      const auto [low, high] = range_of(routes[i], &visit - routes[i].visits.data());
      rows.push_back({i, routes[i].read, visit.unitig, visit.read_begin, visit.read_end, whole,
                      visit.unitig % 2 ? size - high : low, visit.unitig % 2 ? size - low : high});
    }
  }
  return rows;
}

}  // namespace spantig::consensus

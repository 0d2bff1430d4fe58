#include "tiles/threading.hpp"

#include "tiles/thresholds.hpp"

namespace spantig::tiles {
namespace {

struct Hit {
  int position;
  std::vector<Place> places;
};

std::vector<Base> mirrored(Span<Base> read) {
  std::vector<Base> mirror(read.begin(), read.end());
  reverse_complement(mirror.data(), mirror.data() + mirror.size());
  return mirror;
}

class Threader {
 public:
  Threader(const TileGraph& graph, Span<Base> read, const Tolerance& tolerance)
      : graph_(graph),
        read_(read),
        mirror_(mirrored(read)),
        forward_(read),
        backward_(mirror_),
        tolerance_(tolerance) {}

  Walks run(Copies copies) {
    probe(copies == Copies::kAll ? kSeedInset : 0);
    if (copies == Copies::kAll) try_other_copies();
    for (int position = 0; position < read_.size();) position = search_uncovered(position);
    return best_apart();
  }

 private:
  // A few seeds along the read, the rarest first. Most reads need one extension in all.
  void probe(Index inset) {
    const Index size = read_.size(), count = std::clamp<Index>(size / kBasesPerProbe, 1, kProbes);
    const Index rounds = is_crowded() ? 2 : 1;
    auto is_whole = [&](const auto& entry) {
      const auto& [walk, telling] = entry;
      return telling > kTellingSeeds && size - walk.length() < graph_.sizes().overlap;
    };
    std::vector<Hit> hits;
    for (Index round = 0; round < rounds && std::none_of(found_.begin(), found_.end(), is_whole);
         ++round) {
      hits.clear();
      for (Index i = round; i < count; i += rounds) {
        const Index slot = (count / 2 + i) % count;
        graph_.seeds().scan(read_, std::max(inset, size * slot / count), size * (slot + 1) / count,
                            [&](Seed seed) {
                              if (!look_up(seed)) return true;
                              hits.push_back({seed.position, places_});
                              return false;
                            });
      }
      std::stable_sort(hits.begin(), hits.end(), [](const Hit& a, const Hit& b) {
        return a.places.size() < b.places.size();
      });
      for (const Hit& hit : hits) {
        // Common seeds are worth following only in a read that has mostly such.
        if (is_crowded() && count_of(hit.places) > kMaxTries &&
            2 * (&hit - hits.data()) > count_of(hits))
          break;
        follow(hit.position, hit.places), undone_ = 0;
      }
    }
  }

  // Of the seeds with several places, in a few tiles' length of the read.
  Hit rarest_repeated(int middle) {
    const int reach = kTilesForCopies * graph_.sizes().tile / 2;
    const int end = std::min<Index>(read_.size(), middle + reach);
    Hit rarest{0, {}};
    graph_.seeds().scan(read_, std::max(0, middle - reach), end, [&](Seed seed) {
      const bool is_repeated = look_up(seed) && places_.size() > 1;
      if (is_repeated && (rarest.places.empty() || places_.size() < rarest.places.size())) {
        rarest = {seed.position, places_};
      }
      return true;
    });
    return rarest;
  }

  // A read that fits elsewhere too has seeds of both places, over any few tiles.
  void try_other_copies() {
    Hit rarest = rarest_repeated(read_.size() / 2);
    for (const int quarter : {1, 3}) {
      if (!is_crowded() || rarest.places.size() <= kMaxTries) break;
      Hit other = rarest_repeated(read_.size() * quarter / 4);
      if (other.places.size() < rarest.places.size()) rarest = std::move(other);
    }
    if (rarest.places.empty()) return;
    for (auto& entry : found_) entry.second = 0;
    follow(rarest.position, rarest.places), undone_ = 0;
  }

  // In a large genome most seeds that match are of short repeats, and accurate reads have plenty.
  bool is_crowded() const {
    return graph_.count() > kCrowdedTiles && tolerance_.rate < kMaxCrowdedRate;
  }

  // Keeps the places that lie some way along from one of an earlier seed, on tiles of one run.
  void keep_confirmed(int position, std::vector<std::pair<int, Tile>>& earlier) {
    const int overlap = graph_.sizes().overlap, tile_size = graph_.sizes().tile;
    auto is_stale = [&](const auto& one) { return position - one.first > 2 * overlap; };
    earlier.erase(earlier.begin(), std::find_if_not(earlier.begin(), earlier.end(), is_stale));
    for (const Place place : places_) earlier.emplace_back(position, place.tile);
    auto is_alone = [&](Place place) {
      return std::none_of(earlier.begin(), earlier.end(), [&](const auto& one) {
        const int apart = position - one.first,
                  tiles = (place.tile - one.second) / (place.tile % 2 ? -2 : 2);
        return 2 * apart >= overlap && (place.tile ^ one.second) % 2 == 0 && tiles > 0 &&
               tiles <= apart / tile_size + 3;
      });
    };
    places_.erase(std::remove_if(places_.begin(), places_.end(), is_alone), places_.end());
  }

  // Tries every seed up to the next walk, and returns where to go on.
  int search_uncovered(int position) {
    int end = read_.size();
    for (const auto& [walk, telling] : found_) {
      if (!is_long(walk)) continue;
      if (walk.begin <= position && position < walk.end()) return undone_ = 0, walk.end();
      if (walk.begin > position) end = std::min(end, walk.begin);
    }
    if (undone_ >= kMaxUndone) return end;
    int next = end;
    const bool needs_two = is_crowded() && end - position > 2 * graph_.sizes().overlap;
    std::vector<std::pair<int, Tile>> earlier;
    graph_.seeds().scan(read_, position, end, [&](Seed seed) {
      if (!look_up(seed) || count_of(places_) > kMaxTries) return true;
      if (needs_two) keep_confirmed(seed.position, earlier);
      if (!follow(seed.position, places_)) return undone_ < kMaxUndone;
      next = seed.position + 1;
      return false;
    });
    return next;
  }

  bool look_up(Seed seed) {
    graph_.seeds().find(seed, places_);
    auto is_gone = [&](Place place) { return graph_.is_gone(place.tile); };
    places_.erase(std::remove_if(places_.begin(), places_.end(), is_gone), places_.end());
    return !places_.empty();
  }

  // Returns whether it found a new long walk.
  bool follow(int position, const std::vector<Place>& places) {
    auto is_settled = [&](const auto& entry) {
      const auto& [walk, telling] = entry;
      return telling >= kTellingSeeds && walk.begin <= position && position < walk.end();
    };
    bool any = false;
    for (const Place place : places) {
      if (undone_ >= kMaxUndone ||
          (places.size() > 1 && std::any_of(found_.begin(), found_.end(), is_settled)))
        break;
      auto holds_it = [&](const auto& entry) { return holds(entry.first, position, place); };
      if (const auto known = std::find_if(found_.begin(), found_.end(), holds_it);
          known != found_.end()) {
        known->second += places.size() == 1;
        continue;
      }
      const Walk whole = extend_both_ways(position, place);
      Walk walk = without_unseen_forks(whole, position);
      // The gain is of the whole alignment, even where it was cut back to a fork.
      const bool was_long = whole.gain + whole.edits >= tolerance_.rate * graph_.sizes().overlap;
      undone_ += was_long && (!is_long(walk) || position < walk.begin || position >= walk.end());
      if (walk.steps.size() < kMinWalkTiles && !is_long(walk)) continue;
      any |= is_long(walk);
      // A seed in a spare tile beside a known walk leads back to that, and so tells for it too.
      for (auto& [known, telling] : found_) {
        telling += known.steps[0].tile == walk.steps[0].tile ||
                   known.steps.back().tile == walk.steps.back().tile;
      }
      found_.emplace_back(std::move(walk), places.size() == 1);
    }
    return any;
  }

  static Index step_at(const Walk& walk, int position) {
    auto before = [](const Step& step, int at) { return step.end <= at; };
    return std::lower_bound(walk.steps.begin(), walk.steps.end(), position, before) -
           walk.steps.begin();
  }

  static bool holds(const Walk& walk, int position, Place place) {
    const Index step = step_at(walk, position);
    for (Index i = std::max<Index>(0, step - 1); i <= step + 1 && i < count_of(walk.steps); ++i) {
      if (walk.steps[i].tile == place.tile && position >= walk.begin - 64 &&
          position < walk.end() + 64)
        return true;
    }
    return false;
  }

  Walk extend_both_ways(int position, Place place) const {
    const int size = read_.size();
    const Place behind{place.tile ^ 1, graph_.length(place.tile) - place.offset};
    const Extension back = extend(graph_, backward_, size - position, behind, tolerance_);
    const Extension on = extend(graph_, forward_, position, place, tolerance_);
    Walk walk{{size - back.steps.back().end, back.unused, on.unused, back.diverges, on.diverges,
               back.edits + on.edits, back.gain + on.gain},
              {}};
    walk.steps.resize(back.steps.size() - 1 + on.steps.size());
    auto step = walk.steps.begin();
    for (Index i = count_of(back.steps) - 1; i > 0; --i)
      *step++ = {back.steps[i].tile ^ 1, size - back.steps[i - 1].end, true, back.steps[i].edits};
    std::copy(on.steps.begin(), on.steps.end(), step);
    return walk;
  }

  // A seed beyond a fork would settle it unseen. So the nearest fork on each side of the seed is
  // crossed again, towards the seed.
  Walk without_unseen_forks(const Walk& walk, int position) {
    if (tolerance_.margin == 0) return walk;
    const Index size = count_of(walk.steps), seed = step_at(walk, position);
    const Index reach = is_crowded() ? kMaxUnseenTiles : size + 1;
    const Index low = std::max<Index>(0, seed - reach), high = std::min(size, seed + reach);
    Index step = std::min(seed, size);
    while (--step >= low && graph_.next(walk.steps[step].tile).size() < 2) continue;
    const Index last = step < low ? size : agreeing(walk, step).second;
    step = seed;
    while (++step < high && graph_.next(walk.steps[step].tile ^ 1).size() < 2) continue;
    const Index first = step >= high ? 0 : agreeing(walk, step).first;
    return first < last ? walk.part(first, last) : walk;
  }

  // The steps that are left if the walk is cut back as far as one that starts from this step is.
  // If that one is clearly better, it is found too, and will take this one's place.
  std::pair<Index, Index> agreeing(const Walk& walk, Index step) {
    Walk again = extend_from(walk, step);
    if (std::abs(again.gain - walk.gain) >= tolerance_.margin) {
      if (again.gain > walk.gain) found_.emplace_back(std::move(again), 0);
      return {0, count_of(walk.steps)};
    }
    const int slack = graph_.sizes().tile / 4;
    const bool is_shorter = again.end() < walk.end() - slack;
    return {
        again.begin > walk.begin + slack ? std::min(step, step_at(walk, again.begin + slack)) : 0,
        is_shorter ? std::max(step + 1, step_at(walk, again.end() + slack)) : count_of(walk.steps)};
  }

  Walk extend_from(const Walk& walk, Index step) const {
    return extend_both_ways(walk.begin_of(step),
                            {walk.steps[step].tile, step ? 0 : walk.unused_front});
  }

  bool is_long(const Walk& walk) const {
    const int min_length = std::min<Index>(graph_.sizes().overlap, read_.size() * 3 / 4);
    return walk.length() >= std::max(min_length, graph_.sizes().tile) && walk.gain > 0;
  }

  // Ties fall as if by chance, so that the copies of a repeat share the reads that fit them all.
  Walks best_apart() {
    auto rank = [&](const Walk& walk) {
      return std::pair(walk.gain, mix(std::uint64_t(read_.size()) << 32 ^ walk.steps[0].tile));
    };
    std::stable_sort(found_.begin(), found_.end(),
                     [&](const auto& a, const auto& b) { return rank(a.first) > rank(b.first); });
    Walks kept;
    for (const auto& [walk, telling] : found_) {
      if (!is_long(walk)) continue;
      Index first = 0, last = count_of(walk.steps);
      bool is_variant = false;  // of a better walk, with which it agrees where they overlap
      for (Walk& better : kept) {
        const int from = std::max(walk.begin, better.begin),
                  to = std::min(walk.end(), better.end());
        const int shared = (from + to) / 2;
        is_variant |= 2 * (to - from) > better.length() &&
                      holds(better, shared, {walk.steps[step_at(walk, shared)].tile, 0});
        if (walk.begin + walk.end() < better.begin + better.end()) {
          while (first < last && walk.steps[last - 1].end > better.begin) --last;
        } else {
          while (first < last && walk.begin_of(first) < better.end()) ++first;
        }
        const int middle = (walk.begin + walk.end()) / 2;
        if (better.begin < middle && middle < better.end() &&
            !holds(better, middle, {walk.steps[step_at(walk, middle)].tile, 0})) {
          better.tied |= walk.gain > better.gain - kTieMargin;
          better.repeated |= walk.gain > better.gain - tolerance_.drop;
        }
      }
      if (first >= last) continue;
      // A short rest may be only the tile of a seed at the very edge of a repeat. Or it lies beyond
      // a fork from which a better walk was cut back, and would undo that.
      Walk rest = walk.part(first, last);
      const bool is_sure = tolerance_.margin == 0 && !rest.diverges_front && !rest.diverges_back;
      if ((is_long(rest) || is_sure) && !(is_variant && tolerance_.margin > 0)) {
        kept.push_back(std::move(rest));
      }
    }
    std::sort(kept.begin(), kept.end(),
              [](const Walk& a, const Walk& b) { return a.begin < b.begin; });
    return kept;
  }

  const TileGraph& graph_;
  Span<Base> read_;
  std::vector<Base> mirror_;
  Query forward_, backward_;
  const Tolerance& tolerance_;
  std::vector<Place> places_;
  std::vector<std::pair<Walk, int>> found_;  // each with its seeds that occur nowhere else
  int undone_ =
      0;  // walks that were cut back to nothing, or past their seed, as its neighbours' will be
};

}  // namespace

Walk Walk::part(Index first, Index last) const {
  Walk part{header(), {steps.begin() + first, steps.begin() + last}};
  part.begin = begin_of(first);
  if (first > 0) part.unused_front = 0, part.diverges_front = false;
  if (last < count_of(steps)) part.unused_back = 0, part.diverges_back = false;
  return part;
}

Walk Walk::trusted() const {
  const Index first = diverges_front, last = count_of(steps) - diverges_back;
  return first < last ? part(first, last) : *this;
}

Walks thread_read(const TileGraph& graph, Span<Base> read, const Tolerance& tolerance,
                  Copies copies) {
  return Threader(graph, read, tolerance).run(copies);
}

}  // namespace spantig::tiles

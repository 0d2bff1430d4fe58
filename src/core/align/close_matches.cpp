// Seeds of a block vote for its places, and those with enough votes are extended. The seeds do not
// overlap, so an edit spoils one at most, and a place with too few votes cannot be the best.
#include "align/close_matches.hpp"

#include <optional>
#include <tuple>

#include "align/close_extension.hpp"
#include "align/seed_places.hpp"
#include "align/thresholds.hpp"
#include "base/parallel.hpp"

namespace spantig::align {
namespace {

// A block with its flanks, which stop at any N. `origin` is its first base in the record.
class Query {
 public:
  Query(Sequences reference, const FlankedBlock& block) : origin(block.low) {
    const Span<Base> record = reference[block.record];
    const Base* first = record.begin() + std::max<Index>(0, block.low);
    if (block.low < 0 || block.high > record.size()) {
      for (Index x = block.low; x < block.high; ++x) {
        round_origin_.push_back(record[(x + record.size()) % record.size()]);
      }
      first = round_origin_.data();
    }
    const Base *start = first + (block.start - origin), *end = first + (block.end - origin);
    end = std::find(end, first + (block.high - origin), 'N');
    while (start > first && start[-1] != 'N') --start;
    origin += start - first, bases = {start, end - start};
  }

  Index seeds() const { return (bases.size() + kSeedSpacing - kSeedLength) / kSeedSpacing; }

  Index origin;
  Span<Base> bases;

 private:
  std::vector<Base> round_origin_;
};

// A seed at `start` of the query, on a diagonal of the whole assembly.
struct Anchor {
  Index direction, diagonal, start;

  bool operator<(const Anchor& other) const {
    return std::tie(direction, diagonal, start) <
           std::tie(other.direction, other.diagonal, other.start);
  }
};

// The anchors [first, first + votes), on diagonals that short indels can join.
struct Candidate {
  Index first, votes;
};

// The parts' shifts are diagonals of the contig, as in a Segment.
struct Hit {
  Index contig, direction, edits;
  std::vector<GaplessPart> parts;

  Index start() const { return parts.front().start; }
  Index end() const { return parts.back().end; }
  Index length() const { return end() - start(); }

  Index score(const Scoring& scoring) const {
    Index matches = length(), substitutions = edits, gap_costs = 0;
    for (Index i = 1; i < count_of(parts); ++i) {
      const Index gap = std::abs(parts[i].shift - parts[i - 1].shift);
      matches -= parts[i].start - parts[i - 1].end, substitutions -= gap;
      gap_costs += scoring.gap + scoring.gap_base * gap;
    }
    substitutions = std::max<Index>(0, substitutions);
    return scoring.match * (matches - substitutions) - scoring.mismatch * substitutions - gap_costs;
  }
};

// The fewest edits scatter a long indel among chance matches, which a gap penalty would not.
std::vector<GaplessPart> with_indels_joined(const std::vector<GaplessPart>& parts,
                                            Index direction) {
  std::vector<GaplessPart> joined;
  for (const GaplessPart& part : parts) {
    if (part.end - part.start < kMinBasesBetweenIndels) continue;
    if (joined.empty()) {
      joined.push_back(part);
    } else if (joined.back().shift == part.shift) {
      joined.back().end = part.end;
    } else {
      const Index lost = std::max<Index>(0, direction * (joined.back().shift - part.shift));
      joined.back().end = part.start - lost;
      joined.push_back(part);
    }
  }
  return joined;
}

// As with minimap2: the best hit of each part of the query, and those that tie with it.
std::vector<Hit> best_of(std::vector<Hit> hits) {
  std::stable_sort(hits.begin(), hits.end(), [](const Hit& a, const Hit& b) {
    return a.score(kRanking) > b.score(kRanking);
  });
  std::vector<Hit> best, ties;
  for (Hit& hit : hits) {
    bool is_first = true, is_tie = count_of(ties) < kMaxPlaces;
    for (const Hit& other : best) {
      const Index overlap = std::min(hit.end(), other.end()) - std::max(hit.start(), other.start());
      if (2 * overlap > std::min(hit.length(), other.length())) is_first = false;
      if (overlap > 0 && hit.score(kTying) < other.score(kTying)) is_tie = false;
    }
    if (is_first || is_tie) (is_first ? best : ties).push_back(std::move(hit));
  }
  best.insert(best.end(), ties.begin(), ties.end());
  return best;
}

// The most edits with which another hit could tie, if all its own are of the cheapest kind.
Index rival_edits(Index edits) {
  return edits * (kTying.match + kTying.mismatch) / kTying.gap_base;
}

bool cover(const std::vector<Hit>& hits, Index start, Index end) {
  for (Index before = -1; before < start && start < end;) {
    before = start;
    for (const Hit& hit : hits) {
      if (hit.start() <= start) start = std::max(start, hit.end());
    }
  }
  return start >= end;
}

class BlockPlacer {
 public:
  BlockPlacer(Sequences assembly, Span<Seed> seeds, const SeedPlaces& places)
      : assembly_(assembly), seeds_(seeds), places_(places) {}

  // The hits that settle the bases [start, end) of the query, or none.
  std::vector<Hit> place(const Query& query, Index first_seed, Index start, Index end) {
    for (const Index max_places : {kRareSeedPlaces, kMaxSeedPlaces}) {
      const Index voters = gather_anchors(query, first_seed, max_places);
      std::vector<Hit> hits = best_of(extend_candidates(query, voters));
      if (cover(hits, start, end)) {
        const bool is_sure =
            hits[0].length() == query.bases.size() && rival_edits(hits[0].edits) < voters;
        if (is_sure || 2 * voters > query.seeds()) return hits;
      }
      if (voters == query.seeds()) break;
    }
    return {};
  }

 private:
  // Returns the number of seeds with `max_places` or fewer.
  Index gather_anchors(const Query& query, Index first_seed, Index max_places) {
    anchors_.clear();
    Index voters = 0;
    for (Index seed = 0; seed < query.seeds(); ++seed) {
      const Span<SeedPlaces::Place> places = places_[first_seed + seed];
      if (places.size() > max_places) continue;
      ++voters;
      const Index x = seed * kSeedSpacing;
      for (const SeedPlaces::Place& place : places) {
        const Index y = place.start;
        const bool same_strand = place.reverse == seeds_[first_seed + seed].reverse;
        anchors_.push_back(same_strand ? Anchor{1, y - x, x} : Anchor{-1, y + kSeedLength + x, x});
      }
    }
    std::sort(anchors_.begin(), anchors_.end());
    return voters;
  }

  std::vector<Candidate> list_candidates() const {
    std::vector<Candidate> candidates;
    for (Index i = 0; i < count_of(anchors_); ++i) {
      if (!i || anchors_[i].direction != anchors_[i - 1].direction ||
          anchors_[i].diagonal > anchors_[i - 1].diagonal + kCrowdedEdits) {
        candidates.push_back({i, 0});
      }
      ++candidates.back().votes;
    }
    std::sort(candidates.begin(), candidates.end(), [](const Candidate& a, const Candidate& b) {
      return std::tie(b.votes, a.first) < std::tie(a.votes, b.first);
    });
    candidates.resize(std::min(count_of(candidates), kMaxCandidates));
    return candidates;
  }

  // The anchor in the middle of the diagonal that has most.
  Anchor surest_anchor(const Candidate& candidate) const {
    const Anchor *begin = &anchors_[candidate.first], *const end = begin + candidate.votes;
    Span<Anchor> most;
    for (const Anchor* next = begin; begin < end; begin = next) {
      while (next < end && next->diagonal == begin->diagonal) ++next;
      if (next - begin > most.size()) most = {begin, next - begin};
    }
    return most[most.size() / 2];
  }

  std::vector<Hit> extend_candidates(const Query& query, Index voters) {
    const Index size = query.bases.size();
    std::vector<Hit> hits;
    std::optional<Index> whole_edits;
    Index whole_votes = 0, failed_votes = 0;
    for (const Candidate& candidate : list_candidates()) {
      if (whole_edits && candidate.votes < voters - rival_edits(*whole_edits)) break;
      std::optional<Hit> hit = extend(query, surest_anchor(candidate), size / kMinBasesForEdit);
      if (!hit) {
        failed_votes = std::max(failed_votes, candidate.votes);
        continue;
      }
      if (hit->length() == size && hit->edits < whole_edits.value_or(size)) {
        whole_edits = hit->edits, whole_votes = candidate.votes;
      }
      hits.push_back(std::move(*hit));
    }
    // The true place may have a long indel or a breakpoint, and the hit be another copy.
    if (whole_edits > kCrowdedEdits && 2 * failed_votes >= whole_votes) return {};
    return hits;
  }

  std::optional<Hit> extend(const Query& query, Anchor anchor, Index max_edits) {
    const Span<Index> offsets = assembly_.offsets;
    const Index x = anchor.start, direction = anchor.direction,
                at = anchor.diagonal + direction * x;
    const Index contig = std::upper_bound(offsets.begin(), offsets.end(), at - (direction < 0)) -
                         offsets.begin() - 1;
    const Index y = at - offsets[contig], diagonal = y - direction * x;
    Hit hit{contig, direction, 0, {}};
    for (const Index side : {-1, 1}) {
      const StrandView target = view_from(assembly_[contig], y, side * direction);
      if (!extension_.extend(view_from(query.bases, x, side), target, max_edits - hit.edits)) {
        return {};
      }
      hit.edits += extension_.edits();
      for (const auto& [start, end, shift] : extension_.parts()) {
        const GaplessPart part{x + (side > 0 ? start : -end), x + (side > 0 ? end : -start),
                               diagonal + side * direction * shift};
        if (side > 0 && part.start == x && part.shift == hit.parts.back().shift) {
          hit.parts.back().end = part.end;
        } else {
          hit.parts.push_back(part);
        }
      }
      if (side < 0) std::reverse(hit.parts.begin(), hit.parts.end());
    }
    const Index start = hit.start(), end = hit.end();
    hit.parts = with_indels_joined(hit.parts, direction);
    if (hit.parts.empty() || end - start < std::max(kMinHitLength, kMinBasesForEdit * hit.edits)) {
      return {};
    }
    // An indel among the last few bases of a flank does not clip the query.
    if (start == 0 && fits(hit, hit.parts.front(), 0)) hit.parts.front().start = 0;
    if (end == query.bases.size() && fits(hit, hit.parts.back(), end)) hit.parts.back().end = end;
    return hit;
  }

  bool fits(const Hit& hit, const GaplessPart& part, Index x) const {
    const Index y = part.shift + hit.direction * x;
    return y >= 0 && y <= assembly_[hit.contig].size();
  }

  Sequences assembly_;
  Span<Seed> seeds_;
  const SeedPlaces& places_;
  std::vector<Anchor> anchors_;
  CloseExtension extension_;
};

}  // namespace

std::vector<AlignedPart> find_close_matches(Sequences reference, Sequences assembly,
                                            Span<FlankedBlock> blocks, int threads) {
  std::vector<Seed> seeds;
  std::vector<Index> first_seeds;
  for (const FlankedBlock& block : blocks) {
    const Query query(reference, block);
    first_seeds.push_back(count_of(seeds));
    for (Index seed = 0; seed < query.seeds(); ++seed) {
      seeds.push_back(Seed::at(&query.bases[seed * kSeedSpacing]));
    }
  }
  const SeedPlaces places(seeds, assembly.bases, threads);

  return concatenate(map_batches(blocks.size(), 256, threads, [&](Index begin, Index end) {
    BlockPlacer placer(assembly, seeds, places);
    std::vector<AlignedPart> parts;
    for (Index number = begin; number < end; ++number) {
      const FlankedBlock& block = blocks[number];
      const Query query(reference, block);
      const Index x = query.origin;
      for (const Hit& hit :
           placer.place(query, first_seeds[number], block.start - x, block.end - x)) {
        for (const GaplessPart& part : hit.parts) {
          const Segment segment{block.record,
                                x + part.start,
                                x + part.end,
                                hit.contig,
                                part.shift - hit.direction * x,
                                hit.direction};
          parts.push_back({number, &part == hit.parts.data(), segment});
        }
      }
    }
    return parts;
  }));
}

}  // namespace spantig::align

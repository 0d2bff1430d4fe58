#include "polish/tallies.hpp"

#include <numeric>

#include "base/hash.hpp"
#include "base/parallel.hpp"

namespace spantig::polish {
namespace {

class CallCounter {
 public:
  CallCounter(const BothStrands& text, const Votes& votes, const Contexts& contexts)
      : text_(text), votes_(votes), contexts_(contexts) {
    const int cells = contexts.size() * kQualityBins;
    tallies.calls.resize(cells * 4), tallies.insertions.resize(cells);
    tallies.slips.resize(cells * kContextHomopolymer * 3);
    tallies.lengths.resize(4 * kShortHomopolymer * kQualityBins * kSlips);
    tallies.gaps.resize(2 * kQualityBins * 2);
  }

  // A lane's calls of bases [low, high) of the forward strand.
  void add(const Lane& lane, Index low, Index high) {
    const Track& track = lane.track;
    const auto [from, to] = lane.offsets_of(low, high);
    const Base* text = &text_[track.reverse ? text_.mirrored(high) : low];
    const int size = high - low;
    contexts_.along(text, size + 1, context_);
    auto is_suspect = [&](int at) {
      return votes_.suspect[track.reverse ? high - 1 - at : low + at] || text[at] == 'N';
    };

    // The read's offset at each of the text, or -1 in a stretch that did not align.
    offsets_.resize(size + 1 + kContextHomopolymer);
    int done = 0, next = track.offset_at(from);
    if (next < 0) return;
    auto fill_to = [&](int end, int step) {
      for (; done < std::min<int>(end, offsets_.size()); ++done, next += step)
        offsets_[done] = next;
    };
    const Mismatch *one = track.mismatch_from(from),
                   *last = track.mismatch_from(to + kContextHomopolymer + 1);
    for (; one < last; ++one) {
      if (one->is_substitution()) continue;
      const int at = one->text - from;
      fill_to(at + (one->lost > 0), 1);
      next = one->gained ? -1 : one->read;
      fill_to(at + one->lost, 0);
      next = one->read + one->gained + done - at - one->lost;
      if (one->is_gap() && at < size && !is_suspect(at)) add_gap(track, *one, text + at, at);
    }
    fill_to(offsets_.size(), 1);

    for (int at = 0; at < size; ++at) {
      const int read = offsets_[at];
      if (read < 0 || is_suspect(at)) continue;
      const int context = context_[at];
      if (offsets_[at + 1] > read && track.base(read) != 'N') {
        const int cell = context * kQualityBins + quality_bin(track.quality(read));
        ++tallies.calls[4 * cell + code_of(track.base(read))];
      }
      if (text[at - 1] == text[at]) continue;
      int length = 1;
      while (length <= kContextHomopolymer && text[at + length] == text[at]) ++length;
      if (length > kContextHomopolymer) continue;
      const auto call = length_call(track, read, offsets_[at + length], text[at - 1], text[at],
                                    text[at + length]);
      if (!call) continue;
      const int gained = std::min(call->length - length, kMaxSlip);
      const int beside = homopolymer_context(text + at, length, context);
      const int cell = (beside * kContextHomopolymer + length - 1) * kQualityBins + call->bin;
      ++tallies.slips[cell * 3 + 1 + (gained > 0) - (gained < 0)];
      if (length > kShortHomopolymer) continue;
      const int row = code_of(text[at]) * kShortHomopolymer + length - 1;
      ++tallies.lengths[(row * kQualityBins + call->bin) * kSlips + kMaxSlip + gained];
    }
  }

  CallTallies tallies;

 private:
  void add_gap(const Track& track, const Mismatch& one, const Base* text, int at) {
    const int size = one.lost + one.gained;
    const Base* bases = one.lost ? text : track.bases(one.read, one.read + one.gained);
    const bool is_uniform = std::count(bases, bases + size, bases[0]) == size;
    if (size >= kLongIndel ||
        (is_uniform && (one.lost || bases[0] == text[-1] || bases[0] == text[0])))
      return;
    if (size == 1) {
      ++tallies.insertions[context_[at] * kQualityBins + quality_bin(track.quality(one.read))];
      return;
    }
    const int quality =
        std::min(track.quality(one.read), track.quality(one.read + 1 - 2 * !!one.lost));
    const int cell = 2 * ((one.lost > 0) * kQualityBins + quality_bin(quality));
    ++tallies.gaps[cell], tallies.gaps[cell + 1] += size;
  }

  const BothStrands& text_;
  const Votes& votes_;
  const Contexts& contexts_;
  std::vector<std::uint16_t> context_;
  std::vector<int> offsets_;
};

Index homopolymer_row(Base base, int length) {
  return code_of(base) % 2 * (kMaxHomopolymer + 1) + std::min(length, kMaxHomopolymer);
}

}  // namespace

CallTallies tally_calls(const ReadPile& pile, const Votes& votes, const Contexts& contexts,
                        Index bases, int threads) {
  const BothStrands& text = pile.text();
  const double share = bases / std::max(1.0, double(pile.bases()));
  // Sums of whole numbers do not depend on how the panes are dealt out.
  auto parts =
      map_batches(text.panes(), text.panes() / threads + 1, threads, [&](Index first, Index last) {
        CallCounter counter(text, votes, contexts);
        for (Index pane = first; pane < last; ++pane) {
          const auto [start, end] = text.bounds_of(pane);
          Index draw = pane << 20;
          for (const Lane& lane : pile.lanes(pane)) {
            const Index low = std::max(start, lane.low + kFlank),
                        high = std::min(end, lane.high - kFlank);
            if (mix(++draw) * 0x1p-64 < share && low < high && pile.teaches(lane.track))
              counter.add(lane, low, high);
          }
        }
        return std::move(counter.tallies);
      });
  CallTallies all = CallCounter(text, votes, contexts).tallies;
  for (const CallTallies& part : parts) {
    for (const auto field : {&CallTallies::calls, &CallTallies::insertions, &CallTallies::slips,
                             &CallTallies::lengths, &CallTallies::gaps}) {
      for (Index i = 0; i < count_of(all.*field); ++i) (all.*field)[i] += (part.*field)[i];
    }
  }
  return all;
}

std::vector<Index> count_homopolymers(const BothStrands& text) {
  std::vector<Index> counts(2 * (kMaxHomopolymer + 1));
  for (Index pane = 0; pane < text.panes(); ++pane) {
    text.for_each_homopolymer(
        pane, 2, [&](Index start, int length) { ++counts[homopolymer_row(text[start], length)]; });
  }
  return counts;
}

std::vector<HomopolymerCall> sample_homopolymers(const ReadPile& pile, Span<Index> counts,
                                                 int sites, int depth) {
  const BothStrands& text = pile.text();
  std::vector<HomopolymerCall> calls;
  Index site = 0;
  for (Index pane = 0; pane < text.panes(); ++pane) {
    std::vector<Lane> lanes;
    text.for_each_homopolymer(pane, kShortHomopolymer + 1, [&](Index start, int length) {
      const Index alike = counts[homopolymer_row(text[start], length)];
      if (length > kMaxHomopolymer || mix(start) * 0x1p-64 * alike >= sites) return;
      const Index first = count_of(calls);
      if (lanes.empty()) lanes = pile.lanes(pane);
      for (const Lane& lane : lanes) {
        if (!pile.teaches(lane.track) || count_of(calls) == first + depth) continue;
        if (const auto call = pile.homopolymer_in(lane, start, start + length)) {
          const Index code = code_of(text[start]) ^ 2 * lane.track.reverse;
          calls.push_back({site, length, code, call->length, call->bin});
        }
      }
      site += count_of(calls) > first;
    });
  }
  return calls;
}

Index surroundings(const BothStrands& text, Index place) {
  Index word = 0;
  for (Index at = place + kMotifReach; at >= place - kMotifReach; --at)
    word = word << 2 | code_of(text[at]);
  return word;
}

std::vector<Index> sample_surroundings(const BothStrands& text, Index count) {
  Index total = 0;
  for (const auto& contig : text.contigs) total += contig.length;
  std::vector<Index> words;
  const Index stride = 2 * total / count + 1;
  for (const auto& contig : text.contigs) {
    for (Index block = contig.origin; block < contig.end(); block += stride) {
      const Index at = block + mix(block) % stride;
      if (at < contig.end() && text[at] != 'N')
        words.insert(words.end(),
                     {surroundings(text, at), surroundings(text, text.mirrored(at + 1))});
    }
  }
  return words;
}

}  // namespace spantig::polish

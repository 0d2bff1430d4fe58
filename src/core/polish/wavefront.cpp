#include "polish/wavefront.hpp"

#include <optional>

#include "polish/thresholds.hpp"

namespace spantig::polish {
namespace {

struct Offsets {
  int text, read;
};

class Wavefront {
 public:
  Wavefront(Span<Base> text, Span<Base> read) : text_(text), read_(read) {}

  Aligned align() {
    Offsets at{0, 0}, start{0, 0};
    for (bool is_first = true;; is_first = false) {
      const int same = equal_from(at);
      at.text += same, at.read += same;
      if (is_at_end(at)) break;
      std::optional<Offsets> anchor = search(at);
      if (!anchor) anchor = rejoin(at);
      if (!anchor) break;
      if (is_first && same < kMinAnchor) found_.clear(), start = *anchor;
      at = *anchor;
    }
    for (Mismatch& one : found_) one.text -= start.text, one.read -= start.read;
    return {start.text, start.read, at.text - start.text, at.read - start.read, std::move(found_)};
  }

 private:
  bool is_at_end(Offsets at) const { return at.text >= text_.size() || at.read >= read_.size(); }

  int equal_from(Offsets at) const {
    const int limit = std::min(text_.size() - at.text, read_.size() - at.read);
    return common_prefix(text_.begin() + at.text, read_.begin() + at.read, limit);
  }

  // The bases of text that so many edits reach, on the diagonal where the read is `ahead`.
  int& furthest(int edits, int ahead) { return furthest_[edits * (edits + 4) + 2 + ahead]; }
  int& reached(int edits, int ahead) { return reached_[edits * (edits + 4) + 2 + ahead]; }

  void start_wave(int edits) {
    for (const int side : {-1, 1}) {
      furthest(edits, side * (edits + 1)) = furthest(edits, side * (edits + 2)) = kNowhere;
    }
  }

  std::optional<Offsets> search(Offsets from) {
    start_wave(0);
    furthest(0, 0) = 0;
    for (int edits = 1; edits <= kMaxWave; ++edits) {
      const int anchor = std::min(kMaxAnchor, kMinAnchor + edits / kEditsForLongerAnchor);
      int best = 0, best_reach = -1;
      start_wave(edits);
      for (int ahead = -edits; ahead <= edits; ++ahead) {
        const int* before = &furthest(edits - 1, ahead);
        const int text = std::max({before[-1], before[0] + 1, before[1] + 1});
        const Offsets at{from.text + text, from.read + text + ahead};
        const int same = equal_from(at);
        reached(edits, ahead) = text, furthest(edits, ahead) = text + same;
        if (same >= anchor && 2 * (text + same) + ahead > best_reach)
          best = ahead, best_reach = 2 * (text + same) + ahead;
      }
      if (best_reach >= 0) return trace_back(from, edits, best);
      const int text = furthest(edits, 0);
      if (is_at_end({from.text + text, from.read + text})) break;
    }
    return std::nullopt;
  }

  Offsets trace_back(Offsets from, int edits, int ahead) {
    const Offsets anchor{from.text + reached(edits, ahead),
                         from.read + reached(edits, ahead) + ahead};
    // Chance matches break a gap into pieces.
    if (const Offsets end = backed_up(from, anchor);
        end.text == from.text || end.read == from.read || std::abs(ahead) >= kLongIndel)
      return replaced(from, end);
    const Index first = count_of(found_);
    for (int last_step = 0; edits; --edits) {
      const int text = reached(edits, ahead), *before = &furthest(edits - 1, ahead);
      const bool may_insert = before[-1] == text, may_delete = before[1] + 1 == text;
      const int step = (last_step < 0 && may_insert) || (last_step > 0 && may_delete) ? last_step
                       : before[0] + 1 == text                                        ? 0
                       : may_delete                                                   ? 1
                                                                                      : -1;
      ahead += step;
      Mismatch one{from.text + before[step], from.read + before[step] + ahead, step >= 0,
                   step <= 0};
      if (step && step == last_step && found_.back().text == one.text + one.lost &&
          found_.back().read == one.read + one.gained) {
        one.lost += found_.back().lost, one.gained += found_.back().gained;
        found_.pop_back();
      }
      found_.push_back(one);
      last_step = step;
    }
    std::reverse(found_.begin() + first, found_.end());
    return anchor;
  }

  Offsets backed_up(Offsets from, Offsets to) const {
    while (to.text > from.text && to.read > from.read && text_[to.text - 1] == read_[to.read - 1])
      --to.text, --to.read;
    return to;
  }

  Offsets replaced(Offsets from, Offsets to) {
    found_.push_back({from.text, from.read, std::uint16_t(to.text - from.text),
                      std::uint16_t(to.read - from.read)});
    return to;
  }

  // Beyond a long indel or a garbled stretch, the nearest K-mer that the two share.
  std::optional<Offsets> rejoin(Offsets from) {
    auto for_each_kmer = [](Span<Base> bases, int start, int reach, auto visit) {
      std::uint32_t kmer = 0;
      for (int i = start; i < std::min<Index>(bases.size(), start + reach); ++i) {
        kmer = (kmer << 2 | code_of(bases[i])) & ((1u << 2 * kRejoinK) - 1);
        if (i + 1 - start >= kRejoinK) visit(kmer * 0x9e3779b1, i + 1 - kRejoinK);
      }
    };
    if (read_.size() - from.read < kMaxWave + kRejoinK) return std::nullopt;
    for (int bits = 8; 1 << bits <= kMaxRejoin; bits += 2) {
      std::vector<int> first_at(4 << bits, -1);
      for_each_kmer(read_, from.read, 1 << bits, [&](std::uint32_t hash, int at) {
        if (int& slot = first_at[hash >> (30 - bits)]; slot < 0) slot = at;
      });
      std::optional<Offsets> nearest;
      for_each_kmer(text_, from.text, 1 << bits, [&](std::uint32_t hash, int at) {
        const Offsets one{at, first_at[hash >> (30 - bits)]};
        // The further the search, the longer a match that chance gives.
        if (one.read >= 0 && (!nearest || at + one.read < nearest->text + nearest->read) &&
            equal_from(one) >= kRejoinK + bits - 8)
          nearest = one;
      });
      if (nearest) return replaced(from, backed_up(from, *nearest));
      if (std::max(text_.size() - from.text, read_.size() - from.read) <= 1 << bits) break;
    }
    return std::nullopt;
  }

  static constexpr int kNowhere = -1000, kCells = (kMaxWave + 1) * (kMaxWave + 5);
  Span<Base> text_, read_;
  int furthest_[kCells], reached_[kCells];  // after and before the equal bases that follow an edit
  std::vector<Mismatch> found_;
};

}  // namespace

Aligned align_read(Span<Base> text, Span<Base> read) { return Wavefront(text, read).align(); }

}  // namespace spantig::polish

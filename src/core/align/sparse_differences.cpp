#include "align/sparse_differences.hpp"

#include "align/thresholds.hpp"
#include "base/newer_instructions.hpp"

namespace spantig::align {
namespace {

class Waves {
 public:
  Waves(Span<Base> text, Span<Base> read) : text_(text), read_(read) {}

  std::optional<std::vector<Difference>> align() {
    for (int edits = 0;;) {
      const int same = equal_from(row_, column_);
      row_ += same, column_ += same;
      if (row_ == text_.size()) return std::move(found_);
      const int more = cross_stretch();
      if (!more || (edits += more) > kMaxStretchEdits + row_ / kMinBasesPerEdit)
        return std::nullopt;
    }
  }

 private:
  static constexpr int kNowhere = -1000;

  int equal_from(int row, int column) const {
    return common_prefix(text_.begin() + row, read_.begin() + column,
                         std::min(text_.size() - row, read_.size() - column));
  }

  // The bases of text that so many edits reach, on the diagonal where the read is `ahead`.
  int& furthest(int edits, int ahead) { return furthest_[edits * (edits + 4) + 2 + ahead]; }

  // Goes on to the next anchor, or to the end of the text. Returns the edits, or 0 if too many.
  int cross_stretch() {
    const int rows = text_.size() - row_, columns = read_.size() - column_;
    furthest(0, 0) = 0;
    for (int edits = 1; edits <= kMaxStretchEdits; ++edits) {
      for (const int ahead : {-edits - 1, -edits, edits, edits + 1})
        furthest(edits - 1, ahead) = kNowhere;
      int best = 0, best_reach = -1;
      for (int ahead = -edits; ahead <= edits; ++ahead) {
        const int* before = &furthest(edits - 1, ahead);
        const int row = std::max({before[-1], before[0] + 1, before[1] + 1});
        if (row < 0 || row + ahead > columns) {
          furthest(edits, ahead) = kNowhere;
          continue;
        }
        const int same = equal_from(row_ + row, column_ + row + ahead);
        const int reach = 2 * (furthest(edits, ahead) = row + same) + ahead;
        if ((same >= kAnchor || row + same == rows) && reach > best_reach)
          best = ahead, best_reach = reach;
      }
      if (best_reach >= 0) return trace_back(edits, best), edits;
    }
    return 0;
  }

  void trace_back(int edits, int ahead) {
    const int rows = furthest(edits, ahead), columns = rows + ahead;
    Difference steps[kMaxStretchEdits];
    for (int left = edits, last_step = 0; left; --left) {
      const int* before = &furthest(left - 1, ahead);
      const int row = std::max({before[-1], before[0] + 1, before[1] + 1});
      const bool may_insert = before[-1] == row, may_delete = before[1] + 1 == row;
      // A gap goes on if it can, and otherwise a substitution is the likeliest.
      const int step = (last_step < 0 && may_insert) || (last_step > 0 && may_delete) ? last_step
                       : before[0] + 1 == row                                         ? 0
                       : may_delete                                                   ? 1
                                                                                      : -1;
      ahead += last_step = step;
      const int start = row_ + before[step], read_start = column_ + before[step] + ahead;
      steps[left - 1] = {start, start + (step >= 0), read_start, read_start + (step <= 0)};
    }
    std::for_each(steps, steps + edits, [&](Difference one) { add(one); });
    row_ += rows, column_ += columns;
  }

  // A wavefront puts a gap as far right as it can. It slides back, and may join the one before.
  void add(Difference one) {
    const bool deletes = one.read_start == one.read_end, inserts = one.start == one.end;
    while (deletes || inserts) {
      const Difference before = found_.empty() ? Difference{} : found_.back();
      while (one.start > before.end && text_[one.end - 1] == read_[one.read_end - 1])
        --one.start, --one.end, --one.read_start, --one.read_end;
      if (found_.empty() || one.start > before.end ||
          (deletes ? before.read_start < before.read_end : before.start < before.end))
        break;
      one.start = before.start, one.read_start = before.read_start;
      found_.pop_back();
    }
    found_.push_back(one);
  }

  Span<Base> text_, read_;
  int row_ = 0, column_ = 0;
  int furthest_[(kMaxStretchEdits + 1) * (kMaxStretchEdits + 5)];
  std::vector<Difference> found_;
};

}  // namespace

std::optional<std::vector<Difference>> sparse_differences(Span<Base> text, Span<Base> read) {
  return with_newer_instructions([&] { return Waves(text, read).align(); });
}

}  // namespace spantig::align

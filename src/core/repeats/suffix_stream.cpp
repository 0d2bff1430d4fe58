#include "repeats/suffix_stream.hpp"

#include "repeats/suffix_order.hpp"

namespace spantig::repeats {
namespace {

// A suffix with its true key, and its place in the order.
struct Ranked {
  Suffix suffix{Key(0), kStop, 0};
  Index rank = -1;
};

// The bases that the suffix taken last shares with any earlier one.
class SharedSince {
 public:
  // Returns what the suffix shares with the one before.
  Index take(const Suffix& suffix) {
    Key key = suffix.key;
    Index shared;
    if (key.is_tie()) {
      shared = key.tie_length(), key = last_.suffix.key;
      while (!minima_.empty() && minima_.back().second >= shared) minima_.pop_back();
      minima_.emplace_back(last_.rank + 1, shared);
    } else {
      shared = key.shared_with(last_.suffix.key);
      minima_.clear();
    }
    last_.suffix = suffix, last_.suffix.key = key, ++last_.rank;
    return shared;
  }

  const Ranked& last() const { return last_; }

  Index operator()(const Ranked& earlier) const {
    const Index by_key = last_.suffix.key.shared_with(earlier.suffix.key);
    if (by_key < Key::kBases) return by_key;
    return std::lower_bound(minima_.begin(), minima_.end(), std::pair(earlier.rank + 1, Index(0)))
        ->second;
  }

 private:
  Ranked last_;
  std::vector<std::pair<Index, Index>> minima_;  // of the ties that led to the last suffix
};

class Reader {
 public:
  Reader(const PackedText& text, Index max_kept)
      : text_(text),
        records_(text.records()),
        summary_{{}, {text.records(), max_kept}, {1, max_kept}} {}

  void take(const Suffix& suffix) {
    const Suffix previous = shared_since_.last().suffix;
    const Index shared = shared_since_.take(suffix);
    const Ranked& ranked = shared_since_.last();
    const auto& strand = text_.strand_at(suffix.start);
    Record& record = records_[strand.record];
    summary_.together.add(0, previous, suffix, shared);
    if (shared > summary_.inverted.length) {
      keep_longer(summary_.inverted, record.last[!strand.reverse]);
    }
    if (records_.size() > 1) compare_with_other_records(strand, shared);
    if (!strand.reverse) {
      const Index with_own = shared_since_(record.last[0]);
      summary_.forward.add(strand.record, record.last[0].suffix, suffix, with_own);
      count_last(record, with_own);
    }
    record.last[strand.reverse] = ranked;
  }

  StreamSummary finish() {
    for (Record& record : records_) count_last(record, 0);
    return std::move(summary_);
  }

 private:
  struct Record {
    TreeWalk<Tally> walk;
    Ranked last[2];  // on each strand
  };

  void count_last(Record& record, Index shared_with_next) {
    record.walk.add(Tally::of_leaf(record.last[0].suffix.before), shared_with_next,
                    [&](Tally& left, const Tally& right, Index length) {
                      summary_.census.join(left, right, length);
                    });
  }

  // Returns the match's length in the text. A copy goes round a circle once at most.
  Index keep_longer(RepeatPair& best, const Ranked& earlier) const {
    const Index shared = shared_since_(earlier);
    if (shared <= best.length) return shared;
    const Index a = earlier.suffix.start, b = shared_since_.last().suffix.start;
    const Index length = std::min({shared, text_.strand_at(a).length, text_.strand_at(b).length});
    if (length > best.length) best = {length, a, b};
    return shared;
  }

  // A neighbour in a short circle may match less far than one further back in a long record.
  void compare_with_other_records(const PackedText::Strand& strand, Index shared) {
    RepeatPair& best = summary_.shared;
    if (shared <= best.length) rivals_.clear();
    auto settled = [&](const Ranked& rival) {
      return text_.strand_at(rival.suffix.start).record == strand.record ||
             keep_longer(best, rival) <= best.length;
    };
    rivals_.erase(std::remove_if(rivals_.begin(), rivals_.end(), settled), rivals_.end());
    if (strand.length > best.length) rivals_.push_back(shared_since_.last());
  }

  const PackedText& text_;
  std::vector<Record> records_;
  StreamSummary summary_;
  SharedSince shared_since_;
  std::vector<Ranked> rivals_;  // earlier suffixes that could still lengthen the shared repeat
};

}  // namespace

StreamSummary read_sorted_suffixes(const PackedText& text, Index max_kept, int threads) {
  Reader reader(text, max_kept);
  for_each_sorted_part(text, threads, [&](Span<Suffix> part) {
    for (const Suffix& suffix : part) reader.take(suffix);
  });
  return reader.finish();
}

}  // namespace spantig::repeats

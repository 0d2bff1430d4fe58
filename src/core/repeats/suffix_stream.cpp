// Repeats are counted in three ranges of length: within a key by the census of each bucket, below
// that by a walk over the branches, and beyond it by a walk over the tied suffixes.
#include "repeats/suffix_stream.hpp"

#include "base/newer_instructions.hpp"
#include "base/parallel.hpp"
#include "repeats/bucket_census.hpp"
#include "repeats/shallow_suffixes.hpp"
#include "repeats/ties.hpp"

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

  // A suffix that shares fewer bases with both its neighbours matters only to the census.
  Index min_shared() const {
    Index shared = std::min(summary_.together.floor(), summary_.forward.floor());
    if (text_.has_both_strands()) shared = std::min(shared, summary_.inverted.length + 1);
    return records_.size() > 1 ? std::min(shared, summary_.shared.length + 1) : shared;
  }

  void take(const Census& census) { summary_.census.add(census); }

  void take(const Branch& branch) {
    Record& record = records_[branch.record];
    count(record.branches, record.last_branch.tally,
          branch.first.shared_with(record.last_branch.first));
    record.last_branch = branch;
  }

  void take(const Suffix& suffix) {
    const Suffix previous = shared_since_.last().suffix;
    const Index shared = shared_since_.take(suffix);
    const Ranked& ranked = shared_since_.last();
    const auto& strand = text_.strand_at(suffix.start());
    Record& record = records_[strand.record];
    summary_.together.add(0, previous, suffix, shared);
    if (shared > summary_.inverted.length) {
      keep_longer(summary_.inverted, record.last[!strand.reverse]);
    }
    if (records_.size() > 1) compare_with_other_records(strand, shared);
    if (!strand.reverse) {
      const Index with_own = shared_since_(record.last[0]);
      summary_.forward.add(strand.record, record.last[0].suffix, suffix, with_own);
      count_last(record, with_own >= Key::kBases ? with_own : 0);
    }
    record.last[strand.reverse] = ranked;
  }

  StreamSummary finish() {
    for (Record& record : records_) {
      count(record.branches, record.last_branch.tally, 0);
      count_last(record, 0);
    }
    return std::move(summary_);
  }

 private:
  struct Record {
    TreeWalk<Tally> branches, ties;
    Branch last_branch{0, Key(0), {}};
    Ranked last[2];  // on each strand
  };

  void count(TreeWalk<Tally>& walk, const Tally& subtree, Index shared_with_next) {
    walk.add(subtree, shared_with_next, [&](Tally& left, const Tally& right, Index length) {
      summary_.census.join(left, right, length);
    });
  }
  void count_last(Record& record, Index shared_with_next) {
    count(record.ties, Tally::of_leaf(record.last[0].suffix.before()), shared_with_next);
  }

  // Returns the match's length in the text. A copy goes round a circle once at most.
  Index keep_longer(RepeatPair& best, const Ranked& earlier) const {
    const Index shared = shared_since_(earlier);
    if (shared <= best.length) return shared;
    const Index a = earlier.suffix.start(), b = shared_since_.last().suffix.start();
    const Index length = std::min({shared, text_.strand_at(a).length, text_.strand_at(b).length});
    if (length > best.length) best = {length, a, b};
    return shared;
  }

  // A neighbour in a short circle may match less far than one further back in a long record.
  void compare_with_other_records(const PackedText::Strand& strand, Index shared) {
    RepeatPair& best = summary_.shared;
    if (shared <= best.length) rivals_.clear();
    auto settled = [&](const Ranked& rival) {
      return text_.strand_at(rival.suffix.start()).record == strand.record ||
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

struct SortedBuckets {
  Census census;
  std::vector<Branch> branches;
  std::vector<Bucket> deep;
};

SortedBuckets sort_buckets(const PackedText& text, Span<Bucket> buckets, Index min_shared) {
  const Index in_key = std::min(min_shared, Key::kBases);
  KeySorter sorter;
  BucketCensus census(text);
  std::vector<std::uint8_t> room;
  SortedBuckets sorted;
  for (Bucket bucket : buckets) {
    with_newer_instructions(
        [&] { drop_shallow_reverse(bucket, in_key, text.forward_end(), room); });
    sorter.by_key(bucket.suffixes, bucket.size);
    with_newer_instructions([&] {
      census.count(bucket, sorter, sorted.branches);
      drop_shallow(bucket, in_key);
    });
    with_newer_instructions([&] {
      bucket.size = break_ties(text, bucket.suffixes, bucket.size, min_shared > Key::kBases);
    });
    sorted.deep.push_back(bucket);
  }
  sorted.census = census.take();
  return sorted;
}

}  // namespace

StreamSummary read_sorted_suffixes(const PackedText& text, Index max_kept, int threads) {
  constexpr Index kBucketsInBatch = 16, kMinBlocksForThreads = 1 << 12;
  if (text.blocks() < kMinBlocksForThreads) threads = 1;
  Reader reader(text, max_kept);
  for_each_bucket(text, threads, [&](Span<Bucket> buckets) {
    auto sort = [&, min_shared = reader.min_shared()](Index begin, Index end) {
      return sort_buckets(text, {&buckets[begin], end - begin}, min_shared);
    };
    for (const SortedBuckets& sorted :
         map_batches(buckets.size(), kBucketsInBatch, threads, sort)) {
      reader.take(sorted.census);
      for (const Branch& branch : sorted.branches) reader.take(branch);
      for (const Bucket& bucket : sorted.deep) {
        for (Index i = 0; i < bucket.size; ++i) reader.take(bucket.suffixes[i]);
      }
    }
  });
  return reader.finish();
}

}  // namespace spantig::repeats

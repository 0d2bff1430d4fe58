#include "repeats/bucket_census.hpp"

namespace spantig::repeats {
namespace {

// The nearest gap between suffixes that is shallower than a given depth. The gaps that could be
// that have distinct depths, so they are the bits of one word.
class ShallowerGaps {
 public:
  ShallowerGaps(Index outermost, Index* room) : gap_of_depth_(room) {
    gap_of_depth_[0] = outermost;
  }

  Index nearest_below(unsigned depth) const {
    return gap_of_depth_[31 - __builtin_clz(depths_ & ((1u << depth) - 1))];
  }
  void pass(Index gap, unsigned depth) {
    depths_ = (depths_ & ((1u << depth) - 1)) | 1u << depth;
    gap_of_depth_[depth] = gap;
  }

 private:
  std::uint32_t depths_ = 1;
  Index* gap_of_depth_;  // apart, so that the word stays in a register
};

}  // namespace

void BucketCensus::count(Bucket bucket, KeySorter& sorter, std::vector<Branch>& branches) {
  if (count_of(forward_) < bucket.size) forward_.resize(bucket.size);
  Suffix *const begin = forward_.data(), *end = begin;
  const Index forward_end = text_.forward_end(), known = count_of(branches);
  for (Index i = 0; i < bucket.size; ++i) {
    const Suffix suffix = bucket.suffixes[i];
    *end = suffix, end += suffix.start() < forward_end;
  }
  auto record_of = [&](const Suffix& suffix) { return text_.strand_at(suffix.start()).record; };
  if (text_.records() > 1) {
    sorter.by_number(begin, end - begin, 64 - __builtin_clzll(text_.records() - 1), record_of);
  }
  for (Suffix *first = begin, *after; first < end; first = after) {
    const PackedText::Strand& strand = text_.strand_at(first->start());
    // A key that is too short for the bucket sorts before all that are not.
    after = first + 1;
    if (first->key.length() >= Bucket::kBases) {
      auto in_record = [&](const Suffix& suffix) { return suffix.start() < strand.next; };
      after = std::partition_point(first, end, in_record);
    }
    branches.push_back({strand.record, first->key, count_branch(first, after - first)});
  }
  std::stable_sort(branches.begin() + known, branches.end(),
                   [](auto& a, auto& b) { return a.first.bits() < b.first.bits(); });
}

// Gap i, before suffix i, joins the child that starts there to its elder siblings.
Tally BucketCensus::count_branch(const Suffix* suffixes, Index count) {
  if (count == 1) return Tally::of_leaf(suffixes->before());
  if (count_of(so_far_) <= count) {
    so_far_.resize(count + 1), depths_.resize(count + 1), node_starts_.resize(count + 1);
  }
  Following* const so_far = so_far_.data();
  std::uint8_t* const depths = depths_.data();
  Index* const node_starts = node_starts_.data();
  static constexpr Following kLeaves[kStop + 1] = {
      {{1, 0, 0, 0}}, {{0, 1, 0, 0}}, {{0, 0, 1, 0}}, {{0, 0, 0, 1}}, {}};
  Following total{};
  Index room[2][Key::kBases + 1];
  ShallowerGaps on_left(0, room[0]), on_right(count, room[1]);
  so_far[1] = total = kLeaves[suffixes->before()];
  for (Index gap = 1; gap < count; ++gap) {
    const unsigned depth = suffixes[gap].key.shared_with(suffixes[gap - 1].key);
    total.after += kLeaves[suffixes[gap].before()].after;
    so_far[gap + 1] = total, depths[gap] = depth, node_starts[gap] = on_left.nearest_below(depth);
    on_left.pass(gap, depth);
  }
  for (Index gap = count - 1; gap > 0; --gap) {
    const unsigned depth = depths[gap];
    const Index start = node_starts[gap], end = on_right.nearest_below(depth + 1);
    on_right.pass(gap, depth);
    const ByBase left = so_far[gap].after - so_far[start].after;
    const ByBase right = so_far[end].after - so_far[gap].after;
    const double pairs = double((gap - start) * (end - gap));
    Sums& sums = sums_[depth];
    sums.pairs += pairs, sums.triples += pairs * double(end - start - 2);
    sums.same_pairs += left * right, sums.same_triples += left * right * (left + right - 2);
  }
  return {double(count), {total.after[0], total.after[1], total.after[2], total.after[3]}};
}

Census BucketCensus::take() {
  auto total = [](const ByBase& of) { return of[0] + of[1] + of[2] + of[3]; };
  Census census;
  for (Index length = 0; length < Key::kBases; ++length) {
    const Sums& sums = sums_[length];
    census.pairs.push_back(sums.pairs - total(sums.same_pairs));
    census.triples.push_back((sums.triples - total(sums.same_triples)) / 2);
  }
  sums_ = {};
  return census;
}

}  // namespace spantig::repeats

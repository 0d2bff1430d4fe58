#include "resolve/read_mapper.hpp"

#include <tuple>

#include "resolve/thresholds.hpp"

namespace spantig::resolve {
namespace {

bool agree(Span<Base> read, Index in_read, Span<Base> text, Index at) {
  return in_read + kAgreement <= read.size() && at + kAgreement <= text.size() &&
         std::equal(&read[in_read], &read[in_read] + kAgreement, &text[at]);
}

// The bases of the read and of the text that one edit consumes, at a mismatch.
std::pair<Index, Index> edit_at(Span<Base> read, Index in_read, Span<Base> text, Index at) {
  if (agree(read, in_read + 1, text, at + 1)) return {1, 1};
  for (Index size = 1; size <= kLongestIndel; ++size) {
    if (agree(read, in_read + size, text, at)) return {size, 0};
    if (agree(read, in_read, text, at + size)) return {0, size};
  }
  return {1, 1};
}

}  // namespace

const std::vector<Mapping>& ReadMapper::map(const pairs::StrandedRead& read) {
  found_.clear();
  tried_.clear();
  forward_.resize(read.size);
  for (Index i = 0; i < read.size; ++i) forward_[i] = base_of(read.code(i));
  reverse_ = forward_;
  reverse_complement(reverse_.data(), reverse_.data() + read.size);
  max_edits_ = unmapped_edits(read.size) - 1;
  steps_left_ = kMaxMappingSteps;

  const Index last = read.size - kSeedLength;
  for (Index from = 0; last >= 0 && from < last + kSeedStride; from += kSeedStride) {
    const Index in_read = std::min(from, last);
    seeds_.for_each_copy(&forward_[in_read], kMaxSeedCopies,
                         [&](Node node, Index start) { grow_seed(node, start, in_read); });
  }

  auto place = [](const Mapping& m) { return std::tie(m.walk, m.start, m.end); };
  std::sort(found_.begin(), found_.end(), [&](const Mapping& a, const Mapping& b) {
    return a.edits != b.edits ? a.edits < b.edits : place(a) < place(b);
  });
  while (!found_.empty() && found_.back().edits > max_edits_) found_.pop_back();
  auto same = [&](const Mapping& a, const Mapping& b) { return place(a) == place(b); };
  found_.erase(std::unique(found_.begin(), found_.end(), same), found_.end());
  if (count_of(found_) > kMaxMappings) found_.resize(kMaxMappings);
  return found_;
}

void ReadMapper::grow_seed(Node node, Index start, Index in_read) {
  const std::pair diagonal(node, start - in_read);
  if (steps_left_ <= 0 || std::count(tried_.begin(), tried_.end(), diagonal)) return;
  tried_.push_back(diagonal);
  const Index size = count_of(forward_);
  grow_arms(forward_, in_read, node, start, rights_);
  if (rights_.empty()) return;
  grow_arms(reverse_, size - in_read, node ^ 1, graph_.length(node) - start, lefts_);
  for (const Arm& left : lefts_) {
    for (const Arm& right : rights_) {
      const bool mostly_aligned = 2 * (left.clipped + right.clipped) <= size;
      if (mostly_aligned && left.edits + right.edits <= max_edits_) add(left, right);
    }
  }
}

void ReadMapper::grow_arms(Span<Base> read, Index in_read, Node node, Index at,
                           std::vector<Arm>& arms) {
  arms.clear();
  walk_.assign(1, node);
  max_in_arm_ = max_edits_;
  follow(read, in_read, at, 0, arms);
  auto poor = [&](const Arm& arm) { return arm.edits > max_in_arm_; };
  arms.erase(std::remove_if(arms.begin(), arms.end(), poor), arms.end());
}

void ReadMapper::follow(Span<Base> read, Index in_read, Index at, int edits,
                        std::vector<Arm>& arms) {
  const Span<Base> text = graph_.text(walk_.back());
  auto stop = [&](int cost) {
    if (cost > max_in_arm_) return;
    arms.push_back({walk_, at, read.size() - in_read, cost});
    max_in_arm_ = std::min(max_in_arm_, cost + kSlack);
  };
  if (--steps_left_ < 0 || count_of(walk_) > read.size()) return;
  while (edits <= max_in_arm_) {
    while (in_read < read.size() && at < text.size() && read[in_read] == text[at]) ++in_read, ++at;
    if (in_read == read.size()) return stop(edits);
    if (at == text.size()) break;
    stop(edits + clip_edits(read.size() - in_read));
    const auto [of_read, of_text] = edit_at(read, in_read, text, at);
    in_read += of_read, at += of_text, ++edits;
  }
  if (edits > max_in_arm_) return;
  if (graph_.steps(walk_.back()).empty()) stop(edits + clip_edits(read.size() - in_read));
  for (const auto& [next, overlap] : graph_.steps(walk_.back())) {
    walk_.push_back(next);
    follow(read, in_read, overlap, edits, arms);
    walk_.pop_back();
  }
}

void ReadMapper::add(const Arm& left, const Arm& right) {
  --steps_left_;
  Walk walk;
  for (Index i = count_of(left.walk) - 1; i > 0; --i) walk.push_back(left.walk[i] ^ 1);
  walk.insert(walk.end(), right.walk.begin(), right.walk.end());
  Index start = graph_.length(walk[0]) - left.end, end = right.end;
  // Nodes overlap, so the next may hold all that the read has of this one.
  while (walk.size() > 1 && start >= graph_.advance(walk[0], walk[1])) {
    start -= graph_.advance(walk[0], walk[1]);
    walk.erase(walk.begin());
  }
  while (walk.size() > 1) {
    const Node before = walk[walk.size() - 2];
    const Index in_before = end + graph_.advance(before, walk.back());
    if (in_before > graph_.length(before)) break;
    end = in_before;
    walk.pop_back();
  }
  found_.push_back({std::move(walk), start, end, left.edits + right.edits});
  max_edits_ = std::min(max_edits_, left.edits + right.edits + kSlack);
}

}  // namespace spantig::resolve

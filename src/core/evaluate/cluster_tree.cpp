// An assembly with an indel in every kilobase has too many segments to visit their pairs. So they
// are sorted into a tree of clusters, and two clusters that are far apart are summed as wholes.
#include "evaluate/cluster_tree.hpp"

#include <memory>
#include <numeric>

#include "base/parallel.hpp"
#include "evaluate/far_field.hpp"
#include "evaluate/thresholds.hpp"

namespace spantig::evaluate {
namespace {

struct Node : Cluster {
  bool one_direction;
  std::unique_ptr<Node> left, right;

  double width() const { return std::max(in_reference.width(), in_contig.width()); }
};

template <class Key>
Interval range_of(Span<align::Segment> segments, Key key) {
  Interval range{key(segments[0]), key(segments[0])};
  for (const align::Segment& s : segments)
    range = {std::min(range.low, key(s)), std::max(range.high, key(s))};
  return range;
}

std::unique_ptr<Node> grow(align::Segment* begin, align::Segment* end) {
  auto node = std::make_unique<Node>();
  const Span<align::Segment> segments = node->segments = {begin, end - begin};
  auto start = [](const align::Segment& s) { return s.start; };
  auto diagonal = [](const align::Segment& s) { return s.diagonal; };
  auto direction = [](const align::Segment& s) { return s.direction; };
  auto low_in_contig = [](const align::Segment& s) {
    return s.diagonal + (s.direction > 0 ? s.start : -s.end);
  };
  auto high_in_contig = [&](const align::Segment& s) { return low_in_contig(s) + s.end - s.start; };
  const Interval starts = range_of(segments, start), diagonals = range_of(segments, diagonal);
  node->in_reference = {starts.low,
                        range_of(segments, [](const align::Segment& s) { return s.end; }).high};
  node->in_contig = {range_of(segments, low_in_contig).low,
                     range_of(segments, high_in_contig).high};
  node->one_direction = range_of(segments, direction).width() == 0;
  if (segments.size() <= kPairsPerFactor) return node;

  auto halve = [&](auto key, Interval range) {
    auto lower = [&](const align::Segment& s) {
      return key(s) <= range.low + (range.high - range.low) / 2;
    };
    return std::stable_partition(begin, end, lower);
  };
  // Cutting between diagonals keeps a stray segment from widening every cluster that holds it.
  align::Segment* middle = !node->one_direction                 ? halve(direction, {-1, 1})
                           : diagonals.width() > starts.width() ? halve(diagonal, diagonals)
                                                                : halve(start, starts);
  node->left = grow(begin, middle);
  node->right = grow(middle, end);
  return node;
}

bool is_few(const Node& a, const Node& b) {
  return a.segments.size() * b.segments.size() <=
         kPairsPerFactor * (a.segments.size() + b.segments.size());
}

double sum_between(const Node& a, const Node& b, Circles circles) {
  if (is_few(a, b)) {
    double sum = 0;
    for (const align::Segment& p : a.segments) {
      for (const align::Segment& q : b.segments) sum += pair_integral(p, q, circles);
    }
    return sum;
  }
  if (a.one_direction && b.one_direction) {
    if (const auto sum = sum_when_far_apart(a, b, circles)) return *sum;
  }
  const bool cut_a = !a.one_direction || (b.one_direction && a.width() > b.width());
  const Node &cut = cut_a ? a : b, &whole = cut_a ? b : a;
  return sum_between(*cut.left, whole, circles) + sum_between(*cut.right, whole, circles);
}

// Each pair of segments meets at one node: in a leaf, or across its two children.
void list_nodes(const Node& node, std::vector<const Node*>& nodes) {
  nodes.push_back(&node);
  if (!node.left) return;
  list_nodes(*node.left, nodes);
  list_nodes(*node.right, nodes);
}

}  // namespace

double sum_over_pairs(std::vector<align::Segment> segments, Circles circles, int threads) {
  const auto root = grow(segments.data(), segments.data() + segments.size());
  std::vector<const Node*> nodes;
  list_nodes(*root, nodes);
  const auto sums = map_batches(count_of(nodes), 32, threads, [&](Index begin, Index end) {
    double sum = 0;
    for (Index i = begin; i < end; ++i) {
      const Node& node = *nodes[i];
      sum += node.left ? 2 * sum_between(*node.left, *node.right, circles)
                       : sum_between(node, node, circles);
    }
    return sum;
  });
  return std::accumulate(sums.begin(), sums.end(), 0.0);
}

}  // namespace spantig::evaluate

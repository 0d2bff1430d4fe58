#pragma once

#include <unordered_map>

#include "resolve/placed_pairs.hpp"

namespace spantig::resolve {

// Piper's hard constraint on pairs of unitigs: two nodes cannot lie at a distance at which many
// reads or pairs would link them, if next to none do.
class LinkageTest {
 public:
  // `depths` has each segment's copies by depth. `margin` is in units of log-likelihood.
  LinkageTest(const PlacedPairs& pairs, Span<double> depths, double margin);

  // Whether `second` may start `distance` bases after `first` does.
  bool allows(Node first, Node second, Index distance);

 private:
  struct Link {
    int library;
    bool one_read;
    Index offset;  // for one read, the distance that it implies; else the insert less the distance
  };
  struct Links {
    std::vector<Link> all;
    std::unordered_map<Index, bool> verdicts;
  };

  void collect(Node first, Node second, Index shift, std::vector<Link>& links) const;
  bool judge(Node first, Node second, Index distance, const std::vector<Link>& links) const;

  const PlacedPairs& pairs_;
  Span<double> depths_;
  double margin_;
  std::vector<FragmentRoom> rooms_;
  std::unordered_map<Index, Links> known_;
};

}  // namespace spantig::resolve

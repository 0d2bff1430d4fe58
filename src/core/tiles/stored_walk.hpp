#pragma once

#include <utility>

#include "tiles/threading.hpp"

namespace spantig::tiles {

// A walk at about a byte a tile. Tiles that were added together have numbers in a row, so most
// of a walk is a few runs of them.
class StoredWalk {
 public:
  // Tiles of one direction have every other number, and those of the reverse one count down.
  struct Run {
    Tile first;
    int count;
    int first_end;  // in the read
    bool aligned;

    Tile at(int step) const { return first + (first % 2 ? -2 : 2) * step; }
    Tile last() const { return at(count - 1); }
  };

  explicit StoredWalk(const Walk& walk) : header_(walk.header()), end_(walk.end()) {
    advances_.reserve(walk.steps.size());
    int before = walk.begin;
    for (const Step& step : walk.steps) {
      const int advance = step.end - std::exchange(before, step.end);
      Run* run = runs_.empty() ? nullptr : &runs_.back();
      if (run && run->at(run->count) == step.tile && run->aligned == step.aligned && advance >> 8 == 0)
        ++run->count;
      else
        runs_.push_back({step.tile, 1, step.end, step.aligned});
      advances_.push_back(advance);
    }
    runs_.shrink_to_fit();
  }

  const WalkHeader& header() const { return header_; }
  const std::vector<Run>& runs() const { return runs_; }
  int steps() const { return advances_.size(); }
  int end() const { return end_; }
  int length() const { return end_ - header_.begin; }
  Tile first_tile() const { return runs_.front().first; }
  Tile last_tile() const { return runs_.back().last(); }

  // Without the edits of each step.
  Walk unpacked() const {
    Walk walk{header_, std::vector<Step>(steps())};
    Index step = 0;
    for (const Run& run : runs_) {
      for (int i = 0, end = run.first_end; i < run.count; ++i, ++step)
        walk.steps[step] = {run.at(i), end += i ? advances_[step] : 0, run.aligned};
    }
    return walk;
  }

 private:
  WalkHeader header_;
  int end_;
  std::vector<Run> runs_;
  std::vector<std::uint8_t> advances_;  // in the read, by each step
};

}  // namespace spantig::tiles

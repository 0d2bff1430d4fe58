#pragma once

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

  explicit StoredWalk(const Walk& walk)
      : header_(walk.header()), end_(walk.end()), advances_(walk.steps.size()) {
    const Step* steps = walk.steps.data();
    std::uint8_t* advances = advances_.data();
    for (int first = 0, last = 1, count = walk.steps.size(); first < count; first = last++) {
      Run run{steps[first].tile, 1, steps[first].end, steps[first].aligned};
      for (; last < count; ++last, ++run.count) {
        const int advance = steps[last].end - steps[last - 1].end;
        if (steps[last].tile != run.at(run.count) || steps[last].aligned != run.aligned ||
            advance >> 8)
          break;
        advances[last] = advance;
      }
      runs_.push_back(run);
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

#pragma once

#include "align/code_table.hpp"
#include "align/rolling_code.hpp"
#include "base/parallel.hpp"

namespace spantig::align {

// Lists `describe(start, number)` for each word of a text whose RollingCode is in the table, in
// batches and in order.
template <Index kLength, class Describe>
auto search_words(const CodeTable& table, Span<Base> text, int threads, Describe describe) {
  return map_batches(text.size(), 1 << 20, threads, [&](Index begin, Index end) {
    std::vector<decltype(describe(begin, begin))> found;
    const Span<Base> own(&text[begin], std::min(text.size(), end + kLength - 1) - begin);
    for_each_called_stretch(own, kLength, [&](Span<Base> stretch) {
      auto next_code = [rolling = RollingCode<kLength>(stretch.begin())]() mutable {
        return rolling.next();
      };
      table.search(stretch.size() - kLength + 1, next_code, [&](Index i, Index number) {
        found.push_back(describe(&stretch[i] - text.begin(), number));
      });
    });
    return found;
  });
}

}  // namespace spantig::align

#include "align/close_matches.hpp"
#include "align/exact_matches.hpp"
#include "align/likely_targets.hpp"
#include "align/recurrences.hpp"
#include "align/traceback.hpp"
#include "align/window_search.hpp"
#include "bindings/arrays.hpp"

namespace spantig::bindings {
namespace {

std::vector<Index> count_windows(Span<Base> text, Span<Index> starts, Index size, int threads) {
  std::vector<const Base*> windows;
  for (const Index start : starts) windows.push_back(&text[start]);
  const auto places = align::search_windows(windows, size, text, threads);
  std::vector<Index> counts(starts.size());
  for (Index i = 0; i < count_of(places); ++i) counts[i / 2] += count_of(places[i]);
  return counts;
}

}  // namespace

void bind_align(nb::module_& module) {
  module.def(
      "find_exact_matches",
      [](Input<Base> reference, Input<Index> records, Input<bool> circular, Input<Base> assembly,
         Input<Index> contigs, Input<Index> windows, Index size, int threads) {
        return to_table(without_gil([&] {
          return align::find_exact_matches(sequences_of(reference, records), span_of(circular),
                                           sequences_of(assembly, contigs),
                                           rows_of<align::Window>(windows), size, threads);
        }));
      });

  module.def("find_close_matches",
             [](Input<Base> reference, Input<Index> records, Input<Base> assembly,
                Input<Index> contigs, Input<Index> blocks, int threads) {
               return to_table(without_gil([&] {
                 return align::find_close_matches(sequences_of(reference, records),
                                                  sequences_of(assembly, contigs),
                                                  rows_of<align::FlankedBlock>(blocks), threads);
               }));
             });

  module.def("find_likely_targets",
             [](nb::bytes queries, Input<Base> assembly, Input<Index> contigs, int threads) {
               const Span<Base> text = text_of(queries);
               return to_table(without_gil([&] {
                 return align::find_likely_targets(text, sequences_of(assembly, contigs), threads);
               }));
             });

  module.def("count_windows", [](Input<Base> text, Input<Index> starts, Index size, int threads) {
    return to_array(
        without_gil([&] { return count_windows(span_of(text), span_of(starts), size, threads); }));
  });

  module.def("find_recurrences", [](Input<Base> bases, int word, Index furthest) {
    return to_table(
        without_gil([&] { return align::find_recurrences(span_of(bases), word, furthest); }));
  });

  module.def("find_differences", [](Input<Base> text, Input<Base> read) {
    std::vector<std::array<Index, 4>> rows;
    for (const auto& one : align::find_differences(span_of(text), span_of(read))) {
      rows.push_back({one.start, one.end, one.read_start, one.read_end});
    }
    return to_table(std::move(rows));
  });
}

}  // namespace spantig::bindings

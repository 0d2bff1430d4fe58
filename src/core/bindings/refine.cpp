#include <utility>

#include "bindings/arrays.hpp"
#include "refine/allele_counter.hpp"
#include "refine/inheritance.hpp"
#include "refine/permutation.hpp"
#include "refine/shortest_paths.hpp"
#include "refine/site_search.hpp"

namespace spantig::bindings {
namespace {

using Bytes = Input<std::uint8_t>;

nb::list take_windows(refine::AlleleCounter& counter) {
  nb::list windows;
  for (refine::TallyWindow& w : counter.tally.take_windows()) {
    windows.append(nb::make_tuple(w.start, to_array(std::move(w.depths)),
                                  to_array(std::move(w.tracks)), to_table(std::move(w.variants)),
                                  to_array(std::move(w.clips))));
  }
  return windows;
}

// Binds a function of markers and a model, whose result `convert` gives to Python.
template <class Work, class Convert>
auto over_markers(Work work, Convert convert) {
  return [=](Bytes reads, Bytes crowding, Input<Index> places, Input<Index> block_starts,
             Input<float> likelihoods, Input<float> shares, double rate, int threads) {
    const refine::MarkerTable markers{span_of(reads), span_of(crowding), span_of(places),
                                      span_of(block_starts)};
    const float* own = shares.data();
    const refine::InheritanceModel model{span_of(likelihoods), {own[0], own[1], own[2]}, rate};
    return convert(without_gil([&] { return work(markers, model, threads); }));
  };
}

}  // namespace

void bind_refine(nb::module_& module) {
  using Counter = refine::AlleleCounter;
  module.attr("TRACK_STRIDE") = refine::Tally::kStride;
  nb::class_<Counter>(module, "AlleleCounter")
      .def(
          "__init__",
          [](Counter* self, Input<Base> draft, Input<Index> contigs, int base_quality,
             int mapping_quality, double difference, double share) {
            new (self) Counter(span_of(draft), rows_of<refine::HeaderContig>(contigs),
                               {base_quality, mapping_quality, difference, share});
          },
          nb::keep_alive<1, 2>())
      .def("feed",
           [](Counter& counter, nb::bytes chunk) {
             const std::string_view bytes(chunk.c_str(), chunk.size());
             without_gil([&] { counter.feed(bytes); });
           })
      .def("finish", &Counter::finish, Unlocked())
      .def("take_windows", take_windows)
      .def("take_split_mates",
           [](Counter& counter) { return to_table(std::exchange(counter.split_mates, {})); })
      .def("inserts", [](const Counter& counter) { return to_array(std::vector(counter.inserts)); })
      .def("totals", [](const Counter& counter) { return to_table(std::vector{counter.totals}); })
      .def("fits", [](const Counter& counter) { return to_table(counter.fits); });

  module.def("find_sites", [](Input<Index> places, Input<Index> wanted) {
    return to_table(
        without_gil([&] { return refine::find_sites(span_of(places), span_of(wanted)); }));
  });
  module.def("shortest_paths",
             [](Input<Index> steps, Input<Index> seeds, Index max_distance, Index max_points) {
               const auto from = rows_of<refine::Reached>(seeds);
               const auto along = rows_of<refine::Step>(steps);
               return to_table(without_gil(
                   [&] { return refine::shortest_paths(along, from, max_distance, max_points); }));
             });
  module.def("phase_markers", over_markers(refine::phase_markers, to_array<std::uint8_t>));
  module.def(
      "trace_inheritance", over_markers(refine::trace_inheritance, [](refine::Inheritance found) {
        return nb::make_tuple(to_array(std::move(found.calls)), to_array(std::move(found.fit)),
                              to_array(std::move(found.apart)),
                              to_table(std::move(found.recombinants)));
      }));
  module.def("log_permutation_p", [](Input<Index> cells) {
    refine::GenotypeTable table;
    if (cells.size() != 9) throw std::invalid_argument("the table must have nine cells");
    std::memcpy(&table, cells.data(), sizeof table);
    return without_gil([&] { return refine::log_permutation_p(table); });
  });
}

}  // namespace spantig::bindings

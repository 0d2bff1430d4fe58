#include <nanobind/stl/optional.h>
#include <nanobind/stl/vector.h>

#include "bindings/arrays.hpp"
#include "pairs/pair_index.hpp"
#include "resolve/pathlets.hpp"
#include "resolve/read_likelihood.hpp"
#include "resolve/read_unitigs.hpp"

namespace spantig::bindings {
namespace {

void bind_placed_pairs(nb::module_& module) {
  nb::class_<resolve::PlacedPairs>(module, "PlacedPairs")
      .def(
          "__init__",
          [](resolve::PlacedPairs* self, const resolve::OrientedGraph& graph,
             const pairs::PairIndex& index, std::vector<resolve::Fragments> libraries,
             int threads) {
            nb::gil_scoped_release release;
            new (self) resolve::PlacedPairs(graph, index.reads(), std::move(libraries), threads);
          },
          nb::keep_alive<1, 2>(), nb::keep_alive<1, 3>())
      .def("mapped_reads", &resolve::PlacedPairs::mapped_reads, Unlocked())
      .def("segment_reads",
           [](const resolve::PlacedPairs& self) {
             return to_array(without_gil([&] { return self.segment_reads(); }));
           })
      .def("weigh",
           [](const resolve::PlacedPairs& self, const std::vector<Index>& walk, Index after,
              Index before) {
             resolve::PairWeights own =
                 without_gil([&] { return self.weigh(walk, after, before); });
             return nb::make_tuple(to_array(std::move(own.pair)), to_array(std::move(own.start)),
                                   to_array(std::move(own.exact)), to_array(std::move(own.full)));
           })
      .def("pathlets", [](const resolve::PlacedPairs& self, Input<double> depths, double margin,
                          Input<Index> max_copies, Input<bool> anchors, Input<bool> single_copy,
                          resolve::Walk ports, resolve::Walk tips, Index reach,
                          std::vector<resolve::Walk> known, Index known_reach, Index steps) {
        nb::gil_scoped_release release;
        resolve::LinkageTest test(self, span_of(depths), margin);
        resolve::RequiredLinks required(self, span_of(single_copy), reach);
        return resolve::find_pathlets(
            self.graph(), test, required,
            {reach, span_of(max_copies), span_of(anchors), ports, tips, known, known_reach, steps});
      });
}

}  // namespace

void bind_resolve(nb::module_& module) {
  nb::class_<resolve::OrientedGraph>(module, "OrientedGraph")
      .def("__init__", [](resolve::OrientedGraph* self, Input<Base> bases, Input<Index> offsets,
                          Input<Index> links) {
        nb::gil_scoped_release release;
        new (self) resolve::OrientedGraph(sequences_of(bases, offsets),
                                          rows_of<resolve::ContigLink>(links));
      });
  nb::class_<resolve::Fragments>(module, "Fragments")
      .def(nb::init<bool, Index, double, Index, std::vector<double>>());
  bind_placed_pairs(module);
  module.def(
      "read_likelihood",
      [](const resolve::OrientedGraph& contigs, const pairs::PairIndex& index,
         std::vector<resolve::Fragments> libraries, int threads) {
        return resolve::read_likelihood(contigs, index.reads(), libraries, threads);
      },
      Unlocked());
  module.def("read_unitigs", [](const pairs::PairIndex& index, int k, int threads) {
    resolve::ReadUnitigs own =
        without_gil([&] { return resolve::read_unitigs(index.reads(), k, threads); });
    return nb::make_tuple(to_array(std::move(own.bases)), to_array(std::move(own.offsets)),
                          to_array(std::move(own.depths)), to_table(std::move(own.links)));
  });
}

}  // namespace spantig::bindings

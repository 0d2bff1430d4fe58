#include <nanobind/stl/optional.h>
#include <nanobind/stl/vector.h>

#include "bindings/arrays.hpp"
#include "pairs/pair_index.hpp"
#include "resolve/pathlets.hpp"
#include "resolve/read_likelihood.hpp"
#include "resolve/read_unitigs.hpp"

namespace spantig {
namespace {

void bind_placed_pairs(nb::module_& module) {
  nb::class_<PlacedPairs>(module, "PlacedPairs")
      .def(
          "__init__",
          [](PlacedPairs* self, const OrientedGraph& graph, const PairIndex& index,
             std::vector<Fragments> libraries, int threads) {
            nb::gil_scoped_release release;
            new (self) PlacedPairs(graph, index.reads(), std::move(libraries), threads);
          },
          nb::keep_alive<1, 2>(), nb::keep_alive<1, 3>())
      .def("mapped_reads", &PlacedPairs::mapped_reads, Unlocked())
      .def("segment_reads",
           [](const PlacedPairs& self) {
             return to_array(without_gil([&] { return self.segment_reads(); }));
           })
      .def("weigh",
           [](const PlacedPairs& self, const std::vector<Index>& walk, Index after, Index before) {
             PairWeights own = without_gil([&] { return self.weigh(walk, after, before); });
             return nb::make_tuple(to_array(std::move(own.pair)), to_array(std::move(own.start)),
                                   to_array(std::move(own.exact)), to_array(std::move(own.full)));
           })
      .def("pathlets", [](const PlacedPairs& self, Input<double> depths, double margin,
                          Input<Index> max_copies, Input<bool> anchors, Walk ports, Walk tips,
                          Index reach, std::vector<Walk> known, Index known_reach, Index steps) {
        nb::gil_scoped_release release;
        LinkageTest test(self, span_of(depths), margin);
        return find_pathlets(
            self.graph(), test,
            {reach, span_of(max_copies), span_of(anchors), ports, tips, known, known_reach, steps});
      });
}

}  // namespace

void bind_resolve(nb::module_& module) {
  nb::class_<OrientedGraph>(module, "OrientedGraph")
      .def("__init__",
           [](OrientedGraph* self, Input<Base> bases, Input<Index> offsets, Input<Index> links) {
             nb::gil_scoped_release release;
             new (self) OrientedGraph(sequences_of(bases, offsets), rows_of<ContigLink>(links));
           });
  nb::class_<Fragments>(module, "Fragments")
      .def(nb::init<bool, Index, double, Index, std::vector<double>>());
  bind_placed_pairs(module);
  module.def(
      "read_likelihood",
      [](const OrientedGraph& contigs, const PairIndex& index, std::vector<Fragments> libraries,
         int threads) { return read_likelihood(contigs, index.reads(), libraries, threads); },
      Unlocked());
  module.def("read_unitigs", [](const PairIndex& index, int k, int threads) {
    ReadUnitigs own = without_gil([&] { return read_unitigs(index.reads(), k, threads); });
    return nb::make_tuple(to_array(std::move(own.bases)), to_array(std::move(own.offsets)),
                          to_array(std::move(own.depths)), to_table(std::move(own.links)));
  });
}

}  // namespace spantig

#include <nanobind/stl/shared_ptr.h>
#include <nanobind/stl/vector.h>

#include "bindings/arrays.hpp"
#include "graph/circulation.hpp"
#include "graph/overlaps.hpp"
#include "graph/sequence_graph.hpp"

namespace spantig::bindings {
namespace {

struct ReadStart {
  Index unitig, offset, length;
};

std::vector<ReadStart> read_starts(const graph::ThreadedReads& reads) {
  std::vector<ReadStart> starts;
  for (Index i = 0; i < count_of(reads.paths); i += 2) {
    const auto [begin, offset, length] = reads.paths[i];
    const graph::Symbol symbol = reads.text[begin];
    starts.push_back(
        {symbol / 2, symbol % 2 ? reads.unitigs.length(symbol) - 1 - offset : offset, length});
  }
  return starts;
}

void bind_threaded_reads(nb::module_& module) {
  nb::class_<graph::ThreadedReads>(module, "ThreadedReads")
      .def("__init__",
           [](graph::ThreadedReads* self, const ReadSet& reads, int k, bool both_strands,
              int threads) {
             nb::gil_scoped_release release;
             new (self) graph::ThreadedReads(graph::thread_reads(reads, k, both_strands, threads));
           })
      .def("read_starts",
           [](const graph::ThreadedReads& self) { return to_table(read_starts(self)); })
      .def("best_overlaps",
           [](const graph::ThreadedReads& self) {
             return to_array(without_gil([&] { return graph::best_overlaps(self); }));
           })
      .def("unitig_depths",
           [](const graph::ThreadedReads& self) { return to_array(graph::unitig_depths(self)); })
      .def("unitig_lengths", [](const graph::ThreadedReads& self) {
        std::vector<Index> lengths;
        for (graph::Symbol symbol = 0; symbol < self.unitigs.symbols(); symbol += 2) {
          lengths.push_back(self.unitigs.length(symbol));
        }
        return to_array(std::move(lengths));
      });
}

void bind_sequence_graph(nb::module_& module) {
  module.attr("UNLIMITED") = graph::kUnlimited;
  nb::class_<graph::Crossing>(module, "Crossing")
      .def_ro("in_limits", &graph::Crossing::in_limits)
      .def_ro("out_limits", &graph::Crossing::out_limits)
      .def_ro("bridged", &graph::Crossing::bridged)
      .def_ro("in_edges", &graph::Crossing::in_edges)
      .def_ro("out_edges", &graph::Crossing::out_edges)
      .def_ro("u_turns", &graph::Crossing::u_turns)
      .def_ro("may_end", &graph::Crossing::may_end);

  nb::class_<graph::GreedyTours>(module, "GreedyTours")
      .def(nb::init<const graph::ThreadedReads&>(), Unlocked());

  using Graph = graph::SequenceGraph;
  using Flags = std::vector<std::uint8_t>;
  nb::class_<Graph>(module, "SequenceGraph")
      .def(nb::init<std::shared_ptr<const graph::ThreadedReads>>(), Unlocked())
      .def("take_new_x_nodes",
           [](Graph& self) {
             return to_table(without_gil([&] { return self.take_new_x_nodes(); }));
           })
      .def("crossing", &Graph::crossing)
      .def("paths_taken", &Graph::paths_taken)
      .def("split", [](Graph& self, Index node, const Flags& chosen,
                       const Flags& certain) { return self.split(node, chosen, certain); })
      .def("split_by_reads",
           [](Graph& self, Input<Index> nodes) {
             nb::gil_scoped_release release;
             for (const Index node : span_of(nodes)) self.split_by_reads(node);
           })
      .def("unroll", &Graph::unroll)
      .def("end_in_target", &Graph::end_in_target)
      .def("start_in_source", &Graph::start_in_source)
      .def("remove", [](Graph& self, Input<Index> edges,
                        Input<Index> nodes) { self.remove(span_of(edges), span_of(nodes)); })
      .def("edge_reads", [](const Graph& self) { return to_array(self.edge_reads()); })
      .def("condense", &Graph::condense, Unlocked())
      .def("free_ends", &Graph::free_ends)
      .def("describe",
           [](Graph& self) {
             auto [nodes, edges] = without_gil([&] { return self.describe(); });
             return nb::make_tuple(to_table(std::move(nodes)), to_table(std::move(edges)));
           })
      .def("set_limits",
           [](Graph& self, Input<Index> limits, Input<bool> may_end) {
             self.set_limits(span_of(limits), span_of(may_end));
           })
      .def("place_reads",
           [](const Graph& self, int threads) {
             return to_table(without_gil([&] { return self.place_reads(threads); }));
           })
      .def("spell", [](const Graph& self, Index node) {
        const std::vector<Base> bases = self.spell(node);
        return nb::bytes(bases.data(), bases.size());
      });
}

}  // namespace

void bind_graph(nb::module_& module) {
  bind_threaded_reads(module);
  bind_sequence_graph(module);
  module.def("solve_circulation", [](Input<Index> arcs, Input<double> costs, Index probed,
                                     double margin) {
    return to_table(without_gil([&] {
      return graph::solve_circulation(rows_of<graph::Arc>(arcs), span_of(costs), probed, margin);
    }));
  });
}

}  // namespace spantig::bindings

#include "bindings/arrays.hpp"
#include "bindings/tuples.hpp"
#include "tiles/copies.hpp"
#include "tiles/growth.hpp"
#include "tiles/mapping.hpp"
#include "tiles/tiling.hpp"

namespace spantig::bindings {
namespace {

template <class Method>
auto threading(Method method) {
  return [method](tiles::Tiling& tiling, const ReadSet& reads, Three tolerance, int threads) {
    return without_gil(
        [&] { return (tiling.*method)(reads, as<tiles::Tolerance>(tolerance), threads); });
  };
}

}  // namespace

void bind_tiles(nb::module_& module) {
  nb::class_<tiles::Tiling>(module, "Tiling")
      .def("__init__",
           [](tiles::Tiling* self, int tile, int k, int spacing, int overlap) {
             if (tile > 64 || k >= tile || k > 31)
               throw std::invalid_argument("a tile has k + 1 to 64 bases");
             new (self) tiles::Tiling({tile, k, spacing, overlap});
           })
      .def("add_apart",
           [](tiles::Tiling& self, Input<Base> bases, Input<Index> offsets, Input<bool> circular) {
             without_gil([&] { self.add_apart(sequences_of(bases, offsets), span_of(circular)); });
           })
      .def("grow",
           [](tiles::Tiling& self, const ReadSet& reads, Input<Index> order, Three tolerance,
              int threads) {
             without_gil([&] {
               tiles::grow(self.graph, reads, span_of(order), as<tiles::Tolerance>(tolerance),
                           threads);
             });
           })
      .def("thread", threading(&tiles::Tiling::thread))
      .def("rethread", threading(&tiles::Tiling::rethread))
      .def("grow_free_ends", threading(&tiles::Tiling::grow_free_ends))
      .def("drop_unsupported", &tiles::Tiling::drop_unsupported, Unlocked())
      .def("describe",
           [](const tiles::Tiling& self) {
             auto [unitigs, links] = without_gil([&] { return self.describe(); });
             return nb::make_tuple(to_table(std::move(unitigs)), to_table(std::move(links)));
           })
      .def("remove",
           [](tiles::Tiling& self, Input<Index> unitigs, Input<Index> links) {
             self.remove(span_of(unitigs), rows_of<tiles::LinkRow>(links));
           })
      .def("link", [](tiles::Tiling& self,
                      Input<Index> links) { self.link(rows_of<tiles::LinkRow>(links)); })
      .def("describe_walks",
           [](const tiles::Tiling& self) { return to_table(self.describe_walks()); });

  module.def("map_reads", [](Input<Base> contigs, Input<Index> contig_offsets, Input<bool> circular,
                             const ReadSet& reads, std::tuple<int, int, int, int> sizes,
                             Three tolerance, std::tuple<int, int> limits, int threads) {
    auto [alignments, indels] = without_gil([&] {
      return tiles::map_reads(sequences_of(contigs, contig_offsets), span_of(circular), reads,
                              as<tiles::TileSizes>(sizes), as<tiles::Tolerance>(tolerance),
                              as<tiles::IndelLimits>(limits), threads);
    });
    return nb::make_tuple(to_table(std::move(alignments)), to_table(std::move(indels)));
  });
  module.def("find_copies", [](Input<Base> bases, Input<Index> offsets, Input<bool> circular, int k,
                               int spacing, Index min_length, Three tolerance) {
    if (k < 1 || k > 31 || spacing < 1) throw std::invalid_argument("a seed has 1 to 31 bases");
    return to_table(without_gil([&] {
      return tiles::find_copies(sequences_of(bases, offsets), span_of(circular), k, spacing,
                                min_length, as<tiles::Tolerance>(tolerance));
    }));
  });
}

}  // namespace spantig::bindings

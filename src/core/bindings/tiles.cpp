#include "bindings/arrays.hpp"
#include "bindings/tuples.hpp"
#include "tiles/growth.hpp"
#include "tiles/mapping.hpp"
#include "tiles/tiling.hpp"

namespace spantig {
namespace {

template <class Method>
auto threading(Method method) {
  return [method](Tiling& tiling, Input<Base> bases, Input<Index> offsets, Three tolerance,
                  int threads) {
    return without_gil([&] {
      return (tiling.*method)(sequences_of(bases, offsets), as<Tolerance>(tolerance), threads);
    });
  };
}

}  // namespace

void bind_tiles(nb::module_& module) {
  nb::class_<Tiling>(module, "Tiling")
      .def("__init__",
           [](Tiling* self, int tile, int k, int spacing, int overlap) {
             if (tile > 64 || k >= tile || k > 31)
               throw std::invalid_argument("a tile has k + 1 to 64 bases");
             new (self) Tiling({tile, k, spacing, overlap});
           })
      .def("add_apart",
           [](Tiling& self, Input<Base> bases, Input<Index> offsets, Input<bool> circular) {
             without_gil([&] { self.add_apart(sequences_of(bases, offsets), span_of(circular)); });
           })
      .def("grow",
           [](Tiling& self, Input<Base> bases, Input<Index> offsets, Input<Index> order,
              Three tolerance, int threads) {
             without_gil([&] {
               grow(self.graph, sequences_of(bases, offsets), span_of(order),
                    as<Tolerance>(tolerance), threads);
             });
           })
      .def("thread", threading(&Tiling::thread))
      .def("rethread", threading(&Tiling::rethread))
      .def("grow_free_ends", threading(&Tiling::grow_free_ends))
      .def("drop_unsupported", &Tiling::drop_unsupported, Unlocked())
      .def("describe",
           [](const Tiling& self) {
             auto [unitigs, links] = without_gil([&] { return self.describe(); });
             return nb::make_tuple(to_table(std::move(unitigs)), to_table(std::move(links)));
           })
      .def("remove",
           [](Tiling& self, Input<Index> unitigs, Input<Index> links) {
             self.remove(span_of(unitigs), rows_of<LinkRow>(links));
           })
      .def("tile_depths", [](const Tiling& self) { return to_array(self.tile_depths()); })
      .def("describe_walks", [](const Tiling& self) { return to_table(self.describe_walks()); });

  module.def("map_reads", [](Input<Base> contigs, Input<Index> contig_offsets, Input<bool> circular,
                             Input<Base> bases, Input<Index> offsets,
                             std::tuple<int, int, int, int> sizes, Three tolerance, int threads) {
    return to_table(without_gil([&] {
      return map_reads(sequences_of(contigs, contig_offsets), span_of(circular),
                       sequences_of(bases, offsets), as<TileSizes>(sizes), as<Tolerance>(tolerance),
                       threads);
    }));
  });
}

}  // namespace spantig

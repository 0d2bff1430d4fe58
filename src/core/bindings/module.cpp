// The signatures are documented in spantig/_core.pyi.
#include "bindings/arrays.hpp"

namespace spantig::bindings {
namespace {

void bind_all(nb::module_& module) {
  // A program may well end while it holds reads.
  nb::set_leak_warnings(false);
  bind_base(module);
  bind_formats(module);
  bind_align(module);
  bind_simulate(module);
  bind_sample(module);
  bind_repeats(module);
  bind_graph(module);
  bind_tiles(module);
  bind_consensus(module);
  bind_phasing(module);
  bind_polish(module);
  bind_evaluate(module);
  bind_pairs(module);
  bind_extend(module);
  bind_resolve(module);
  bind_refine(module);
}

}  // namespace
}  // namespace spantig::bindings

NB_MODULE(_core, module) { spantig::bindings::bind_all(module); }

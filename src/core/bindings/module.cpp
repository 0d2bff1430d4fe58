// The signatures are documented in spantig/_core.pyi.
#include "bindings/arrays.hpp"

NB_MODULE(_core, module) {
  spantig::bind_base(module);
  spantig::bind_formats(module);
  spantig::bind_align(module);
  spantig::bind_simulate(module);
  spantig::bind_sample(module);
  spantig::bind_repeats(module);
  spantig::bind_graph(module);
  spantig::bind_tiles(module);
  spantig::bind_consensus(module);
  spantig::bind_phasing(module);
  spantig::bind_evaluate(module);
  spantig::bind_pairs(module);
  spantig::bind_extend(module);
  spantig::bind_resolve(module);
  spantig::bind_refine(module);
}

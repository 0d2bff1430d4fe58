// The signatures are documented in spantig/_core.pyi.
#include "bindings/arrays.hpp"

NB_MODULE(_core, module) {
  spantig::bind_sequences(module);
  spantig::bind_sample(module);
  spantig::bind_repeats(module);
  spantig::bind_graph(module);
  spantig::bind_evaluation(module);
  spantig::bind_correction(module);
  spantig::bind_refinement(module);
  spantig::bind_resolution(module);
  spantig::bind_extension(module);
  spantig::bind_simulation(module);
}

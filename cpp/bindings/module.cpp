#include "bindings/border.hpp"

NB_MODULE(_core, module) {
  using namespace eigenflow;
  module.doc() = "The loops that run once per simplex. Not a public interface.";
  // Results held in module globals at exit are no leak.
  nb::set_leak_warnings(false);
  nb::exception<TooLarge>(module, "TooLarge", PyExc_MemoryError);
  bind_watching(module);
  bind_geometry(module);
  bind_topology(module);
  bind_algebra(module);
}

#include <nanobind/stl/unique_ptr.h>
#include <nanobind/stl/vector.h>

#include "bindings/border.hpp"
#include "geometry/kd_tree.hpp"
#include "geometry/spheres.hpp"

namespace eigenflow {

void bind_geometry(nb::module_& module) {
  module.attr("MAX_DIMENSION") = max_dimension;
  module.attr("MAX_PERIODIC_AXES") = max_periodic_axes;

  nb::class_<PointSet>(module, "PointSet")
      .def("__init__",
           [](PointSet* self, Input<double> points, std::vector<double> periods, std::uint64_t seed,
              int threads) {
             require(points.ndim() == 2 && points.size() > 0 && points.shape(1) == periods.size(),
                     "points must be (n, d), with one period for each axis");
             run(threads, [&] { new (self) PointSet(span_of(points), periods, seed); });
           })
      .def_ro("size", &PointSet::size)
      .def_ro("extent", &PointSet::extent)
      .def("first_rows", [](const PointSet& self) { return to_array(self.first_rows); })
      .def("vertex_of_row", [](const PointSet& self) { return to_array(self.vertex_of_row); })
      .def("priorities", [](const PointSet& self) {
        std::vector<std::uint64_t> priorities(self.size);
        for (Index vertex = 0; vertex < self.size; ++vertex)
          priorities[vertex] = self.priority(vertex);
        return to_array(std::move(priorities));
      });

  nb::class_<KdTree>(module, "KdTree")
      .def(
          "__init__",
          [](KdTree* self, const PointSet& points) { run(1, [&] { new (self) KdTree(points); }); },
          nb::keep_alive<1, 2>())
      .def("nearest", [](const KdTree& self, Input<double> places, Input<Index> rows, int threads) {
        require(places.ndim() == 2 && int(places.shape(1)) == self.dimension(),
                "places must be (n, d)");
        require_below(span_of(rows), places.shape(0));
        auto found = run(threads, [&] { return self.nearest(span_of(places), span_of(rows)); });
        return nb::make_tuple(to_array(std::move(found.vertices)),
                              to_array(std::move(found.distances)));
      });

  module.def("separable_edges", [](Input<double> points, Input<Index> edges, bool move_to_front) {
    require(points.ndim() == 2 && points.shape(1) == 2 && edges.size() % 2 == 0,
            "points and edges must be (n, 2)");
    require_below(span_of(edges), points.shape(0));
    return to_array(
        run(1, [&] { return separable_edges(span_of(points), span_of(edges), move_to_front); }));
  });

  module.def(
      "separating_sphere",
      [](Input<double> points, size_t enclosed, bool move_to_front,
         std::uint64_t seed) -> nb::object {
        require(points.ndim() == 2 && points.shape(1) >= 1 && points.shape(1) <= max_dimension &&
                    enclosed >= 1 && enclosed <= points.shape(0),
                "points must be (n, d), with at least one to enclose");
        auto sphere = run(1, [&] {
          return separating_sphere(span_of(points), int(points.shape(1)), enclosed, move_to_front,
                                   seed);
        });
        if (!sphere) return nb::none();
        return nb::make_tuple(to_array(sphere->centre), sphere->radius, to_array(sphere->support));
      });
}

}  // namespace eigenflow

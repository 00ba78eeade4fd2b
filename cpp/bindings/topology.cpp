#include "bindings/border.hpp"
#include "topology/chain_map.hpp"
#include "topology/delaunay_cech.hpp"
#include "topology/rips.hpp"

namespace eigenflow {
namespace {

nb::object radii_of(nb::pointer_and_handle<Filtration> self, int dim) {
  require(dim >= 0, "the dimension is negative");
  if (dim > self.p->complex->top()) return to_array(std::vector<double>());
  return view_of(self.p->radii[dim], self.h);
}

nb::object sites_of(const Filtration& self, int dim, Input<Index> indices, int threads) {
  require_below(span_of(indices), self.complex->count(dim));
  return to_array(run(threads, [&] {
    std::vector<Site> sites(indices.size() * (dim + 1));
    for_each_index(indices.size(), [&](size_t i) {
      std::ranges::copy(self.complex->simplex(dim, indices.data()[i]), &sites[i * (dim + 1)]);
    });
    return sites;
  }));
}

std::vector<Simplex> simplices_from(const Filtration& filtration, const Input<Site>& sites) {
  require(sites.ndim() == 2 && sites.shape(1) >= 1 && sites.shape(1) <= max_vertices,
          "sites must be (n, k)");
  std::vector<Simplex> simplices(sites.shape(0), {int(sites.shape(1))});
  const Site* next = sites.data();
  for (Simplex& simplex : simplices) {
    for (int i = 0; i < simplex.size; ++i) {
      require(vertex_of(*next) < filtration.complex->count(0), "vertex out of range");
      simplex.sites[i] = *next++;
    }
  }
  return simplices;
}

// The sites with their shortest lifts, and the radius of each simplex, infinite if it has no lift.
nb::tuple lift_all(const Filtration& self, Input<Site> sites) {
  std::vector<Site> lifted;
  std::vector<double> radii;
  for (Simplex& simplex : simplices_from(self, sites)) {
    radii.push_back(self.lift(simplex) ? self.radius_of(simplex) : infinity);
    lifted.insert(lifted.end(), simplex.begin(), simplex.end());
  }
  return nb::make_tuple(to_array(std::move(lifted)), to_array(std::move(radii)));
}

nb::tuple carry_all(const Filtration& self, Input<Site> sites, int threads) {
  auto simplices = simplices_from(self, sites);
  require(int(sites.shape(1)) <= self.complex->top() + 1, "the complex lacks this dimension");
  return to_arrays(run(threads, [&] {
    std::vector<std::unique_ptr<Carrier>> carriers(thread_count());
    return gather<IntegerTerm>(simplices.size(), 64, [&](size_t i, auto& chain, int worker) {
      if (!carriers[worker]) carriers[worker] = self.make_carrier(simplices[i].size - 1);
      require(carry_oriented(*carriers[worker], simplices[i], chain), "no such simplex");
    });
  }));
}

// For each simplex: psi, or all ones for a Delaunay simplex, and the number of sites tried.
nb::tuple psi_of_all(const DelaunayCech& self, Input<Site> sites, int threads) {
  const auto simplices = simplices_from(self, sites);
  std::vector<Site> apexes(simplices.size());
  std::vector<std::int32_t> tried(simplices.size());
  run(threads, [&] {
    for_ranges(simplices.size(), 256, [&](size_t begin, size_t end, int) {
      const auto gradient = self.gradient();
      for (size_t i = begin; i < end; ++i) {
        apexes[i] = gradient->psi(simplices[i]).value_or(~Site{0});
        tried[i] = gradient->tried;
      }
    });
  });
  return nb::make_tuple(to_array(std::move(apexes)), to_array(std::move(tried)));
}

void bind_filtrations(nb::module_& module) {
  nb::class_<Filtration>(module, "Filtration")
      .def("radii", radii_of)
      .def("sites", sites_of)
      .def("lift", lift_all)
      .def("carry", carry_all);

  nb::class_<DelaunayCech, Filtration>(module, "Triangulation")
      .def(
          "__init__",
          [](DelaunayCech* self, const PointSet& points, const KdTree& tree, int top,
             size_t max_bytes, int threads) {
            require(points.dimension <= max_dimension && top < max_vertices &&
                        points.periodic_axes.size() <= max_periodic_axes,
                    "too many dimensions");
            run(threads, [&] { new (self) DelaunayCech(points, tree, top, max_bytes); });
          },
          nb::keep_alive<1, 2>(), nb::keep_alive<1, 3>())
      .def("psi", psi_of_all)
      .def("enclosing_radii", [](const DelaunayCech& self, Input<Site> sites) {
        std::vector<double> radii;
        for (const Simplex& simplex : simplices_from(self, sites))
          radii.push_back(self.within_reach(simplex) ? self.radius_of(simplex) : infinity);
        return to_array(std::move(radii));
      });

  nb::class_<Rips, Filtration>(module, "Rips")
      .def("__init__",
           [](Rips* self, Index vertices, Input<Index> edges, Input<double> radii, int top,
              size_t max_simplices, int threads) {
             require(edges.size() == 2 * radii.size() && top < max_vertices, "bad edges");
             require_below(span_of(edges), vertices);
             run(threads, [&] {
               new (self) Rips(vertices, span_of(edges), span_of(radii), top, max_simplices);
             });
           })
      .def("__init__", [](Rips* self, const Rips& other, Input<double> radii, int threads) {
        require(radii.size() == other.complex->count(1), "one radius for each edge");
        run(threads, [&] { new (self) Rips(other, span_of(radii)); });
      });
}

void bind_persistence(nb::module_& module) {
  nb::class_<Persistence>(module, "Persistence")
      .def(
          "__init__",
          [](Persistence* self, const Filtration& filtration, int dim, Residue prime,
             double tolerance, int threads) {
            require(dim >= 0 && dim < filtration.complex->top(),
                    "the complex lacks this dimension");
            run(threads, [&] { new (self) Persistence(filtration, dim, {prime}, tolerance); });
          },
          nb::keep_alive<1, 2>())
      .def("bars",
           [](nb::pointer_and_handle<Persistence> self) { return view_of(self.p->bars, self.h); })
      .def("is_integral", &Persistence::is_integral)
      .def("cycles",
           [](const Persistence& self, Input<Index> bars, int threads) {
             require_below(span_of(bars), self.births.size());
             return to_arrays(run(threads, [&] { return self.cycles(span_of(bars)); }));
           })
      .def("bound_over_fillings", [](const Persistence& self, Input<double> values, int threads) {
        require(values.size() == self.filtration.complex->count(self.dim + 1), "one value each");
        return to_array(run(threads, [&] { return self.bound_over_fillings(span_of(values)); }));
      });
}

// The coordinates of some images above their floors, their reaches, and their largest coefficient.
nb::tuple columns_of(const ChainMap& map, const Persistence& target, std::span<const double> floors,
                     int threads, const std::function<ChainMap::Images()>& push) {
  std::vector<double> reaches;
  Residue largest = 0;
  const auto columns = run(threads, [&] {
    auto images = push();
    reaches = std::move(images.reaches);
    largest = largest_magnitude(images.cycles.items, target.field);
    return gather<Term>(floors.size(), 32, [&](size_t i, auto& column, int) {
      target.expand(images.cycles[i], floors[i], map.cut.level, column);
    });
  });
  return nb::make_tuple(to_arrays(columns), to_array(std::move(reaches)), largest);
}

void bind_chain_map(nb::module_& module) {
  nb::class_<ChainMap>(module, "ChainMap")
      .def(
          "__init__",
          [](ChainMap* self, const Filtration& source, const Filtration& target,
             Input<Index> images) {
            require(images.size() == source.complex->count(0), "one image for each vertex");
            require_below(span_of(images), target.complex->count(0));
            new (self) ChainMap(source, target, {images.data(), images.data() + images.size()});
          },
          nb::keep_alive<1, 2>(), nb::keep_alive<1, 3>())
      .def("image_radii",
           [](const ChainMap& self, int dim, int threads) {
             return to_array(run(threads, [&] { return self.image_radii(dim); }));
           })
      .def("carried_radii",
           [](const ChainMap& self, const Persistence& source, Input<Index> fillers, int threads) {
             require_below(span_of(fillers), source.filtration.complex->count(source.dim + 1));
             return to_array(run(
                 threads, [&] { return self.carried_radii(source.dim + 1, span_of(fillers)); }));
           })
      .def(
          "above",
          [](const ChainMap& self, double level, double tolerance) {
            return new ChainMap(self, {level, tolerance});
          },
          nb::keep_alive<0, 1>())
      .def(
          "images",
          [](ChainMap& self, const Persistence& source, Input<Index> bars, int threads) {
            require_below(span_of(bars), source.births.size());
            return to_arrays(run(threads, [&] { return self.push(source, span_of(bars)).cycles; }));
          })
      .def("columns",
           [](ChainMap& self, const Persistence& source, const Persistence& target,
              Input<Index> bars, Input<double> floors, int threads) {
             require_below(span_of(bars), source.births.size());
             require(floors.size() == bars.size(), "one floor for each bar");
             return columns_of(self, target, span_of(floors), threads,
                               [&] { return self.push(source, span_of(bars)); });
           })
      .def("lasting_columns",
           [](ChainMap& self, const Persistence& source, const Persistence& target,
              Input<Index> bars, double floor, int threads) {
             require_below(span_of(bars), source.births.size());
             const std::vector<double> floors(bars.size(), floor);
             return columns_of(self, target, floors, threads, [&] {
               ChainMap::Images images;
               side_by_side([&] { images = self.push_roughly(source, span_of(bars), floor); },
                            [&] {
                              if (thread_count() > 1) target.prepare_for_long_cycles();
                            });
               return images;
             });
           });
}

}  // namespace

void bind_topology(nb::module_& module) {
  bind_filtrations(module);
  bind_persistence(module);
  bind_chain_map(module);
}

}  // namespace eigenflow

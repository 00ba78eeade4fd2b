// A complex with a radius for each simplex, and the way other simplices are carried into it.
#pragma once

#include <memory>

#include "algebra/field.hpp"
#include "runtime/pages.hpp"
#include "runtime/parallel.hpp"
#include "topology/complex.hpp"

namespace eigenflow {

// A simplex's place among those of its dimension: by radius, then by index.
struct Entrance {
  double radius;
  Index index;
  friend bool operator<(const Entrance& a, const Entrance& b) {
    return (a.radius < b.radius) | ((a.radius == b.radius) & (a.index < b.index));
  }
};

struct IntegerTerm {
  Index index;
  std::int32_t coefficient;
};

// Which simplices of a chain are wanted: those with a radius of `level` or more.
struct Cut {
  double level = 0;
  double tolerance = 0;  // how much rounding may raise a radius on the way into the complex
};

// A chain map from all simplices of one dimension on the vertices onto the complex, less what is
// below a cut. Each thread needs its own.
class Carrier {
 public:
  virtual ~Carrier() = default;
  // Appends the chain of a normalised simplex. False if the complex has no place for it.
  virtual bool carry(const Simplex& simplex, std::vector<IntegerTerm>& chain) = 0;
  // The same for a multiple of it. Some of its terms may be held back until `finish_sum`.
  virtual bool add_to_sum(const Simplex& simplex, Residue factor, Field field,
                          std::vector<Term>& sum) = 0;
  virtual void finish_sum(Field, std::vector<Term>&) {}
  // Takes a simplex part of the way: calls visit(piece, sign) for pieces of at most this radius
  // that are carried to the same chain. False if there are no such pieces.
  virtual bool split(const Simplex&, double /*radius*/,
                     const std::function<void(const Simplex&, int)>&) {
    return false;
  }
};

// The same for a simplex with its sites in any order, and perhaps repeated.
inline bool carry_oriented(Carrier& carrier, Simplex simplex, std::vector<IntegerTerm>& chain) {
  const int sign = simplex.normalise();
  const size_t first = chain.size();
  if (sign != 0 && !carrier.carry(simplex, chain)) return false;
  for (size_t i = first; i < chain.size(); ++i) chain[i].coefficient *= sign;
  return true;
}

class Filtration {
 public:
  virtual ~Filtration() = default;

  // Chooses translations for the vertices, which may repeat. False if they span no simplex.
  virtual bool lift(Simplex&) const { return true; }
  // The radius at which a lifted simplex appears in the full complex on the vertices.
  virtual double radius_of(const Simplex& simplex) const = 0;
  virtual std::unique_ptr<Carrier> make_carrier(int dim, Cut cut = {}) const = 0;
  // For each vertex, one of a few that is within `width` of it. Empty if the carrier cannot split.
  virtual std::vector<Index> net(double /*width*/) const { return {}; }

  Entrance entrance(int dim, Index simplex) const { return {radii[dim][simplex], simplex}; }

  std::shared_ptr<const Complex> complex;
  // No simplex has a smaller radius than one of its facets.
  std::vector<std::vector<double>> radii;
  // The dimension of a manifold in which the complex lies, or 0 if there is none.
  int manifold_dimension = 0;
  // False if only dimension 0 can have a class that never dies.
  bool may_have_essential_classes = true;

 protected:
  // Sets each radius to the largest of own(dim, simplex) and the radii of the facets.
  template <class Own>
  void assign_radii(Own own) {
    radii.assign(complex->top() + 1, {});
    radii[0].assign(complex->count(0), 0);
    for (int dim = 1; dim <= complex->top(); ++dim) {
      radii[dim] = large_vector<double>(complex->count(dim));
      for_each_index(radii[dim].size(), [&](size_t i) {
        double radius = own(dim, Index(i));
        for (Index facet : complex->facets(dim, Index(i)))
          radius = std::max(radius, radii[dim - 1][facet]);
        radii[dim][i] = radius;
      });
    }
  }
};

}  // namespace eigenflow

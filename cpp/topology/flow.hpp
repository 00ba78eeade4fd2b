// The stabilised gradient flow from the Cech complex onto the Delaunay triangulation.
#pragma once

#include "topology/delaunay_cech.hpp"

namespace eigenflow {

// The flow fixes a Delaunay simplex and sends Q to 0 if psi(Q) is in Q. Otherwise it is the sum of
// the flows of Q with each vertex in turn replaced by psi(Q). It never raises a radius, so a
// simplex below the cut is followed no further.
std::unique_ptr<Carrier> make_flow(const DelaunayCech& filtration, int dim, Cut cut);

}  // namespace eigenflow

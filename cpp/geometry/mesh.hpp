// The cells of a triangulation under construction, inside a simplex that holds all points.
#pragma once

#include "geometry/predicates.hpp"
#include "runtime/ragged.hpp"

namespace eigenflow {

template <int D>
class Mesh {
 public:
  // A facet is named by its cell times `slots` plus the place of the opposite vertex.
  static constexpr Index slots = 8;
  struct Cell {
    Cell() {}  // leaves fresh pages to the thread that fills them
    std::array<Index, D + 1> vertices, across;
  };
  enum class State : std::uint8_t { untested, kept, removed };

  // The last D + 1 points are the positively oriented simplex around the others.
  Mesh(const std::vector<Located<D>>& located, size_t max_cells)
      : points(located), max_cells_(std::min<size_t>(max_cells, none / slots - 2 * block)) {
    reserve_large(cells, std::min(max_cells_, usual_cells(points.size() + points.size() / 8)));
    grow(block);
    handed_out_ = block;
    std::iota(cells[0].vertices.begin(), cells[0].vertices.end(), Index(points.size() - D - 1));
    cells[0].across.fill(none);
    state[0] = State::untested;
  }

  // Makes room for so many more points while no thread is at work, as the cells may move.
  void expect(size_t count) {
    handed_out_ = std::min<size_t>(handed_out_, cells.size());
    grow(std::min(max_cells_, handed_out_ + usual_cells(count)) / block * block);
  }

  // Tops a list of spare cells up. Only a thread that works alone can make more room.
  bool provide(std::vector<Index>& spare, size_t count, bool alone) {
    while (spare.size() < count) {
      if (alone && handed_out_ >= cells.size()) {
        if (cells.size() >= max_cells_) throw TooLarge("the triangulation has too many cells");
        handed_out_ = cells.size();
        grow(cells.size() + block);
      }
      const size_t first = handed_out_.fetch_add(block);
      if (first >= cells.size()) return false;
      for (size_t cell = first + block; cell-- > first;) spare.push_back(Index(cell));
    }
    return true;
  }

  Index any_cell() const {
    return Index(std::ranges::find(state, State::untested) - state.begin());
  }

  // The vertices of all cells, D + 1 at a time.
  std::vector<Index> corners() const {
    return collect<Index>(cells.size(), [&](size_t cell, auto put) {
      if (state[cell] != State::removed)
        for (Index vertex : cells[cell].vertices) put(vertex);
    });
  }

  const std::vector<Located<D>>& points;
  std::vector<Cell> cells;
  std::vector<State> state;

 private:
  static constexpr size_t block = 128;

  static size_t usual_cells(size_t count) {
    constexpr size_t per_point[] = {0, 1, 2, 7, 32, 32, 32};
    return count * per_point[D] + 4 * block * thread_count();
  }
  void grow(size_t count) {
    if (count > cells.size()) cells.resize(count), state.resize(count, State::removed);
  }

  size_t max_cells_;
  std::atomic<size_t> handed_out_;
};

}  // namespace eigenflow

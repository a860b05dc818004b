#pragma once

#include "multilevel/cycle.hpp"
#include "multilevel/hierarchy.hpp"
#include "sparse/phase.hpp"
#include "tpetra/tpetra_assembly.hpp"
#include "tpetra/woodbury.hpp"

namespace Ifpack2RSAI {

/// The levels of one matrix after another as Tpetra matrices, all with the same maps. It owns what
/// a set-up passes on to the next.
template <class Crs>
class TpetraHierarchy {
 public:
  using SC = typename Crs::scalar_type;
  using Scalar = typename Crs::impl_scalar_type;
  using Map = typename Crs::map_type;
  using MapPointer = Teuchos::RCP<const Map>;
  using Vectors = typename Woodbury<Crs>::Vectors;

  /// Collective. The maps are those of A.
  Statistics compute(const MatrixSource<Scalar>& source, const MapPointer& range,
                     const MapPointer& domain, const Settings& settings,
                     const LevelSettings& levelSettings) {
    // The old levels go first, to make room, unless they are wanted.
    woodbury_.reset();
    if (levelSettings.reuse == Reuse::none) last_.reset();
    if (!last_) stages_.clear();

    Hierarchy<Scalar> hierarchy =
        buildHierarchy(source, settings, levelSettings, last_ ? &*last_ : nullptr);
    Statistics statistics = hierarchy.statistics;
    Phase phase("Ifpack2RSAI: assemble M", statistics.seconds.assemble);
    // A failure from here on may leave the ranks with different stages, so none may be reused.
    last_.reset();
    statistics.plansBuilt = assemble(hierarchy.levels, range, domain);
    if (hierarchy.split.rank > 0) woodbury_.emplace(stages_.front().M.matrix, hierarchy.split);
    hierarchy.split = {};
    last_ = std::move(hierarchy);
    ++setUps_;
    phase.end();
    return statistics;
  }

  int stamp() const { return last_ ? setUps_ : 0; }

  /// X and Y lie apart, and have no gaps between their columns.
  void apply(const Vectors& X, Vectors& Y, Teuchos::ETransp mode, SC alpha, SC beta) const {
    if (woodbury_) return woodbury_->apply(X, Y, mode, alpha, beta);
    if (stages_.size() == 1) return stages_.front().M.matrix->apply(X, Y, mode, alpha, beta);
    for (const Stage& stage : stages_) {
      stage.mode = mode;
      stage.columns = X.getNumVectors();
    }
    if (alpha == SC(1) && beta == SC(0)) return cycle(stages_, 0, X, Y);
    Vectors& x = stages_.front().x();
    cycle(stages_, 0, X, x);
    Y.update(alpha, x, beta);
  }

  /// Collective.
  void describe(Teuchos::FancyOStream& out) const {
    for (const Stage& stage : stages_) stage.M.matrix->describe(out, Teuchos::VERB_EXTREME);
  }

 private:
  /// One matrix of a level.
  struct Factor {
    void apply(const Vectors& in, Vectors& out, Teuchos::ETransp mode, SC alpha, SC beta) const {
      if (mode == Teuchos::NO_TRANS) return matrix->apply(in, out, mode, alpha, beta);
      // A transposed product keeps its message buffers in its target, and resizes them when another
      // matrix has used them.
      Vectors& own = image.on(matrix->getDomainMap(), in.getNumVectors());
      matrix->apply(in, own, mode);
      out.update(alpha, own, beta);
    }

    Teuchos::RCP<const Crs> matrix;
    CrsAssembler<Crs> assembler;
    mutable WorkVectors<Vectors> image;
  };

  /// A level as cycle() wants it. In the transpose of a cycle, R and P change places.
  struct Stage {
    Vectors& r() const { return work[0].on(map, columns); }
    Vectors& b() const { return work[1].on(map, columns); }
    Vectors& x() const { return work[2].on(map, columns); }

    void smooth(const Vectors& in, Vectors& out, int beta) const {
      M.apply(in, out, mode, SC(1), SC(beta));
    }
    void residual(const Vectors& b, const Vectors& x, Vectors& r) const {
      Tpetra::deep_copy(r, b);
      A.apply(x, r, mode, SC(-1), SC(1));
    }
    void restrictTo(const Vectors& in, Vectors& out) const {
      (mode == Teuchos::NO_TRANS ? R : P).apply(in, out, mode, SC(1), SC(0));
    }
    void addInterpolated(const Vectors& in, Vectors& out) const {
      (mode == Teuchos::NO_TRANS ? P : R).apply(in, out, mode, SC(1), SC(1));
    }

    MapPointer map;
    Factor M, A, R, P;
    mutable Teuchos::ETransp mode = Teuchos::NO_TRANS;
    mutable std::size_t columns = 1;
    mutable std::array<WorkVectors<Vectors>, 3> work;
  };

  // The last map serves again where every rank has as many rows as before.
  static MapPointer mapOf(const Level<Scalar>& level, const MapPointer& last, const Map& finest) {
    const auto own = static_cast<std::size_t>(level.M.rows.count());
    std::int64_t objections = !last.is_null() && compat::localSize(*last) == own ? 0 : 1;
    MapPointer map = last;
    level.M.columns.team().inLockstep(
        [&] {
          if (objections > 0) map = Teuchos::rcp(new Map(level.rows, own, 0, finest.getComm()));
        },
        Totals().sum(objections));
    return map;
  }

  // Returns how many Imports were built.
  int assemble(const std::vector<Level<Scalar>>& levels, const MapPointer& range,
               const MapPointer& domain) {
    stages_.resize(levels.size());
    for (std::size_t l = 0; l < levels.size(); ++l) {
      stages_[l].map = l == 0 ? range : mapOf(levels[l], stages_[l].map, *range);
    }
    int imports = 0;
    for (std::size_t l = 0; l < levels.size(); ++l) {
      Stage& stage = stages_[l];
      const auto make = [&](Factor& factor, const DistributedRows<Scalar>& rows,
                            const MapPointer& to, const MapPointer& from) {
        factor.matrix = factor.assembler(rows, to, from);
        imports += factor.assembler.builtImport() ? 1 : 0;
      };
      make(stage.M, levels[l].M, l == 0 ? domain : stage.map, stage.map);
      stage.A.matrix = stage.R.matrix = stage.P.matrix = Teuchos::null;
      if (const auto& transfers = levels[l].transfers) {
        const MapPointer& coarse = stages_[l + 1].map;
        make(stage.A, transfers->A, stage.map, stage.map);
        make(stage.R, transfers->R, coarse, stage.map);
        make(stage.P, transfers->P, stage.map, coarse);
      }
    }
    return imports;
  }

  std::optional<Hierarchy<Scalar>> last_;  ///< The stages share its arrays.
  int setUps_ = 0;
  std::vector<Stage> stages_;
  std::optional<Woodbury<Crs>> woodbury_;
};

}  // namespace Ifpack2RSAI

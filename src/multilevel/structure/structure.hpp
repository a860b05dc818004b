#pragma once

#include "Ifpack2RSAI_Statistics.hpp"

#include "multilevel/structure/constraints.hpp"
#include "multilevel/structure/hints.hpp"
#include "multilevel/structure/kind.hpp"
#include "multilevel/structure/near_null_space.hpp"
#include "multilevel/structure/smooth_vectors.hpp"
#include "multilevel/structure/symmetric_scaling.hpp"

namespace Ifpack2RSAI {

/// What A shows beside its kind.
struct Signs {
  bool isGrid = false;    ///< Its rows sum to about zero, so that it is sure to need levels.
  bool hasNodes = false;  ///< Of several unknowns, which are coupled both ways, as in a mesh.
  /// Its near-null vector is a guess, the constant, which withSmoothVectors() can improve.
  bool mayBeScaled = false;
};

template <class Scalar>
struct Structure {
  Kind kind;
  Unknowns<Scalar> unknowns;
  Statistics::Structure report;
  Signs signs = {};
};

enum class Symmetry { definite, indefinite, none };

/// Puts the hints and what A shows together. Collective.
template <class Scalar>
class StructureSearch {
 public:
  /// If a kind is `wanted`, A gets its unknowns: those of nodes for Kind::nodal, and else those
  /// that pairing needs.
  StructureSearch(const SquareMatrix<Scalar>& A, const Hints<Scalar>& hints, Symmetry symmetry,
                  std::optional<Kind> wanted = std::nullopt)
      : A_(A),
        hints_(hints),
        symmetry_(symmetry),
        wanted_(wanted),
        placeOf_(placesOf(A)),
        sample_(sampleOf(A, structure::largeSample)) {}

  Structure<Scalar> structure() && {
    report_.given = hints_.names();
    if (symmetry_ != Symmetry::none) report_.found.emplace_back("symmetry");
    Array<int> isConstraint;
    if (symmetry_ != Symmetry::definite) isConstraint = constraintsByDiagonal(A_);
    findComponents(isConstraint);
    const Table<int> field = hints_.fields.width > 0 ? hints_.fields : component_;
    // The unknowns of an upwind DG cell look like fields, and one of them like a constraint.
    const bool isUpwind = field.width > 0 && isMostlyOneWay(A_, sample_);
    if (symmetry_ != Symmetry::definite && !wanted_ &&
        findConstraints(isConstraint, isUpwind ? Table<int>{} : field))
      return saddle(isConstraint, field);

    const bool needsNodes = hints_.coordinates.width == report_.blockSize && report_.blockSize > 1;
    const bool isMore = hasMoreThanConstants();
    const bool isNodal =
        wanted_ ? wanted_ == Kind::nodal : symmetry_ != Symmetry::none || needsNodes || isMore;
    Structure<Scalar> result{Kind::other, {}, {}};
    Unknowns<Scalar>& unknowns = result.unknowns;
    const bool isDominant = !isUpwind && isRoughlyDominant(A_, sample_);
    if (isDominant && (!isNodal || (report_.blockSize == 1 && hints_.nullSpace.width == 0))) {
      result.signs.isGrid = showsAGrid(A_, sample_);
      result.signs.mayBeScaled = hints_.nullSpace.width != 1;
    }
    unknowns.nearNull = ones();
    unknowns.left = filledTable("left", A_.count(), 1, 1.0);
    unknowns.field = field;
    result.signs.hasNodes = !isUpwind && report_.blockSize > 1;
    if (isNodal) {
      setNodes(unknowns);
      if (symmetry_ == Symmetry::definite && hints_.nullSpace.width + hints_.fields.width == 0)
        unknowns = withScalingUndone(unknowns, A_, sample_);
      if (unknowns.isGuessed) report_.found.emplace_back("scaling");
      result.kind = symmetry_ == Symmetry::definite     ? Kind::definite
                    : symmetry_ == Symmetry::indefinite ? Kind::indefinite
                                                        : Kind::nodal;
    } else {
      if (hints_.nullSpace.width == 1 && !isMore) unknowns.nearNull = hints_.nullSpace;
      if (isDominant) result.kind = Kind::transport;
    }
    report_.nearNullVectors = unknowns.nearNull.width * fieldCount(unknowns.field, A_.numbering);
    result.report = report_;
    return result;
  }

 private:
  using Value = Wide<Scalar>;

  void findComponents(const Array<int>& isConstraint) {
    Blocks blocks{std::max(hints_.blockSize, 1)};
    if (hints_.blockSize == 0 && hints_.fields.width == 0) {
      blocks = blocksOf(A_, placeOf_, isConstraint);
      if (blocks.size > 1) report_.found.emplace_back("block size");
    }
    report_.blockSize = blocks.size;
    if (blocks.size > 1) component_ = componentsOf(blocks, hints_.blockSize > 0, placeOf_);
  }

  // Marks the rest of a field that is a constraint. Returns whether A is a saddle point.
  bool findConstraints(const Array<int>& isConstraint, const Table<int>& field) {
    const auto count = [&] { return countMarked(isConstraint, A_.numbering); };
    const auto areEnough = [&](std::int64_t rows) {
      return static_cast<double>(rows) > structure::outliers * static_cast<double>(A_.n);
    };
    // Components that were detected beside the constraints say nothing of those.
    if (field.width > 0 && (hints_.blockSize + hints_.fields.width > 0 || !areEnough(count())))
      markConstraintField(A_, field, sample_, isConstraint);
    const std::int64_t rows = count();
    if (!areEnough(rows) || 2 * rows > A_.n) return false;
    report_.constraintRows = rows;
    report_.found.emplace_back("constraint rows");
    return true;
  }

  Structure<Scalar> saddle(const Array<int>& isConstraint, const Table<int>& field) {
    const Unknowns<Scalar> unknowns{
        scaledToDiagonal(ones(), A_),
        1,
        {},
        saddleFields(isConstraint, field, hints_.fields.width > 0, A_.count()),
        {},
        hints_.coordinates};
    report_.nearNullVectors = fieldCount(unknowns.field, A_.numbering);
    return {Kind::saddle, unknowns, report_, {true}};
  }

  Table<Value> ones() const { return filledTable("nearNull", A_.count(), 1, Value(1)); }

  bool hasMoreThanConstants() const {
    const Table<Value>& given = hints_.nullSpace;
    return given.width == 1 ? !isPositive(given, A_.numbering) : given.width > report_.blockSize;
  }

  // The unknowns of a node stay together, whatever their fields.
  void setNodes(Unknowns<Scalar>& unknowns) const {
    const auto size = static_cast<Index>(report_.blockSize);
    unknowns.coordinates = hints_.coordinates;
    unknowns.blockSize = size;
    if (size > 1) {
      unknowns.field = {};
      unknowns.node = nodesOf(component_, placeOf_);
      unknowns.nearNull =
          rigidBodyModes<Value>(A_.comm(), A_.count(), size, component_, hints_.coordinates);
    }
    unknowns.nearNull =
        scaledToDiagonal(hints_.nullSpace.width > 0 ? hints_.nullSpace : unknowns.nearNull, A_);
    if (size == 1 && unknowns.field.width == 0) unknowns.blockSize = unknowns.nearNull.width;
  }

  const SquareMatrix<Scalar>& A_;
  const Hints<Scalar>& hints_;
  Symmetry symmetry_;
  std::optional<Kind> wanted_;
  GlobalIndices placeOf_;
  Array<Index> sample_;
  Table<int> component_;  ///< Each unknown's place in its node, where nodes have several.
  Statistics::Structure report_;
};

}  // namespace Ifpack2RSAI

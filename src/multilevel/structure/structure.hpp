#pragma once

#include "Ifpack2RSAI_Statistics.hpp"

#include "multilevel/structure/constraints.hpp"
#include "multilevel/structure/hints.hpp"
#include "multilevel/structure/kind.hpp"
#include "multilevel/structure/rigid_body_modes.hpp"
#include "multilevel/structure/smooth_vectors.hpp"
#include "multilevel/structure/symmetric_scaling.hpp"

namespace Ifpack2RSAI {

/// What A shows beside its kind.
struct Signs {
  bool isGrid = false;    ///< Its rows sum to about zero, so that it is sure to need levels.
  bool hasNodes = false;  ///< Of several unknowns, which are coupled both ways, as in a mesh.
  /// Its near-null vector is a guess, the constant, which withSmoothVectors() can improve.
  bool mayBeScaled = false;
  bool isUpwind = false;        ///< Its nodes are coupled one way, as the cells of upwind DG are.
  bool lacksRotations = false;  ///< It looks like a solid or a shell, and the hints gave none.
  bool hasAngles = false;       ///< Its nodes have some beside their displacements.
};

template <class Scalar>
struct Structure {
  Kind kind;
  Unknowns<Scalar> unknowns;
  Statistics::Structure report;
  Signs signs = {};
  Nodes nodes = {};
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
    findNodes(isConstraint);
    const Table<int> field = hints_.fields.width > 0 ? hints_.fields : nodes_.component;
    // The unknowns of an upwind DG cell look like fields, and one of them like a constraint.
    const bool isUpwind = field.width > 0 && isMostlyOneWay(A_, sample_);
    if (symmetry_ != Symmetry::definite && !wanted_ &&
        findConstraints(isConstraint, isUpwind ? Table<int>{} : field))
      return saddle(isConstraint, field);

    const bool isMore = hasMoreThanConstants();
    const bool mayBeNodal = wanted_ ? wanted_ == Kind::nodal
                                    : symmetry_ != Symmetry::none || hints_.coordinates.width > 0;
    if (mayBeNodal && nodes_.size > 1) findModes();
    const bool isNodal =
        wanted_ ? wanted_ == Kind::nodal : symmetry_ != Symmetry::none || hasRotations() || isMore;
    Structure<Scalar> result{Kind::other, {}, {}, {}, nodes_};
    Unknowns<Scalar>& unknowns = result.unknowns;
    const bool isDominant = !isUpwind && isRoughlyDominant(A_, sample_);
    if (isDominant && (!isNodal || (nodes_.size == 1 && hints_.nullSpace.width == 0))) {
      result.signs.isGrid = showsAGrid(A_, sample_);
      result.signs.mayBeScaled = hints_.nullSpace.width != 1;
    }
    result.signs.hasNodes = !isUpwind && nodes_.size > 1;
    result.signs.isUpwind = isUpwind && nodes_.size > 1;
    if (isNodal) {
      unknowns = nodalUnknowns();
      if (symmetry_ == Symmetry::definite) lookAtDefinite(result);
      result.kind = symmetry_ == Symmetry::definite     ? Kind::definite
                    : symmetry_ == Symmetry::indefinite ? Kind::indefinite
                                                        : Kind::nodal;
    } else {
      unknowns.nearNull = hints_.nullSpace.width == 1 && !isMore ? hints_.nullSpace : ones();
      unknowns.field = field;
      if (isDominant) result.kind = Kind::transport;
    }
    unknowns.left = filledTable("left", A_.count(), 1, 1.0);
    report_.nearNullVectors = unknowns.nearNull.width * fieldCount(unknowns.field, A_.numbering);
    report_.unused =
        hints_.unusedBy(unknowns, isNodal || !isMore, nodes_.size == 1 || hasRotations());
    result.report = report_;
    return result;
  }

 private:
  using Value = Wide<Scalar>;

  void findNodes(const Array<int>& isConstraint) {
    if (hints_.blockSize <= 1) nodes_ = nodesOfHints(A_, hints_);
    if (nodes_.size == 1 &&
        (hints_.blockSize > 0 || hints_.fields.width + hints_.hasGradient() == 0)) {
      const bool areGiven = hints_.blockSize > 0;
      nodes_ =
          nodesOfBlocks(areGiven ? Blocks{hints_.blockSize} : blocksOf(A_, placeOf_, isConstraint),
                        areGiven, placeOf_);
    }
    if (nodes_.size > 1 && hints_.blockSize <= 1) report_.found.emplace_back("block size");
    report_.blockSize = nodes_.size;
  }

  void findModes() {
    if (nodes_.size > structure::largestBlock) return;
    const std::vector<RowMoments> rows = momentsOf(A_, nodes_, hints_.coordinates);
    // The unknowns of one equation in DG share their places too.
    isOneQuantity_ = hints_.blockSize <= 1 && !haveSeparateConstants(rows, nodes_.size);
    if (isOneQuantity_) return;
    modes_ = modesOf(rows, nodes_.size, hints_.coordinates.width);
    isSolid_ = areCoupledAsInASolid(rows, 0, 1);
  }

  bool hasRotations() const {
    return hints_.nullSpace.width == 0 && static_cast<Index>(modes_.all.size()) > modes_.constants;
  }

  void lookAtDefinite(Structure<Scalar>& result) {
    result.signs.lacksRotations =
        (isSolid_ || modes_.hasAngles) && !hasRotations() && hints_.nullSpace.width == 0;
    result.signs.hasAngles = modes_.hasAngles;
    const bool hasEdges = hints_.hasGradient() || (nodes_.size == 1 && looksLikeEdges(A_, sample_));
    if (hasEdges && !hints_.hasGradient()) report_.found.emplace_back("edges");
    if (hasEdges || hints_.nullSpace.width + result.unknowns.field.width > 0) return;
    result.unknowns = withScalingUndone(result.unknowns, A_, sample_);
    if (result.unknowns.isGuessed) report_.found.emplace_back("scaling");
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
    report_.unused = hints_.unusedBy(unknowns, false, true);
    // Its levels go by the fields, and make nothing of nodes that those suggest.
    if (hints_.fields.width > 0 && hints_.blockSize <= 1) {
      report_.blockSize = 1;
      report_.found.erase(std::remove(report_.found.begin(), report_.found.end(), "block size"),
                          report_.found.end());
    }
    return {Kind::saddle, unknowns, report_, {true}, nodes_};
  }

  Table<Value> ones() const { return filledTable("nearNull", A_.count(), 1, Value(1)); }

  bool hasMoreThanConstants() const {
    const Table<Value>& given = hints_.nullSpace;
    return given.width == 1 ? !isPositive(given, A_.numbering) : given.width > report_.blockSize;
  }

  // The unknowns of a node stay together, whatever their fields. Nor do those split a null space.
  Unknowns<Scalar> nodalUnknowns() const {
    Unknowns<Scalar> unknowns{hints_.nullSpace,  nodes_.size, nodes_.node, {}, {},
                              hints_.coordinates};
    if (hints_.nullSpace.width > 0) {
      if (nodes_.size == 1) unknowns.blockSize = hints_.nullSpace.width;
    } else if (nodes_.size == 1 || isOneQuantity_) {
      unknowns.nearNull = ones();
      unknowns.blockSize = 1;
      if (nodes_.size == 1) unknowns.field = hints_.fields;
    } else if (modes_.all.empty()) {
      unknowns.nearNull = constantsOf<Value>(nodes_);
    } else {
      unknowns.nearNull =
          tabulatedModes<Value>(A_.comm(), modes_, nodes_.component, hints_.coordinates);
      unknowns.blockSize = modes_.constants;
    }
    unknowns.nearNull = scaledToDiagonal(unknowns.nearNull, A_);
    return unknowns;
  }

  const SquareMatrix<Scalar>& A_;
  const Hints<Scalar>& hints_;
  Symmetry symmetry_;
  std::optional<Kind> wanted_;
  GlobalIndices placeOf_;
  Array<Index> sample_;
  Nodes nodes_;
  Modes modes_;
  bool isOneQuantity_ = false, isSolid_ = false;
  Statistics::Structure report_;
};

}  // namespace Ifpack2RSAI

#pragma once

#include <Tpetra_Vector.hpp>

#include "multilevel/structure/constants.hpp"
#include "multilevel/structure/hints.hpp"
#include "multilevel/structure/near_null_space.hpp"
#include "preconditioner/hint_tables.hpp"
#include "preconditioner/read_gradient.hpp"
#include "preconditioner/user_data.hpp"

namespace Ifpack2RSAI {

/// Checks the application's data against the rows of A, and copies it. Collective. It does not talk
/// over the vectors' own communicator.
template <class Crs>
class HintReader {
 public:
  using Scalar = ScalarOf<Crs>;
  using Map = typename Crs::map_type;

  HintReader(const RowMatrixFor<Crs>& A, const MapPointer<Crs>& map)
      : map_(*map), count_(static_cast<Index>(compat::localSize(*map))) {
    using Blocks = Tpetra::BlockCrsMatrix<SC, LO, GO, NT>;
    if (const auto* const blocks = dynamic_cast<const Blocks*>(&A))
      hints_.blockSize = blocks->getBlockSize();
  }

  Hints<Scalar> read(const UserData& data) && {
    checkAgreement(Status(*map_.getComm(), [&] { copyVectors(data); }));
    if (!gradient_.is_null())
      hints_.gradient = {rowsOfGradient(*gradient_), std::exchange(hints_.coordinates, {})};
    // With a row for each unknown, coordinates repeat within a node, which the pattern then shows.
    if (data.blockSize() == 0 && hints_.blockSize == 1 && coordinatesRepeat()) hints_.blockSize = 0;
    if (hints_.blockSize == 2 && hints_.coordinates.width == 3) dropFlatAxis();
    normalizeNullSpace();
    orthogonalize(hints_.nullSpace, count_, *map_.getComm());
    return hints_;
  }

 private:
  using SC = typename Crs::scalar_type;
  using LO = typename Crs::local_ordinal_type;
  using GO = typename Crs::global_ordinal_type;
  using NT = typename Crs::node_type;

  void copyVectors(const UserData& data) {
    if (data.blockSize() > 0) hints_.blockSize = data.blockSize();
    gradient_ = checkedGradient<Crs>(data.gradient, map_);
    const auto coordinates = [&](const auto& X) {
      checkDimensions(X.getNumVectors());
      gradient_.is_null() ? readCoordinates(X) : readCoordinatesOfColumns(X);
    };
    if (!visit<typename Crs::mag_type>(data.coordinates, coordinates) &&
        !visitDouble(data.coordinates, coordinates)) {
      refuseType("Coordinates", data.coordinates, "a real Tpetra::MultiVector");
    }
    if (!visit<SC>(data.nullSpace, [&](const auto& X) {
          hints_.nullSpace = ofRows<Wide<Scalar>>("Nullspace", X);
        })) {
      refuseType("Nullspace", data.nullSpace, "a Tpetra::MultiVector of the scalar type of A");
    }
    if (!visit<LO>(data.blockNumbers,
                   [&](const auto& X) { hints_.fields = ofRows<int>("BlockNumber", X); })) {
      refuseType("BlockNumber", data.blockNumbers, "a Tpetra::Vector of local ordinals");
    }
    checkNodes();
    checkFields();
  }

  [[noreturn]] static void refuseType(const char* name, const Teuchos::any& given,
                                      const std::string& wanted) {
    refuseHint(name, "is of type " + given.typeName() + ", but must be an RCP to " + wanted);
  }

  // False if it is set, and of another type.
  template <class T, class Read>
  static bool visit(const Teuchos::any& given, const Read& read) {
    using Many = Tpetra::MultiVector<T, LO, GO, NT>;
    using One = Tpetra::Vector<T, LO, GO, NT>;
    const auto as = [&](auto* kind) {
      using Pointer = Teuchos::RCP<std::remove_pointer_t<decltype(kind)>>;
      if (given.type() != typeid(Pointer)) return false;
      const Pointer& pointer = Teuchos::any_cast<Pointer>(given);
      if (!pointer.is_null()) read(static_cast<const Many&>(*pointer));
      return true;
    };
    return given.type() == typeid(void) || given.type() == typeid(Teuchos::ENull) ||
           as(static_cast<Many*>(nullptr)) || as(static_cast<const Many*>(nullptr)) ||
           as(static_cast<One*>(nullptr)) || as(static_cast<const One*>(nullptr));
  }
  template <class Read>
  static bool visitDouble([[maybe_unused]] const Teuchos::any& given,
                          [[maybe_unused]] const Read& read) {
#ifdef HAVE_TPETRA_INST_DOUBLE
    return visit<double>(given, read);
#else
    return false;
#endif
  }

  // Each row of X for `repeats` unknowns in turn.
  template <class T, class Vectors>
  Table<T> tableOf(const char* name, const Vectors& X, Index repeats) const {
    auto copy = filledTable(name, repeats * static_cast<Index>(X.getLocalLength()),
                            static_cast<Index>(X.getNumVectors()), T(0));
    for (Index c = 0; c < copy.width; ++c) {
      if (const Index i = copyColumn(entriesOf(*X.getVector(c)), repeats, copy, c); i != noIndex)
        refuseHint(name, "has NaN or Inf in global row " +
                             std::to_string(X.getMap()->getGlobalElement(i)));
    }
    return copy;
  }

  template <class T, class Vectors>
  Table<T> ofRows(const char* name, const Vectors& X) const {
    if (X.getGlobalLength() != map_.getGlobalNumElements()) {
      refuseHint(name, "has the length " + std::to_string(X.getGlobalLength()) +
                           ", but must have a row for each of the " +
                           std::to_string(map_.getGlobalNumElements()) + " rows of A");
    }
    bool isSame = X.getLocalLength() == static_cast<std::size_t>(count_);
    const bool areContiguous = X.getMap()->isContiguous() && map_.isContiguous();
    for (Index i = 0; i < (areContiguous ? std::min(count_, 1) : count_) && isSame; ++i)
      isSame = X.getMap()->getGlobalElement(i) == map_.getGlobalElement(i);
    if (!isSame) refuseHint(name, "has another map than the rows of A");
    return tableOf<T>(name, X, 1);
  }

  template <class Vectors>
  void readCoordinates(const Vectors& X) {
    const auto n = map_.getGlobalNumElements(), nodes = X.getGlobalLength();
    if (hints_.blockSize == 0 && nodes > 0 && n % nodes == 0 &&
        n / nodes <= structure::largestBlock)
      hints_.blockSize = static_cast<Index>(n / nodes);
    const Index size = std::max(hints_.blockSize, 1);
    checkNodes();
    if (nodes * size != n) {
      refuseHint("Coordinates", "has the length " + std::to_string(nodes) +
                                    ", but must have a row for each node, and A has " +
                                    std::to_string(n) + " rows with " + std::to_string(size) +
                                    " for each node (\"number of equations\"). " +
                                    (nodes == n ? "Leave that unset to give a row for each unknown"
                                                : "For edge elements, give \"D0\" too"));
    }
    // A node is numbered as MueLu does it, or by its first row. With gaps, only their count tells.
    const Map& own = *X.getMap();
    bool fits = X.getLocalLength() * size == static_cast<std::size_t>(count_);
    for (Index k = 0;
         k * size < count_ && fits && !hasGaps() && !(own.isContiguous() && map_.isContiguous());
         ++k) {
      const GO first = map_.getGlobalElement(k * size), node = own.getGlobalElement(k);
      fits = node == first || node - own.getIndexBase() == (first - map_.getIndexBase()) / size;
    }
    if (!fits)
      refuseHint(
          "Coordinates",
          "has a map that does not give each rank the nodes of its rows of A, in their order");
    hints_.coordinates = tableOf<double>("Coordinates", X, size);
  }

  template <class Vectors>
  void readCoordinatesOfColumns(const Vectors& X) {
    const Map &nodes = *gradient_->getDomainMap(), &own = *X.getMap();
    if (X.getGlobalLength() != nodes.getGlobalNumElements()) {
      refuseHint("Coordinates", "has the length " + std::to_string(X.getGlobalLength()) +
                                    ", but must have a row for each of the " +
                                    std::to_string(nodes.getGlobalNumElements()) +
                                    " columns of \"D0\"");
    }
    if (X.getLocalLength() != compat::localSize(nodes) || !own.isLocallyFitted(nodes))
      refuseHint("Coordinates", "has another map than the domain of \"D0\"");
    hints_.coordinates = tableOf<double>("Coordinates", X, 1);
  }

  static void checkDimensions(std::size_t count) {
    if (count < 1 || count > 3) {
      refuseHint("Coordinates", "has " + std::to_string(count) +
                                    " columns, but must have one for each dimension, at most 3");
    }
  }

  bool hasGaps() const {
    return map_.getGlobalNumElements() > 0 &&
           static_cast<Tpetra::global_size_t>(map_.getMaxAllGlobalIndex() -
                                              map_.getMinAllGlobalIndex()) >=
               map_.getGlobalNumElements();
  }

  void checkNodes() const {
    const Index size = std::max(hints_.blockSize, 1);
    const std::string is = "is " + std::to_string(size) + ", but ";
    if (map_.getGlobalNumElements() % size != 0) {
      refuseHint("number of equations", is + "that does not divide the " +
                                            std::to_string(map_.getGlobalNumElements()) +
                                            " rows of A");
    }
    // In a contiguous map, only the last node can be cut.
    for (Index i = map_.isContiguous() ? std::max(count_ - 1, 0) : 0; i < count_ && size > 1; ++i) {
      const GO first = map_.getGlobalElement(i - i % size);
      const GO own = map_.getGlobalElement(i);
      const bool follows = i % size == 0 || (hasGaps() ? own > map_.getGlobalElement(i - 1)
                                                       : own == first + i % size);
      if (i - i % size + size <= count_ && follows) continue;
      refuseHint("number of equations",
                 is + "the node at global row " + std::to_string(first) +
                     " is cut between two ranks, or its rows do not follow each "
                     "other. Give each rank whole nodes");
    }
  }

  void checkFields() const {
    if (hints_.fields.width > 1) refuseHint("BlockNumber", "must have one column");
    if (const Index i = negativeFieldIn(hints_.fields); i != noIndex) {
      refuseHint("BlockNumber", "is " + std::to_string(valueAt(hints_.fields.values, i)) +
                                    " in global row " + std::to_string(map_.getGlobalElement(i)) +
                                    ", but must count from 0");
    }
  }

  void checkAgreement(const Status& status) const {
    const int own =
        hints_.blockSize + 1024 * (hints_.coordinates.width +
                                   4 * (hints_.fields.width + (gradient_.is_null() ? 0 : 2) +
                                        4 * hints_.nullSpace.width));
    int highest = own, minusLowest = -own;
    maxInPlace(*map_.getComm(), status, highest, minusLowest);
    if (highest != -minusLowest)
      refuseHint<Shared<std::invalid_argument>>(userDataName, "is not the same on all ranks");
  }

  bool coordinatesRepeat() const {
    return 3 * sumOverRanks(*map_.getComm(), repeatedRows(hints_.coordinates, count_)) >
           static_cast<std::int64_t>(map_.getGlobalNumElements());
  }

  // Mesh files give a plane mesh three coordinates.
  void dropFlatAxis() {
    const Table<double> x = hints_.coordinates;
    for (Index flat = 0; flat < x.width; ++flat) {
      const auto [lowest, highest] = rangeOf(x, flat, count_, *map_.getComm());
      if (lowest != highest) continue;
      hints_.coordinates = withoutColumn(x, count_, flat);
      return;
    }
  }

  void normalizeNullSpace() const {
    const Table<Wide<Scalar>>& B = hints_.nullSpace;
    for (Index m = 0; m < B.width; ++m) {
      if (normalizeColumn(B, m, count_, *map_.getComm()) == 0 && map_.getGlobalNumElements() > 0)
        refuseHint<Shared<std::invalid_argument>>("Nullspace",
                                                  "has only zeros in column " + std::to_string(m));
    }
  }

  const Map& map_;
  Index count_;
  Hints<Scalar> hints_;
  Teuchos::RCP<const Crs> gradient_;
};

}  // namespace Ifpack2RSAI

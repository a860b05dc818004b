#ifndef IFPACK2RSAI_THYRAHINTS_HPP
#define IFPACK2RSAI_THYRAHINTS_HPP

#include <Ifpack2_config.h>
#include <Teuchos_ParameterList.hpp>
#include <Thyra_TpetraThyraWrappers.hpp>
#include <Tpetra_CrsMatrix.hpp>
#ifdef HAVE_IFPACK2_XPETRA
#include <Xpetra_CrsMatrixWrap.hpp>
#include <Xpetra_TpetraCrsMatrix.hpp>
#include <Xpetra_TpetraMultiVector.hpp>
#endif

#include <stdexcept>
#include <string>

namespace Ifpack2RSAI {

/// MueLu's factory for Stratimikos takes hints inside the wrappers of Thyra and Xpetra too. This
/// takes the Tpetra objects out of them.
template <class Scalar, class LO, class GO, class Node>
class ThyraHints {
 public:
  /// Null unless Thyra's operator wraps one of Tpetra's.
  static Teuchos::RCP<const Tpetra::Operator<Scalar, LO, GO, Node>> operatorOf(
      const Teuchos::RCP<const Thyra::LinearOpBase<Scalar>>& wrapped) {
    const auto* const known =
        dynamic_cast<const Thyra::TpetraLinearOp<Scalar, LO, GO, Node>*>(wrapped.get());
    return known == nullptr ? Teuchos::null : known->getConstTpetraOperator();
  }

  /// The list, with its hints as Tpetra's objects, both at its top level and in "user data".
  static Teuchos::ParameterList unwrapped(Teuchos::ParameterList list) {
    unwrapIn(list);
    if (list.isSublist("user data")) unwrapIn(list.sublist("user data"));
    return list;
  }

 private:
  using Matrix = Tpetra::CrsMatrix<Scalar, LO, GO, Node>;

  static void unwrapIn(Teuchos::ParameterList& list) {
    unwrapVectors<typename Teuchos::ScalarTraits<Scalar>::magnitudeType>(list, "Coordinates");
    unwrapVectors<Scalar>(list, "Nullspace");
    replace<Thyra::LinearOpBase<Scalar>>(list, "D0", [](const auto& D0) {
      return Teuchos::rcp_dynamic_cast<const Matrix>(operatorOf(D0));
    });
#ifdef HAVE_IFPACK2_XPETRA
    replace<Xpetra::Matrix<Scalar, LO, GO, Node>>(list, "D0", [](const auto& D0) {
      const auto& outer = dynamic_cast<const Xpetra::CrsMatrixWrap<Scalar, LO, GO, Node>&>(*D0);
      return dynamic_cast<const Xpetra::TpetraCrsMatrix<Scalar, LO, GO, Node>&>(
                 *outer.getCrsMatrix())
          .getTpetra_CrsMatrix();
    });
#endif
  }

  template <class T>
  static void unwrapVectors(Teuchos::ParameterList& list, const char* name) {
    const auto ofThyra = [](const Teuchos::RCP<const Thyra::LinearOpBase<T>>& X) {
      return Thyra::TpetraOperatorVectorExtraction<T, LO, GO, Node>::getConstTpetraMultiVector(
          Teuchos::rcp_dynamic_cast<const Thyra::MultiVectorBase<T>>(X, true));
    };
    replace<Thyra::MultiVectorBase<T>>(list, name, ofThyra);
    replace<Thyra::LinearOpBase<T>>(list, name, ofThyra);
#ifdef HAVE_IFPACK2_XPETRA
    replace<Xpetra::MultiVector<T, LO, GO, Node>>(list, name, [](const auto& X) {
      return dynamic_cast<const Xpetra::TpetraMultiVector<T, LO, GO, Node>&>(*X)
          .getTpetra_MultiVector();
    });
#endif
  }

  template <class Wrapper, class Unwrap>
  static void replace(Teuchos::ParameterList& list, const char* name, const Unwrap& unwrap) {
    Teuchos::RCP<const Wrapper> wrapped;
    if (const auto* given = list.getPtr<Teuchos::RCP<Wrapper>>(name)) wrapped = *given;
    if (const auto* given = list.getPtr<Teuchos::RCP<const Wrapper>>(name)) wrapped = *given;
    if (wrapped.is_null()) return;
    decltype(unwrap(wrapped)) inside;
    std::string cause;
    try {
      inside = unwrap(wrapped);
    } catch (const std::exception& error) {
      cause = std::string(" ") + error.what();
    }
    if (inside.is_null()) {
      throw std::invalid_argument(std::string("Ifpack2RSAI: \"") + name +
                                  "\" wraps no Tpetra object of the kind that it must be." + cause);
    }
    list.remove(name);
    list.set(name, inside);
  }
};

}  // namespace Ifpack2RSAI

#endif

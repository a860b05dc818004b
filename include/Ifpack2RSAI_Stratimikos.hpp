#ifndef IFPACK2RSAI_STRATIMIKOS_HPP
#define IFPACK2RSAI_STRATIMIKOS_HPP

// Our preconditioners as Stratimikos' "Preconditioner Type". Link Ifpack2RSAI::stratimikos.

#include <Stratimikos_DefaultLinearSolverBuilder.hpp>
#include <Teuchos_AbstractFactory.hpp>
#include <Teuchos_VerboseObjectParameterListHelpers.hpp>
#include <Thyra_DefaultPreconditioner.hpp>
#include <Thyra_PreconditionerFactoryBase.hpp>
#include <Thyra_TpetraThyraWrappers.hpp>

#include <stdexcept>
#include <string>
#include <utility>

#include "Ifpack2RSAI_Factory.hpp"
#include "Ifpack2RSAI_ThyraHints.hpp"

namespace Ifpack2RSAI {

/// Makes one of our preconditioners for Thyra. Its list takes that preconditioner's keys and hints.
///
/// A Thyra preconditioner that is initialised again keeps its object, which can then reuse what it
/// built for the last matrix. If the list asks for reuse, the factory also hands the last object on
/// to a new Thyra preconditioner, once nothing else holds it.
template <class Scalar, class LO = Tpetra::Map<>::local_ordinal_type,
          class GO = Tpetra::Map<>::global_ordinal_type, class Node = Tpetra::Map<>::node_type>
class ThyraFactory final : public Thyra::PreconditionerFactoryBase<Scalar> {
 public:
  /// The type of A.
  using row_matrix_type = Tpetra::RowMatrix<Scalar, LO, GO, Node>;
  /// What it makes.
  using preconditioner_type = PreconditionerBase<row_matrix_type>;

  /// The name is one of factoryNames.
  explicit ThyraFactory(const std::string& name) : name_(factoryNameOf(name)) {
    if (name_.empty()) throw std::invalid_argument("Ifpack2RSAI has no method \"" + name + "\".");
  }

  /// Our object inside a Thyra preconditioner, which has the statistics. Null if there is none.
  static Teuchos::RCP<const preconditioner_type> objectOf(
      const Thyra::PreconditionerBase<Scalar>& prec) {
    return Teuchos::rcp_dynamic_cast<const preconditioner_type>(
        Hints::operatorOf(prec.getUnspecifiedPrecOp()));
  }

  /// Whether the operator is a Tpetra matrix of this factory's types.
  bool isCompatible(const Thyra::LinearOpSourceBase<Scalar>& source) const override {
    return !matrixOf(source).is_null();
  }

  /// An empty preconditioner, for initializePrec().
  Teuchos::RCP<Thyra::PreconditionerBase<Scalar>> createPrec() const override {
    return Teuchos::rcp(new Holder);
  }

  /// Computes the preconditioner for this matrix, by the list as it is now. Collective.
  void initializePrec(const Teuchos::RCP<const Thyra::LinearOpSourceBase<Scalar>>& source,
                      Thyra::PreconditionerBase<Scalar>* prec,
                      Thyra::ESupportSolveUse = Thyra::SUPPORT_SOLVE_UNSPECIFIED) const override {
    const auto A = source.is_null() ? Teuchos::null : matrixOf(*source);
    if (A.is_null()) {
      refuse(
          "the operator must be a Tpetra::RowMatrix of the types for which it was enabled. "
          "For a blocked operator, use it as an inverse of Teko.");
    }
    Holder& holder = holderOf(prec);
    const Teuchos::ParameterList settings = currentSettings();
    auto M = objectFor(holder, settings);
    M->setParameters(settings);
    Teuchos::set_extra_data(settings, settingsLabel, Teuchos::inOutArg(M), Teuchos::POST_DESTROY,
                            false);
    M->setMatrix(A);
    M->initialize();
    M->compute();
    holder.initializeUnspecified(Thyra::createLinearOp<Scalar, LO, GO, Node>(
        M, source->getOp()->domain(), source->getOp()->range()));
    last_ = asksForReuse(settings) ? M : Teuchos::null;
    report(*M);
  }

  /// Empties the preconditioner.
  void uninitializePrec(Thyra::PreconditionerBase<Scalar>* prec,
                        Teuchos::RCP<const Thyra::LinearOpSourceBase<Scalar>>* source = nullptr,
                        Thyra::ESupportSolveUse* use = nullptr) const override {
    holderOf(prec).uninitialize();
    if (source != nullptr) *source = Teuchos::null;
    if (use != nullptr) *use = Thyra::SUPPORT_SOLVE_UNSPECIFIED;
  }

  /// Keeps the list itself, so that what is added to it later counts. A bad key or value throws.
  void setParameterList(const Teuchos::RCP<Teuchos::ParameterList>& list) override {
    if (list.is_null()) refuse("the parameter list is null.");
    if (list->isSublist("Ifpack2 Settings"))
      refuse("its keys stand directly in its list, so \"Ifpack2 Settings\" would be ignored.");
    newObject()->setParameters(*list);
    if (list->isSublist("VerboseObject")) Teuchos::readVerboseObjectSublist(list.get(), this);
    list_ = list;
  }
  /// The list that was set, or null.
  Teuchos::RCP<Teuchos::ParameterList> getNonconstParameterList() override { return list_; }
  /// Likewise.
  Teuchos::RCP<const Teuchos::ParameterList> getParameterList() const override { return list_; }
  /// Gives up that list.
  Teuchos::RCP<Teuchos::ParameterList> unsetParameterList() override {
    return std::exchange(list_, Teuchos::null);
  }

  /// Every key, with its default and its documentation.
  Teuchos::RCP<const Teuchos::ParameterList> getValidParameters() const override {
    const auto valid = Teuchos::parameterList(*newObject()->getValidParameters());
    // Stratimikos may pass this list on, and a key that is marked so counts as unset.
    for (const auto& item : *valid) {
      Teuchos::ParameterEntry& entry = valid->getEntry(item.first);
      const std::string documentation = entry.docString();
      // In Trilinos 16, the copy of an `any` that is not const wraps itself without end.
      const Teuchos::any value = std::as_const(entry).getAny(false);
      entry.setAnyValue(value, true);
      entry.setDocString(documentation);
    }
    Teuchos::setupVerboseObjectSublist(valid.get());
    return valid;
  }

  /// One line that names the method.
  std::string description() const override { return "Ifpack2RSAI::ThyraFactory{" + name_ + "}"; }

 private:
  using Holder = Thyra::DefaultPreconditioner<Scalar>;
  using Hints = ThyraHints<Scalar, LO, GO, Node>;
  using Object = Teuchos::RCP<preconditioner_type>;

  static constexpr const char* settingsLabel = "Ifpack2RSAI::settings";

  [[noreturn]] void refuse(const std::string& cause) const {
    throw std::invalid_argument(description() + ": " + cause);
  }

  Holder& holderOf(Thyra::PreconditionerBase<Scalar>* prec) const {
    auto* const holder = dynamic_cast<Holder*>(prec);
    if (holder == nullptr) refuse("the preconditioner must come from createPrec().");
    return *holder;
  }

  static Teuchos::RCP<const row_matrix_type> matrixOf(
      const Thyra::LinearOpSourceBase<Scalar>& source) {
    return Teuchos::rcp_dynamic_cast<const row_matrix_type>(Hints::operatorOf(source.getOp()));
  }

  Object newObject() const {
    return Teuchos::rcp_dynamic_cast<preconditioner_type>(
        createIfOurs(name_, Teuchos::RCP<const row_matrix_type>()), true);
  }

  Teuchos::ParameterList currentSettings() const {
    Teuchos::ParameterList settings =
        list_.is_null() ? Teuchos::ParameterList() : Hints::unwrapped(*list_);
    return settings.setName(name_);
  }

  Object objectFor(const Holder& holder, const Teuchos::ParameterList& settings) const {
    Object kept = Teuchos::rcp_const_cast<preconditioner_type>(objectOf(holder));
    if (kept.is_null() && last_.strong_count() == 1) kept = last_;
    if (kept.is_null()) return newObject();
    // An object remembers its keys, so it cannot serve once the list has lost one.
    const auto earlier = Teuchos::get_optional_extra_data<Teuchos::ParameterList>(
        std::as_const(kept), settingsLabel);
    const bool suits =
        !earlier.is_null() && earlier->name() == name_ && hasKeysOf(*earlier, settings);
    return suits ? kept : newObject();
  }

  static bool hasKeysOf(const Teuchos::ParameterList& earlier, const Teuchos::ParameterList& list) {
    for (const auto& item : earlier) {
      const std::string& key = item.first;
      const bool isThere =
          earlier.isSublist(key)
              ? list.isSublist(key) && hasKeysOf(earlier.sublist(key), list.sublist(key))
              : list.isParameter(key);
      if (!isThere) return false;
    }
    return true;
  }

  // Only "reuse" and "initial pattern" take these words, however the keys are spelt.
  static bool asksForReuse(const Teuchos::ParameterList& settings) {
    for (const auto& item : settings) {
      const auto* const word = settings.getPtr<std::string>(item.first);
      if (word != nullptr && (inCapitals(*word) == "PATTERN" || inCapitals(*word) == "PREVIOUS"))
        return true;
    }
    return false;
  }

  void report(const preconditioner_type& M) const {
    const Teuchos::EVerbosityLevel level = this->getVerbLevel();
    const bool hasWarnings = !M.getStatistics().suspectKeys.empty();
    if (level != Teuchos::VERB_DEFAULT || hasWarnings) M.describe(*this->getOStream(), level);
  }

  std::string name_;
  Teuchos::RCP<Teuchos::ParameterList> list_;
  mutable Object last_;
};

/// Only its type matters: that of the scalars for which a builder works.
template <class Scalar>
Scalar scalarOf(const Thyra::LinearSolverBuilderBase<Scalar>& builder);

/// Adds MLRSAI, RSAI, FRSAI, SPAI and PSAI to a Stratimikos builder, as values of "Preconditioner
/// Type". Call it before the builder's setParameterList(). A name that it has already is left
/// alone.
template <class LO = Tpetra::Map<>::local_ordinal_type,
          class GO = Tpetra::Map<>::global_ordinal_type, class Node = Tpetra::Map<>::node_type,
          class Builder>
void enable(Builder& builder) {
  using Scalar = decltype(scalarOf(builder));
  using Base = Thyra::PreconditionerFactoryBase<Scalar>;
  class Maker final : public Teuchos::AbstractFactory<Base> {
   public:
    explicit Maker(const char* name) : name_(name) {}
    Teuchos::RCP<Base> create() const override {
      return Teuchos::rcp(new ThyraFactory<Scalar, LO, GO, Node>(name_));
    }

   private:
    const char* name_;
  };
  const auto known = builder.getValidParameters();
  for (const char* name : factoryNames) {
    if (!known->sublist("Preconditioner Types").isSublist(name))
      builder.setPreconditioningStrategyFactory(Teuchos::rcp(new Maker(name)), name);
  }
}

}  // namespace Ifpack2RSAI

#endif

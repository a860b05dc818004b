// ifpack2rsai._core: one class for each scalar type, which ifpack2rsai/_core.pyi describes.

#include <nanobind/nanobind.h>
#include <nanobind/stl/complex.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>

#include "Ifpack2RSAI_Factory.hpp"
#include "arrays.hpp"
#include "preconditioner/statistics_fields.hpp"
#include "preconditioner/stored_entries.hpp"
#include "session.hpp"

namespace Ifpack2RSAI::python {
namespace {

/// The statistics, or any part of them.
template <class Part>
nb::object toPython(const Part& part) {
  if constexpr (isPlainValue<Part>) {
    return nb::cast(part);
  } else if constexpr (isListOfValues<Part>) {
    nb::list list;
    for (const auto& item : part) list.append(toPython(item));
    return list;
  } else {
    nb::dict dict;
    forEachField(part, [&](const char* name, const auto& value) { dict[name] = toPython(value); });
    return dict;
  }
}

/// The library's own message for bad input becomes a ValueError, whatever its type.
void runOnUsersInput(const std::function<void()>& work) {
  runInTrilinos([&] {
    try {
      work();
    } catch (const std::runtime_error& error) {
      const std::string message = error.what(), capitals = inCapitals(message);
      for (const char* words : {"OUT OF MEMORY", "FAILED TO ALLOCATE", "BAD_ALLOC"}) {
        if (capitals.find(words) != std::string::npos) throw std::bad_alloc();
      }
      throw std::invalid_argument(message);
    }
  });
}

template <class Scalar>
class Engine {
 public:
  using Real = typename Teuchos::ScalarTraits<Scalar>::magnitudeType;
  using RowMatrix = Tpetra::RowMatrix<Scalar>;

  Engine(const std::string& name, std::size_t n) {
    runInTrilinos([&] {
      map_ = serialMap(n);
      M_ = Teuchos::rcp_dynamic_cast<PreconditionerBase<RowMatrix>>(
          createIfOurs(name, RCP<const RowMatrix>()), true);
      enrol(this, [this] {
        M_ = Teuchos::null;
        map_ = Teuchos::null;
      });
    });
  }
  Engine(const Engine&) = delete;
  Engine& operator=(const Engine&) = delete;
  ~Engine() { release(this); }

  void setParameters(const std::map<std::string, std::string>& values) {
    runOnUsersInput([&] {
      Teuchos::ParameterList list;
      for (const auto& [key, value] : values) list.set(key, value);
      M_->setParameters(list);
    });
  }

  void setHints(const std::optional<Block<const Real>>& coordinates,
                const std::optional<Block<const Scalar>>& nullSpace,
                const std::optional<Block<const int>>& fields,
                const std::optional<Csr<Scalar>>& gradient) {
    runOnUsersInput([&] {
      Teuchos::ParameterList list;
      const auto set = [&](const char* name, const auto& block) {
        if (block)
          list.sublist("user data").set(name, copyOfBlock(*block, serialMap(block->shape(0))));
      };
      set("Coordinates", coordinates);
      set("Nullspace", nullSpace);
      set("BlockNumber", fields);
      if (gradient) list.sublist("user data").set("D0", matrixOf(*gradient, map_));
      M_->setParameters(list);
    });
  }

  /// If the new matrix is refused, the preconditioner is that of the old one again.
  void compute(const Csr<Scalar>& A) {
    runOnUsersInput([&] {
      const RCP<const RowMatrix> before = M_->getMatrix();
      M_->setMatrix(matrixOf(A, map_));
      try {
        M_->compute();
      } catch (const std::exception&) {
        M_->setMatrix(before);
        if (!before.is_null()) M_->compute();
        throw;
      }
    });
  }

  void apply(const Block<const Scalar>& x, const Block<Scalar>& y, bool adjoint) const {
    runInTrilinos([&] {
      withVectors(x, y, map_, [&](const auto& X, auto& Y) {
        M_->apply(X, Y, adjoint ? Teuchos::CONJ_TRANS : Teuchos::NO_TRANS);
      });
    });
  }

  nb::object statistics() const {
    Statistics statistics;
    runInTrilinos([&] { statistics = M_->getStatistics(); });
    nb::object dict = toPython(statistics);
    dict["storage"] = storageOf(statistics);
    return dict;
  }

  auto entries() const {
    Entries<Scalar> entries;
    runInTrilinos([&] {
      const auto* const factored = dynamic_cast<const Ifpack2::FRSAI<RowMatrix>*>(M_.get());
      entries = entriesOf(
          factored != nullptr
              ? *factored->getFactor()
              : *dynamic_cast<const ApproximateInverse<RowMatrix>&>(*M_).getApproximateInverse());
    });
    return std::tuple(arrayOf(std::move(entries.rows)), arrayOf(std::move(entries.columns)),
                      arrayOf(std::move(entries.values)));
  }

 private:
  RCP<const Map> map_;
  RCP<PreconditionerBase<RowMatrix>> M_;
};

template <class Scalar>
void addEngine(nb::module_& module, const char* dtype) {
  using Self = Engine<Scalar>;
  module.attr("engines")[dtype] =
      nb::class_<Self>(module, (std::string("Engine_") + dtype).c_str())
          .def(nb::init<const std::string&, std::size_t>())
          .def("set_parameters", &Self::setParameters)
          .def("set_hints", &Self::setHints, nb::arg("coordinates").none(),
               nb::arg("null_space").none(), nb::arg("fields").none(), nb::arg("gradient").none())
          .def("compute", &Self::compute)
          .def("apply", &Self::apply, nb::arg("x"), nb::arg("y").noconvert(), nb::arg("adjoint"))
          .def("statistics", &Self::statistics)
          .def("entries", &Self::entries);
}

}  // namespace
}  // namespace Ifpack2RSAI::python

NB_MODULE(_core, module) {
  using Ifpack2RSAI::python::addEngine;
  // An interpreter need not free every object at its end, and that is no fault of the user's.
  nanobind::set_leak_warnings(false);
  module.attr("version") = IFPACK2RSAI_PACKAGE_VERSION;
  module.attr("engines") = nanobind::dict();
#ifdef HAVE_TPETRA_INST_FLOAT
  addEngine<float>(module, "float32");
#endif
#ifdef HAVE_TPETRA_INST_DOUBLE
  addEngine<double>(module, "float64");
#endif
#ifdef HAVE_TPETRA_INST_COMPLEX_FLOAT
  addEngine<std::complex<float>>(module, "complex64");
#endif
#ifdef HAVE_TPETRA_INST_COMPLEX_DOUBLE
  addEngine<std::complex<double>>(module, "complex128");
#endif
}

#include "originals.hpp"

#include <dlfcn.h>

#include <cstring>
#include <stdexcept>

namespace Ifpack2 {
// Any function that only Ifpack2 defines would do: its address tells which library that is.
bool supportsUnsymmetric(const std::string&);
}  // namespace Ifpack2

namespace Ifpack2RSAI {

void* originalSymbol(const std::string& symbol) {
  static void* const library = [] {
    Dl_info place{};
    const bool found = dladdr(reinterpret_cast<void*>(&Ifpack2::supportsUnsymmetric), &place) != 0;
    return found ? dlopen(place.dli_fname, RTLD_LAZY | RTLD_NOLOAD) : nullptr;
  }();
  void* const address = library != nullptr ? dlsym(library, symbol.c_str()) : nullptr;
  if (address == nullptr) {
    throw std::logic_error("Ifpack2RSAI: Ifpack2's shared library does not define " + symbol +
                           ". Build Ifpack2RSAI with -DIfpack2RSAI_EXTEND_FACTORY=OFF, and call "
                           "Ifpack2RSAI::create.");
  }
  return address;
}

// In the Itanium C++ ABI the class is "N<scope>E", the pointer type "MN<scope>EFv<arguments>E" and
// the function "_ZN<scope><name>E<arguments>". Arguments refer back to parts of the scope by
// number, and those numbers are the same in the last two.
std::string symbolOfMember(const std::type_info& owner, bool isConst, const std::string& name,
                           const std::type_info& signature, const std::type_info& result) {
  const std::string type = owner.name();
  const std::string scope = type.substr(1, type.size() - 2);
  std::string arguments = std::string(signature.name()).substr(("M" + type + "Fv").size());
  arguments.pop_back();
  // libstdc++ tags a function whose result alone involves std::string.
  const auto hasString = [](const std::type_info& info) {
    return std::strstr(info.name(), "__cxx11") != nullptr;
  };
  const char* const tag = hasString(result) && !hasString(signature) ? "B5cxx11" : "";
  return (isConst ? "_ZNK" : "_ZN") + scope + std::to_string(name.size()) + name + tag + "E" +
         arguments;
}

}  // namespace Ifpack2RSAI

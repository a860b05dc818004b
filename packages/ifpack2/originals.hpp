#pragma once

// Reaching Ifpack2's own definitions of the functions that hook.cpp replaces.

#include <string>
#include <type_traits>
#include <typeinfo>

namespace Ifpack2RSAI {

/// The address of a symbol in Ifpack2's shared library, whoever else defines it. Throws if absent.
void* originalSymbol(const std::string& symbol);

/// The symbol of a member function of a class in a namespace. `signature` is that of
/// `void (Class::*)(Arguments...)`.
std::string symbolOfMember(const std::type_info& owner, bool isConst, const std::string& name,
                           const std::type_info& signature, const std::type_info& result);

/// Ifpack2's own `Result Class::name(Arguments...)`, as a function that takes `this` first.
template <class Result, class Class, class... Arguments>
auto originalMember(const std::string& name) {
  using Owner = std::remove_const_t<Class>;
  return reinterpret_cast<Result (*)(Class*, Arguments...)>(
      originalSymbol(symbolOfMember(typeid(Owner), std::is_const_v<Class>, name,
                                    typeid(void(Owner::*)(Arguments...)), typeid(Result))));
}

}  // namespace Ifpack2RSAI

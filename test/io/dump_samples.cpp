#include "dump_samples.hpp"

#include <zlib.h>

#include <algorithm>
#include <cstdint>
#include <cstring>

namespace Ifpack2RSAI::io::test::sample {
namespace {

using namespace std::string_literals;

const std::vector<double> byRows = {4.5, 0.5, -1.25, 3, 2};
const std::vector<double> full = {4.5, 0, 0.5, -1.25, 3, 0, 0, 0, 2};
const std::vector<double> b = {1.5, 0, -2};

/// For a little-endian machine.
template <class Number>
std::string packed(const std::vector<double>& numbers, bool isBigEndian = false) {
  std::string bytes;
  for (const double number : numbers) {
    const auto typed = static_cast<Number>(number);
    std::string one(sizeof typed, '\0');
    std::memcpy(one.data(), &typed, sizeof typed);
    if (isBigEndian) std::reverse(one.begin(), one.end());
    bytes += one;
  }
  return bytes;
}

double lengthOf(const std::string& bytes) { return static_cast<double>(bytes.size()); }

std::string petscIntegers(const std::vector<double>& numbers, int bytes) {
  return bytes == 4 ? packed<std::int32_t>(numbers, true) : packed<std::int64_t>(numbers, true);
}

std::string petscScalars(const std::vector<double>& numbers, Scalars scalars) {
  if (scalars == Scalars::floats) return packed<float>(numbers, true);
  std::string bytes;
  for (const double number : numbers) {
    bytes += packed<double>({number}, true);
    if (scalars == Scalars::complexDoubles) bytes += packed<double>({0}, true);
  }
  return bytes;
}

std::string npy(const std::string& type, const std::string& shape, const std::string& data) {
  const std::string header =
      "{'descr': '" + type + "', 'fortran_order': False, 'shape': (" + shape + "), }\n";
  return "\x93NUMPY\1\0"s + packed<std::uint16_t>({lengthOf(header)}) + header + data;
}

std::string zipMember(const std::string& name, const std::string& data) {
  const auto checksum =
      static_cast<double>(crc32_z(0, reinterpret_cast<const Bytef*>(data.data()), data.size()));
  return "PK\3\4" + packed<std::uint16_t>({20, 0, 0, 0, 33}) +
         packed<std::uint32_t>({checksum, lengthOf(data), lengthOf(data)}) +
         packed<std::uint16_t>({lengthOf(name), 0}) + name + data;
}

enum MatType { int8 = 1, int32 = 5, uint32 = 6, real = 9, matrix = 14, compressed = 15 };

std::string matElement(MatType type, const std::string& data) {
  const std::size_t padding = type == compressed ? 0 : (8 - data.size() % 8) % 8;
  return packed<std::uint32_t>({static_cast<double>(type), lengthOf(data)}) + data +
         std::string(padding, '\0');
}

std::string matArray(double kind, const std::vector<double>& sizes, const std::string& name,
                     const std::string& rest) {
  return matElement(matrix, matElement(uint32, packed<std::uint32_t>({kind, 5})) +
                                matElement(int32, packed<std::int32_t>(sizes)) +
                                matElement(int8, name) + rest);
}

std::string deflated(const std::string& bytes) {
  uLongf size = compressBound(bytes.size());
  std::string result(size, '\0');
  compress(reinterpret_cast<Bytef*>(result.data()), &size,
           reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
  return result.substr(0, size);
}

}  // namespace

std::string petscMatrix(int indexBytes, Scalars scalars) {
  return petscIntegers({1211216, 3, 3, 5, 2, 2, 1, 0, 2, 0, 1, 2}, indexBytes) +
         petscScalars(byRows, scalars);
}

std::string petscDenseMatrix() {
  return petscIntegers({1211216, 3, 3, -1}, 4) + packed<double>(full, true);
}

std::string petscVector(int indexBytes, Scalars scalars) {
  return petscIntegers({1211214, 3}, indexBytes) + petscScalars(b, scalars);
}

std::string hypreMatrix(long first) {
  const auto f = static_cast<double>(first);
  return packed<std::int64_t>({1, 4, 8, 3, 3, 5, 5, f, f + 2, f, f + 2}) +
         packed<std::int32_t>({f, f, f + 1, f + 1, f + 2, f, f + 2, f, f + 1, f + 2}) +
         packed<double>(byRows);
}

std::string hypreVector(long first) {
  const auto f = static_cast<double>(first);
  return packed<std::int64_t>({1, 8, f, f + 3, 3, 3, 1, 0}) + packed<double>(b);
}

std::string npyMatrix() { return npy("<f8", "3, 3", packed<double>(full)); }

std::string npzMatrix() {
  return zipMember("indices.npy", npy("<i4", "5,", packed<std::int32_t>({0, 2, 0, 1, 2}))) +
         zipMember("indptr.npy", npy("<i4", "4,", packed<std::int32_t>({0, 2, 4, 5}))) +
         zipMember("format.npy", npy("|S3", "", "csr")) +
         zipMember("shape.npy", npy("<i8", "2,", packed<std::int64_t>({3, 3}))) +
         zipMember("data.npy", npy("<f8", "5,", packed<double>(byRows))) + "PK\5\6" +
         std::string(18, '\0');
}

std::string mat4File() {
  return packed<std::int32_t>({2, 6, 3, 0, 2}) + "A\0"s +
         packed<double>({1, 1, 2, 2, 3, 3, 1, 3, 1, 2, 3, 3}) + packed<double>(byRows) +
         packed<double>({0}) + packed<std::int32_t>({0, 3, 1, 0, 2}) + "b\0"s + packed<double>(b);
}

std::string matFile(bool isInStruct, bool isCompressed) {
  constexpr double structure = 2;
  constexpr double sparse = 5;
  constexpr double doubles = 6;
  std::vector<std::string> variables = {
      matArray(sparse, {3, 3}, isInStruct ? "" : "A",
               matElement(int32, packed<std::int32_t>({0, 1, 1, 0, 2})) +
                   matElement(int32, packed<std::int32_t>({0, 2, 3, 5})) +
                   matElement(real, packed<double>({4.5, -1.25, 3, 0.5, 2}))),
      matArray(doubles, {3, 1}, isInStruct ? "" : "b", matElement(real, packed<double>(b)))};
  if (isInStruct) {
    const std::string nameLength = packed<std::uint16_t>({int32, 4}) + packed<std::int32_t>({4});
    variables = {
        matArray(structure, {1, 1}, "Problem",
                 nameLength + matElement(int8, "A\0\0\0b\0\0\0"s) + variables[0] + variables[1])};
  }
  std::string file = "MATLAB 5.0 MAT-file";
  file.resize(124, ' ');
  file += "\0\1IM"s;
  for (const std::string& variable : variables)
    file += isCompressed ? matElement(compressed, deflated(variable)) : variable;
  return file;
}

std::vector<std::string> all() {
  return {petscMatrix() + petscVector(),
          petscMatrix(8),
          petscDenseMatrix(),
          hypreMatrix(1),
          hypreVector(0),
          npyMatrix(),
          npzMatrix(),
          mat4File(),
          matFile(false, false),
          matFile(true, false),
          matFile(true, true)};
}

}  // namespace Ifpack2RSAI::io::test::sample

# shellcheck shell=bash
# Compiles the library, its tests and rsai-device-bench with nvcc. That takes only Trilinos' headers,
# so they are Debian unstable's, with the switches in their configuration turned from Serial to CUDA.
# shellcheck source=scripts/lib/private_apt.sh
source "$(dirname "${BASH_SOURCE[0]}")/private_apt.sh"

toolkit=$cache/cuda
headers=$cache/trilinos-cuda

install_nvcc() {
  [[ ! -f $toolkit/.finished ]] || return 0
  command -v micromamba >/dev/null ||
    die "nvcc comes from conda-forge, through micromamba, which is not on your PATH"
  say "Installing conda-forge's nvcc into $toolkit, once"
  rm -rf "$toolkit"
  # This is cuda-nvcc without conda's own GCC.
  MAMBA_REGISTER_ENVS=false logged "$toolkit.log" micromamba create --yes --root-prefix "$cache/mamba" \
    --prefix "$toolkit" --override-channels --channel conda-forge cuda-nvcc-impl=12.6 cuda-driver-dev
  touch "$toolkit/.finished"
}

# switch on|off FILE MACRO..., in a header that CMake has configured.
switch() {
  local state=$1 file=$2 macro from to
  shift 2
  for macro; do
    from="/\* #undef $macro \*/" to="#define $macro"
    [[ $state == on ]] || from="#define $macro" to="/* #undef $macro */"
    grep -qx "$from" "$file" || die "cannot turn $macro $state in $file: this Trilinos is not understood"
    sed -i "s|^$from\$|$to|" "$file"
  done
}

switch_to_cuda() {
  local kokkos=$headers/usr/include/kokkos trilinos=$headers/usr/include/trilinos
  switch on "$kokkos/KokkosCore_config.h" \
    KOKKOS_ENABLE_CUDA KOKKOS_ENABLE_CUDA_LAMBDA KOKKOS_ARCH_VOLTA KOKKOS_ARCH_VOLTA70
  switch on "$kokkos/desul/atomics/Config.hpp" DESUL_ATOMICS_ENABLE_CUDA
  sed -i '/_SERIAL\.hpp>/{p;s/SERIAL/CUDA/}' "$kokkos"/KokkosCore_Config_{Fwd,Declare}Backend.hpp
  sed -i '/^#define KOKKOS_SETUP_HPP_/a #include <setup/Kokkos_Setup_Cuda.hpp>' \
    "$kokkos/KokkosCore_Config_SetupBackend.hpp"

  switch on "$trilinos/KokkosKernels_config.h" KOKKOSKERNELS_INST_{EXECSPACE_CUDA,MEMSPACE_CUDASPACE}
  switch on "$trilinos/TpetraCore_config.h" HAVE_TPETRACORE_CUDA HAVE_TPETRA_{INST_,}CUDA
  switch off "$trilinos/TpetraCore_config.h" HAVE_TPETRA_{INST_,}SERIAL
  local default=$trilinos/Tpetra_KokkosClassic_DefaultNode_config.h
  switch on "$default" HAVE_TPETRA_DEFAULTNODE_CUDAWRAPPERNODE
  switch off "$default" HAVE_TPETRA_DEFAULTNODE_SERIALWRAPPERNODE
  sed -i 's/KokkosSerialWrapperNode/KokkosCudaWrapperNode/g' \
    "$default" "$trilinos"/{TpetraCore,Ifpack2}_ETIHelperMacros.h
}

install_headers() {
  # The folder may be one that release 0.3 made, which has no Belos.
  [[ ! -f $headers/Ifpack2Config.cmake || ! -f $headers/usr/include/trilinos/BelosTypes.hpp ]] || return 0
  say "Configuring the headers of Debian unstable's Trilinos for CUDA in $headers, once"
  local package work=$headers/apt
  rm -rf "$headers"
  private_apt "$work" unstable_packages
  (cd "$work/download" && logged "$headers.log" apt-get "${apt_options[@]}" download \
    trilinos-dev libtrilinos-{kokkos,kokkos-kernels,teuchos,tpetra,belos,ifpack2}-dev)
  for package in "$work"/download/*.deb; do dpkg-deb --extract "$package" "$headers"; done
  rm -rf "$work" "$headers/usr/lib"
  switch_to_cuda
  # It names no libraries: a shared library may leave their symbols open.
  cat >"$headers/Ifpack2Config.cmake" <<'CMAKE'
file(GLOB Ifpack2_INCLUDE_DIRS ${CMAKE_CURRENT_LIST_DIR}/usr/include/*)
set(Ifpack2_BUILD_SHARED_LIBS ON)
CMAKE
}

compile_with_nvcc() {
  local build=$root/build-cuda
  # nvcc 12.6 refuses a GCC after 13.
  install_packages g++-12 gcc cmake ninja-build libopenmpi-dev openmpi-bin liblapack-dev libgtest-dev \
    libgmock-dev librapidcheck-dev python3
  install_nvcc
  install_headers
  logged "$build/configure.log" cmake -S "$root" -B "$build" -G Ninja -DIfpack2_DIR="$headers" \
    -DCMAKE_CXX_COMPILER=g++-12 -DCMAKE_CXX_COMPILER_LAUNCHER="$root/scripts/lib/as-cuda;$toolkit/bin/nvcc" \
    -DIfpack2RSAI_BUILD_PROGRAMS=OFF -DIfpack2RSAI_BUILD_TESTS=ON
  say "Compiling with nvcc in build-cuda/, which takes some minutes the first time"
  # Programs cannot be linked without Trilinos' libraries, so these are their objects.
  logged "$build/build.log" cmake --build "$build" -j "$(build_jobs)" --target rsai \
    rsai_library_test_objects rsai_mpi_test_main rsai_probes rsai_device_bench_objects -- -k 0

  nm --demangle --defined-only "$build/lib/libifpack2rsai.so" >"$build/symbols.txt"
  grep -q 'Ifpack2RSAI::PreconditionerBase<.*<Kokkos::Cuda, Kokkos::CudaSpace>.*::apply(' \
    "$build/symbols.txt" || die "the library has no apply() for a CUDA node"
  say "The library, its tests and rsai-device-bench compile for a CUDA node, and were not run:" \
    "Trilinos $(grep -oP 'TRILINOS_VERSION_STRING "\K[^"]*' "$headers/usr/include/trilinos/Trilinos_version.h")," \
    "nvcc $("$toolkit/bin/nvcc" --version | grep -oP ', V\K.*')"
}

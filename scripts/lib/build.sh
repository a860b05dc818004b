# shellcheck shell=bash
# Configuring and building, shared by scripts/solve and scripts/test.
# shellcheck source=scripts/lib/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

program_packages=(g++ cmake ninja-build python3 liblapack-dev libblas-dev
  libcli11-dev nlohmann-json3-dev libfast-float-dev libarchive-dev libexpat1-dev zlib1g-dev
  libmatio-dev libsuitesparse-dev)

# configure debian|openmp|complex|sanitize [CMAKE OPTION...] sets $build.
configure() {
  local kind=$1 prefix options=()
  shift
  build=$root/build-$kind
  case $kind in
    openmp | complex)
      prefix=$("$root/scripts/build-trilinos" "$kind")
      options=("-DTrilinos_DIR=$prefix/lib/cmake/Trilinos")
      ;;
    sanitize) options=(-DIfpack2RSAI_SANITIZE=ON) ;;&
    debian) build=$root/build ;;&
    *) install_packages trilinos-all-dev libptscotch-dev ;;
  esac
  install_packages "${program_packages[@]}" libopenmpi-dev openmpi-bin
  [[ -f $build/CMakeCache.txt ]] || options+=(-G Ninja)
  logged "$build/configure.log" cmake -S "$root" -B "$build" "${options[@]}" "$@"
}

compile() {
  local target=$1
  local patience=", which takes some minutes the first time"
  [[ ! -x $build/bin/rsai-solve || $target == all ]] || patience=""
  say "Building in ${build#"$root"/}/$patience"
  if [[ -t 2 ]]; then
    cmake --build "$build" --target "$target" -j "$(build_jobs)" >&2 || die "the build failed"
  else
    logged "$build/build.log" cmake --build "$build" --target "$target" -j "$(build_jobs)"
  fi
}

# shellcheck shell=bash
# What the scripts here share: installing Debian's packages, and building.

set -euo pipefail

root=$(dirname "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")")
build_folder=${ATWOOD_BUILD:-$root/build}
cores=$(env -u OMP_NUM_THREADS nproc)

# Installs those of the named packages that are missing.
install_missing() {
  if ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian, so these packages are taken to be there: $*" >&2
    return
  fi
  local package missing=() as_root=()
  for package; do
    is_installed "$package" || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  ((EUID == 0)) || as_root=(sudo)
  echo "Installing ${missing[*]}" >&2
  "${as_root[@]}" apt-get update >&2
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install --yes --no-install-recommends "${missing[@]}" >&2
}

is_installed() {
  [[ $(dpkg-query --show --showformat='${db:Status-Status} ' "$1" 2>/dev/null) =~ (^| )installed ]]
}

# Installs what the program needs, and any further packages named.
install_for_build() {
  install_missing g++ cmake ninja-build ccache libdeal.ii-dev trilinos-all-dev libp4est-dev \
    libopenmpi-dev openmpi-bin libboost-serialization-dev \
    libopenblas-dev libmuparser-dev libgmsh-dev nlohmann-json3-dev zlib1g-dev "$@"
}

# As many as there are cores, and 2 GB of memory for each: a compiler takes that much for deal.II's headers.
parallel_jobs() {
  local kilobytes group limit jobs
  kilobytes=$(awk '$1 == "MemAvailable:" {print $2}' /proc/meminfo)
  group=/sys/fs/cgroup$(sed -n 's/^0:://p' /proc/self/cgroup)
  while [[ $group == /sys/fs/cgroup* ]]; do
    limit=$(cat "$group/memory.max" 2>/dev/null) || true
    if [[ $limit =~ ^[0-9]+$ ]] && ((limit / 1024 < kilobytes)); then
      kilobytes=$((limit / 1024))
    fi
    group=${group%/*}
  done
  jobs=$((kilobytes / 2000000))
  ((jobs <= cores)) || jobs=$cores
  echo $((jobs > 0 ? jobs : 1))
}

# Takes CMake's options.
configure() {
  CMAKE_GENERATOR=Ninja cmake -S "$root" -B "$build_folder" --log-level=WARNING "$@" >&2
}

# Takes the targets. Runs that start together take turns.
build() {
  flock "$build_folder" cmake --build "$build_folder" --parallel "$(parallel_jobs)" --target "$@" >&2
}

# Prints the comment at the top of the calling script.
usage() {
  sed -n '2,/^$/s/^# \?//p' "$0"
}

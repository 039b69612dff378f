# shellcheck shell=bash
# Finds what the machine lacks and installs it. Sourced by the launcher.

# The Debian packages to install.
missing=()
# Tools for the tests that are not installed.
unpacked=${XDG_CACHE_HOME:-${HOME:-/tmp}/.cache}/flink-dbscan

have() { command -v "$1" >/dev/null; }

have_jdk() {
  local version
  version=$("${JAVA_HOME:+$JAVA_HOME/bin/}javac" -version 2>&1) || return 1
  [[ $version =~ javac\ ([0-9]+) ]] && ((BASH_REMATCH[1] >= 17))
}

# Prints the path of the loader, or nothing.
opencl_loader() {
  PATH=$PATH:/sbin:/usr/sbin ldconfig -p 2>/dev/null | awk '$1 == "libOpenCL.so.1" && !found++ {print $NF}'
}

have_opencl_loader() {
  [[ $OSTYPE == darwin* || -n $(opencl_loader) ]]
}

# Mesa's drivers are listed even where they have no device, so they don't count.
have_opencl() {
  [[ $OSTYPE == darwin* ]] && return
  have_opencl_loader && find /etc/OpenCL/vendors -name '*.icd' ! -name mesa.icd ! -name rusticl.icd 2>/dev/null | grep . >/dev/null
}

# Homebrew puts a JDK where neither the path nor macOS finds it.
find_brewed_jdk() {
  local formula home
  if [[ -n ${JAVA_HOME:-} ]] || ! have brew || have_jdk; then
    return
  fi
  for formula in openjdk@17 openjdk; do
    home=$(brew --prefix "$formula" 2>/dev/null)/libexec/openjdk.jdk/Contents/Home || continue
    if JAVA_HOME=$home have_jdk; then
      export JAVA_HOME=$home
      return
    fi
  done
}

need_build_tools() {
  have_jdk || missing+=(openjdk-17-jdk-headless)
}

# The machine's own Maven, or else the one that the wrapper fetches. Call it in the project's root.
maven() {
  if have mvn; then mvn -B "$@"; else ./mvnw -B "$@"; fi
}

# Installing a JDK does not help while JAVA_HOME or the path leads to an older one.
require_jdk() {
  have_jdk && return
  echo "error: ${JAVA_HOME:+$JAVA_HOME/bin/}javac is not that of JDK 17 or later; set JAVA_HOME to one" >&2
  return 1
}

need_opencl() {
  have_opencl || missing+=(ocl-icd-libopencl1 pocl-opencl-icd)
}

need_test_tools() {
  have oclgrind || missing+=(oclgrind)
  [[ -e /etc/OpenCL/vendors/rusticl.icd ]] || missing+=(mesa-opencl-icd)
  # The limits on registers are those of this version.
  have clang-19 || missing+=(clang-19)
  compgen -G '/usr/lib/*/amdgcn/bitcode/ockl.bc' >/dev/null || missing+=(rocm-device-libs)
  [[ -e /usr/include/CL/cl_layer.h ]] || missing+=(opencl-c-headers)
  # What Intel's compiler loads.
  have ocloc || compgen -G '/usr/lib/*/libigdfcl.so*' >/dev/null || missing+=(libigc1 libigdfcl1 libigdgmm12)
  have shellcheck || missing+=(shellcheck)
  have chromium || have chromium-browser || have google-chrome || missing+=(chromium)
  have chromedriver || missing+=(chromium-driver)
  have firefox-esr || have firefox || missing+=(firefox-esr)
}

# Unpacks the first of these Debian packages that can be had, into a folder.
unpack() {
  local folder=$1 package
  mkdir -p "$folder"
  (
    cd "$folder" || exit
    ((EUID != 0)) || apt-get update -qq </dev/null || true
    for package in "${@:2}"; do
      apt-get download -qq "$package" 2>/dev/null && dpkg -x ./*.deb . && rm ./*.deb && exit
    done
    exit 1
  ) >&2
}

# Unpacked and not installed, since Debian's package would start a Prometheus server.
need_promtool() {
  PATH=$PATH:$unpacked/promtool/usr/bin
  have promtool || unpack "$unpacked/promtool" promtool prometheus || echo "promtool could not be fetched; install Prometheus's tools" >&2
}

# Unpacked and not installed, since Debian's package would register an OpenCL driver.
need_ocloc() {
  local folder=$unpacked/ocloc
  PATH=$PATH:$folder/bin
  have ocloc && return
  if unpack "$folder" intel-ocloc intel-opencl-icd; then
    mkdir -p "$folder/bin"
    printf '#!/usr/bin/env bash\nLD_LIBRARY_PATH=%q exec %q "$@"\n' "$folder/usr/lib/x86_64-linux-gnu" "$folder/usr/bin/ocloc" >"$folder/bin/ocloc"
    chmod +x "$folder/bin/ocloc"
  else
    echo "ocloc could not be fetched; install Intel's OpenCL compiler" >&2
  fi
}

# Puts a program from conda-forge on the path, where Debian has none that will do.
need_from_conda() {
  local program=$1 package=$2 tool
  local folder=$unpacked/$3
  if [[ ! -x $folder/bin/$program ]]; then
    tool=$(command -v micromamba || command -v mamba || command -v conda || echo false)
    "$tool" create -y -q -p "$folder" --override-channels -c conda-forge "$package" >&2 </dev/null ||
      echo "$program could not be fetched; install micromamba, or conda-forge's $package" >&2
  fi
  # That one program alone, since the folder also has others, such as curl.
  mkdir -p "$unpacked/bin"
  [[ ! -x $folder/bin/$program ]] || ln -sf "$folder/bin/$program" "$unpacked/bin/$program"
  [[ :$PATH: == *":$unpacked/bin:"* ]] || PATH=$unpacked/bin:$PATH
}

need_conda_tools() {
  have geckodriver || need_from_conda geckodriver geckodriver geckodriver
  have actionlint || need_from_conda actionlint actionlint actionlint
  # Another version would format differently.
  need_from_conda biome biome=2.4.10 biome
  # Debian's GDAL reads no Parquet.
  ogrinfo --formats 2>/dev/null | grep Parquet >/dev/null || need_from_conda ogrinfo libgdal-arrow-parquet gdal
}

# Installs the missing packages: at once as root, after asking otherwise. Fails if it may not, or can't.
install_missing() {
  ((${#missing[@]})) || return 0
  local packages=("${missing[@]}") as_root=() answer
  missing=()
  if ! have apt-get; then
    echo "This needs: ${packages[*]} (Debian's names). Install them with one of" >&2
    echo "  Fedora: sudo dnf install java-latest-openjdk-devel ocl-icd pocl" >&2
    echo "  Arch:   sudo pacman -S jdk17-openjdk ocl-icd pocl" >&2
    echo "  macOS:  brew install openjdk@17" >&2
    echo "The tests need Linux, and also Oclgrind, Mesa's Rusticl, Clang 19, ROCm's device libraries, Intel's ocloc, the OpenCL headers, ShellCheck, Chromium with its driver, Firefox, and micromamba." >&2
    return 1
  fi
  if ((EUID != 0)); then
    answer=n
    [[ -t 0 ]] && have sudo && read -r -p "Install ${packages[*]} with sudo apt-get? [y/N] " answer
    if [[ $answer != [yY]* ]]; then
      echo "To install what is missing: sudo apt-get update && sudo apt-get install ${packages[*]}" >&2
      return 1
    fi
    as_root=(sudo)
  fi
  echo "Installing ${packages[*]} ..." >&2
  "${as_root[@]}" apt-get update -qq >&2 </dev/null || true
  # Releases that have dropped Java 17 have a later one as their default.
  apt-cache show openjdk-17-jdk-headless >/dev/null 2>&1 || packages=("${packages[@]/openjdk-17-jdk/default-jdk}")
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${packages[@]}" >/dev/null </dev/null
}

# shellcheck shell=bash
# The command 'bench pack'. Sourced by the launcher.

engine_modules=java.base,java.logging
# Without java.management.rmi, Flink hangs as it starts.
job_modules=$engine_modules,java.desktop,java.management.rmi,java.naming,java.net.http,java.scripting,java.security.jgss,java.security.sasl,java.sql
job_modules+=,jdk.httpserver,jdk.management,jdk.unsupported,jdk.zipfs

pack_help() {
  cat <<'HELP'
Usage: flink-dbscan bench pack --output FILE [--with-job]
Writes one folder with the engine, its benchmarks, a Java runtime and an OpenCL loader, for a Linux machine that has only a GPU's driver.
It needs the processor type of this machine, and a C library no older than this Java and loader need.
There, unpack it and try 'flink-dbscan-pack/run check' and 'flink-dbscan-pack/run bench'.
  --output FILE   The archive. Its name sets the compression: .tar.xz, .tar.gz or .tar.
  --with-job      Also pack Flink and Kafka, for 'run replay', 'run bench replay' and 'run bench stream'.
HELP
}

jdk_tool() {
  "${JAVA_HOME:+$JAVA_HOME/bin/}$1" "${@:2}"
}

# Stores a jar's files as they are, so that the archive's compression sees them, and drops native code for other machines.
slim_jar() {
  local jar=$1 java=$2 files=$1.files file
  mkdir "$files"
  (cd "$files" && jdk_tool jar -xf "$jar")
  find "$files" -type f \( -name '*.dll' -o -name '*.dylib' -o -name '*.jnilib' -o -name '*.a' -o -name '*-musl.so' \) -delete
  while IFS= read -r -d '' file; do
    if [[ $file == *.jar ]]; then
      slim_jar "$file" "$java"
    # These two bytes of an ELF file name its processor.
    elif ! cmp -s -i 18 -n 2 "$file" "$java"; then
      rm "$file"
    fi
  done < <(find "$files" -type f \( -name '*.so' -o -name '*.jar' \) -print0 | sort -z)
  rm "$jar"
  jdk_tool jar -c0Mf "$jar" -C "$files" .
  rm -r "$files"
}

# Takes the project's root, the folder of its build, the folder to fill, and whether to add the job.
fill_pack() {
  local root=$1 dist=$2 pack=$3 with_job=$4 modules=$engine_modules jar loader
  local jars=("$dist"/lib/{flink-dbscan-{opencl-kernels,jobs},jna,slf4j,picocli}-*.jar)
  if $with_job; then
    modules=$job_modules
    jars=("$dist"/lib/*.jar)
  fi
  mkdir -p "$pack/lib" "$pack/opencl"
  jdk_tool jlink --add-modules "$modules" --strip-java-debug-attributes --no-man-pages --no-header-files --output "$pack/java"
  cp "${jars[@]}" "$root/benchmarks/target/flink-dbscan-benchmarks.jar" "$pack/lib"
  for jar in "$pack"/lib/*.jar; do
    slim_jar "$jar" "$pack/java/bin/java"
  done
  loader=$(opencl_loader)
  cp -L "$loader" "$pack/opencl/libOpenCL.so.1"
  cp "$dist/flink-dbscan" "$root/benchmarks/src/pack/run" "$pack"
}

# Takes the project's root, the folder of its build, and the user's options.
run_pack() {
  local root=$1 dist=$2 output='' with_job=false
  shift 2
  while (($#)); do
    case $1 in
      --with-job) with_job=true ;;
      --output=*) output=${1#*=} ;;
      --output) output=${2:-} && shift $(($# > 1)) ;;
      --help | -h) pack_help && return ;;
      *) output='' && break ;;
    esac
    shift
  done
  if [[ ! $output =~ \.tar(\.xz|\.gz)?$ ]]; then
    pack_help >&2
    return 2
  elif [[ $OSTYPE != linux* ]]; then
    echo "error: a pack holds this machine's Java, so it must be made on Linux" >&2
    return 1
  elif [[ ! -d $(dirname "$output") || ! -w $(dirname "$output") ]]; then
    echo "error: $(dirname "$output") is no folder that can be written to" >&2
    return 1
  fi
  have_opencl_loader || missing+=(ocl-icd-libopencl1)
  [[ $output != *.xz ]] || have xz || missing+=(xz-utils)
  install_missing
  build
  scratch=$(mktemp -d)
  partial=${output%.tar*}.partial.tar${output##*.tar}
  trap 'rm -rf "$scratch" "$partial"' EXIT
  fill_pack "$root" "$dist" "$scratch/flink-dbscan-pack" "$with_job"
  # It gets its name only when it is whole.
  XZ_OPT=${XZ_OPT:--T0} tar -C "$scratch" --owner=0 --group=0 --force-local -caf "$partial" flink-dbscan-pack
  mv "$partial" "$output"
  echo "Wrote $output, $(($(wc -c <"$output") >> 20)) MiB" >&2
}

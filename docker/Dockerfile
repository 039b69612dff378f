# Flink with the job jar and an OpenCL runtime. Build from the repository's root:
#   docker build -f docker/Dockerfile -t flink-dbscan .
ARG BUILD_IMAGE=maven:3.9-eclipse-temurin-17
ARG FLINK_IMAGE=flink:2.2.1-java17

FROM ${BUILD_IMAGE} AS build
COPY . /src
WORKDIR /src
RUN mvn -B -q -Dquick -DskipTests -pl jobs -am package

FROM ${FLINK_IMAGE}
USER root
# PoCL runs the kernels on the CPU. NVIDIA's container runtime brings the library that nvidia.icd names.
RUN apt-get update \
    && DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends ocl-icd-libopencl1 pocl-opencl-icd \
    && rm -rf /var/lib/apt/lists/* \
    && echo libnvidia-opencl.so.1 >/etc/OpenCL/vendors/nvidia.icd \
    && install -d -o flink -g flink /state
COPY --from=build /src/jobs/target/dist/flink-dbscan /opt/flink-dbscan
ENV POCL_SIGFPE_HANDLER=0
USER flink

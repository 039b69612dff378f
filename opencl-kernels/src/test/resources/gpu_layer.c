/* An OpenCL layer that gives a CPU's driver the habits of a GPU's. GPU_HABIT names one:
   watchdog         a launch of walks that may take over WATCHDOG_STEPS steps in all is killed, and its context with it
   lost-kernel      while the file LOSE_WHILE_EXISTS exists, write_labels is dropped
   half-kernel      likewise, but only its later half runs
   separate-memory  a mapping is a copy, and memory that nobody wrote holds junk
   slow-float64     float64 does 64 times the work */
#define CL_TARGET_OPENCL_VERSION 300
#include <CL/cl_layer.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define STEPS_ARGUMENT 12
#define TURNS_ARGUMENT 2
#define JUNK 0xA5

static const cl_icd_dispatch *driver;
static cl_icd_dispatch layer;
static __thread cl_uint steps;
static cl_command_queue killed;

static int has(const char *habit) { return strcmp(getenv("GPU_HABIT"), habit) == 0; }

static int is(cl_kernel kernel, const char *wanted) {
    char name[128];
    driver->clGetKernelInfo(kernel, CL_KERNEL_FUNCTION_NAME, sizeof name, name, NULL);
    return strcmp(name, wanted) == 0;
}

static int is_walk(cl_kernel kernel) {
    return is(kernel, "find_core_points") || is(kernel, "link_packets") || is(kernel, "attach_border_points");
}

static cl_int set_argument(cl_kernel kernel, cl_uint index, size_t size, const void *value) {
    cl_uint turns;
    if (index == STEPS_ARGUMENT && is_walk(kernel)) steps = *(const cl_uint *)value;
    if (has("slow-float64") && index == TURNS_ARGUMENT && is(kernel, "spin_float64")) {
        turns = 64 * *(const cl_uint *)value;
        value = &turns;
    }
    return driver->clSetKernelArg(kernel, index, size, value);
}

static cl_int launch(cl_command_queue queue, cl_kernel kernel, cl_uint dimensions, const size_t *offset,
                     const size_t *global, const size_t *local, cl_uint waits, const cl_event *events, cl_event *done) {
    size_t first = 0, count = *global;
    if (has("watchdog") && is_walk(kernel) && count * steps > (size_t)atol(getenv("WATCHDOG_STEPS"))) killed = queue;
    if (queue == killed) return CL_SUCCESS;
    if (is(kernel, "write_labels") && access(getenv("LOSE_WHILE_EXISTS"), F_OK) == 0) {
        if (has("lost-kernel")) return CL_SUCCESS;
        first = count / *local / 2 * *local;
        count -= first;
    }
    return driver->clEnqueueNDRangeKernel(queue, kernel, dimensions, &first, &count, local, waits, events, done);
}

/* As with a real reset, the error comes at the next wait. */
static cl_int finish(cl_command_queue queue) {
    cl_int status = driver->clFinish(queue);
    return queue == killed ? CL_OUT_OF_RESOURCES : status;
}

static cl_int release(cl_command_queue queue) {
    if (queue == killed) killed = NULL;
    return driver->clReleaseCommandQueue(queue);
}

static cl_mem create(cl_context context, cl_mem_flags flags, size_t size, void *unused, cl_int *status) {
    void *junk = memset(malloc(size), JUNK, size);
    cl_mem buffer = driver->clCreateBuffer(context, flags | CL_MEM_COPY_HOST_PTR, size, junk, status);
    free(junk);
    return buffer;
}

typedef struct {
    size_t offset, size;
    cl_map_flags access;
    _Alignas(16) char bytes[];
} Copy;

static void *map(cl_command_queue queue, cl_mem buffer, cl_bool blocks, cl_map_flags access, size_t offset, size_t size,
                 cl_uint waits, const cl_event *events, cl_event *done, cl_int *status_out) {
    Copy *copy = malloc(sizeof(Copy) + size);
    *copy = (Copy){offset, size, access};
    memset(copy->bytes, JUNK, size);
    cl_int status = CL_SUCCESS;
    if (access != CL_MAP_WRITE_INVALIDATE_REGION) {
        status = driver->clEnqueueReadBuffer(queue, buffer, blocks, offset, size, copy->bytes, waits, events, done);
    }
    if (status_out) *status_out = status;
    return copy->bytes;
}

static cl_int unmap(cl_command_queue queue, cl_mem buffer, void *bytes, cl_uint waits, const cl_event *events, cl_event *done) {
    Copy *copy = (Copy *)((char *)bytes - offsetof(Copy, bytes));
    cl_int status = copy->access == CL_MAP_READ
                        ? driver->clFinish(queue)
                        : driver->clEnqueueWriteBuffer(queue, buffer, CL_TRUE, copy->offset, copy->size, bytes, waits, events, done);
    memset(bytes, JUNK, copy->size);
    free(copy);
    return status;
}

cl_int clGetLayerInfo(cl_layer_info name, size_t size, void *value, size_t *size_out) {
    if (name != CL_LAYER_API_VERSION) return CL_INVALID_VALUE;
    if (value) *(cl_layer_api_version *)value = CL_LAYER_API_VERSION_100;
    if (size_out) *size_out = sizeof(cl_layer_api_version);
    return CL_SUCCESS;
}

cl_int clInitLayer(cl_uint entries, const cl_icd_dispatch *target, cl_uint *entries_out, const cl_icd_dispatch **out) {
    driver = target;
    layer.clSetKernelArg = set_argument;
    layer.clEnqueueNDRangeKernel = launch;
    layer.clFinish = finish;
    layer.clReleaseCommandQueue = release;
    if (has("separate-memory")) {
        layer.clCreateBuffer = create;
        layer.clEnqueueMapBuffer = map;
        layer.clEnqueueUnmapMemObject = unmap;
    }
    *entries_out = sizeof layer / sizeof(void *);
    *out = &layer;
    return CL_SUCCESS;
}

/* An OpenCL layer that gives a CPU's driver the habits of a GPU's. GPU_HABIT names one:
   watchdog         a launch of walks that may take over WATCHDOG_STEPS steps in all is killed, and its context with it
   lost-kernel      while the file LOSE_WHILE_EXISTS exists, write_labels is dropped
   half-kernel      likewise, but only its later half runs
   separate-memory  the device shares no memory with the host, a write takes its bytes as late as it may, and memory
                    that nobody wrote holds junk
   gpu-type         the device calls itself a GPU
   slow-float64     float64 does 64 times the work */
#define CL_TARGET_OPENCL_VERSION 300
#include <CL/cl_layer.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define STEPS_ARGUMENT 12
#define TURNS_ARGUMENT 2
#define JUNK 0xA5

static const cl_icd_dispatch *driver;
static cl_icd_dispatch layer;
static cl_command_queue killed;

static int has(const char *habit) { return strcmp(getenv("GPU_HABIT"), habit) == 0; }

static int is(cl_kernel kernel, const char *wanted) {
    char name[128];
    driver->clGetKernelInfo(kernel, CL_KERNEL_FUNCTION_NAME, sizeof name, name, NULL);
    return strcmp(name, wanted) == 0;
}

/* The last limit on steps that a walk was given, or NULL for another kernel. */
static cl_uint *steps_of(cl_kernel kernel) {
    static __thread cl_uint steps[3];
    return is(kernel, "find_core_points") ? steps : is(kernel, "link_packets") ? steps + 1 : is(kernel, "attach_border_points") ? steps + 2 : NULL;
}

/* A write that has not taken its bytes waits for a gate, which opens when the host next waits. So a host that changes
   those bytes before it has waited sends the wrong ones. */
static __thread cl_event gate;

static cl_int write_late(cl_command_queue queue, cl_mem buffer, cl_bool blocks, size_t offset, size_t size, const void *bytes,
                         cl_uint waits, const cl_event *events, cl_event *done) {
    cl_context context;
    driver->clGetCommandQueueInfo(queue, CL_QUEUE_CONTEXT, sizeof context, &context, NULL);
    if (!gate) gate = driver->clCreateUserEvent(context, NULL);
    return driver->clEnqueueWriteBuffer(queue, buffer, blocks, offset, size, bytes, 1, &gate, done);
}

static void send_late_writes(void) {
    if (!gate) return;
    driver->clSetUserEventStatus(gate, CL_COMPLETE);
    driver->clReleaseEvent(gate);
    gate = NULL;
}

static cl_int set_argument(cl_kernel kernel, cl_uint index, size_t size, const void *value) {
    cl_uint turns;
    if (index == STEPS_ARGUMENT && steps_of(kernel)) *steps_of(kernel) = *(const cl_uint *)value;
    if (has("slow-float64") && index == TURNS_ARGUMENT && is(kernel, "spin_float64")) {
        turns = 64 * *(const cl_uint *)value;
        value = &turns;
    }
    return driver->clSetKernelArg(kernel, index, size, value);
}

static cl_int launch(cl_command_queue queue, cl_kernel kernel, cl_uint dimensions, const size_t *offset,
                     const size_t *global, const size_t *local, cl_uint waits, const cl_event *events, cl_event *done) {
    size_t first = 0, count = *global;
    if (has("watchdog") && steps_of(kernel) && count * *steps_of(kernel) > (size_t)atol(getenv("WATCHDOG_STEPS"))) killed = queue;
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
    send_late_writes();
    cl_int status = driver->clFinish(queue);
    return queue == killed ? CL_OUT_OF_RESOURCES : status;
}

static cl_int read_buffer(cl_command_queue queue, cl_mem buffer, cl_bool blocks, size_t offset, size_t size, void *bytes,
                          cl_uint waits, const cl_event *events, cl_event *done) {
    cl_int status = finish(queue);
    return status ? status : driver->clEnqueueReadBuffer(queue, buffer, blocks, offset, size, bytes, waits, events, done);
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

static cl_int device_info(cl_device_id device, cl_device_info name, size_t size, void *value, size_t *size_out) {
    cl_int status = driver->clGetDeviceInfo(device, name, size, value, size_out);
    if (has("gpu-type") && name == CL_DEVICE_TYPE && value) *(cl_device_type *)value = CL_DEVICE_TYPE_GPU;
    if (has("separate-memory") && name == CL_DEVICE_HOST_UNIFIED_MEMORY && value) *(cl_bool *)value = CL_FALSE;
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
    layer.clGetDeviceInfo = device_info;
    layer.clFinish = finish;
    layer.clEnqueueReadBuffer = read_buffer;
    layer.clReleaseCommandQueue = release;
    if (has("separate-memory")) {
        layer.clCreateBuffer = create;
        layer.clEnqueueWriteBuffer = write_late;
    }
    *entries_out = sizeof layer / sizeof(void *);
    *out = &layer;
    return CL_SUCCESS;
}

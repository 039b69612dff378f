/* An OpenCL layer that fails every kernel launch while the file named by FAIL_WHILE_EXISTS exists,
   and cannot name the platform that FAIL_PLATFORM names. With LOSE_BORDERS it drops the search for
   borders from batches that are larger than the self-test's, which gives wrong labels and no error. */
#define CL_TARGET_OPENCL_VERSION 300
#include <CL/cl_layer.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const cl_icd_dispatch *driver;
static cl_icd_dispatch layer;

static cl_int launch(cl_command_queue queue, cl_kernel kernel, cl_uint dimensions, const size_t *offset,
                     const size_t *global, const size_t *local, cl_uint waits, const cl_event *events, cl_event *done) {
    if (access(getenv("FAIL_WHILE_EXISTS"), F_OK) == 0) return CL_OUT_OF_RESOURCES;
    if (getenv("LOSE_BORDERS") && *global > 1000) {
        char name[128];
        driver->clGetKernelInfo(kernel, CL_KERNEL_FUNCTION_NAME, sizeof name, name, NULL);
        if (strcmp(name, "attach_border_points") == 0) return CL_SUCCESS;
    }
    return driver->clEnqueueNDRangeKernel(queue, kernel, dimensions, offset, global, local, waits, events, done);
}

static cl_int describe(cl_platform_id platform, cl_platform_info what, size_t size, void *value, size_t *size_out) {
    cl_int status = driver->clGetPlatformInfo(platform, what, size, value, size_out);
    const char *failing = getenv("FAIL_PLATFORM");
    return failing && what == CL_PLATFORM_NAME && value && strcmp(value, failing) == 0 ? CL_OUT_OF_HOST_MEMORY : status;
}

cl_int clGetLayerInfo(cl_layer_info name, size_t size, void *value, size_t *size_out) {
    if (name != CL_LAYER_API_VERSION) return CL_INVALID_VALUE;
    if (value) *(cl_layer_api_version *)value = CL_LAYER_API_VERSION_100;
    if (size_out) *size_out = sizeof(cl_layer_api_version);
    return CL_SUCCESS;
}

cl_int clInitLayer(cl_uint entries, const cl_icd_dispatch *target, cl_uint *entries_out, const cl_icd_dispatch **out) {
    driver = target;
    layer.clGetPlatformInfo = describe;
    layer.clEnqueueNDRangeKernel = launch;
    *entries_out = sizeof layer / sizeof(void *);
    *out = &layer;
    return CL_SUCCESS;
}

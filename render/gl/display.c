#include "render/gl/display.h"

#include <dlfcn.h>
#include <epoxy/egl.h>
#include <epoxy/gl.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>

#include "scene/base/memory.h"

enum {
    MAX_DEVICES = 32,
    MAX_INSTANCES = 4
};

#define INSTALL_HINT "on Debian or Ubuntu: apt-get install libegl1 libegl-mesa0 libgl1-mesa-dri libopengl0"

typedef struct Devices {
    EGLDeviceEXT items[MAX_DEVICES];
    EGLint count;
} Devices;

/* One EGL display, and so one instance of the driver. In llvmpipe (as of Mesa 22.3) a context reads the
 * others of its instance while they change, and crashes: so contexts are spread over instances, and those
 * that must share one take turns. */
typedef struct Instance {
    EGLDisplay egl;
    pthread_mutex_t turn;
    int contexts;
} Instance;

struct GlDisplay {
    pthread_mutex_t lock; /* for the counts of contexts */
    Instance instances[MAX_INSTANCES];
    int count;
};

struct GlContext {
    EGLContext egl;
    Instance *instance;
    bool takes_turns;
};

/* libepoxy ends the process when a library that it wants is absent, so look first. */
static bool libraries_present(void) {
    return dlopen("libEGL.so.1", RTLD_LAZY) &&
           (dlopen("libOpenGL.so.0", RTLD_LAZY) || dlopen("libGL.so.1", RTLD_LAZY));
}

static bool client_has(const char *extension) {
    const char *extensions = libraries_present() ? eglQueryString(EGL_NO_DISPLAY, EGL_EXTENSIONS) : NULL;
    return extensions && epoxy_extension_in_string(extensions, extension);
}

static Devices devices_query(void) {
    Devices devices = {0};
    if (client_has("EGL_EXT_device_base") && !eglQueryDevicesEXT(MAX_DEVICES, devices.items, &devices.count))
        devices.count = 0;
    return devices;
}

/* "software", a DRM path, or "unnamed". */
static const char *device_name(EGLDeviceEXT device) {
    const char *extensions = eglQueryDeviceStringEXT(device, EGL_EXTENSIONS);
    if (extensions && epoxy_extension_in_string(extensions, "EGL_MESA_device_software"))
        return "software";
    bool drm = extensions && epoxy_extension_in_string(extensions, "EGL_EXT_device_drm");
    const char *path = drm ? eglQueryDeviceStringEXT(device, EGL_DRM_DEVICE_FILE_EXT) : NULL;
    return path ? path : "unnamed";
}

void display_list_devices(Buffer *lines) {
    Devices devices = devices_query();
    for (int i = 0; i < devices.count; i++)
        buffer_printf(lines, "%d: %s\n", i, device_name(devices.items[i]));
}

/* EGL gives one display for each list of attributes, and Mesa tells no list from an empty one. */
static void add_instances(GlDisplay *display, EGLenum platform, void *native) {
    const EGLint *lists[] = {NULL, (const EGLint[]){EGL_NONE}};
    EGLDisplay last = EGL_NO_DISPLAY;
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        EGLDisplay egl = eglGetPlatformDisplayEXT(platform, native, lists[i]);
        if (egl != EGL_NO_DISPLAY && egl != last)
            display->instances[display->count++] = (Instance){egl, PTHREAD_MUTEX_INITIALIZER, 0};
        last = egl;
    }
}

static void find_instances(GlDisplay *display, const char *wanted) {
    Devices devices = devices_query();
    int chosen = -1;
    for (int i = devices.count - 1; i >= 0; i--) {
        char number[16];
        snprintf(number, sizeof number, "%d", i);
        if (!wanted || strcmp(wanted, number) == 0 || strcmp(wanted, device_name(devices.items[i])) == 0)
            chosen = i;
    }
    /* Then the default platform and the device are two ways to the same driver. */
    bool only_software =
        devices.count == 1 && chosen == 0 && strcmp(device_name(devices.items[0]), "software") == 0;
    if ((!wanted || only_software) && client_has("EGL_MESA_platform_surfaceless"))
        add_instances(display, EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY);
    if (chosen >= 0 && (only_software || display->count == 0))
        add_instances(display, EGL_PLATFORM_DEVICE_EXT, devices.items[chosen]);
}

GlDisplay *display_open(const char *device, Error *error) {
    bool automatic = !device || !*device || strcmp(device, "auto") == 0;
    GlDisplay *display = memory_zeroed(1, sizeof *display);
    pthread_mutex_init(&display->lock, NULL);
    find_instances(display, automatic ? NULL : device);
    if (display->count > 0 && eglInitialize(display->instances[0].egl, NULL, NULL))
        return display;
    display_close(display);
    if (!automatic && devices_query().count > 0)
        error_set(error, ERROR_GRAPHICS,
                  "cannot use the EGL device \"%s\"; `partshot doctor` lists the devices", device);
    else
        error_set(error, ERROR_GRAPHICS, "no EGL driver was found; install Mesa (" INSTALL_HINT ")");
    return NULL;
}

void display_close(GlDisplay *display) {
    free(display);
}

/* The one with the fewest contexts, except that the first context keeps the first to itself. */
static Instance *join_instance(GlDisplay *display) {
    pthread_mutex_lock(&display->lock);
    Instance *chosen = display->instances;
    for (int i = 1; i < display->count && chosen->contexts > 0; i++)
        if (chosen == display->instances || display->instances[i].contexts < chosen->contexts)
            chosen = &display->instances[i];
    chosen->contexts++;
    pthread_mutex_unlock(&display->lock);
    return chosen;
}

GlContext *context_create(GlDisplay *display, Error *error) {
    static const EGLint attributes[] = {EGL_CONTEXT_MAJOR_VERSION,
                                        4,
                                        EGL_CONTEXT_MINOR_VERSION,
                                        5,
                                        EGL_CONTEXT_OPENGL_PROFILE_MASK,
                                        EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT,
                                        EGL_NONE};
    GlContext *context = memory_zeroed(1, sizeof *context);
    *context = (GlContext){.instance = join_instance(display), .takes_turns = true};
    EGLDisplay egl = context->instance->egl;
    context_enter(context);
    eglBindAPI(EGL_OPENGL_API);
    if (eglInitialize(egl, NULL, NULL))
        context->egl = eglCreateContext(egl, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, attributes);
    if (!context->egl || !eglMakeCurrent(egl, EGL_NO_SURFACE, EGL_NO_SURFACE, context->egl)) {
        error_set(error, ERROR_GRAPHICS,
                  "the EGL driver gives no OpenGL 4.5 context (EGL error 0x%x); Mesa does (%s)",
                  (unsigned)eglGetError(), INSTALL_HINT);
        context_destroy(display, context);
        return NULL;
    }
    glClipControl(GL_LOWER_LEFT, GL_ZERO_TO_ONE);
    glDisable(GL_DITHER);
    glPixelStorei(GL_PACK_ALIGNMENT, 1);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    if (!strstr((const char *)glGetString(GL_RENDERER), "llvmpipe")) {
        context_leave(context);
        context->takes_turns = false;
    }
    return context;
}

void context_enter(GlContext *context) {
    if (context->takes_turns)
        pthread_mutex_lock(&context->instance->turn);
}

bool context_try_enter(GlContext *context) {
    return !context->takes_turns || pthread_mutex_trylock(&context->instance->turn) == 0;
}

void context_leave(GlContext *context) {
    if (context->takes_turns)
        pthread_mutex_unlock(&context->instance->turn);
}

void context_destroy(GlDisplay *display, GlContext *context) {
    eglMakeCurrent(context->instance->egl, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
    if (context->egl)
        eglDestroyContext(context->instance->egl, context->egl);
    eglReleaseThread();
    context_leave(context);
    pthread_mutex_lock(&display->lock);
    context->instance->contexts--;
    pthread_mutex_unlock(&display->lock);
    free(context);
}

#include "render/gl/display.h"

#include <dlfcn.h>
#include <epoxy/egl.h>
#include <epoxy/gl.h>
#include <stdio.h>
#include <string.h>

enum {
    MAX_DEVICES = 32
};

#define INSTALL_HINT "on Debian or Ubuntu: apt-get install libegl1 libegl-mesa0 libgl1-mesa-dri libopengl0"

typedef struct Devices {
    EGLDeviceEXT items[MAX_DEVICES];
    EGLint count;
} Devices;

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

static EGLDisplay display_of_device(const char *wanted) {
    Devices devices = devices_query();
    for (int i = 0; i < devices.count; i++) {
        char number[16];
        snprintf(number, sizeof number, "%d", i);
        if (strcmp(wanted, number) == 0 || strcmp(wanted, device_name(devices.items[i])) == 0)
            return eglGetPlatformDisplayEXT(EGL_PLATFORM_DEVICE_EXT, devices.items[i], NULL);
    }
    return EGL_NO_DISPLAY;
}

static EGLDisplay display_by_default(void) {
    if (client_has("EGL_MESA_platform_surfaceless"))
        return eglGetPlatformDisplayEXT(EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, NULL);
    return display_of_device("0");
}

GlDisplay *display_open(const char *device, Error *error) {
    bool automatic = !device || !*device || strcmp(device, "auto") == 0;
    EGLDisplay display = automatic ? display_by_default() : display_of_device(device);
    if (display != EGL_NO_DISPLAY && eglInitialize(display, NULL, NULL))
        return display;
    if (!automatic && devices_query().count > 0)
        error_set(error, ERROR_GRAPHICS,
                  "cannot use the EGL device \"%s\"; `partshot doctor` lists the devices", device);
    else
        error_set(error, ERROR_GRAPHICS, "no EGL driver was found; install Mesa (" INSTALL_HINT ")");
    return NULL;
}

GlContext *context_create(GlDisplay *display, Error *error) {
    static const EGLint attributes[] = {EGL_CONTEXT_MAJOR_VERSION,
                                        4,
                                        EGL_CONTEXT_MINOR_VERSION,
                                        5,
                                        EGL_CONTEXT_OPENGL_PROFILE_MASK,
                                        EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT,
                                        EGL_NONE};
    eglBindAPI(EGL_OPENGL_API);
    EGLContext context = eglCreateContext(display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, attributes);
    if (context == EGL_NO_CONTEXT || !eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context)) {
        error_set(error, ERROR_GRAPHICS,
                  "the EGL driver gives no OpenGL 4.5 context (EGL error 0x%x); Mesa does (%s)",
                  (unsigned)eglGetError(), INSTALL_HINT);
        context_destroy(display, context);
        return NULL;
    }
    glClipControl(GL_LOWER_LEFT, GL_ZERO_TO_ONE);
    glDisable(GL_DITHER);
    return context;
}

void context_destroy(GlDisplay *display, GlContext *context) {
    if (!context)
        return;
    eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
    eglDestroyContext(display, context);
    eglReleaseThread();
}

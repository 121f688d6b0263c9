//go:build cgo && !ci && !wayland && !gles

#include <dlfcn.h>
#include <stddef.h>

// The functions that GLFW and the OpenGL binding call by name. One that is missing here does
// no harm, except that the linker then has its library loaded for every command again.
#define X11(F) \
	F(XAllocClassHint) F(XAllocSizeHints) F(XAllocWMHints) F(XChangeProperty) F(XChangeWindowAttributes) \
	F(XCheckIfEvent) F(XCheckTypedWindowEvent) F(XCloseDisplay) F(XCloseIM) F(XConvertSelection) \
	F(XCreateColormap) F(XCreateFontCursor) F(XCreateIC) F(XCreateWindow) F(XDefineCursor) F(XDeleteContext) \
	F(XDeleteProperty) F(XDestroyIC) F(XDestroyWindow) F(XDisplayKeycodes) F(XEventsQueued) F(XFilterEvent) \
	F(XFindContext) F(XFlush) F(XFree) F(XFreeColormap) F(XFreeCursor) F(XFreeEventData) F(XGetErrorText) \
	F(XGetEventData) F(XGetICValues) F(XGetIMValues) F(XGetInputFocus) F(XGetKeyboardMapping) \
	F(XGetScreenSaver) F(XGetSelectionOwner) F(XGetVisualInfo) F(XGetWMNormalHints) F(XGetWindowAttributes) \
	F(XGetWindowProperty) F(XGrabPointer) F(XIconifyWindow) F(XInitThreads) F(XInternAtom) F(XLookupString) \
	F(XMapRaised) F(XMapWindow) F(XMoveResizeWindow) F(XMoveWindow) F(XNextEvent) F(XOpenDisplay) F(XOpenIM) \
	F(XPeekEvent) F(XPending) F(XQLength) F(XQueryExtension) F(XQueryPointer) F(XRaiseWindow) F(XResizeWindow) \
	F(XResourceManagerString) F(XSaveContext) F(XSelectInput) F(XSendEvent) F(XSetClassHint) \
	F(XSetErrorHandler) F(XSetICFocus) F(XSetInputFocus) F(XSetLocaleModifiers) F(XSetScreenSaver) \
	F(XSetSelectionOwner) F(XSetWMHints) F(XSetWMNormalHints) F(XSetWMProtocols) F(XSupportsLocale) F(XSync) \
	F(XTranslateCoordinates) F(XUndefineCursor) F(XUngrabPointer) F(XUnmapWindow) F(XUnsetICFocus) \
	F(XVisualIDFromVisual) F(XWarpPointer) F(XkbFreeKeyboard) F(XkbFreeNames) F(XkbGetMap) F(XkbGetNames) \
	F(XkbGetState) F(XkbKeycodeToKeysym) F(XkbQueryExtension) F(XkbSelectEventDetails) \
	F(XkbSetDetectableAutoRepeat) F(XrmDestroyDatabase) F(XrmGetResource) F(XrmGetStringDatabase) \
	F(XrmInitialize) F(XrmUniqueQuark) F(Xutf8LookupString) F(Xutf8SetWMProperties)
#define GL(F) F(glXGetProcAddress)
#define MATH(F) F(powf) F(round)

// STUB defines a function that jumps to the real one. It is hidden, so that no other library binds to it.
#define STUB(name) \
	__attribute__((visibility("hidden"))) void *real_##name; \
	__asm__(".pushsection .text\n.globl " #name "\n.hidden " #name "\n.type " #name ", @function\n" \
		#name ": jmp *real_" #name "(%rip)\n.popsection");

X11(STUB)
GL(STUB)
MATH(STUB)

#define FIND(name) \
	if ((real_##name = dlsym(library, #name)) == NULL) return dlerror();

#define LOAD(file, functions) \
	if ((library = dlopen(file, RTLD_LAZY | RTLD_GLOBAL)) == NULL) return dlerror(); \
	functions(FIND)

// load_display_libraries returns NULL, or what went wrong.
const char *load_display_libraries(void) {
	void *library;
	LOAD("libm.so.6", MATH)
	LOAD("libX11.so.6", X11)
	LOAD("libGL.so.1", GL)
	return NULL;
}

/* Running the system's C compiler on one file, in the background.
 *
 * The compiler is `cc`, or the program that MAUDLIN_CC names. It is started directly, with no
 * shell, in a private temporary folder that is removed when the build ends in any way. Nothing
 * here fails by unwinding or prints anything. */
#ifndef REWRITE_NATIVE_TOOLCHAIN_H
#define REWRITE_NATIVE_TOOLCHAIN_H

#include <limits.h>
#include <stdbool.h>
#include <stddef.h>
#include <sys/types.h>

/* All zeros is no build. */
typedef struct Build {
    pid_t process;
    char folder[PATH_MAX];
} Build;

bool build_start(Build *build, const char *source, size_t length);

/* Returns whether the build has ended. If so, `*library` is the result for `dlsym` and
 * `dlclose`, or NULL after any trouble. */
bool build_poll(Build *build, bool wait, void **library);

void build_cancel(Build *build);

#endif

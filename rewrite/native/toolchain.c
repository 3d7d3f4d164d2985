/* Builds of native code. */
#include "rewrite/native/toolchain.h"

#include <dirent.h>
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

typedef struct Path {
    char text[PATH_MAX + 16];
} Path;

static Path path_in(const Build *build, const char *prefix, const char *name)
{
    Path path;
    snprintf(path.text, sizeof path.text, "%s%s/%s", prefix, build->folder, name);
    return path;
}

static void remove_folder(Build *build)
{
    DIR *folder = opendir(build->folder);
    if (folder != NULL) {
        for (struct dirent *entry = readdir(folder); entry != NULL; entry = readdir(folder)) {
            unlinkat(dirfd(folder), entry->d_name, 0);
        }
        closedir(folder);
    }
    rmdir(build->folder);
    build->process = 0;
}

static bool write_file(const char *path, const char *bytes, size_t length)
{
    FILE *file = fopen(path, "wxe");
    if (file == NULL) {
        return false;
    }
    bool written = fwrite(bytes, 1, length, file) == length;
    return fclose(file) == 0 && written;
}

/* Our environment, but with the compiler's own temporary files in the folder too. */
static char **environment_with(char *setting)
{
    size_t count = 0;
    while (environ[count] != NULL) {
        count++;
    }
    char **environment = calloc(count + 2, sizeof(char *));
    for (size_t i = 0, kept = 1; environment != NULL && i < count; i++) {
        if (strncmp(environ[i], "TMPDIR=", strlen("TMPDIR=")) != 0) {
            environment[kept++] = environ[i];
        }
    }
    if (environment != NULL) {
        environment[0] = setting;
    }
    return environment;
}

/* In a process group of its own, so that Ctrl-C spares it and we can end all of it. */
static bool spawn(Build *build, char *const *arguments)
{
    Path temporary = path_in(build, "TMPDIR=", "");
    char **environment = environment_with(temporary.text);
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;
    posix_spawn_file_actions_init(&actions);
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
    bool started = environment != NULL;
    for (int stream = STDIN_FILENO; started && stream <= STDERR_FILENO; stream++) {
        started = posix_spawn_file_actions_addopen(&actions, stream, "/dev/null", O_RDWR, 0) == 0;
    }
    started = started && posix_spawnp(&build->process, arguments[0], &actions, &attributes,
                                      arguments, environment) == 0;
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    free(environment);
    return started;
}

static const char *setting_or(const char *name, const char *otherwise)
{
    const char *value = getenv(name);
    return value != NULL && value[0] != '\0' ? value : otherwise;
}

bool build_start(Build *build, const char *source, size_t length)
{
    const char *parent = setting_or("TMPDIR", "/tmp");
    int size = snprintf(build->folder, sizeof build->folder, "%s/maudlin-XXXXXX",
                        parent[0] == '/' ? parent : "/tmp");
    if (size >= (int)sizeof build->folder || mkdtemp(build->folder) == NULL) {
        return false;
    }
    Path input = path_in(build, "", "unit.c");
    Path output = path_in(build, "", "unit.so");
    const char *arguments[] = {setting_or("MAUDLIN_CC", "cc"),
                               "-O1",
                               "-foptimize-sibling-calls",
                               "-fno-stack-protector",
                               "-fno-asynchronous-unwind-tables",
                               "-fPIC",
                               "-shared",
                               "-nostdlib",
                               "-pipe",
                               "-w",
                               "-o",
                               output.text,
                               input.text,
                               NULL};
    if (write_file(input.text, source, length) && spawn(build, (char *const *)arguments)) {
        return true;
    }
    remove_folder(build);
    return false;
}

/* A host program that ignores SIGCHLD leaves no status to wait for. The library then speaks for
 * itself, since a compiler that fails leaves none. */
bool build_poll(Build *build, bool wait, void **library)
{
    int status = 0;
    pid_t ended = waitpid(build->process, &status, wait ? 0 : WNOHANG);
    if (ended == 0 || (ended < 0 && errno == EINTR)) {
        return false;
    }
    *library =
        status == 0 ? dlopen(path_in(build, "", "unit.so").text, RTLD_NOW | RTLD_LOCAL) : NULL;
    remove_folder(build);
    return true;
}

void build_cancel(Build *build)
{
    if (build->process != 0) {
        kill(-build->process, SIGKILL);
        while (waitpid(build->process, NULL, 0) < 0 && errno == EINTR) {
        }
        remove_folder(build);
    }
}

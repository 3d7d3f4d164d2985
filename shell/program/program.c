/* Connects an interpreter to the process: streams, signals and the exit status. */
#include "shell/program/program.h"

#include "core/pages.h"
#include "maudlin.h"
#include "shell/program/arguments.h"
#include "shell/program/prompt.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum { DEFAULT_WIDTH = 80, NARROWEST_WIDTH = 20, CHUNK_SIZE = 1 << 16 };

/* A signal handler can be told nothing else. */
static Interpreter *volatile running;
static volatile sig_atomic_t was_stopped;

/* Ctrl-C ends the command. Without a prompt, a second one within a second ends the run, and a
 * third has its usual effect. */
static void on_interrupt(int number)
{
    static double previous = -1;
    Interpreter *interpreter = running;
    double now = context_clock();
    if (interpreter == NULL) {
        return;
    }
    if (!interpreter->options.interactive && previous >= 0 && now - previous < 1) {
        was_stopped = true;
        interpreter->has_quit = true;
        signal(number, SIG_DFL);
    }
    previous = now;
    interpreter_interrupt(interpreter);
}

static void catch_interrupts(Interpreter *interpreter)
{
    struct sigaction action = {.sa_handler = on_interrupt, .sa_flags = SA_RESTART};
    running = interpreter;
    sigaction(SIGINT, &action, NULL);
}

static void write_standard(void *data, Channel channel, const char *bytes, size_t length)
{
    Interpreter *interpreter = running;
    FILE *stream = channel == CHANNEL_RESULTS ? stdout : stderr;
    (void)data;
    if (length > 0) {
        fwrite_unlocked(bytes, 1, length, stream); /* only this thread writes */
    } else {
        fflush(stream);
    }
    /* Nobody will see what more is computed. */
    if (ferror_unlocked(stdout) && interpreter != NULL && !interpreter->has_quit) {
        fprintf(stderr, "maudlin: cannot write the output: %s\n", strerror(errno));
        interpreter->has_quit = true;
        interpreter_interrupt(interpreter);
    }
}

static bool uses_color(const Arguments *arguments, int descriptor)
{
    const char *refusal = getenv("NO_COLOR");
    const char *terminal = getenv("TERM");
    if (arguments->no_color || arguments->options.output.json) {
        return false;
    }
    return arguments->color || (isatty(descriptor) && (refusal == NULL || *refusal == '\0') &&
                                (terminal == NULL || strcmp(terminal, "dumb") != 0));
}

static size_t line_width(const Arguments *arguments)
{
    struct winsize size;
    if (arguments->no_wrap) {
        return 0;
    }
    return ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col >= NARROWEST_WIDTH
               ? size.ws_col
               : DEFAULT_WIDTH;
}

static bool reads_standard_input(const Arguments *arguments)
{
    return arguments->command_count == 0 &&
           !(arguments->options.check_only && arguments->file_count > 0);
}

static void look_at_terminal(Arguments *arguments)
{
    InterpreterOptions *options = &arguments->options;
    options->interactive = (options->interactive || isatty(STDIN_FILENO)) && !arguments->batch &&
                           !options->output.json && !options->check_only &&
                           reads_standard_input(arguments);
    options->library_path = getenv("MAUDE_LIB");
    options->output.sink = write_standard;
    options->output.width = line_width(arguments);
    options->output.color_results = uses_color(arguments, STDOUT_FILENO);
    options->output.color_messages = uses_color(arguments, STDERR_FILENO);
    options->output.terminal = isatty(STDERR_FILENO) && !options->output.json;
}

/* Ctrl-C while waiting for a pipe ends the run, as there is no command to end. */
static ptrdiff_t read_batch(void *data, bool inside_item, const char **bytes)
{
    (void)inside_item;
    *bytes = data;
    ptrdiff_t count = prompt_read_plainly(running, data, CHUNK_SIZE);
    if (count == STREAM_CANCELLED) {
        was_stopped = true;
        running->has_quit = true;
    }
    return count;
}

static void run_standard_input(Interpreter *interpreter, const Arguments *arguments,
                               const ProgramHooks *hooks)
{
    static const char name[] = "<stdin>";
    if (interpreter->has_quit) {
        return;
    }
    if (hooks->read != NULL) {
        interpreter_load_stream(interpreter, name, hooks->read, hooks->data);
    } else if (interpreter->options.interactive) {
        Prompt prompt;
        prompt_open(&prompt, interpreter, !arguments->no_editing);
        interpreter_load_stream(interpreter, name, prompt_read, &prompt);
        prompt_close(&prompt);
    } else {
        char chunk[CHUNK_SIZE];
        interpreter_load_stream(interpreter, name, read_batch, chunk);
    }
}

static void run_inputs(Interpreter *interpreter, const Arguments *arguments,
                       const ProgramHooks *hooks)
{
    const InterpreterOptions *options = &interpreter->options;
    if (options->interactive && !arguments->no_banner) {
        printf("Maudlin %s. Type 'help' for the commands, and 'quit' to leave.\n", MAUDLIN_VERSION);
    }
    for (size_t i = 0; i < arguments->file_count; i++) {
        if (strcmp(arguments->files[i], "-") == 0) {
            run_standard_input(interpreter, arguments, hooks);
        } else {
            interpreter_load_file(interpreter, arguments->files[i]);
        }
    }
    for (size_t i = 0; i < arguments->command_count; i++) {
        const char *command = arguments->commands[i];
        interpreter_load_text(interpreter, "<command line>", command, strlen(command));
    }
    if (reads_standard_input(arguments)) {
        run_standard_input(interpreter, arguments, hooks);
        if (!options->output.json && !options->check_only) {
            fputs("Bye.\n", stdout);
        }
    }
}

static int exit_status(const Interpreter *interpreter, const Arguments *arguments)
{
    if (fflush(stdout) != 0 || ferror(stdout)) {
        return STATUS_ERROR;
    }
    if (was_stopped) {
        return STATUS_INTERRUPTED;
    }
    if (interpreter->context->error_count > 0 && !interpreter->options.interactive) {
        return STATUS_ERROR;
    }
    return arguments->fail_on_counterexample && interpreter->checker->counterexamples > 0
               ? STATUS_COUNTEREXAMPLE
               : STATUS_OK;
}

static int run(Arguments *arguments, const ProgramHooks *hooks)
{
    if (arguments->help) {
        arguments_print_help(stdout);
        return STATUS_OK;
    }
    if (arguments->version) {
        printf("maudlin %s\n", MAUDLIN_VERSION);
        return STATUS_OK;
    }
    if (arguments->show_pid) {
        fprintf(stderr, "%ld\n", (long)getpid());
    }
    arguments->batch = arguments->batch || hooks->read != NULL;
    look_at_terminal(arguments);
    Interpreter *interpreter = interpreter_new(&arguments->options);
    if (interpreter == NULL) {
        fputs("maudlin: error: not enough memory to start\n", stderr);
        return STATUS_ERROR;
    }
    catch_interrupts(interpreter);
    if (hooks->setup != NULL) {
        hooks->setup(interpreter, hooks->data);
    }
    run_inputs(interpreter, arguments, hooks);
    int status = exit_status(interpreter, arguments);
    running = NULL;
    interpreter_free(interpreter);
    return status;
}

int program_run(int count, char **words, const ProgramHooks *hooks)
{
    void *filler = pages_prepare_allocator();
    char **room = (char **)calloc(2 * (size_t)count + 1, sizeof(char *));
    if (room == NULL) {
        free(filler);
        return STATUS_ERROR;
    }
    Arguments arguments = {.files = room, .commands = room + count};
    int status = arguments_parse(&arguments, count, words) ? run(&arguments, hooks) : STATUS_USAGE;
    free((void *)room);
    free(filler);
    return status;
}

/* The `maudlin-mpi` program: the usual one on every rank of an MPI job.
 *
 * All ranks read the same input and run the same commands. They share the work of searching and
 * model checking, and only rank 0 is heard. */
#include "modelcheck/mpi/distributed.h"
#include "shell/program/program.h"
#include "shell/program/prompt.h"

#include <fcntl.h>
#include <inttypes.h>
#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

enum { INPUT_CHUNK_SIZE = 1 << 16, TOPIC_INPUT = 1, TOPIC_END = 2 };

typedef struct Job {
    Cluster cluster;
    Backend backend;
    const Interpreter *interpreter;
    int complaints; /* the real standard error, on every rank */
    char input[INPUT_CHUNK_SIZE];
} Job;

static void give_up(void *data, const char *reason)
{
    const Job *job = data;
    fflush(stdout);
    dprintf(job->complaints, "maudlin-mpi: error: rank %zu: %s; the job ends without a result\n",
            job->cluster.rank, reason);
    MPI_Abort(MPI_COMM_WORLD, STATUS_ERROR);
    _exit(STATUS_ERROR);
}

static void set_up(Interpreter *interpreter, void *data)
{
    Job *job = data;
    job->interpreter = interpreter;
    interpreter->options.writes_no_files = job->cluster.rank != 0;
    interpreter->checker->options.backend = &job->backend;
    interpreter->checker->options.threads = 1;
}

/* The launcher gives standard input to rank 0 alone. */
static ptrdiff_t read_shared_input(void *data, bool inside_item, const char **bytes)
{
    (void)inside_item;
    Job *job = data;
    ptrdiff_t count = job->cluster.rank == 0
                          ? prompt_read_plainly(job->interpreter, job->input, sizeof job->input)
                          : 0;
    count = count > 0 ? count : STREAM_END;
    cluster_meet(&job->cluster, TOPIC_INPUT);
    cluster_broadcast_bytes(0, &count, sizeof count);
    cluster_broadcast_bytes(0, job->input, (size_t)count);
    *bytes = job->input;
    return count;
}

static void fall_silent(Job *job)
{
    int nowhere = open("/dev/null", O_WRONLY);
    job->complaints = fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, 0);
    if (nowhere < 0 || job->complaints < 0 || dup2(nowhere, STDOUT_FILENO) < 0 ||
        dup2(nowhere, STDERR_FILENO) < 0) {
        job->complaints = STDERR_FILENO;
        give_up(job, "cannot open /dev/null");
    }
    close(nowhere);
}

static void print_statistics(const Job *job)
{
    const Cluster *cluster = &job->cluster;
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    for (size_t rank = 0; rank < cluster->size; rank++) {
        uint64_t figures[] = {cluster->states, cluster->bytes_sent, cluster->rounds,
                              (uint64_t)usage.ru_maxrss};
        cluster_broadcast_bytes(rank, figures, sizeof figures);
        fprintf(stderr,
                "rank %zu: %" PRIu64 " states, %" PRIu64 " bytes sent in %" PRIu64
                " rounds, peak memory %" PRIu64 " KB\n",
                rank, figures[0], figures[1], figures[2], figures[3]);
    }
}

/* Takes `flag` out of the command line, and says whether it was there. */
static bool take_flag(int *count, char **words, const char *flag)
{
    int kept = 1;
    for (int i = 1; i < *count; i++) {
        if (strcmp(words[i], flag) != 0) {
            words[kept++] = words[i];
        }
    }
    bool was_there = kept < *count;
    words[kept] = NULL;
    *count = kept;
    return was_there;
}

int main(int count, char **words)
{
    int threading = 0;
    MPI_Init_thread(&count, &words, MPI_THREAD_FUNNELED, &threading);
    bool shows_statistics = take_flag(&count, words, "--rank-stats");
    Job job = {.complaints = STDERR_FILENO};
    job.cluster = cluster_join(give_up, &job);
    job.backend = distributed_backend(&job.cluster);
    if (job.cluster.rank != 0) {
        fall_silent(&job);
    }
    /* The launcher makes standard output look like a terminal, even when it goes to a file. */
    setenv("NO_COLOR", "1", 0);
    int status = program_run(count, words, &(ProgramHooks){set_up, read_shared_input, &job});
    cluster_meet(&job.cluster, TOPIC_END);
    if (shows_statistics) {
        print_statistics(&job);
    }
    MPI_Finalize();
    return job.cluster.rank == 0 ? status : STATUS_OK;
}

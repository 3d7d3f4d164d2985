/* Work that sends messages, which may make more work, until none is left on any rank.
 *
 * It goes in rounds: each rank works until an outbox is full, and then all exchange their mail.
 * That bounds the buffers, and it makes termination plain to see. No message is in transit between
 * two rounds, so the work is over after a round in which no rank sent anything or had more to do.
 * Mail is read in the order of the ranks, so a run does not depend on timing. */
#ifndef MODELCHECK_MPI_MAIL_H
#define MODELCHECK_MPI_MAIL_H

#include "modelcheck/mpi/cluster.h"

typedef struct Mail {
    Cluster *cluster;
    Text *outboxes; /* by rank; a rank writes to itself in the same way */
    Text *inboxes;
    size_t limit;
    bool is_full;
} Mail;

/* Does one piece of work, or returns false if there is none just now. */
typedef bool (*MailWorker)(void *data);

/* Reads one message from the front of `wire`. It must not send. */
typedef void (*MailReader)(void *data, size_t sender, Wire *wire);

Mail *mail_new(Arena *arena, Cluster *cluster);

/* Where to append a message for that rank. */
static inline Text *mail_to(Mail *mail, size_t rank)
{
    mail->is_full = mail->is_full || mail->outboxes[rank].length >= mail->limit;
    return &mail->outboxes[rank];
}

/* Collective. */
void mail_run(Mail *mail, MailWorker work, MailReader read, void *data);

#endif

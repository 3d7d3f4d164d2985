/* The rounds. */
#include "modelcheck/mpi/mail.h"

/* An outbox may pass its limit by what one piece of work sends. */
enum { ALL_OUTBOXES_BYTES = 1 << 19, LEAST_OUTBOX_BYTES = 1 << 14 };

Mail *mail_new(Arena *arena, Cluster *cluster)
{
    Mail *mail = ARENA_NEW(arena, Mail);
    size_t share = ALL_OUTBOXES_BYTES / cluster->size;
    *mail = (Mail){.cluster = cluster,
                   .outboxes = ARENA_ARRAY(arena, Text, cluster->size),
                   .inboxes = ARENA_ARRAY(arena, Text, cluster->size),
                   .limit = share > LEAST_OUTBOX_BYTES ? share : LEAST_OUTBOX_BYTES};
    for (size_t rank = 0; rank < cluster->size; rank++) {
        mail->outboxes[rank].arena = arena;
        mail->inboxes[rank].arena = arena;
    }
    return mail;
}

void mail_run(Mail *mail, MailWorker work, MailReader read, void *data)
{
    for (;;) {
        mail->is_full = false;
        while (!mail->is_full && work(data)) {
        }
        if (!cluster_exchange(mail->cluster, mail->outboxes, mail->inboxes, mail->is_full)) {
            return;
        }
        context_poll(mail->inboxes->arena->context);
        for (size_t sender = 0; sender < mail->cluster->size; sender++) {
            Wire wire = wire_of(&mail->inboxes[sender]);
            while (wire.next < wire.end) {
                read(data, sender, &wire);
            }
        }
    }
}

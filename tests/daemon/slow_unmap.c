/* To be preloaded. JACK2's notification thread unmaps a small semaphore for each client that
 * leaves, with its lock held. This makes that last long enough for a test to meet it every time. */
#include <poll.h>
#include <sys/syscall.h>
#include <unistd.h>

enum {
    SEMAPHORE_SIZE_LIMIT = 4096,
    DELAY_MS = 10
};

int munmap(void *address, size_t size);

int munmap(void *address, size_t size) {
    if (gettid() != getpid() && size < SEMAPHORE_SIZE_LIMIT) {
        (void)poll(NULL, 0, DELAY_MS);
    }
    return (int)syscall(SYS_munmap, address, size);
}

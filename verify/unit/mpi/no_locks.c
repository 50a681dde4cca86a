/* Preloaded, this makes every file system one without locks, as is Lustre without `flock`. */
#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <sys/file.h>
#include <sys/syscall.h>
#include <unistd.h>

static int refuse(void)
{
    errno = ENOSYS;
    return -1;
}

int flock(int fd, int operation)
{
    (void)fd, (void)operation;
    return refuse();
}

int fcntl(int fd, int cmd, ...)
{
    va_list arguments;
    va_start(arguments, cmd);
    void *const operand = va_arg(arguments, void *);
    va_end(arguments);
    if (cmd == F_SETLK || cmd == F_SETLKW || cmd == F_OFD_SETLK || cmd == F_OFD_SETLKW)
        return refuse();
    return (int)syscall(SYS_fcntl, fd, cmd, operand);
}

#ifdef __GLIBC__
int fcntl64(int fd, int cmd, ...) __attribute__((alias("fcntl")));
#endif

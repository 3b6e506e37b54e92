/* Preloaded into a JVM: prints what is asked of serial ports, and plays a driver that has RS-485. */
#define _GNU_SOURCE
#include <dirent.h>
#include <dlfcn.h>
#include <linux/serial.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
#include <sys/syscall.h>
#include <unistd.h>
#include <asm/ioctls.h>

int ioctl(int fd, unsigned long request, void *argument) {
  struct serial_rs485 *mode = argument;
  if (request == TIOCGRS485) {
    memset(mode, 0, sizeof *mode);
    return 0;
  }
  if (request == TIOCSRS485) {
    dprintf(1, "rs485 flags %#x before %u after %u\n", mode->flags, mode->delay_rts_before_send,
            mode->delay_rts_after_send);
    return 0;
  }
  if (request == TIOCMGET) {
    *(int *)argument = 0;
    return 0;
  }
  if (request == TIOCMSET) {
    dprintf(1, "modem lines %#x\n", *(int *)argument);
    return 0;
  }
  return syscall(SYS_ioctl, fd, request, argument);
}

/* jSerialComm locks a port in the middle of opening it. */
int flock(int fd, int operation) {
  if (isatty(fd) && (operation & LOCK_EX)) {
    dprintf(1, "opening\n");
    usleep(300000);
    dprintf(1, "opened\n");
  }
  return syscall(SYS_flock, fd, operation);
}

DIR *opendir(const char *name) {
  if (!strncmp(name, "/sys/class/tty", 14)) {
    dprintf(1, "listing\n");
  }
  return ((DIR * (*)(const char *)) dlsym(RTLD_NEXT, "opendir"))(name);
}

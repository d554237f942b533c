/* Runs the test program again as a child process, on Windows and Linux. The child gets one argument,
 * its role, which tells its main() what to do. disk.h includes this file. */
#ifndef CHILD_PROCESS_H
#define CHILD_PROCESS_H

#include "check.h"

#ifdef _WIN32
typedef HANDLE Child;

static inline Child spawn_self(const char *role) {
  char program[MAX_PATH], line[256];
  STARTUPINFOA startup = {.cb = sizeof startup};
  PROCESS_INFORMATION child;
  GetModuleFileNameA(NULL, program, sizeof program);
  snprintf(line, sizeof line, "child %s", role);
  CHECK(CreateProcessA(program, line, NULL, NULL, TRUE, 0, NULL, NULL, &startup, &child));
  CloseHandle(child.hThread);
  return child.hProcess;
}

static inline int wait_for_success(Child child) {
  DWORD code = 1;
  CHECK(WaitForSingleObject(child, INFINITE) == WAIT_OBJECT_0 && GetExitCodeProcess(child, &code));
  CloseHandle(child);
  return code == 0;
}

static inline void kill_child(Child child) { CHECK(TerminateProcess(child, 9) && !wait_for_success(child)); }
#else
#include <signal.h>
#include <spawn.h>
#include <sys/wait.h>

typedef pid_t Child;
extern char **environ;

static inline Child spawn_self(const char *role) {
  Child child;
  char *arguments[] = {"child", (char *)role, NULL};
  CHECK(posix_spawn(&child, "/proc/self/exe", NULL, NULL, arguments, environ) == 0);
  return child;
}

static inline int wait_for_success(Child child) {
  int status;
  CHECK(waitpid(child, &status, 0) == child);
  return status == 0;
}

static inline void kill_child(Child child) {
  int status;
  CHECK(kill(child, SIGKILL) == 0 && waitpid(child, &status, 0) == child && WIFSIGNALED(status));
}
#endif

#endif

/* Reads this process's threads, memory and descriptors from Linux's /proc, for tests and benchmarks. */
#ifndef PROCESS_H
#define PROCESS_H

#include <dirent.h>
#include <stdio.h>
#include <string.h>

/* Returns the number for `name` in a file of "name: value" lines, or -1 if it is missing. */
static inline long proc_value(const char *path, const char *name) {
  char line[256];
  long value = -1;
  FILE *file = fopen(path, "r");
  while (file && fgets(line, sizeof line, file)) {
    if (strncmp(line, name, strlen(name)) == 0) sscanf(line + strlen(name), ": %ld", &value);
  }
  if (file) fclose(file);
  return value;
}

static inline long thread_count(void) { return proc_value("/proc/self/status", "Threads"); }

static inline long resident_kib(void) { return proc_value("/proc/self/smaps_rollup", "Rss"); }

static inline long descriptor_count(void) {
  long count = 0;
  DIR *descriptors = opendir("/proc/self/fd");
  while (readdir(descriptors)) count++;
  closedir(descriptors);
  return count;
}

#endif

/* What a game's engine would do for these examples: arguments, files, frames and drawing. */
#ifndef EXAMPLE_TERMINAL_H
#define EXAMPLE_TERMINAL_H

#ifdef _WIN32
#define _CRT_SECURE_NO_WARNINGS
#include <windows.h>
#else
#include <poll.h>
#endif
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <modio_dl.h>

static inline void wait_for_next_frame(void) {
  fflush(stdout);
#ifdef _WIN32
  Sleep(16);
#else
  poll(NULL, 0, 16);
#endif
}

/* Returns `buffer`, or NULL if the file cannot be read or does not fit. */
static inline const char *read_file(const char *path, char *buffer, size_t size) {
  FILE *file = fopen(path, "rb");
  if (!file) return NULL;
  size_t length = fread(buffer, 1, size, file);
  int whole = length < size && !ferror(file);
  fclose(file);
  if (!whole) return NULL;
  buffer[length] = '\0';
  return buffer;
}

static inline const char *players_locale(void) {
  static const char *const names[] = {"LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"};
  for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
    const char *value = getenv(names[i]);
    if (value && *value) return value;
  }
#ifdef _WIN32
  static char name[LOCALE_NAME_MAX_LENGTH];
  if (GetLocaleInfoA(GetUserDefaultUILanguage(), LOCALE_SNAME, name, sizeof name)) return name;
#endif
  return NULL;
}

/* Exits if the arguments are wrong, and never repeats one: it may be the key. Only a simulator's
 * players need not agree to mod.io's terms. */
static inline modio_dl_config config_from_arguments(int argc, char **argv) {
  static char ca_pem[1024 * 1024];
  modio_dl_config config = MODIO_DL_CONFIG_INIT;
  const char *places[4] = {NULL, NULL, NULL, NULL};
  size_t count = 0;
  char *rest = NULL;
#ifdef _WIN32
  HANDLE console = GetStdHandle(STD_OUTPUT_HANDLE);
  SetConsoleMode(console, ENABLE_PROCESSED_OUTPUT | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
  SetConsoleOutputCP(CP_UTF8);
#endif
  config.api_key = getenv("MODIO_API_KEY");
  for (int i = 1; i < argc; i++) {
    if (!strcmp(argv[i], "--api-key") && i + 1 < argc) config.api_key = argv[++i];
    else if (!strcmp(argv[i], "--test")) config.environment = MODIO_DL_ENV_TEST;
    else if (count++ < 4) places[count - 1] = argv[i];
  }
  if (count) config.game_id = strtoull(places[0], &rest, 10);
  if (!rest || rest[strspn(rest, " \t\r\n")] || count > 4) {
    fprintf(stderr, "usage: %s GAME_ID --api-key KEY [--test] [GATEWAY_URL [API_URL [CA_FILE]]]\n"
                    "--test uses test.mod.io. The key may also be in MODIO_API_KEY.\n", argv[0]);
    exit(2);
  }
  config.gateway_url = places[1];
  config.api_url = places[2];
  if (places[3] && !(config.ca_pem = read_file(places[3], ca_pem, sizeof ca_pem))) {
    fprintf(stderr, "CA_FILE cannot be read, or is over 1 MiB\n");
    exit(2);
  }
  config.language = players_locale();
  if (config.api_key || !config.gateway_url) config.flags = MODIO_DL_FLAG_ASK_CONSENT;
  return config;
}

/* Whether the player agrees. A game would keep drawing frames while it waits. */
static inline int terms_dialog(const modio_dl_status *status) {
  char line[64], answer = 'n';
  printf("%s\n\n", status->terms_text);
  for (uint32_t i = 0; i < status->link_count; i++) printf("%s: %s\n", status->links[i].text, status->links[i].url);
  printf("\n[y] %s  [n] %s\n", status->agree_label, status->decline_label);
  fflush(stdout);
  return fgets(line, sizeof line, stdin) && sscanf(line, " %c", &answer) == 1 && (answer == 'y' || answer == 'Y');
}

/* The sentence is for the player, and the message for the log. */
static inline void print_error(const char *heading, const modio_dl_status *status, const char *language) {
  const char *name = modio_dl_error_name(status->error);
  printf("%s (%s). %s\n  Log: %s\n", heading, name, modio_dl_text(name, language), status->message);
}

/* Two rows of modules to a line, black on white whatever the terminal's theme. */
static inline void print_qr(const uint8_t *pixels, uint32_t size) {
  static const char *const blocks[] = {" ", "\xe2\x96\x80", "\xe2\x96\x84", "\xe2\x96\x88"};
  for (uint32_t y = 0; y < size; y += 2) {
    printf("\033[38;5;16;48;5;231m");
    for (uint32_t x = 0; x < size; x++) {
      int top = pixels[y * size + x] == 0;
      int bottom = y + 1 < size && pixels[(y + 1) * size + x] == 0;
      printf("%s", blocks[top + 2 * bottom]);
    }
    printf("\033[0m\n");
  }
}

#endif

/* Helpers that the C examples share in place of a game engine: command-line arguments, files, the
 * frame timer, and drawing in a terminal. */
#ifndef EXAMPLE_TERMINAL_H
#define EXAMPLE_TERMINAL_H

#ifdef _WIN32
#define _CRT_SECURE_NO_WARNINGS
#include <direct.h>
#include <io.h>
#include <windows.h>
#else
#include <poll.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>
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

/* The examples print escape codes only to a terminal, never to a file or a pipe. */
static inline int output_is_terminal(void) {
#ifdef _WIN32
  return _isatty(1);
#else
  return isatty(1);
#endif
}

/* Creates a folder with a .gitignore, so that `git add -A` cannot commit a token, and returns its name.
 * A failure is ignored here, because the library reports it when it tries to store the token. */
static inline const char *make_git_ignored_folder(const char *name) {
  char path[256];
#ifdef _WIN32
  _mkdir(name);
#else
  mkdir(name, 0700);
#endif
  snprintf(path, sizeof path, "%s/.gitignore", name);
  FILE *file = fopen(path, "wb");
  if (file) fputs("*\n", file), fclose(file);
  return name;
}

/* Reads a text file into `buffer`. Returns `buffer`, or NULL if the file cannot be read or does not fit. */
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

static inline void exit_with_usage(const char *program, int status) {
  fprintf(status ? stderr : stdout,
          "usage: %s GAME_ID [--api-key KEY] [--local-player ID] [--test] [GATEWAY_URL [API_URL [CA_FILE]]]\n"
          "  --api-key KEY      The game's API key. To keep it out of your shell's history, set MODIO_API_KEY instead.\n"
          "  --local-player ID  Who is playing. Each id has its own stored token.\n"
          "  --test             Use test.mod.io.\n"
          "The URLs and the CA file point the program at a simulator.\n",
          program);
  exit(status);
}

/* If argv[*index] starts the option "NAME VALUE" or "NAME=VALUE", sets `value`, moves `index` to the
 * option's last argument, and returns true. */
static inline int read_option(const char *name, char **argv, int *index, const char **value) {
  size_t length = strlen(name);
  const char *word = argv[*index], *next = argv[*index + 1];
  if (strncmp(word, name, length) != 0) return 0;
  if (word[length] == '=') *value = word + length + 1;
  else if (!word[length] && next && *next != '-') *value = argv[++*index];
  else return 0;
  return 1;
}

/* Builds a config from the command line, or exits if the arguments are wrong. The error never quotes
 * an argument, because that argument may be the API key. */
static inline modio_dl_config config_from_arguments(int argc, char **argv) {
  static char ca_pem[1024 * 1024];
  modio_dl_config config = MODIO_DL_CONFIG_INIT;
  const char *positional[4] = {NULL, NULL, NULL, NULL};
  size_t count = 0;
  char *rest = NULL;
#ifdef _WIN32
  HANDLE console = GetStdHandle(STD_OUTPUT_HANDLE);
  SetConsoleMode(console, ENABLE_PROCESSED_OUTPUT | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
  SetConsoleOutputCP(CP_UTF8);
#endif
  config.api_key = getenv("MODIO_API_KEY");
  for (int i = 1; i < argc; i++) {
    const char *word = argv[i];
    int expects_url = count == 1 || count == 2;
    if (!strcmp(word, "--help") || !strcmp(word, "-h")) exit_with_usage(argv[0], 0);
    else if (read_option("--api-key", argv, &i, &config.api_key)) continue;
    else if (read_option("--local-player", argv, &i, &config.local_player)) continue;
    else if (!strcmp(word, "--test")) config.environment = MODIO_DL_ENV_TEST;
    else if (*word != '-' && count < 4 && (!expects_url || strstr(word, "://"))) positional[count++] = word;
    else exit_with_usage(argv[0], 2);
  }
  if (count) config.game_id = strtoull(positional[0], &rest, 10);
  if (!rest || rest[strspn(rest, " \t\r\n")]) exit_with_usage(argv[0], 2);
  config.gateway_url = positional[1];
  config.api_url = positional[2];
  if (positional[3] && !(config.ca_pem = read_file(positional[3], ca_pem, sizeof ca_pem))) {
    fprintf(stderr, "CA_FILE cannot be read, or is over 1 MiB\n");
    exit(2);
  }
  config.language = players_locale();
  /* mod.io requires consent. Only a run against the simulator, without an API key, skips the terms. */
  if (config.api_key || !config.gateway_url) config.flags = MODIO_DL_FLAG_ASK_CONSENT;
  return config;
}

/* Discards the keystrokes that a terminal has buffered. Input from a file or a pipe is unaffected. */
static inline void discard_terminal_input(void) {
#ifdef _WIN32
  FlushConsoleInputBuffer(GetStdHandle(STD_INPUT_HANDLE));
#else
  tcflush(0, TCIFLUSH);
#endif
}

/* Shows the terms, and returns whether the player agrees. This function blocks until the player answers,
 * whereas a game would keep drawing frames. */
static inline int terms_dialog(const modio_dl_status *status) {
  char line[64], answer = 'n';
  discard_terminal_input(); /* A key that was typed before the terms appeared is not consent. */
  printf("%s\n\n", status->terms_text);
  for (uint32_t i = 0; i < status->link_count; i++) printf("%s: %s\n", status->links[i].text, status->links[i].url);
  printf("\n[y] %s  [n] %s\n", status->agree_label, status->decline_label);
  fflush(stdout);
  return fgets(line, sizeof line, stdin) && sscanf(line, " %c", &answer) == 1 && (answer == 'y' || answer == 'Y');
}

/* Prints an error twice: as a translated UI string for the player, and as a message for the log. */
static inline void print_error(const char *heading, const modio_dl_status *status, const char *language) {
  const char *name = modio_dl_error_name(status->error);
  printf("%s (%s). %s\n  Log: %s\n", heading, name, modio_dl_text(name, language), status->message);
}

/* Returns whether the terminal's window has at least this many columns and lines. */
static inline int window_fits(int columns, int lines) {
#ifdef _WIN32
  CONSOLE_SCREEN_BUFFER_INFO console;
  return GetConsoleScreenBufferInfo(GetStdHandle(STD_OUTPUT_HANDLE), &console) &&
         console.srWindow.Right - console.srWindow.Left + 1 >= columns &&
         console.srWindow.Bottom - console.srWindow.Top + 1 >= lines;
#else
  struct winsize window;
  return ioctl(1, TIOCGWINSZ, &window) == 0 && window.ws_col >= columns && window.ws_row >= lines;
#endif
}

/* Prints a QR code in black and white, whatever the terminal's theme.
 *
 * Each module is two spaces with a background colour, because in many fonts a block character leaves a
 * hairline between the lines. A window that is too small for that gets two modules per character: a
 * lower half block on a coloured background, which leaves the fewest hairlines. */
static inline void print_qr(const uint8_t *pixels, uint32_t size) {
  enum { BLACK = 16, WHITE = 231, LINES_BELOW = 8 };
  int is_full_size = window_fits(2 * (int)size, (int)size + LINES_BELOW);
  for (uint32_t y = 0; y < size && output_is_terminal(); y += is_full_size ? 1 : 2) {
    for (uint32_t x = 0; x < size; x++) {
      int colour = pixels[y * size + x] ? WHITE : BLACK;
      int colour_below = y + 1 == size || pixels[(y + 1) * size + x] ? WHITE : BLACK;
      if (is_full_size) printf("\033[48;5;%dm  ", colour);
      else printf("\033[48;5;%d;38;5;%dm\xe2\x96\x84", colour, colour_below);
    }
    printf("\033[0m\n");
  }
}

#endif

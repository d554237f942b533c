/*
 * modio-dl signs a player in to mod.io by Device Login: the game shows a short code, the player
 * enters the code on another device, and the game receives an access token. The library is
 * unofficial, and is licensed under MIT OR Apache-2.0.
 *
 * This header is the reference for the C API. docs/c.md explains how to install and link the
 * library, and has a complete program.
 *
 * There are two ways to sign a player in. With a LOGIN, you poll a state and build the UI yourself:
 *
 *     modio_dl_config config = MODIO_DL_CONFIG_INIT;
 *     config.game_id = 3;                        // Your game's id on mod.io.
 *     config.api_key = "your key";
 *     config.store_dir = user_data_folder;       // Keeps the token, so the player signs in only once.
 *     config.flags = MODIO_DL_FLAG_ASK_CONSENT;  // Shows mod.io's terms before the code.
 *     config.language = locale;
 *     modio_dl_handle login = modio_dl_start(&config);
 *
 *     // Once a frame:
 *     modio_dl_status status = MODIO_DL_STATUS_INIT;
 *     switch (modio_dl_poll(login, &status)) {
 *     case MODIO_DL_STATE_CONNECTING:         show(modio_dl_text("connecting", locale)); break;
 *     case MODIO_DL_STATE_NEEDS_CONSENT:      if (terms_dialog(&status)) modio_dl_agree(login); break;
 *     case MODIO_DL_STATE_WAITING_FOR_PLAYER: show_code(status.code, status.display_url); break;
 *     case MODIO_DL_STATE_SUCCEEDED:          copy_token(status.access_token); break;
 *     case MODIO_DL_STATE_FAILED:             show(modio_dl_text(modio_dl_error_name(status.error), locale)); break;
 *     }
 *
 *     // When it has ended, or when the player cancels or declines the terms:
 *     modio_dl_free(login);
 *
 * With a SCREEN, the library decides which texts and buttons to show at every step, from agreeing
 * to the terms to signing out. You draw the current page's items, and tell the library which button
 * the player presses:
 *
 *     modio_dl_handle screen = modio_dl_screen_open(&config);
 *
 *     // Once a frame:
 *     modio_dl_page page = MODIO_DL_PAGE_INIT;
 *     modio_dl_screen_poll(screen, &page);
 *     for (uint32_t i = 0; i < page.item_count; i++)
 *       if (draw(&page.items[i], page.status) == PRESSED) modio_dl_screen_press(screen, page.items[i].key);
 *     if (page.changes & MODIO_DL_CHANGE_SIGNED_IN) copy_token(page.status->access_token);
 *     if (page.changes & MODIO_DL_CHANGE_SIGNED_OUT) forget_token();
 *     // Do this last, because freeing the screen invalidates the page's pointers.
 *     if (page.changes & MODIO_DL_CHANGE_CLOSED) modio_dl_free(screen);
 *
 * If several people share the device, set config.local_player, so that each person has a token of
 * their own. If your game uses mod.io's C++ SDK or Unreal plugin, call modio_dl_hand_over after the
 * login. This "hand-over" passes the token to the SDK or the plugin.
 *
 * Names. An "operation" is a login, a sign-out or a hand-over. The comments below shorten the names
 * of constants: FAILED means MODIO_DL_STATE_FAILED, and NO_CODE means MODIO_DL_FLAG_NO_CODE.
 *
 * Threads. You may call any function from any thread. Each operation runs on a background thread of
 * its own, and the library never calls your code. The only functions that block are
 * modio_dl_wait_for_sign_outs and modio_dl_shutdown. If a sign-out may be running, call
 * modio_dl_wait_for_sign_outs before you exit.
 *
 * Your process. The library installs no signal handler. It prints nothing, unless it hits a bug of
 * its own during one of your calls. It writes files only inside store_dir, except that a hand-over
 * writes the SDK's user file. After the first operation has started, the library keeps itself
 * loaded, so dlclose and FreeLibrary are always safe.
 *
 * Strings. Every string is UTF-8 and ends in a NUL.
 *
 * Compatibility. A program that was compiled against this header works with every later release. A
 * release adds fields only at the end of the config, status and page structs, and the library never
 * reads or writes more than the struct_size that you pass.
 */

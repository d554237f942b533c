/*
 * modio-dl: signs a player in to mod.io with a short code. Unofficial. MIT OR Apache-2.0.
 *
 *     modio_dl_config config = MODIO_DL_CONFIG_INIT;
 *     config.game_id = 3;
 *     config.store_dir = user_data_folder;       // The player signs in once.
 *     config.api_key = "your key";
 *     config.flags = MODIO_DL_FLAG_ASK_CONSENT;  // mod.io's terms come before a code.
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
 *     // When it has ended, or to cancel or decline:
 *     modio_dl_free(login);
 *
 * Or let the library decide a whole login screen, from the terms to signing out, and only draw it:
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
 *     if (page.changes & MODIO_DL_CHANGE_CLOSED) modio_dl_free(screen); // Last: it ends the page's pointers.
 *
 * modio_dl_hand_over then gives the player to mod.io's C++ SDK or Unreal plugin.
 *
 * Any function may be called from any thread, and only modio_dl_shutdown and
 * modio_dl_wait_for_sign_outs wait. Call the latter before you exit if a sign-out may be running.
 * There are no callbacks. The library prints nothing and installs no signal handler. It writes only
 * into store_dir, and in a hand-over the SDK's file. Once a login has started it stays in memory,
 * so dlclose and FreeLibrary are always safe.
 *
 * Strings are UTF-8 and end in a NUL. The config, the status and the page only ever grow at the end,
 * and the library touches no more than struct_size bytes, so a program works with every later release.
 */
